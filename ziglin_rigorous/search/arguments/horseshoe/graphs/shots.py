"""Finds new branches: solutions that leave a box along X, and later pass through another."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ....numerics.arrays import Array, Random, largest, segments
from ....numerics.float_system import FINE, ROUGH
from ....orbits.space import Space
from .branches import Branches
from .graph import Graph, applied, dots, flights_to, points_at
from .sizes import Maps, Sizes, room_of
from .weights import Weights

_SPACING, _MOST_MARKS_ON_A_LINK = 0.07, 24
_REACH, _NEIGHBOURS = 0.08, 8
"""A solution is aimed at the boxes that follow the nearest marks within this distance."""
_TWIN_DISTANCE = 1e-5
_SAMPLE = 50
_LEEWAYS = (np.inf, 10, 1.5, 1)
"""By what factor a branch may still miss the room of its target, at each of Newton's steps."""


class _Marks:
    """Close points on a link to each box, with the map from each to that box."""

    def __init__(self, space: Space, graph: Graph) -> None:
        links = np.unique(graph.targets, return_index=True)[1]
        speeds = np.linalg.norm(space.velocity(graph.centres), axis=1)
        lengths = np.maximum(speeds[graph.sources], speeds[graph.targets]) * graph.times
        counts = np.clip(np.ceil(lengths[links] / _SPACING), 2, _MOST_MARKS_ON_A_LINK).astype(int)
        shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
        self.intervals, links = (graph.times[links] / counts).repeat(counts), links.repeat(counts)
        starts, times = graph.centres[graph.sources[links]], graph.times[links]
        self.states = space.system.flow(starts, segments(shares * times)).ends
        self.boxes, self.velocities = graph.targets[links], space.velocity(self.states)
        self.flights = flights_to(
            space, graph, self.states, (1 - shares) * times, self.boxes, ROUGH
        )
        self.tree = KDTree(np.nan_to_num(space.embedded(self.states)))


class Shooter:
    """For a graph whose centres are in the middle of their boxes."""

    def __init__(
        self, space: Space, graph: Graph, maps: Maps, sizes: Sizes, weights: Weights
    ) -> None:
        self._space, self._graph, self._weights = space, graph, weights
        self._maps, self._sizes, self._room = maps, sizes, room_of(graph, maps, sizes)
        # A conservative flow grows by the square of a box's inverse size on its way out and back.
        self._tolerance = float(np.clip(1e-4 * np.quantile(maps.limit, 0.2) ** 2, FINE, 1e-9))
        self._marks = _Marks(space, graph)
        # The links from each box, with the last repeated to fill a row.
        order, counts = np.argsort(graph.sources), np.bincount(graph.sources)
        columns = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        self._leaving = order[(np.cumsum(counts) - counts)[:, None] + columns]
        self._taken = maps.before(self._room.low[graph.targets], self._room.high[graph.targets])

    def branches(self, random: Random, count: int, horizon: int, generations: int) -> Branches:
        """From this many shots of at most `horizon` links. The most entropy for a link is first."""
        room, chances = self._room, np.sqrt(self._weights.past)
        sources = random.choice(len(chances), 6 * count, p=chances / chances.sum())
        offsets = random.uniform(room.low[sources], room.high[sources])
        rows = np.flatnonzero(self._is_new(sources, offsets))[:count]
        sources, offsets, found = sources[rows], offsets[rows], []
        for _ in range(generations):
            passes, misses, doubts = self._passes(sources, offsets, horizon)
            worth, is_near = self._worth(passes), misses < 1 + doubts
            chances = worth[is_near] / (1 + doubts[is_near])
            found.append(self._best(passes[is_near], chances, horizon * count // 10))
            # A solution that is aimed at a box follows the graph from there, and comes closer.
            is_off = misses + doubts > 1
            chances = worth[is_off] / np.sqrt((misses + doubts)[is_off])
            # A shot costs the whole horizon, however soon it has passed a box.
            again = self._best(passes[is_off], chances, horizon * count)[: count // 4]
            sources, offsets = again.sources, again.offsets
        every = _together(found)
        exact = self._refined(self._best(every, self._worth(every), horizon * count))
        return exact[np.argsort(-self._worth(exact))]

    def _worth(self, branches: Branches) -> Array:
        gains = self._weights.gains(branches.sources, branches.times, branches.targets)
        return gains / branches.lengths

    def _best(self, branches: Branches, chances: Array, links: int) -> Branches:
        """One of each kind, with this many links in all."""
        branches = branches[np.argsort(-chances)[: 5 * links]]
        ticks = np.rint(10 * branches.times / self._graph.times.mean()).astype(int)
        kinds = np.column_stack([branches.sources, branches.targets, ticks, branches.offsets > 0])
        branches = branches[np.sort(np.unique(kinds, axis=0, return_index=True)[1])]
        return branches[np.cumsum(branches.lengths) <= links]

    def _is_new(self, sources: Array, offsets: Array) -> Array:
        """Whether the box can grow to hold the start, and no next box to hold its image. A branch
        that left sooner would need more links, and keep the next box from growing."""
        links, (first, last), x = self._leaving[sources], self._taken, offsets[:, None]
        fits = (self._room.low[sources] < offsets) & (offsets < self._room.high[sources])
        return fits & ~((first[links] <= x) & (x <= last[links])).any(axis=1)

    def _passes(
        self, sources: Array, offsets: Array, horizon: int
    ) -> tuple[Branches, Array, Array]:
        """To first order, the branches near these shots. Also by how much each misses its target
        along Y, and a guess at the error of that; both relative to the room there."""
        space, graph = self._space, self._graph
        states, tangents = points_at(space, graph, sources, offsets), graph.frames[sources, :, 0]
        step, none = float(graph.times.mean()), np.zeros(len(sources))
        starts = graph.centres[graph.sources[:_SAMPLE]]
        usual = space.system.flow(starts, segments(graph.times[:_SAMPLE]), self._tolerance)
        usual_effort = usual.efforts.mean()
        shots, parts = Branches(sources, offsets, none, sources, none + 1), []
        parts.append(self._aimed(shots, states, tangents))
        while len(shots):
            # A twin costs far less than the variational equation.
            scales = _TWIN_DISTANCE / largest(tangents)[:, None]
            both = np.vstack([states, space.moved(states, scales * tangents)])
            flight = space.system.flow(
                both, segments(np.full(len(both), step)), self._tolerance, 200
            )
            states, twins = np.split(flight.ends, 2)
            tangents = space.difference(twins, states) / scales
            # A close encounter takes little time, but many links.
            more = np.maximum(1, flight.efforts[: len(states)] / (2 * usual_effort))
            shots = replace(shots, times=shots.times + step, lengths=shots.lengths + more)
            rows = (largest(tangents) < 0.1 / self._tolerance) & (shots.lengths < horizon)
            shots, states, tangents = (x[rows] for x in (shots, states, tangents))
            parts.append(self._aimed(shots, states, tangents))
        found, misses, doubts = zip(*parts, strict=True)
        return _together(list(found)), np.concatenate(misses), np.concatenate(doubts)

    def _aimed(
        self, shots: Branches, states: Array, tangents: Array
    ) -> tuple[Branches, Array, Array]:
        space, marks = self._space, self._marks
        distances, nearest = marks.tree.query(
            space.embedded(states), _NEIGHBOURS, eps=0.2, distance_upper_bound=_REACH
        )
        rows, near = np.nonzero(np.isfinite(distances))[0], nearest[np.isfinite(distances)]
        gaps = space.difference(states[rows], marks.states[near])
        # The mean of the two velocities follows the curve to second order.
        velocities = (space.velocity(states)[rows] + marks.velocities[near]) / 2
        leads = dots(gaps, velocities) / dots(velocities, velocities)
        gaps -= leads[:, None] * velocities
        slopes, targets = marks.flights.slopes[near], marks.boxes[near]
        places = marks.flights.places[near] + applied(slopes, gaps)
        rates = applied(slopes, tangents[rows])
        moves = -places[:, 0] / rates[:, 0]
        lags = moves * dots(tangents[rows], velocities) / dots(velocities, velocities)
        rest, shots = marks.flights.times[near] - leads - lags, shots[rows]
        found = Branches(
            shots.sources, shots.offsets + moves, shots.times + rest, targets, shots.lengths
        )
        room = self._room.thickness[targets]
        misses = largest(places[:, 1:] + rates[:, 1:] * moves[:, None]) / room
        shifts = np.abs(moves) * largest(tangents[rows])
        doubts = (shifts**2 + np.abs(leads * largest(velocities)) * shifts) / room
        kept = self._is_new(found.sources, found.offsets) & (shifts < 2 * _REACH)
        kept &= np.abs(leads) < 0.8 * marks.intervals[near]  # Else another mark serves better.
        kept &= found.times > 0.3 * self._graph.times[self._leaving[found.sources, 0]]
        return found[kept], misses[kept], doubts[kept]

    def _refined(self, branches: Branches) -> Branches:
        """Those that Newton's method takes to the middle of their targets, and that have room."""
        space, graph, sizes = self._space, self._graph, self._sizes
        for leeway in _LEEWAYS:
            starts = points_at(space, graph, branches.sources, branches.offsets)
            tolerance = FINE if leeway in _LEEWAYS[-2:] else self._tolerance
            flights = flights_to(space, graph, starts, branches.times, branches.targets, tolerance)
            rates = applied(flights.slopes, graph.frames[branches.sources, :, 0])
            moves = -flights.places[:, 0] / rates[:, 0]
            heights = largest(flights.places[:, 1:] + rates[:, 1:] * moves[:, None])
            radii = sizes.radius[branches.targets]
            heights += largest(rates[:, 1:]) * radii / np.abs(rates[:, 0])
            normals = graph.frames[branches.targets, :, space.freedom]
            images = applied(flights.matrices, graph.frames[branches.sources, :, 0])
            lags = moves * dots(normals, images) / dots(normals, space.velocity(flights.ends))
            branches = replace(
                branches, offsets=branches.offsets + moves, times=flights.times - lags
            )
            kept = heights < leeway * self._room.thickness[branches.targets]
            kept &= self._is_new(branches.sources, branches.offsets) & (branches.times > 0)
            if leeway == _LEEWAYS[-1]:
                kept &= np.abs(flights.places[:, 0]) < self._room.high[branches.targets] / 10
                kept &= self._is_clear(branches, radii / np.abs(rates[:, 0]))
            branches = branches[kept]
        return branches

    def _is_clear(self, branches: Branches, radii: Array) -> Array:
        """Whether starts within these radii keep off the other links, once the box holds them."""
        sizes, sources, x = self._sizes, branches.sources, branches.offsets
        links = self._leaving[sources]
        low, high = (
            np.minimum(sizes.low[sources], x - radii),
            np.maximum(sizes.high[sources], x + radii),
        )
        errors = self._maps.errors((high - low) / 2, sizes.thickness[sources], links[:, 0])
        errors /= np.abs(self._maps.stretch[links[:, 0]])
        first, last = (x - radii - 3 * errors)[:, None], (x + radii + 3 * errors)[:, None]
        is_inside = (self._room.low[sources] < x - radii) & (x + radii < self._room.high[sources])
        return is_inside & ((last < sizes.first[links]) | (first > sizes.last[links])).all(axis=1)


def _together(parts: list[Branches]) -> Branches:
    return Branches(*map(np.concatenate, zip(*(vars(x).values() for x in parts), strict=True)))
