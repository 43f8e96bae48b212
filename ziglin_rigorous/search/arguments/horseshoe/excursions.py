"""Orbits that leave a periodic orbit and come back to it."""

from __future__ import annotations

import copy
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...numerics.arrays import Array, Random
from ...orbits.bundles import Orbit, orbit_of
from ...orbits.chains import Chain, joined, solved, subdivided
from ...orbits.periodic import Periodic
from ...orbits.relaxing import relaxed
from ...orbits.space import Space, across

_LOOK_AHEAD = 8
_LEAST_TRANSVERSALITY = 1e-3
_DEPTH = 21
"""The logarithm of the factor by which the tails come closer: past the usual boxes."""
_SPARE_DEPTH = 3
_MOST_NODES = 20_000
_CLASSES = 14


@dataclass(frozen=True)
class Excursion:
    """A closed orbit that begins and ends with laps of the periodic one."""

    orbit: Orbit
    phases: Array
    """The periodic orbit's node that each node follows; −1 where it is away."""


class Home:
    """The periodic orbit from which excursions set out."""

    def __init__(self, space: Space, periodic: Periodic, orbit: Orbit) -> None:
        self.space, self.periodic, self.orbit = space, periodic, orbit
        fine = subdivided(space, orbit.chain, 12)
        dense, self._clock = fine.nodes, np.cumsum(fine.times) - fine.times
        self._dense, self._flow = dense, space.velocity(dense)
        self._tree = cKDTree(space.embedded(dense))
        self.far = min(0.25, float(np.linalg.norm(np.ptp(self._tree.data, axis=0))) / 5)

    def distance(self, states: Array) -> Array:
        """From the periodic orbit, across the flow."""
        reach, nearest = self._tree.query(np.nan_to_num(self.space.embedded(states)))
        gaps = self.space.difference(states, self._dense[nearest])
        return np.maximum(across(gaps, self._flow[nearest]), reach / 3)

    def distance_within(self, points: Array, bound: float) -> Array:
        """The same for many real points, and quicker: it is `bound` for those further off."""
        places = np.nan_to_num(self.space.embedded(points), nan=1e100)
        reach, nearest = self._tree.query(places, distance_upper_bound=bound)
        is_near, distances = np.isfinite(reach), np.full(reach.shape, bound)
        nearest = nearest[is_near]
        gaps = self.space.difference(points[is_near], self._dense[nearest, : points.shape[-1]])
        distances[is_near] = np.maximum(across(gaps, self._flow[nearest]), reach[is_near] / 3)
        return distances

    def with_far(self, far: float) -> Home:
        """With a smaller distance at which an orbit counts as away."""
        other = copy.copy(self)
        other.far = float(np.clip(far, self.far / 50, self.far))
        return other

    def next_node(self, state: Array) -> tuple[int, float]:
        """For a real state nearby: the next node that it will pass, and when."""
        nearest = self._tree.query(self.space.embedded(state))[1]
        flow, gap = self._flow[nearest], self.space.difference(state, self._dense[nearest])
        now = self._clock[nearest].real + gap @ flow / (flow @ flow)
        clock = np.r_[0, np.cumsum(self.orbit.chain.times.real)]
        node = min(int(np.searchsorted(clock, now)), len(clock) - 1)
        return node % len(self.orbit.chain), clock[node] - now

    def heading(self, states: Array, sign: int) -> Array:
        """The direction in time that follows the periodic orbit's own path."""
        if self.space.real:
            return sign
        nearest = self._tree.query(np.nan_to_num(self.space.embedded(states)))[1]
        goals = self._dense[(nearest + sign * _LOOK_AHEAD) % len(self._dense)]
        times = (self._flow[nearest].conj() * self.space.difference(goals, states)).sum(axis=1)
        return np.exp(1j * np.angle(times))

    def excursion(self, chain: Chain, phases: Array, random: Random) -> Excursion | None:
        """From a closed chain that starts at the phase 0: with a cheap path and long tails."""
        if not self._leaves(chain, phases):
            return None
        if not self.space.real:
            chain = relaxed(self.space, chain, phases < 0, random, 20)
        found = _with_tails(self.space, self.orbit, chain, phases, _DEPTH)
        if found is None or not self._leaves(found.orbit.chain, found.phases):
            return None
        return found if found.orbit.transversality > _LEAST_TRANSVERSALITY else None

    def _leaves(self, chain: Chain, phases: Array) -> bool:
        """Newton's method may find the periodic orbit again, in complex time on another path."""
        last = (phases < 0).argmax(keepdims=True) - 1
        own = self.orbit.chain.nodes[phases[last]]
        is_apart = 1e-5 * self.far < self.space.apart(chain.nodes[last], own)[0] < np.inf
        return bool(is_apart and self.distance(chain.nodes).max() > self.far / 2)


def best_of_each_length(lengths: Array, misses: Array) -> list[int]:
    """Of many guesses, the one that misses least in each class of lengths; the shortest first."""
    order = np.argsort(lengths)
    edges = np.geomspace(min(20, len(order)) or 1, len(order) or 1, _CLASSES).astype(int)
    return [part[misses[part].argmin()] for part in np.split(order, np.unique(edges)) if len(part)]


def tails(home: Orbit, depth: float) -> tuple[Array, Array]:
    """The phases of the whole laps in which an orbit leaves, and comes back, by this logarithmic
    factor."""
    phases = np.arange(len(home.chain))
    before, after = (np.tile(phases, int(depth / rate) + 1) for rate in home.rates)
    return before, after


def deepened(space: Space, home: Orbit, excursion: Excursion, size: float) -> Excursion:
    """With tails that reach into a box of this size, if they can be had."""
    more = _SPARE_DEPTH - np.log(size) - _DEPTH
    if more <= 0:
        return excursion
    return _with_tails(space, home, excursion.orbit.chain, excursion.phases, more) or excursion


def _with_tails(
    space: Space, home: Orbit, chain: Chain, phases: Array, depth: float
) -> Excursion | None:
    before, after = tails(home, depth)
    if len(before) + len(chain) + len(after) > _MOST_NODES:
        return None
    longer = solved(space, joined(home.chain[before], chain, home.chain[after]))
    if longer is None:
        return None
    return Excursion(orbit_of(space, longer, home.expanding), np.r_[before, phases, after])
