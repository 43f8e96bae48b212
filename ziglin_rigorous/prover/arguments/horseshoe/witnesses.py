"""Writes the geometry of a horseshoe as a witness."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from ....enclosure.units import UNEVEN_BITS
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.return_map.witness import Box, Link
from ....search.arguments.horseshoe.geometry import Geometry
from ....search.numerics.arrays import Array, decimal_text
from ....search.numerics.continuation import fitted
from ....search.orbits.space import Space
from ...rows import fitted_row

_FRAME_DIGITS = 7


def witness_of(
    space: Space, samples: Sequence[Geometry], nodes: Array = (0.0,)
) -> HorseshoeWitness:
    """`samples` has the geometry at each of these values of s."""
    main, real, names = samples[0], space.real, space.system.equations.names

    turns, unwound = _fewest_turns(main)
    centres = fitted(nodes, [x.centres for x in samples])
    centres[0] += unwound * space.angles.periods
    frames = fitted(nodes, [x.frames for x in samples])
    boxes = [
        Box(
            fitted_row(centres[:, k], 17, real, space.units),
            tuple(
                fitted_row(column, _FRAME_DIGITS, real, space.units)
                for column in np.moveaxis(frames[:, k], -1, 0)
            ),
            ", ".join(decimal_text(radius, 3) for radius in radii),
        )
        for k, radii in enumerate(np.max([x.radii for x in samples], 0))
    ]
    cycles: list[list[Link]] = []
    links, slacks = iter(range(len(main.paths))), np.max([x.slacks for x in samples], 0)
    for targets in main.targets:
        cycles.append([])
        for target, k in zip(targets, links, strict=False):
            vertices = fitted_row(fitted(nodes, [x.paths[k][1:] for x in samples]), 17, real)
            turned = {name: int(n) for name, n in zip(names, turns[k], strict=True) if n}
            cycles[-1].append(Link(target, vertices, decimal_text(slacks[k], 2), turned))
    periods = {names[k]: text for k, text in space.angles.texts.items() if turns[:, k].any()}
    radii = main.radii[:, : space.freedom]
    sizes = np.abs(centres[0])
    # The verifier evens out variables whose sizes are further apart.
    magnitude = 1 + min(
        sizes.max() / space.units.min(), (sizes / space.units).max() * 2**UNEVEN_BITS
    )
    return HorseshoeWitness(
        real=bool(real),
        entropy=_entropy(samples, slacks) if real and len(cycles) == 2 else None,
        periods=periods,
        extended_by_continuity=bool(space.system.equations.extended.removable_zeros),
        expanding=main.expanding,
        state_bits=math.ceil(math.log2(magnitude / radii.min())) + 11,
        matrix_bits=max(26, math.ceil(-math.log2(radii[0].max())) + 6),
        boxes=tuple(boxes),
        cycles=tuple(map(tuple, cycles)),
    )


def _fewest_turns(geometry: Geometry) -> tuple[Array, Array]:
    """Each period weakens the statement, so an angle that no cycle winds round gets none.

    Returns the turns of each link, and the periods to add to each box.
    """
    turns, unwound = geometry.turns.copy(), np.zeros(geometry.centres.shape, int)
    totals = [
        np.cumsum(part, axis=0) for part in np.split(turns, [len(geometry.targets[0])]) if len(part)
    ]
    idle = ~np.any([total[-1] for total in totals], axis=0)
    for targets, total in zip(geometry.targets, totals, strict=True):
        unwound[targets] = total * idle
    turns[:, idle] = 0
    return turns, unwound


def _entropy(samples: Sequence[Geometry], slacks: Array) -> str:
    """A little below the h with exp(−h·T₁) + exp(−h·T₂) = 1."""
    times = np.array([[path[-1].real for path in x.paths] for x in samples]) + slacks
    first, second = (
        part.sum(axis=1).max() for part in np.split(times, [len(samples[0].targets[0])], axis=1)
    )
    rate = brentq(
        lambda h: math.exp(-h * first) + math.exp(-h * second) - 1,
        0,
        1 / min(first, second),
        rtol=1e-9,
        xtol=1e-300,
    )
    return decimal_text(rate * 0.994, 3)
