"""Fills a section with orbits: an attractor, tori among chaos, or starts that scatter."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...errors import NoSection, printable
from ...executors.progress import Progress, silent
from ...search.numerics.arrays import Array, Random, largest
from ...search.numerics.region import Region
from ...search.numerics.survey import extents, is_dissipative, lingering, stretching, wide_survey
from ...search.numerics.tracer import Tracer, Tracks
from ...search.orbits.starts import starts_in, watched
from ...system.exact.graph import Node
from .cuts import Cut, left_side_text
from .exits import Exit, exits_of
from .levels import real_states
from .plane import Plane
from .settling import NO_RETURN, changes_volumes, drifts, settled, still_moves
from .surfaces import choose_axes, choose_surface, on_one_side

_SEEDS, _CANDIDATES, _SCATTERED = 128, 1_200, 62_500
_PREVIEW = 12
"""The crossings for which a candidate start is tried."""
_ROUNDS, _BATCH, _CROSSINGS = 8, 8, 700
_CHAOTIC_POINTS = 25_000
_SAME_POINT = 1e-9
_WORK = 2e8
"""Steps times their cost, for one stage. Counting work, not time, keeps a picture reproducible."""


@dataclass(frozen=True)
class Orbit:
    states: Array
    """At its crossings, in order."""
    is_chaotic: bool
    exponent: float


@dataclass(frozen=True)
class Leavers:
    """The starts on a grid of `cells` whose orbits soon escape or meet a singularity."""

    states: Array
    returns: Array
    """How often each crosses the surface again."""
    exits: list[Exit]
    exit_numbers: Array
    cells: int


@dataclass(frozen=True)
class Portrait:
    plane: Plane
    window: Array
    orbits: list[Orbit]
    is_attractor: bool
    leavers: Leavers | None
    is_settled: bool = True


def portrait(
    tracer: Tracer,
    levels: Mapping[Node, float],
    near: Array | None,
    random: Random,
    featured: Array | None = None,
    progress: Progress = silent,
    wanted: Cut | None = None,
) -> Portrait:
    """`featured` holds closely spaced states of orbits, a row each, that the picture must show.
    Without a `wanted` surface, one is chosen."""
    progress("surveying the motion")
    sample = partial(real_states, tracer, dict(levels), near)
    tracks, stays = wide_survey(tracer, sample, random)
    attracted = None
    if changes_volumes(tracer, tracks.states[:, 0]):
        progress("following the orbits as they settle")
        starts = _in_basins(tracer, levels, near, tracks, random.spawn(1)[0])
        shrinks = bool(stays.any()) and is_dissipative(tracer, tracks[stays])
        attracted = settled(tracer, starts, _steps(tracer, 4 * _BATCH), shrinks)
        if not attracted and shrinks:
            raise NoSection(NO_RETURN)
    if attracted:
        paths = attracted.states
    elif stays.any():
        tracks = _without_outliers(tracer, _crossing(wanted, tracks[stays]))
        paths = tracks.states[:, tracks.states.shape[1] // 4 :]
    else:
        paths = lingering(tracer, sample(random, _CANDIDATES))
    paths = on_one_side(tracer, paths) if featured is None and wanted is None else paths
    bounded = paths if attracted or stays.any() else None
    paths = paths if featured is None else featured
    has_states = np.isfinite(paths).all(axis=-1).any()
    surface = (
        (wanted or choose_surface(tracer, paths, featured is not None)) if has_states else None
    )
    if surface is None:
        raise NoSection(NO_RETURN)
    surface, first = _first_crossings(surface, paths, 2 if bounded is None else 40)
    crossings = first.states[np.isfinite(first.times)]
    if not len(crossings):
        raise NoSection(NO_RETURN if wanted is None else _never_crossed(wanted, paths))
    plane = Plane(tracer, levels, surface, choose_axes(tracer, surface, crossings))
    if attracted:
        progress("following the orbits on their attractors")
        pace = first.efforts.sum() / len(crossings)
        return _attractors(plane, attracted, pace)
    # The later crossings have wandered off an unstable orbit.
    held = first.states[np.isfinite(first.times[:, 0]) & (featured is not None), 0]
    return _conservative(plane, crossings, bounded, held, random, progress)


def _in_basins(
    tracer: Tracer, levels: Mapping[Node, float], near: Array | None, tracks: Tracks, random: Random
) -> Array:
    """The user's state, those from which a proof would start, and those of the survey."""
    system = tracer.system
    region = Region(system, list(levels.items()), near)
    starts = starts_in(region, True, random, 1.0)
    groups = [] if near is None else [region.project(near[None]).real]
    if starts is not None:
        groups += [starts.states[: 4 * _BATCH].real]
        groups += [watched(starts, random, 1.0, 1).states[:_BATCH].real]
    return np.vstack([*groups, tracks.ends[~tracks.has_left][: 12 * _BATCH]])


def _crossing(surface: Cut | None, tracks: Tracks) -> Tracks:
    """Those that cross the surface, if any do."""
    if surface is None or not (crosses := surface.crosses(tracks.states).any(axis=1)).any():
        return tracks
    return tracks[crosses]


def _first_crossings(surface: Cut, paths: Array, count: int) -> tuple[Cut, Tracks]:
    """An angle that only falls is watched as it falls."""
    seeds, steps = _spread_along(paths), _steps(surface.tracer, 500)
    first = surface.follow(seeds, count, steps)
    if first.counts.any():
        return surface, first
    surface = replace(surface, sign=-surface.sign)
    return surface, surface.follow(seeds, count, steps)


def _never_crossed(surface: Cut, paths: Array) -> str:
    name = printable(left_side_text(surface.normal, surface.tracer.system.equations.names))
    values = surface.left_side(paths)
    return (
        f"the orbits that were tried never cross the plane {name} = {surface.value:.7g}. Along "
        f"them, {name} lies between {np.nanmin(values):.4g} and {np.nanmax(values):.4g}. Name "
        "another plane, or leave it out to have one chosen."
    )


def _spread_along(paths: Array) -> Array:
    states = paths[np.isfinite(paths).all(axis=-1)]
    return states[np.linspace(0, len(states) - 1, _SEEDS).astype(int)]


def _steps(tracer: Tracer, orbits: int) -> int:
    return max(300, int(_WORK / tracer.cost / max(orbits, 1)))


def _without_outliers(tracer: Tracer, tracks: Tracks) -> Tracks:
    more = tracer.system.size - tracer.system.dimension
    sizes = extents(tracer, tracks.states * np.pad(tracer.is_position, (0, more))).max(axis=1)
    return tracks[sizes <= 3 * np.quantile(sizes, 0.4)]


def _sound_parts(plane: Plane, tracks: Tracks) -> Iterator[tuple[Array, Array, Array]]:
    """The states, growths and times of each orbit that stays, until it drifts off the level."""
    for row in np.flatnonzero(~tracks.has_left):
        end = np.append(plane.is_on_level(tracks.states[row]), False).argmin()
        if end >= _PREVIEW:
            yield tracks.states[row, :end], tracks.growths[row, :end], tracks.times[row, :end]


def _orbits(plane: Plane, tracks: Tracks) -> list[Orbit]:
    parts = _sound_parts(plane, tracks)
    return [Orbit(states, *stretching(growths, times)) for states, growths, times in parts]


def _attractors(plane: Plane, attracted: Tracks, pace: float) -> Portrait:
    """`pace` is the number of steps from one crossing to the next. A verdict needs many crossings
    of one orbit, so where they are dear there are fewer orbits."""
    tracer = plane.tracer
    batches = np.clip(_steps(tracer, _BATCH) // (2 * _CROSSINGS * pace), 1, 4)
    seeds = _crossing(plane.surface, attracted).ends[: int(batches) * _BATCH]
    tracks = plane.surface.follow(seeds, 2 * _CROSSINGS, _steps(tracer, len(seeds)))
    # After a chaotic transient, an orbit may come to rest or go where it misses the surface.
    goes_on = plane.surface.follow(tracks.ends, 2, int(100 * pace)).counts == 2
    parts = list(_sound_parts(plane, tracks[goes_on & still_moves(tracer, tracks.ends)]))
    steady = [part for part in parts if not drifts(tracer, part[0])]
    orbits = [_final_motion(tracer, *part) for part in steady or parts]
    if not orbits:
        raise NoSection(NO_RETURN)
    window = plane.window(np.vstack([orbit.states for orbit in orbits]), tracer.roles.is_free)
    return Portrait(plane, window, orbits, True, None, bool(steady))


def _final_motion(tracer: Tracer, states: Array, growths: Array, times: Array) -> Orbit:
    """Chaos may be a transient too. And rounding can hold an orbit on an unstable cycle, along
    which a tangent grows."""
    count, size, roles = len(states), tracer.system.dimension, tracer.roles
    points = (states[count // 2 :, :size] / tracer.system.scales[:size])[:, roles.is_free]
    is_near = largest(points[1:-1] - points[-1]) + largest(points[:-2] - points[-2]) < _SAME_POINT
    if is_near.any():
        lap = len(is_near) - np.flatnonzero(is_near)[-1]
        return Orbit(states[-max(lap + 1, _PREVIEW) :], False, 0.0)
    is_chaotic, exponent = stretching(growths, times)
    late = slice(-max(count // 3, _PREVIEW), None)
    late_exponent = stretching(growths[late], times[late])[1]
    if is_chaotic and late_exponent > exponent / 4:
        return Orbit(states[count // 10 :], True, exponent)
    return Orbit(states[late], False, late_exponent)


def _conservative(
    plane: Plane,
    guides: Array,
    bounded: Array | None,
    held: Array,
    random: Random,
    progress: Progress,
) -> Portrait:
    """`bounded` holds the paths of the orbits that stay, if any do. The window must show `held`."""
    tracer = plane.tracer
    # Even on bounded orbits, momenta have long tails near a collision.
    keeps_tails = tracer.is_position & (bounded is not None)
    window = plane.window(guides, keeps_tails)
    steps = _steps(tracer, 4 * _CANDIDATES)
    progress("trying starts on the surface")
    for is_last in (False, False, True):
        starts = np.vstack([plane.cover(window, guides, random, _CANDIDATES), guides[:_BATCH]])
        previews = plane.surface.follow(starts, _PREVIEW, steps)
        lasts = ~previews.has_left & (previews.counts > 1)
        if not is_last:
            guides = _longest_lived(starts, previews)
            window = plane.window(guides, keeps_tails & (previews.has_left.mean() < 0.02))
            window = window if bounded is None else _confined(plane, window, bounded)
            window = _holding(plane, window, held)
    orbits = _fill_gaps(plane, window, starts[lasts], previews[lasts], progress)
    is_leaky = len(orbits) < _ROUNDS * _BATCH / 2 and lasts.sum() > _ROUNDS * _BATCH
    if is_leaky:  # The widest gaps were where orbits leave slowly, so those are weeded out.
        rows = random.permutation(np.flatnonzero(lasts))[: _CANDIDATES // 4]
        longer = plane.surface.follow(starts[rows], 12 * _PREVIEW, 16 * steps)
        rows = rows[~longer.has_left]
        orbits += _fill_gaps(plane, window, starts[rows], previews[rows], progress)
    leavers = None
    if previews.has_left.mean() > 0.2 or is_leaky or not orbits:
        count = min(_SCATTERED, int(_WORK / tracer.cost / previews.efforts.mean()) + _CANDIDATES)
        progress(f"following {count} starts until they leave")
        leavers = _leavers(plane, plane.cover(window, guides, random, count), count, steps)
    if not orbits and not (leavers and (leavers.returns.any() or len(leavers.exits) > 1)):
        raise NoSection(NO_RETURN)
    return Portrait(plane, window, orbits, False, leavers)


def _holding(plane: Plane, window: Array, states: Array) -> Array:
    points, margin = plane.project(states), 0.04 * (window[1] - window[0]) * (plane.periods == 0)
    corners = np.vstack([window, points - margin, points + margin])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _confined(plane: Plane, window: Array, paths: Array) -> Array:
    """Orbits that escape slowly must not drag the window after them."""
    reach = plane.window(paths[np.isfinite(paths).all(axis=-1)], plane.tracer.roles.is_free)
    low, high = reach + 0.25 * (reach - reach[::-1])
    is_length = plane.tracer.is_position[list(plane.axes)] & (plane.periods == 0)
    return np.where(is_length & bool(plane.levels), window.clip(low, high), window)


def _leavers(plane: Plane, starts: Array, cells: int, steps: int) -> Leavers | None:
    tracks = plane.surface.follow(starts, 5 * _PREVIEW, 4 * steps)
    starts, tracks = starts[tracks.has_left], tracks[tracks.has_left]
    if not len(starts):
        return None
    return Leavers(starts, tracks.counts, *exits_of(plane.tracer, starts, tracks.ends), cells)


def _longest_lived(starts: Array, previews: Tracks) -> Array:
    """Crossings of the orbits that cross most often. The last one before an orbit leaves is
    already far out, and counts only for want of others."""
    counts = np.where(previews.has_left, previews.counts, _PREVIEW)
    is_kept = np.isfinite(previews.times) & (counts >= np.quantile(counts, 0.8))[:, None]
    is_inner = is_kept & (np.arange(_PREVIEW) < counts[:, None] - 1)
    for chosen in (is_inner, is_kept):
        if chosen.sum() >= 20:
            return previews.states[chosen]
    return starts


def _fill_gaps(
    plane: Plane, window: Array, starts: Array, previews: Tracks, progress: Progress
) -> list[Orbit]:
    """Takes each next start where the picture is emptiest, so that small islands get their tori."""
    tracer, span = plane.tracer, window[1] - window[0]
    places, gaps = plane.project(starts) / span, np.full(len(starts), np.inf)

    def cover(states: Array) -> None:
        points = plane.project(states[np.isfinite(states).all(axis=-1)]) / span
        cells = np.unique(np.rint(200 * points) @ [1, 1j]) / 200
        distances = np.abs((places @ [1, 1j])[:, None] - cells)
        np.minimum(gaps, distances.min(axis=1, initial=np.inf), out=gaps)

    orbits: list[Orbit] = []
    steps = _steps(tracer, _ROUNDS * _BATCH // 2)
    for done in range(_ROUNDS if len(starts) else 0):
        progress(f"{done * _BATCH} of {_ROUNDS * _BATCH} orbits followed")
        chosen: list[int] = []
        while len(chosen) < _BATCH and gaps.max() > 0:
            chosen.append(int(gaps.argmax()))
            cover(previews.states[chosen[-1]])
            gaps[chosen[-1]] = 0
        found = _orbits(plane, plane.surface.follow(starts[chosen], _CROSSINGS, steps))
        for orbit in found:
            cover(orbit.states)
        orbits += found
    return _with_denser_chaos(plane, orbits, steps)


def _with_denser_chaos(plane: Plane, orbits: list[Orbit], steps: int) -> list[Orbit]:
    """A few orbits fill an area, so they need more points than those that fill a curve."""
    chaotic = [k for k, orbit in enumerate(orbits) if orbit.is_chaotic]
    missing = _CHAOTIC_POINTS - sum(len(orbits[k].states) for k in chaotic)
    chaotic = sorted(chaotic, key=lambda k: -orbits[k].exponent)[:_BATCH]
    if not chaotic or missing < _CROSSINGS:
        return orbits
    ends = plane.surface.onto(np.array([orbits[k].states[-1] for k in chaotic]))
    tracks = plane.surface.follow(ends, missing // _BATCH, 2 * steps)
    for row, k in enumerate(chaotic):
        for more in _orbits(plane, tracks[[row]]):
            orbits[k] = replace(orbits[k], states=np.vstack([orbits[k].states, more.states]))
    return orbits
