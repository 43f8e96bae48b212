"""Where the boxes of a horseshoe stand, and how large they are.

The first box stands on the periodic orbit, and is as large as its links allow: that saves laps.
Every other box is as small as its neighbours allow, so that the hard links get the small boxes.

Where directions grow at very different rates, boxes must be thin and margins narrow. A layout
with a `tolerance` below 1 has both. It bears only that share of the usual relative errors, so its
boxes must be smaller by the same factor.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from itertools import islice, pairwise, tee

import numpy as np

from ...numerics.arrays import Array, largest
from ...orbits.bundles import Orbit
from ...orbits.space import Space
from .excursions import Excursion

TOLERANCES = (1.0, 1e-1, 1e-2, 1e-3, 1e-4)
_MARGIN = 0.4
"""By this share a link should do more than reach across, and more than fit inside."""
_GROWTH_OF_A_LINK = 2.8
"""As a logarithm. Longer links overestimate more, and shorter ones each cost their margin."""
_MOST_GROWTH_OF_A_LINK, _MOST_SWING_OF_A_LINK = 6, 8
_EFFORT_OF_A_LINK = 25
_LEAST_GROWTH_OF_A_CYCLE = 0.85
_ARRIVAL = 0.35
_MORE_LAPS, _MOST_COUNTS = (0, 1, 2, 4, 8), 8
_MOST_PHASES = 10
_MOST_ENDS, _MOST_SWEEPS = 8, 12
_LINEAR = 1e-10
_SHARES_OF_LINKS = (1, 0.6, 0.4, 0.25)
"""Links that stretch by less than their margin need ever larger boxes. Fewer links stretch more."""


@dataclass(frozen=True)
class Cycle:
    """A link runs along the legs of an orbit from each stop to the next. The first and the last
    stop stand for the first box. Stops count on past the end of the orbit."""

    stops: list[int]
    radii: Array
    """[stop, direction], in the units of the space."""


@dataclass(frozen=True)
class Layout:
    phase: int
    """The node of the periodic orbit at which the first box stands."""
    cycles: list[Cycle]

    @property
    def size(self) -> float:
        return float(self.cycles[0].radii[0].max())

    @property
    def least_radius(self) -> float:
        return min(float(cycle.radii.min()) for cycle in self.cycles)


def offset(space: Space, home: Orbit, orbit: Orbit, phase: int, node: int) -> Array:
    """The coordinates of a node of the excursion, in the frame of a node of the periodic orbit."""
    gap = space.difference(orbit.chain.nodes[node], home.chain.nodes[phase])
    return np.linalg.solve(home.frames[phase], home.legs.bases[phase].conj().T @ gap)


def _growths(orbit: Orbit) -> Array:
    """Of the fastest direction on each leg, as logarithms."""
    return np.log(np.linalg.norm(orbit.steps[:, :, 0], axis=1))


def _largest_swing(orbit: Orbit, stops: list[int]) -> float:
    """Within a link. One that stretches and then shrinks again keeps the errors of both."""
    totals = np.r_[0, np.cumsum(np.take(_growths(orbit), range(stops[0], stops[-1]), mode="wrap"))]
    ends = np.array(stops) - stops[0]
    return max((np.ptp(totals[a : b + 1]) for a, b in pairwise(ends) if b > a + 1), default=0.0)


def widest_phase(space: Space, home: Orbit) -> int:
    """Where the orbit has stretched most, beyond its mean rate. Boxes are largest there."""
    return int(_excess(space, home).argmax())


def _excess(space: Space, home: Orbit) -> Array:
    gains = _growths(home) - _growths(home).mean()
    return np.where(space.is_principal(home.chain.nodes), np.cumsum(gains) - gains, -np.inf)


def periodic_layout(
    space: Space, home: Orbit, phase: int, size: float, floor: float, tolerance: float
) -> Layout | None:
    """The first cycle alone. A weakly unstable orbit is taken several times."""
    count, split, usable = len(home.chain), home.expanding, space.is_principal(home.chain.nodes)
    growth, fastest = min(home.rates), _growths(home).sum()
    fewest_laps = math.ceil(_LEAST_GROWTH_OF_A_CYCLE / max(growth, 0.05))
    for laps in (fewest_laps + more for more in _MORE_LAPS):
        spare = (laps * growth - _LEAST_GROWTH_OF_A_CYCLE) / math.log(_margin(tolerance))
        wanted = len(_stops(home, usable, phase, phase + laps * count, laps * count)) - 1
        fewest = math.ceil(laps * fastest / _MOST_GROWTH_OF_A_LINK)
        most = min(wanted, 1 + int(max(0, spare)))
        counts = {math.ceil(most * 0.75**k) for k in range(_MOST_COUNTS)}
        for most_links in sorted((x for x in counts if x >= fewest), reverse=True):
            stops = _stops(home, usable, phase, phase + laps * count, most_links)
            if _largest_swing(home, stops) > _MOST_SWING_OF_A_LINK:
                break
            links = _blocks(home, stops)
            forward, backward = [x[0] for x in links], [x[1] for x in links][::-1]
            box = np.r_[_shape(forward), _shape(backward)] * size
            radii = _radii(links, box, floor, split, tolerance)
            if _fits(links, radii, split, 0.45) and radii.max() < 3 * size:
                return Layout(phase, [Cycle(stops, radii)])
    return None


def layout_of(
    space: Space, home: Orbit, excursion: Excursion, size: float, floor: float, tolerance: float
) -> Layout | None:
    """With a first box of at most this size, as near to it as the excursion's laps allow."""
    orbit, split = excursion.orbit, home.expanding
    usable = space.is_principal(orbit.chain.nodes)
    ends = islice(_ends(space, home, excursion, size, floor, tolerance), _MOST_ENDS)
    passes = zip(_SHARES_OF_LINKS, tee(ends, len(_SHARES_OF_LINKS)), strict=True)
    for share, (first, start, end) in ((share, x) for share, each in passes for x in each):
        stops = _stops(orbit, usable, start, end, len(usable), share)
        links = _blocks(orbit, stops)
        # Within each bundle, the first box has other axes than the excursion.
        leaving, arriving = (_turn(home, orbit, first.phase, node) for node in (start, end))
        links[0] = _turned(links[0], leaving, np.eye(len(leaving)), split)
        links[-1] = _turned(links[-1], np.eye(len(leaving)), arriving, split)
        radii = _radii(links, first.cycles[0].radii[0], floor, split, tolerance)
        if _fits(links, radii, split, 0.15, 0.4) and radii.max() < 5 * size:
            return Layout(first.phase, [*first.cycles, Cycle(stops, radii)])
    return None


def _ends(
    space: Space, home: Orbit, excursion: Excursion, size: float, floor: float, tolerance: float
) -> Iterator[tuple[Layout, int, int]]:
    """First cycles, each with the nodes at which the excursion leaves and enters its first box."""
    orbit, phases, split = excursion.orbit, excursion.phases, home.expanding
    away = np.flatnonzero(phases < 0)
    usable = space.is_principal(orbit.chain.nodes)
    places = _tail_offsets(space, home, excursion)
    unit_layout = cache(lambda phase: periodic_layout(space, home, phase, 1.0, 0.0, tolerance))
    excess = _excess(space, home)
    wide = np.flatnonzero(excess > excess.max() - _GROWTH_OF_A_LINK)
    wide = wide[:: math.ceil(len(wide) / _MOST_PHASES)]
    for start in np.flatnonzero((usable & np.isin(phases, wide))[: away[0]])[::-1].tolist():
        phase, place = int(phases[start]), places[start]
        if not floor / 3 < largest(place) < 0.7 * size:
            continue
        unit = unit_layout(phase)
        if unit is None:
            continue
        (cycle,) = unit.cycles
        spread = _row_sums(
            _blocks(home, cycle.stops[:2])[0][0], cycle.radii[1, :split], cycle.radii[0, :split]
        )
        actual = float(largest(place[:split] / cycle.radii[0, :split])) / (0.55 + 0.35 * spread)
        if not floor < actual < size:
            continue
        first = periodic_layout(space, home, phase, actual, min(floor, actual / 10), tolerance)
        if first is None:
            continue
        box = first.cycles[0].radii[0]
        for end in away[-1] + np.flatnonzero(phases[away[-1] :] == phase):
            if largest(places[end] / box) < _ARRIVAL:
                yield first, start, int(end)
                break


def _tail_offsets(space: Space, home: Orbit, excursion: Excursion) -> Array:
    """Those of all nodes that follow the periodic orbit. Where doubles cannot tell the two apart,
    the linear approximation takes over."""
    phases, split = excursion.phases, home.expanding
    away = np.flatnonzero(phases < 0)
    places = np.zeros((len(phases), space.freedom), home.frames.dtype)
    for k in range(away[0] - 1, -1, -1):
        if 0 < largest(places[k + 1]) < _LINEAR:
            step = home.steps[phases[k], :split, :split]
            places[k, :split] = np.linalg.solve(step, places[k + 1, :split])
        else:
            places[k] = offset(space, home, excursion.orbit, phases[k], k)
    for k in range(away[-1] + 1, len(phases)):
        if 0 < largest(places[k - 1]) < _LINEAR:
            places[k, split:] = home.steps[phases[k - 1], split:, split:] @ places[k - 1, split:]
        else:
            places[k] = offset(space, home, excursion.orbit, phases[k], k)
    return places


def _turn(home: Orbit, orbit: Orbit, phase: int, node: int) -> Array:
    """From the coordinates at a node of the periodic orbit to those of the excursion beside it."""
    directions = home.legs.bases[phase] @ home.frames[phase]
    return np.linalg.solve(orbit.frames[node], orbit.legs.bases[node].conj().T @ directions)


def _turned(
    link: tuple[Array, Array], before: Array, after: Array, split: int
) -> tuple[Array, Array]:
    x, y = (slice(split),) * 2, (slice(split, None),) * 2
    return (
        np.linalg.solve(before[x], link[0] @ after[x]),
        np.linalg.solve(after[y], link[1] @ before[y]),
    )


def _stops(
    orbit: Orbit, usable: Array, first: int, last: int, most_links: int, share: float = 1
) -> list[int]:
    """Nodes that share out the growth and the effort evenly."""
    legs = np.arange(first, last) % len(orbit.chain)
    growth = np.abs(_growths(orbit)[legs])
    weights = np.maximum(growth / _GROWTH_OF_A_LINK, orbit.legs.efforts[legs] / _EFFORT_OF_A_LINK)
    totals = np.cumsum(weights) - weights
    totals[~usable[legs]] = np.inf
    count = max(1, min(most_links, round(share * weights.sum())))
    inner = {first + int(np.abs(totals - weights.sum() * k / count).argmin()) for k in range(count)}
    return sorted({first, *inner, last})


def _blocks(orbit: Orbit, stops: list[int]) -> list[tuple[Array, Array]]:
    """For each link, the inverse of its expanding block, and its contracting block."""
    split, blocks = orbit.expanding, []
    for first, last in pairwise(stops):
        steps = orbit.steps[np.arange(first, last) % len(orbit.chain)][::-1]
        a, d = (
            reduce(np.matmul, steps[:, part, part]) for part in (slice(split), slice(split, None))
        )
        blocks.append((np.linalg.inv(a), d))
    return blocks


def _shape(blocks: list[Array]) -> Array:
    """Relative radii that the product of these maps shrinks in every direction, if any do."""
    total, shape = reduce(np.matmul, map(np.abs, blocks)), np.ones(len(blocks[0]))
    for _ in range(len(shape)):
        shape = np.maximum(
            shape, total @ shape / max(0.2, 1.2 * np.abs(np.linalg.eigvals(total)).max())
        )
    return shape / shape.max()


def _radii(
    links: list[tuple[Array, Array]], box: Array, floor: float, split: int, tolerance: float
) -> Array:
    """The least radii between two copies of the first box.

    The errors of a link grow with the square of its box. So no radius of that box, and no
    contracting radius of the next, may be much smaller; the less so, the larger the box is.
    """
    radii = np.full((len(links) + 1, len(box)), floor)
    radii[[0, -1]] = box
    margin, thinness = _margin(tolerance), tolerance**0.5
    for _ in range(_MOST_SWEEPS):
        before = radii.copy()
        for k in range(1, len(links)):
            needed = margin * np.abs(links[k - 1][1]) @ radii[k - 1, split:]
            needed = np.maximum(needed, thinness * _least_beside(radii[k - 1], box))
            radii[k, split:] = np.maximum(radii[k, split:], needed)
            radii[k, split:] = np.maximum(radii[k, split:], thinness * _least_beside(radii[k], box))
        for k in range(len(links) - 1, 0, -1):
            needed = margin * np.abs(links[k][0]) @ radii[k + 1, :split]
            radii[k, :split] = np.maximum(radii[k, :split], needed)
            radii[k, :split] = np.maximum(radii[k, :split], thinness * _least_beside(radii[k], box))
        # Each sweep leaves the margins exact, so the rest need not settle fully.
        if (radii < 1.2 * before).all() or radii.max() > 100 * box.max():
            break
    return radii


def _margin(tolerance: float) -> float:
    return 1 + _MARGIN * math.sqrt(tolerance)


def _least_beside(radii: Array, box: Array) -> float:
    return float(0.5 * radii.max() * np.clip(radii.max() / box.max(), 0.1, 1))


def _row_sums(block: Array, source: Array, target: Array) -> float:
    return float((np.abs(block) @ source / target).max())


def _fits(
    links: list[tuple[Array, Array]], radii: Array, split: int, first: float, last: float = 0.65
) -> bool:
    """Whether the two links at the first box, whose size is given, keep within these norms."""
    return (
        _row_sums(links[0][0], radii[1, :split], radii[0, :split]) < first
        and _row_sums(links[-1][1], radii[-2, split:], radii[-1, split:]) < last
    )
