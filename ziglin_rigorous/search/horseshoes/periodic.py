"""Hyperbolic periodic orbits, from the near returns of trajectories."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Array, Random, largest
from .bundles import exponents_of
from .chains import Chain, converged, legs_of
from .equilibria import small_orbits
from .space import Space
from .survey import Survey
from .walks import Walks, straight, walk

_LEGS = 8
_LAGS = (_LEGS, 20, 36, 64, 110, 190)
_GUESSES = 240
_LOOSEST_RETURN = 0.45
"""The gap of a near return, relative to the size of its loop."""
_LEAST_EXPONENT = 0.3
_DEPTH = 11
"""About the logarithm of the factor by which an excursion must approach its periodic orbit."""


@dataclass(frozen=True)
class Periodic:
    chain: Chain
    exponents: Array
    effort: float

    @property
    def expanding(self) -> int:
        return int((self.exponents > 0).sum())

    @property
    def laps(self) -> tuple[float, float]:
        """How many an orbit needs to leave from afar down, and to come back there."""
        return _DEPTH / self.exponents[self.expanding - 1], -_DEPTH / self.exponents[self.expanding]

    @property
    def cost(self) -> float:
        return self.effort * (sum(self.laps) + 2)


def periodic_orbits(found: Survey, random: Random, length: int) -> tuple[int, list[Periodic]]:
    """How many guesses closed, and the distinct hyperbolic orbits among them, cheapest first."""
    space = found.space
    walks = walk(space, found.starts, straight(found.headings), length)
    guesses = _near_returns(space, walks, random)
    if space.real:
        small = small_orbits(space, random, _LEGS)
        guesses = Chain(
            *(
                np.concatenate(x)
                for x in ((guesses.nodes, small.nodes), (guesses.times, small.times))
            )
        )
    chains = converged(space, guesses, False, 14) if len(guesses) else guesses
    if not len(chains):
        return 0, []
    legs = legs_of(space, chains, False)
    orbits: list[Periodic] = []
    for k, exponents in enumerate(exponents_of(legs.maps)):
        chain, effort = chains[k], float(legs.efforts[k].sum())
        is_saddle = exponents[0] > 0 > exponents[-1] and np.abs(exponents).min() > _LEAST_EXPONENT
        # A chain can also shrink to an equilibrium, or go out and back.
        moves = abs(chain.times.sum()) > 0.5 * np.abs(chain.times).sum()
        moves &= largest(space.difference(chain.nodes, chain.nodes[0]), 2) > 1e-3
        if is_saddle and moves and exponents[0] < 25 and np.isfinite(effort):
            orbits.append(Periodic(chain, exponents, effort))
    return len(chains), _distinct(sorted(orbits, key=lambda orbit: orbit.cost))


def _distinct(orbits: list[Periodic]) -> list[Periodic]:
    """Mirror images and repetitions share their exponent per unit of time."""
    kept: list[Periodic] = []
    rates: list[float] = []
    for orbit in orbits:
        rate = orbit.exponents[0] / abs(orbit.chain.times.sum())
        if not np.isclose(rate, rates, rtol=2e-3, atol=0).any():
            kept.append(orbit)
            rates.append(rate)
    return kept


def _near_returns(space: Space, walks: Walks, random: Random) -> Chain:
    """Each walker's best return in each class of lengths; of all those, a mix of the best."""
    returns: list[list[tuple[float, int, int, int]]] = [[] for _ in _LAGS[1:]]
    for walker in np.flatnonzero(walks.lives > _LEGS + 1):
        points = space.embedded(walks.states[walker, : walks.lives[walker]])
        count = len(points)
        squares = (points**2).sum(axis=1)
        distances = np.abs(squares[:, None] + squares - 2 * points @ points.T)
        later = np.arange(count)[:, None] + np.arange(min(count, _LAGS[-1]))
        ahead = np.take_along_axis(distances, np.minimum(later, count - 1), axis=1)
        ratios = np.sqrt(ahead / (np.maximum.accumulate(ahead, axis=1) + 1e-12))
        ratios[later >= count] = np.inf
        for kind, (low, high) in zip(returns, pairwise(_LAGS), strict=True):
            part = ratios[:, low:high]
            if part.size and part.min() < _LOOSEST_RETURN:
                first, lag = np.unravel_index(part.argmin(), part.shape)
                kind.append(
                    (part.min() * random.lognormal(0, 0.7), int(walker), int(first), int(lag) + low)
                )
    shares = np.array([3, 3, 2, 1, 0.5])
    quotas = (_GUESSES * shares / shares.sum()).astype(int)
    chosen = [
        entry[1:] for kind, n in zip(returns, quotas, strict=True) for entry in sorted(kind)[:n]
    ]
    walkers, firsts, lags = np.array(chosen, int).reshape(-1, 3).T[..., None]
    samples = firsts + lags * np.arange(_LEGS + 1) // _LEGS
    nodes = space.angles.reduced(walks.states[walkers, samples[:, :-1]])
    return Chain(nodes, np.diff(walks.times[walkers, samples]))
