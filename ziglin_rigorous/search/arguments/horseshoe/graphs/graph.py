"""A graph of boxes and links in floating point, and its links to first order."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ....numerics.arrays import Array, segments
from ....numerics.float_system import FINE
from ....orbits.space import Space


@dataclass(frozen=True)
class Graph:
    centres: Array
    frames: Array
    """[box, variable, column], in the units of the space: X, the columns Y, F, the columns W."""
    sources: Array
    targets: Array
    times: Array
    roughness: Array
    """Balls overestimate a link by A·r² + B·r·s + C·s², for its box's radii r along X and s
    along Y. A row (A, B, C) is NaN until it is measured."""

    def __len__(self) -> int:
        return len(self.times)

    def with_links(self, kept: Array) -> Graph:
        """Boxes keep their numbers."""
        names = ("sources", "targets", "times", "roughness")
        return replace(self, **{name: getattr(self, name)[kept] for name in names})

    def with_boxes(self, kept: Array) -> Graph:
        """These boxes, numbered in this order, and the links among them."""
        numbers = np.full(len(self.centres), -1)
        numbers[kept] = np.arange(len(kept))
        sources, targets = numbers[self.sources], numbers[self.targets]
        graph = Graph(
            self.centres[kept], self.frames[kept], sources, targets, self.times, self.roughness
        )
        return graph.with_links((sources >= 0) & (targets >= 0))

    def extended(self, more: Graph) -> Graph:
        """The boxes of `more` must be numbered after these."""
        pairs = ((getattr(self, x.name), getattr(more, x.name)) for x in fields(self))
        return Graph(*map(np.concatenate, pairs))

    def in_own_order(self, rows: Array) -> Array:
        """From a row for each link in the order of a witness, which lists them box by box."""
        return rows[np.argsort(np.argsort(self.sources, kind="stable"))]

    def matrix(self, entries: Array) -> csr_array:
        return csr_array((entries, (self.sources, self.targets)), shape=(len(self.centres),) * 2)

    def core(self) -> Array:
        """The boxes of the strongly connected part that has the most links to spare. It is
        empty if there is no cycle."""
        count, labels = connected_components(self.matrix(np.ones(len(self))), connection="strong")
        inner = labels[self.sources][labels[self.sources] == labels[self.targets]]
        spare = np.bincount(inner, minlength=count) - np.bincount(labels)
        return np.flatnonzero((labels == spare.argmax()) & (spare.max() >= 0))


@dataclass(frozen=True)
class Flights:
    """Solutions that end on the planes of boxes. Vectors are in the units of the space."""

    times: Array
    ends: Array
    places: Array
    """The coordinates (x, y) of each end."""
    slopes: Array
    """Their derivatives with respect to the start."""
    matrices: Array
    """Of the flow, for a fixed time."""


def flow_in_units(
    space: Space, starts: Array, times: Array, tolerance: float = FINE
) -> tuple[Array, Array]:
    """The ends, and the variational matrices."""
    flight, matrices = space.system.flow_with_tangents(starts, segments(times), None, tolerance)
    return flight.ends, matrices.real * space.units / space.units[:, None]


def flights_to(
    space: Space, graph: Graph, starts: Array, times: Array, boxes: Array, tolerance: float = FINE
) -> Flights:
    """The times must nearly reach the planes. The rest of the way is taken to first order."""
    ends, matrices = flow_in_units(space, starts, times, tolerance)
    inverses, freedom = np.linalg.inv(graph.frames)[boxes], space.freedom
    gaps = applied(inverses, space.difference(ends, graph.centres[boxes]))
    rates = applied(inverses, space.velocity(ends))
    drifts = rates[:, :freedom] / rates[:, freedom, None]
    landings = inverses[:, :freedom] - drifts[..., None] * inverses[:, None, freedom]
    return Flights(
        times - gaps[:, freedom] / rates[:, freedom],
        ends,
        gaps[:, :freedom] - drifts * gaps[:, freedom, None],
        landings @ matrices,
        matrices,
    )


def link_flights(space: Space, graph: Graph) -> Flights:
    starts = graph.centres[graph.sources]
    times = flights_to(space, graph, starts, graph.times, graph.targets).times
    return flights_to(space, graph, starts, times, graph.targets)


def points_at(space: Space, graph: Graph, boxes: Array, offsets: Array) -> Array:
    """The states on the level that have these coordinates x in the boxes, and y = 0."""
    frames = graph.frames[boxes]
    states = space.moved(graph.centres[boxes], frames[..., 0] * offsets[:, None])
    if space.region.functions:
        _, lifts, errors = space.sections(states, frames[..., space.freedom])
        states = space.moved(states, -applied(lifts, errors))
    return states


def applied(matrices: Array, vectors: Array) -> Array:
    return np.einsum("kij,kj->ki", matrices, vectors)


def dots(left: Array, right: Array) -> Array:
    return np.einsum("ki,ki->k", left, right)
