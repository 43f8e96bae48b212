"""Guesses at excursions, from the invariant manifolds of a periodic orbit.

Trajectories run forward from its unstable directions, and backward from its stable ones. Where the
two clouds meet, the halves are joined. Each half need only go half of the way, so this also works
where nearly every orbit escapes.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...numerics.arrays import Array, Random, complex_normal
from ...orbits.bundles import Orbit
from ...orbits.chains import Chain, solved
from ...orbits.space import Space, across
from ...orbits.walks import Walks, walk, wandering
from .excursions import Excursion, Home, best_of_each_length

_CLOUD = 90_000
"""The number of samples in each of the two clouds."""
_SAMPLES_PER_LEG = 3


@dataclass(frozen=True)
class _Cloud:
    walks: Walks
    origins: Array
    """The node from which each walker set out."""
    departures: Array
    """The sample at which each is first away from the periodic orbit."""


class Shooter:
    def __init__(self, home: Home) -> None:
        self._space, self._home = home.space, home

    def excursions(self, random: Random, length: int) -> Iterator[Excursion]:
        """The shortest come first, roughly."""
        forward, backward = (self._cloud(random, length, sign) for sign in (1, -1))
        for meeting in self._meetings(forward, backward):
            chain, phases = self._joined(forward, backward, *meeting)
            rough = solved(self._space, chain, fine=False)
            if rough and (excursion := self._home.excursion(rough, phases, random)):
                yield excursion

    def _cloud(self, random: Random, length: int, sign: int) -> _Cloud:
        space, home = self._space, self._home.orbit
        # Leaving from 1/50 of the way takes a third of the laps that the cost counts.
        lap = 0.3 * self._home.periodic.laps[sign < 0] * _lap_samples(space, home)
        length = min(length + round(lap), 5 * length)
        count = _CLOUD // length
        origins = random.integers(len(home.chain), size=count)
        directions = np.split(home.directions[origins], [home.expanding], axis=-1)[sign < 0]
        mixtures = space.numbers(complex_normal(random, count, directions.shape[-1], 1))
        sizes = self._home.far * np.exp(random.uniform(-4.5, -2, (count, 1)))
        steps = (directions @ mixtures)[..., 0] / np.linalg.norm(mixtures, axis=1) * sizes
        headings = np.full(count, sign, complex)
        wander = wandering(space, headings, random)
        departures, clock = np.full(count, length), iter(range(length))

        def steer(walkers: Array, states: Array) -> Array:
            sample, near = next(clock), departures[walkers] == length
            if near.any():
                departures[walkers[near][self._home.distance(states[near]) > self._home.far]] = (
                    sample
                )
                headings[walkers[near]] = self._home.heading(states[near], sign)
            wander(walkers[~near], states[~near])
            return headings[walkers]

        starts = space.moved(home.chain.nodes[origins], steps)
        return _Cloud(walk(space, starts, steer, length), origins, departures)

    def _meetings(self, forward: _Cloud, backward: _Cloud) -> list[tuple[int, int, int, int]]:
        """Walker and sample in each cloud: the closest pair in each class of lengths."""
        space, out, back = self._space, forward.walks, backward.walks
        samples = np.arange(out.times.shape[1])
        a, i = np.nonzero((samples > forward.departures[:, None]) & (samples < out.lives[:, None]))
        b, j = np.nonzero(np.arange(back.times.shape[1]) < back.lives[:, None])
        if not len(a):
            return []
        tree = cKDTree(space.embedded(back.states[b, j]), balanced_tree=False)
        bound = self._home.far * (0.8 if space.real else 1.5)
        reach, nearest = tree.query(
            space.embedded(out.states[a, i]), eps=0.5, distance_upper_bound=bound
        )
        met = np.isfinite(reach)
        a, i, b, j = a[met], i[met], b[nearest[met]], j[nearest[met]]
        gaps = space.difference(out.states[a, i], back.states[b, j])
        misses = across(gaps, space.velocity(out.states[a, i])) + reach[met] / 30
        best = best_of_each_length(_time_away(forward, a, i) + _time_away(backward, b, j), misses)
        return [(a[k], i[k], b[k], j[k]) for k in best]

    def _joined(
        self, forward: _Cloud, backward: _Cloud, a: int, i: int, b: int, j: int
    ) -> tuple[Chain, Array]:
        """At least a lap on each side of the excursion; the chain starts at the phase 0."""
        home, count = self._home.orbit.chain, len(self._home.orbit.chain)
        out, back = (
            np.unique(np.linspace(0, n, 1 + math.ceil(n / _SAMPLES_PER_LEG)).astype(int))
            for n in (i, j)
        )
        back = back[::-1]
        before = np.arange(count + forward.origins[a]) % count
        after = np.arange(backward.origins[b], 2 * count) % count
        away = np.concatenate(
            [forward.walks.states[a, out[:-1]], backward.walks.states[b, back[:-1]]]
        )
        times = [np.diff(forward.walks.times[a, out]), np.diff(backward.walks.times[b, back])]
        chain = Chain(
            np.concatenate(
                [home.nodes[before], self._space.angles.reduced(away), home.nodes[after]]
            ),
            np.concatenate([home.times[before], *times, home.times[after]]),
        )
        return chain, np.concatenate([before, np.full(len(away), -1), after])


def _lap_samples(space: Space, home: Orbit) -> float:
    lengths = np.linalg.norm(space.velocity(home.chain.nodes), axis=1) * np.abs(home.chain.times)
    return float(max(lengths.sum() / 0.3, home.legs.efforts.sum() / 2))


def _time_away(cloud: _Cloud, walkers: Array, samples: Array) -> Array:
    """The effort since each walker left the periodic orbit."""
    efforts = cloud.walks.efforts
    return (
        efforts[walkers, samples] - efforts[walkers, np.minimum(cloud.departures[walkers], samples)]
    )
