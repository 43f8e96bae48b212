"""Guesses at the small periodic orbits round equilibria.

Near a saddle they are the most unstable orbits of all, so no trajectory follows them for a lap.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Random, largest, solve_each
from ..real.branches import has_positive_radicands
from .chains import Chain
from .space import Space

_STARTS = 300
_MOST_EQUILIBRIA = 12


def small_orbits(space: Space, random: Random, legs: int) -> Chain:
    """From the linear approximation, for each frequency whose oscillation reaches the level."""
    system, region = space.system, space.region
    nodes, times = [], []
    for point in _equilibria(space, random) if len(region.functions) == 1 else []:
        state = system.lift(point)
        jacobian = system.gradients(system.equations.field, state).real
        rates, modes = np.linalg.eig(jacobian * space.units / space.units[:, None])
        for rate, mode in zip(rates, modes.T * space.units, strict=True):
            if rate.imag > 1e6 * abs(rate.real) and np.abs(rates.real).max() > 1e-6 * rate.imag:
                ring = (np.exp(2j * np.pi * np.arange(legs) / legs)[:, None] * mode).real
                level, nearby = system.evaluate(
                    region.functions, system.lift(point + np.outer([0, 1e-3], ring[0]))
                )[:, 0]
                square = ((region.values[0] - level) / (nearby - level)).real * 1e-6
                if 0 < square < np.inf:
                    nodes.append(system.lift(point + np.sqrt(square) * ring))
                    times.append(np.full(legs, 2 * np.pi / rate.imag / legs, complex))
    return Chain(np.reshape(nodes, (-1, legs, system.size)), np.reshape(times, (-1, legs)))


def _equilibria(space: Space, random: Random) -> list[Array]:
    system = space.system
    points = space.region.draw(random, _STARTS, 1.0).astype(complex)
    for _ in range(30):
        states = system.lift(points)
        steps = solve_each(
            system.gradients(system.equations.field, states), system.velocity(states)
        ).real
        sizes = largest(steps / np.maximum(space.units, np.abs(points)))
        points = points - steps * np.minimum(1, 0.3 / (sizes + 1e-300))[:, None]
    found: list[Array] = []
    for point in points[(sizes < 1e-9) & has_positive_radicands(system, points.real)]:
        if all(largest(space.difference(point, other)) > 1e-6 for other in found):
            found.append(point)
    return found[:_MOST_EQUILIBRIA]
