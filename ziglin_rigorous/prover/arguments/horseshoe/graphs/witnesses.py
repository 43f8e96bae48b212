"""Between witnesses and graphs in floating point."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_FLOOR, Context

import numpy as np

from .....proof.arguments.horseshoe.witness import HorseshoeWitness
from .....proof.shared.return_map.witness import Box, Link
from .....search.arguments.horseshoe.graphs.graph import Graph, applied, dots, link_flights
from .....search.arguments.horseshoe.graphs.weights import weights_of
from .....search.numerics.angles import Angles
from .....search.numerics.arrays import Array, decimal_text, largest, segments
from .....search.numerics.float_system import FloatSystem, complex_values
from .....search.orbits.space import Space
from ....invariant_set import InvariantSet

_FRAME_DIGITS, _RADIUS_DIGITS, _WEIGHT_DIGITS, _ENTROPY_DIGITS = 7, 6, 8, 3
_MATRIX_BITS = 22


def _numbers(row: str) -> Array:
    return np.array(row.split(","), float)


def legs_of_cycle(
    witness: HorseshoeWitness, system: FloatSystem, index: int
) -> tuple[Array, Array]:
    """The starts and the times of its links."""
    links = witness.cycles[index]
    centres = [_numbers(witness.boxes[k].centre) for k in (0, *(x.to for x in links[:-1]))]
    times = np.array([x.vertices for x in links], float)
    return system.lift(np.array(centres, complex)), times


def first_frame(witness: HorseshoeWitness, space: Space) -> Array:
    return np.column_stack([_numbers(column) / space.units for column in witness.boxes[0].frame])


def space_of(system: FloatSystem, witness: HorseshoeWitness) -> Space:
    """The level of two real cycles, with their extent as its units. It has only their periods, as
    a further one would weaken the theorem."""
    levels = {x.integral: x.value for x in witness.levels}
    energy, slices = (
        system.equations.description.get("energy"),
        [x.slice for x in witness.reduction],
    )
    setting = InvariantSet(energy, levels, dict(witness.subspace), witness.reduction, (*slices,))
    region, equations = setting.region(system, None), system.equations
    texts = {equations.index(name): text for name, text in witness.periods.items()}
    periods = np.zeros(system.dimension, complex)
    periods[[*texts]] = complex_values(
        [equations.parse_constant(x, "period") for x in texts.values()]
    )
    region.angles, system = Angles(periods, texts), region.system
    starts, times = legs_of_cycle(witness, system, 1)
    steps = segments(np.outer(times, np.linspace(0, 1, 16)).ravel())
    points = system.flow(starts.repeat(16, axis=0), steps).ends.real[:, : system.dimension]
    units = np.where(periods == 0, np.ptp(points, axis=0) / 2, np.abs(periods) / 4)
    scales = system.scales[: system.dimension]
    return Space(region, True, np.where(units > 1e-6 * scales, units, scales))


def graph_witness(
    model: HorseshoeWitness, space: Space, graph: Graph, radii: Array, thickness: Array
) -> HorseshoeWitness:
    """On the model's level, with these radii along X and Y. It has no weights yet, and the model's
    entropy and branch."""
    freedom, size, sources, targets = space.freedom, len(space.units), graph.sources, graph.targets
    radii = np.column_stack([radii, *[thickness] * (freedom - 1)])
    flights, inverses = link_flights(space, graph), np.linalg.inv(graph.frames)[targets]
    starts = graph.frames[sources, :, :freedom] * radii[sources, None]
    normals, velocities = inverses[:, freedom], space.velocity(flights.ends)
    shears = np.abs(normals[:, None] @ flights.matrices @ starts).sum(axis=(1, 2))
    reach = applied(np.abs(flights.matrices), np.abs(starts).sum(axis=2))
    slacks = (1.3 * shears + 0.2 * largest(reach)) / np.abs(dots(normals, velocities))
    # The verifier sees an end as a box along the axes, which the cube of w must hold.
    reach += slacks[:, None] * np.abs(velocities)
    across, gaps = (
        inverses[:, freedom + 1 :],
        space.difference(flights.ends, graph.centres[targets]),
    )
    heights = np.outer(radii.max(axis=1), np.ones(size - 1 - freedom))
    np.maximum.at(heights, targets, 4 * (applied(abs(across), reach) + abs(applied(across, gaps))))
    heights = np.maximum(heights, largest(heights)[:, None] / 10)

    points = graph.centres[:, :size].real
    magnitudes = largest(points / space.units) + 1
    digits = np.ceil(np.log10(magnitudes / radii.min(axis=1))).astype(int) + 7
    boxes = [
        Box(
            _row(point, min(17, count)),
            tuple(_row(column * space.units, _FRAME_DIGITS) for column in frame.T),
            _row(row, _RADIUS_DIGITS),
        )
        for point, count, frame, row in zip(
            points, digits, graph.frames, np.hstack([radii, heights]), strict=True
        )
    ]
    turns = space.angles.turns(flights.ends - graph.centres[targets])
    links: list[list[Link]] = [[] for _ in boxes]
    for k, (time, slack) in enumerate(zip(flights.times, slacks, strict=True)):
        turned = {
            x: int(n) for x, n in zip(space.system.equations.names, turns[k], strict=True) if n
        }
        vertices = decimal_text(time, max(6, math.ceil(math.log10(time / slack)) + 4))
        links[sources[k]].append(Link(int(targets[k]), vertices, decimal_text(slack, 2), turned))
    return replace(
        model,
        boxes=tuple(boxes),
        cycles=(),
        links=tuple(map(tuple, links)),
        state_bits=max(
            _MATRIX_BITS, math.ceil(math.log2((magnitudes / radii.min(axis=1)).max())) + 12
        ),
        matrix_bits=_MATRIX_BITS,
    )


def _row(values: Array, digits: int) -> str:
    return ", ".join(decimal_text(value, digits) for value in values)


def weighted(witness: HorseshoeWitness, holds: Sequence[bool]) -> HorseshoeWitness | None:
    """The strongly connected part of the links that hold, with its entropy and weights; or None,
    if it does not branch. Box 0 is the smallest, so that it can say where the orbits pass."""
    verdicts = iter(holds)
    links = [[link for link in leaving if next(verdicts)] for leaving in witness.links]
    every = [(k, link) for k, leaving in enumerate(links) for link in leaving]
    sources, targets = np.array([(k, link.to) for k, link in every], int).reshape(-1, 2).T
    times = np.array([float(link.vertices) + float(link.slack) for _, link in every])
    boxes = np.arange(len(witness.boxes))
    graph = Graph(boxes, boxes, sources, targets, times, times)
    core = sorted(graph.core(), key=lambda k: _numbers(witness.boxes[k].radii).sum())
    core[1:] = sorted(core[1:])
    if len(graph := graph.with_boxes(np.array(core, int))) <= len(core):
        return None
    weights, numbers = weights_of(graph), {int(old): new for new, old in enumerate(core)}
    rounding = Context(_ENTROPY_DIGITS, ROUND_FLOOR)
    return replace(
        witness,
        boxes=tuple(witness.boxes[k] for k in core),
        links=tuple(
            tuple(replace(x, to=numbers[x.to]) for x in links[k] if x.to in numbers) for k in core
        ),
        entropy=decimal_text(
            float(rounding.create_decimal(weights.entropy * 0.9995)), _ENTROPY_DIGITS
        ),
        weights=tuple(decimal_text(weight, _WEIGHT_DIGITS) for weight in weights.future),
    )
