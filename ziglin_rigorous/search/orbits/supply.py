"""Periodic orbits from every source, the cheapest source first."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..numerics.arrays import Array, Random, largest
from ..numerics.branches import has_positive_radicands
from .chains import Chain, converged
from .closing import closed_orbits
from .modes import orbits_from_equilibria, orbits_from_shifted_fields
from .recurrences import close_returns
from .returns import near_returns
from .space import Space
from .starts import Starts
from .surfaces import surface_returns
from .walks import straight, walk

_MODES = 32
_REAL_STARTS = 60
_LOOSE_RETURNS = 48


def orbit_sources(found: Starts, random: Random, length: int) -> list[Callable[[], list[Chain]]]:
    """Each gives roughly closed orbits. Trajectories get about `length` samples."""
    space, states = found.space, found.states

    def modes() -> list[Chain]:
        return orbits_from_equilibria(space, random, _MODES)

    def recurrent() -> list[Chain]:
        tracks = found.motion and found.motion.tracks
        batches = close_returns(space, tracks, random) if tracks else []
        return [chain for batch in batches for chain in _solved(space, batch)]

    def short() -> list[Chain]:
        return _solved(space, _returns(space, states, random, length, 8)) + modes()

    if space.real:
        return [
            lambda: short() + recurrent(),
            lambda: _closed(space, _returns(space, states, random, 2 * length, 24), random),
        ]
    sources: list[Callable[[], list[Chain]]] = [
        modes,
        lambda: orbits_from_shifted_fields(space, states, random, _MODES),
        lambda: _from_real_motion(space, random, length),
    ]
    # In more dimensions, a surface seldom comes near itself.
    if space.freedom == 2:
        sources.insert(1, lambda: _solved(space, surface_returns(space, states, random, 14)))
    return sources


def _returns(space: Space, states: Array, random: Random, length: int, legs: int) -> Chain:
    walks = walk(space, states, straight(np.ones(len(states))), length)
    return near_returns(space, walks, random, legs)


def _solved(space: Space, guesses: Chain) -> list[Chain]:
    chains = converged(space, guesses, False, 14)
    return [chains[k] for k in range(len(chains))]


def _closed(space: Space, guesses: Chain, random: Random) -> list[Chain]:
    """Slower than Newton's method, but a return need not be close, nor on the level."""
    legs = np.arange(guesses.times.shape[1])
    chosen = guesses[random.permutation(len(guesses))[:_LOOSE_RETURNS]]
    return closed_orbits(space, chosen, legs == legs[-1], random)


def _from_real_motion(space: Space, random: Random, length: int) -> list[Chain]:
    """Real orbits of other levels, even stable ones, continued to this one by a complex route."""
    system, region = space.system, space.region
    points = region.draw(random, 4 * _REAL_STARTS, 0.6)
    states = system.lift(points[has_positive_radicands(system, points)].astype(complex))
    heights = largest(system.evaluate(region.functions, states) - region.values)
    states = states[np.argsort(heights)[:_REAL_STARTS]]
    return _closed(space, _returns(replace(space, real=True), states, random, length, 24), random)
