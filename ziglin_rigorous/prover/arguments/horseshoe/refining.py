"""Newton steps beyond double precision, for boxes that are too small for centres in doubles."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np
from flint import acb_mat

from ....enclosure.matrix_model import MatrixModel
from ....guessing.flow import approximate_flow
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.return_map.maps import ReturnMap
from ....proof.shared.return_map.rows import EnclosedLink, read_box
from ....proof.shared.return_map.witness import Box, Link
from ....proof.shared.witness import checking
from ....search.numerics.arrays import Array
from ....search.orbits.space import Space
from ....system.equations import Equations
from ...rows import precise_row

_SPARE_BITS = 12
_GAIN = 1e-10
"""A step with derivatives in doubles shrinks the errors by at least this factor."""
_ROUNDING = 1e-13
_SWEEPS = 60


def refined(
    equations: Equations, witness: HorseshoeWitness, space: Space, least_radius: float
) -> HorseshoeWitness:
    """Moves the centres onto the level and onto each other's orbits, within their own planes."""
    bits = witness.state_bits + _SPARE_BITS
    for _ in range(math.ceil(math.log(least_radius / _ROUNDING / 200, _GAIN))):
        witness = _corrected(equations, witness, space, bits)
    return witness


def _corrected(
    equations: Equations, witness: HorseshoeWitness, space: Space, bits: int
) -> HorseshoeWitness:
    precise, digits = replace(witness, state_bits=bits), math.ceil(bits * math.log10(2))
    with checking(precise):
        maps = ReturnMap(equations, precise, None)
        boxes = [read_box(box, maps.level, 1) for box in witness.boxes]
        frames, freedom = [_floats(box.frame.range()) for box in boxes], maps.level.freedom
        centres = [
            _on_level(maps, box.centre, frame[:, freedom + 1 :])
            for box, frame in zip(boxes, frames, strict=True)
        ]
        cycles = list(map(maps.cycle, witness.cycles))
        steps = [[_linearised(maps, space, x, centres, frames) for x in c] for c in cycles]
        moves = _moves(cycles, steps, witness.expanding, len(boxes))

        row = partial(precise_row, digits=digits, real=witness.real)

        def moved_box(k: int) -> Box:
            centre = centres[k].range() + _column(frames[k][:, :freedom] @ moves[k])
            return replace(witness.boxes[k], centre=row(centre.entries()))

        def moved_link(stored: Link, link: EnclosedLink, step: Array) -> Link:
            times = [time.range()[0, 0] for time in link.times[1:]]
            times[-1] += complex(step[-1] @ np.r_[moves[link.source], 1])
            return replace(stored, vertices=row(times))

        triples = zip(witness.cycles, cycles, steps, strict=True)
        return replace(
            witness,
            boxes=tuple(map(moved_box, range(len(boxes)))),
            cycles=tuple(tuple(map(moved_link, *triple)) for triple in triples),
        )


def _on_level(maps: ReturnMap, centre: MatrixModel, lifts: Array) -> MatrixModel:
    field, level = maps.field, maps.level
    if not level.constraints:
        return centre
    (state,) = field.lift(centre)
    errors = _floats(field.evaluate([[x] for x in level.constraints], state).range())[:, 0]
    slopes = _floats(field.evaluate(level.gradients, state).range()) @ lifts
    return centre.widened(_column(-lifts @ np.linalg.solve(slopes, errors)))


def _linearised(
    maps: ReturnMap,
    space: Space,
    link: EnclosedLink,
    centres: list[MatrixModel],
    frames: list[Array],
) -> Array:
    """The affine map from (x, y, 1) to the end's (x, y) and the correction of its time."""
    field, size, freedom = maps.field, len(frames[0]), space.freedom
    (start,) = field.lift(centres[link.source])
    times = [time.range()[0, 0].mid() for time in link.times]
    bits, path = field.accuracy.state_bits - 10, np.array([list(map(complex, times))])
    end = approximate_flow(field.equations, start.range().mid().entries(), times, bits)
    (matrix,) = space.system.flow_with_tangents(_floats(start.range()).T, path)[1]
    state = MatrixModel([acb_mat([[x] for x in end])])
    gap = (
        state.select(range(size))
        - centres[link.target]
        - field.evaluate([[c] for c in link.shift], state)
    )
    columns = np.hstack([matrix @ frames[link.source][:, :freedom], _floats(gap.range())])
    columns, rate = (
        np.linalg.solve(frames[link.target], x)
        for x in (columns, _floats(field.velocity_at(state).range()))
    )
    delays = -columns[freedom] / rate[freedom]
    return np.vstack([(columns + rate * delays)[:freedom], delays])


def _moves(
    cycles: list[list[EnclosedLink]], maps: list[list[Array]], split: int, count: int
) -> Array:
    """Solves for x backward and for y forward. The second cycle only passes through the first box,
    so it does not move it."""
    moves = np.zeros((count, len(maps[0][0]) - 1), complex)
    for is_first, links, steps in zip((True, False), cycles, maps, strict=False):
        pairs = list(zip(links, steps, strict=True))
        for _ in range(_SWEEPS if is_first else 3):
            for link, step in pairs if is_first else pairs[:-1]:
                moves[link.target, split:] = step[split:-1] @ np.r_[moves[link.source], 1]
            for link, step in reversed(pairs if is_first else pairs[1:]):
                miss = step[:split] @ np.r_[moves[link.source], 1] - moves[link.target, :split]
                moves[link.source, :split] -= np.linalg.solve(step[:split, :split], miss)
    return moves


def _floats(matrix: acb_mat) -> Array:
    return np.array([[complex(x) for x in row] for row in matrix.tolist()])


def _column(values: Array) -> acb_mat:
    return acb_mat([[complex(x)] for x in values])
