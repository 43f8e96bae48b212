"""How large the boxes of a graph must be, and how large they may become.

Along X a box is the smallest interval that holds the starts of all its links, and along Y the
smallest cube round its centre that holds the ends of those that reach it. Links are then apart
wherever they can be.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....numerics.arrays import Array, largest
from ....orbits.space import Space
from .graph import Graph, link_flights, points_at
from .weights import weights_of

_LARGEST = 0.008
"""Times the distortion. No new branch could lead through rougher places to a larger box."""
_OVERSIZE = 4
"""A link is given up when a radius passes this multiple of its limit."""
_SAFETY = 1.25
_ROUNDING = 1e-4
"""Relative to the radii: for the digits and the accuracy of the witness."""
_LEAST_ERROR = 1e-6
"""Relative to the usual limit on a radius."""
_MOST_SWEEPS, _SWEEPS_OF_ROOM = 3000, 80


@dataclass(frozen=True)
class Allowance:
    """A box may grow until its errors take the share `distortion` of what its links gain, on
    average, by expanding at the rate `exponent`."""

    exponent: float
    distortion: float


@dataclass(frozen=True)
class Maps:
    """For each link, x′ = `stretch`·x + `shift`; and norms of the other parts of its map."""

    stretch: Array
    shift: Array
    lean: Array
    """Of ∂x′/∂y."""
    tilt: Array
    """∂y′/∂x."""
    squeeze: Array
    """Of ∂y′/∂y."""
    miss: Array
    """y′ at the centre."""
    roughness: Array
    limit: Array
    """On each radius of its box."""
    floor: float

    def errors(self, radius: Array, thickness: Array, rows: Array = ...) -> Array:
        """By how much balls may overestimate x′ and y′, for boxes of these sizes."""
        r, s = (np.minimum(x, _OVERSIZE * self.limit[rows]) for x in (radius, thickness))
        a, b, c = self.roughness[rows].T
        rounding = _ROUNDING * (np.abs(self.stretch) + self.squeeze + 1)[rows]
        return _SAFETY * (a * r**2 + b * r * s + c * s**2) + rounding * (r + s) + self.floor

    def before(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The intervals of x that lead to these of x′."""
        ends = (low - self.shift) / self.stretch, (high - self.shift) / self.stretch
        return np.minimum(*ends), np.maximum(*ends)

    def after(self, low: Array, high: Array) -> tuple[Array, Array]:
        ends = self.stretch * low + self.shift, self.stretch * high + self.shift
        return np.minimum(*ends), np.maximum(*ends)


def maps_of(space: Space, graph: Graph, allowance: Allowance) -> Maps:
    flights = link_flights(space, graph)
    slopes = flights.slopes @ graph.frames[graph.sources, :, : space.freedom]
    sums = np.abs(slopes[..., 1:]).sum(axis=2)
    gains, roughness = (
        -np.expm1(-allowance.exponent * graph.times),
        graph.roughness[:, ::2].max(axis=1),
    )
    limit = allowance.distortion * gains * np.abs(slopes[:, 0, 0]) / roughness
    limit = np.minimum(limit, _LARGEST * allowance.distortion)
    for _ in range(3):  # The error of a link also makes its target thicker.
        allowed = _box_limits(graph, limit)[graph.targets] * allowance.distortion
        limit = np.fmin(limit, np.sqrt(allowed / roughness))
    return Maps(
        slopes[:, 0, 0],
        flights.places[:, 0],
        sums[:, 0],
        slopes[:, 1:, 0],
        sums[:, 1:].max(axis=1),
        flights.places[:, 1:],
        graph.roughness,
        limit,
        max(1e-13, _LEAST_ERROR * float(np.nanmedian(limit))),
    )


def _box_limits(graph: Graph, limit: Array) -> Array:
    return _extreme(np.fmin, np.full(len(graph.centres), np.inf), graph.sources, limit)


@dataclass(frozen=True)
class Sizes:
    low: Array
    high: Array
    """The interval of x in each box."""
    thickness: Array
    """Its radius along Y."""
    first: Array
    last: Array
    """The interval of x in which each link may begin."""

    @property
    def radius(self) -> Array:
        return (self.high - self.low) / 2

    @property
    def middle(self) -> Array:
        return (self.high + self.low) / 2


def _extreme(choose: np.ufunc, start: Array, places: Array, values: Array) -> Array:
    result = start.copy()
    choose.at(result, places, values)
    return result


def sizes_of(graph: Graph, maps: Maps) -> Sizes:
    """The least solution of the links' inequalities, by iteration."""
    sources, targets = graph.sources, graph.targets
    zero, far = np.zeros(len(graph.centres)), np.full(len(graph.centres), np.inf)
    sizes, tilts = Sizes(zero, zero, zero, zero, zero), largest(maps.tilt)
    for _ in range(_MOST_SWEEPS):
        old, radius, thickness = sizes, sizes.radius[sources], sizes.thickness[sources]
        errors = maps.errors(radius, thickness)
        margins = errors + maps.lean * thickness
        first, last = maps.before(old.low[targets] - margins, old.high[targets] + margins)
        heights = largest(maps.miss + maps.tilt * old.middle[sources, None])
        heights += maps.squeeze * thickness + tilts * radius + errors
        sizes = Sizes(
            _extreme(np.minimum, far, sources, first),
            _extreme(np.maximum, -far, sources, last),
            _extreme(np.maximum, zero, targets, heights),
            first,
            last,
        )
        changes = np.maximum(np.abs(sizes.low - old.low), np.abs(sizes.high - old.high))
        changes = changes / sizes.radius + np.abs(1 - old.thickness / sizes.thickness)
        if not changes.max() > _ROUNDING / 10:
            break
    return sizes


def neighbours(graph: Graph, sizes: Sizes) -> tuple[Array, Array]:
    """The pairs of links from one box that begin next to each other, the lower one first."""
    order = np.lexsort((sizes.first, graph.sources))
    is_pair = np.diff(graph.sources[order]) == 0
    return order[:-1][is_pair], order[1:][is_pair]


def _faulty(graph: Graph, maps: Maps, sizes: Sizes) -> Array:
    """Links to drop: the less useful of those that overlap, or whose boxes are too large."""
    extents = np.maximum(sizes.radius, sizes.thickness)[graph.sources]
    oversized = np.flatnonzero(~(extents < _OVERSIZE * maps.limit))
    lower, upper = neighbours(graph, sizes)
    overlap = sizes.last[lower] >= sizes.first[upper]
    if not (overlap.any() or len(oversized)):
        return oversized
    worth, lower, upper = weights_of(graph).of_links(graph), lower[overlap], upper[overlap]
    faulty = np.union1d(oversized, np.where(worth[lower] < worth[upper], lower, upper))
    # The others may be sound once these are gone.
    return faulty[worth[faulty] <= 1.001 * np.quantile(worth[faulty], 0.3)]


def fitted(space: Space, graph: Graph, allowance: Allowance) -> tuple[Graph, Maps, Sizes]:
    """The part of the graph whose links hold in floats, with each centre in the middle of its box.
    Raises ArithmeticError if no cycle is left."""
    graph, is_centred = graph.with_links(np.isfinite(graph.roughness).all(axis=1)), False
    while len(core := graph.core()):
        graph = graph.with_boxes(core)
        maps = maps_of(space, graph, allowance)
        faulty = np.flatnonzero(~np.isfinite(maps.limit + maps.shift))
        if not len(faulty):
            sizes = sizes_of(graph, maps)
            faulty = _faulty(graph, maps, sizes)
        if len(faulty):
            graph, is_centred = graph.with_links(np.delete(np.arange(len(graph)), faulty)), False
        elif is_centred:
            return graph, maps, sizes
        else:
            graph, is_centred = centred(space, graph, sizes), True
    raise ArithmeticError("no cycle of the graph holds")


def centred(space: Space, graph: Graph, sizes: Sizes) -> Graph:
    centres = points_at(space, graph, np.arange(len(graph.centres)), sizes.middle)
    graph = replace(graph, centres=centres)
    return replace(graph, times=link_flights(space, graph).times)


@dataclass(frozen=True)
class Room:
    """How far each box may grow, with no harm to any link."""

    low: Array
    high: Array
    thickness: Array


def room_of(graph: Graph, maps: Maps, sizes: Sizes) -> Room:
    sources, targets = graph.sources, graph.targets
    limits = _box_limits(graph, maps.limit)
    low, high = np.minimum(sizes.low, -limits), np.maximum(sizes.high, limits)
    thickness = np.maximum(sizes.thickness, limits)
    # Neighbours share the gap between them, and leave a part of it for their growing errors.
    below, above = np.full(len(graph), -np.inf), np.full(len(graph), np.inf)
    lower, upper = neighbours(graph, sizes)
    shares = 0.35 * (sizes.first[upper] - sizes.last[lower])
    above[lower], below[upper] = sizes.last[lower] + shares, sizes.first[upper] - shares
    errors = maps.errors(sizes.radius[sources], sizes.thickness[sources])
    heights = largest(maps.miss) + errors
    for _ in range(_SWEEPS_OF_ROOM):
        first, last = maps.after(np.maximum(low[sources], below), np.minimum(high[sources], above))
        low = np.minimum(sizes.low, _extreme(np.maximum, low, targets, first + errors))
        high = np.maximum(sizes.high, _extreme(np.minimum, high, targets, last - errors))
        allowed = (thickness[targets] - heights) / maps.squeeze
        thickness = np.maximum(sizes.thickness, _extreme(np.minimum, thickness, sources, allowed))
    return Room(low, high, thickness)
