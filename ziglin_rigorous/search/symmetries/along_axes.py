"""Reversors and invariant subspaces along the axes: signed permutations, with quarter turns."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import combinations, islice, product

import numpy as np

from ..numerics.angles import Angles, agree, sample_points
from ..numerics.arrays import Array, largest
from ..numerics.float_system import FloatSystem, as_midpoints
from .assignments import MOST_TRIED, Maps, completions
from .flats import Affine

_MOST_FOUND = 2_000
_ROUGH = 1e-6
_MIRROR_SHIFTS, _FLAT_SHIFTS = (0, 4, 2, 6, 1, 3, 5, 7), (0, 2, 1, 3)
"""In quarter turns, the plainest first."""

Defect = Callable[[Array, Array], Array]
"""Takes batches of linear parts and offsets, and vanishes for the maps that are wanted."""


def reversal_defect(system: FloatSystem, linear: Array, offset: Array, points: Array) -> Array:
    """D·f(x) + f(R x), relative to the field's size, for a batch of maps."""
    # The two terms must cancel to the precision of the map, which may be beyond that of floats.
    polished = linear.dtype == object
    velocity = system.velocity(system.lift(as_midpoints(points) if polished else points))
    transposed = linear.swapaxes(-1, -2)
    images = system.lift(points @ transposed + offset[..., None, :])
    return (velocity @ transposed + system.velocity(images)) / usual_speeds(system, points)


def tangency_defect(system: FloatSystem, linear: Array, offset: Array, points: Array) -> Array:
    """The part of f that leaves the subspace, for a batch of projections."""
    transposed = linear.swapaxes(-1, -2)
    velocity = system.velocity(system.lift(points @ transposed + offset[..., None, :]))
    return (velocity @ transposed - velocity) / usual_speeds(system, points)


def usual_speeds(system: FloatSystem, points: Array) -> Array:
    scales = system.scales[: system.dimension]
    velocity = system.velocity(system.lift(points.astype(complex)))
    return scales * np.median(largest(velocity / scales))


def keeps_radicands(system: FloatSystem, reversor: Affine, points: Array) -> bool:
    before, after = (system.lift(p)[:, system.dimension :] for p in (points, reversor(points)))
    return bool(agree(before, after))


def axis_reversors(system: FloatSystem, angles: Angles) -> list[Affine]:
    """Each component of a fixed set gets a reversor of its own."""
    size, dimension = _configuration_size(system), system.dimension
    points = sample_points(system, np.random.default_rng(0), 3)
    velocity, speeds = system.velocity(system.lift(points)), usual_speeds(system, points)

    @cache
    def exchanges(site: int) -> Maps:
        """The first changes nothing, for a site that an earlier exchange has filled in."""
        found = [Maps.open(1, dimension)]
        for partner, sign in product(range(size), (1, -1)):
            first, second = (np.arange(k, dimension, size) for k in sorted((site, partner)))
            signs = sign * np.array([1, -1])[: len(first)]
            # Only an offset that the linear part reverses leaves fixed points.
            movable = np.isin(first, list(angles.texts)) & ((first != second) | (signs < 0))
            shifts = np.array([*product(*(_MIRROR_SHIFTS if x else (0,) for x in movable))])
            found.append(maps := Maps.open(len(shifts), dimension))
            maps.sources[:, first], maps.sources[:, second] = second, first
            maps.signs[:, first] = maps.signs[:, second] = signs
            maps.shifts[:, second], maps.shifts[:, first] = -signs * shifts, shifts
        return Maps.joined(found)

    def choices(maps: Maps, site: int) -> tuple[Maps, Array]:
        options = exchanges(site)
        is_allowed = maps.sources[:, options.sources[:, site]] < 0
        is_allowed &= maps.sources[:, [site]] < 0
        is_allowed[:, 0] = maps.sources[:, site] >= 0
        return options, is_allowed

    def test(maps: Maps, components: list[int]) -> Array:
        images = _rates(system, maps.images(points, angles.periods), components)
        defect = maps.linear_images(velocity)[..., components] + images
        return largest(defect / speeds[components], 2) < _ROUGH

    maps = completions(system, size, Maps.open(1, dimension), choices, test)
    order = np.dstack([maps.sources, -maps.signs])[:, :size].reshape(len(maps), 2 * size)
    shifts = np.argsort(_MIRROR_SHIFTS)[maps.shifts * (maps.sources >= np.arange(dimension))]
    maps = maps[np.lexsort(np.hstack([order, shifts]).T[::-1])]
    found = _passing(maps, angles, lambda a, b: reversal_defect(system, a, b, points))
    return [reversor for reversor in found if keeps_radicands(system, reversor, points)]


def axis_subspaces(system: FloatSystem, angles: Angles, dimension: int) -> list[Affine]:
    """Invariant subspaces on which each variable is a constant or ± a free one, plus a constant."""
    size, everything = _configuration_size(system), np.arange(system.dimension)
    points = sample_points(system, np.random.default_rng(0), 3)
    speeds = usual_speeds(system, points)

    @cache
    def bindings(site: int) -> Maps:
        """The first changes nothing, for a free site. A constant has the sign 0."""
        found, own = [Maps.open(1, system.dimension)], everything[site::size]
        shifts = _FLAT_SHIFTS if site in angles.texts else (0,)
        for source, sign in [(site, 0), *product(range(site), (1, -1))]:
            found.append(maps := Maps.open(len(shifts), system.dimension))
            maps.sources[:, own], maps.signs[:, own] = own - site + source, sign
            maps.shifts[:, site] = shifts
        return Maps.joined(found)

    def choices(maps: Maps, site: int) -> tuple[Maps, Array]:
        options, is_free = bindings(site), _is_free(maps)
        is_allowed = is_free[:, options.sources[:, site]] | (options.signs[:, site] == 0)
        is_allowed &= ~is_free[:, [site]]
        is_allowed[:, 0] = is_free[:, site]
        return options, is_allowed

    def test(maps: Maps, components: list[int]) -> Array:
        """Variables that follow the same free one have the same rate, up to their signs."""
        rates = _rates(system, maps.images(points, angles.periods), components)
        sources, signs = maps.sources[:, components], maps.signs[:, components]
        leaders = (sources[:, :, None] == sources[:, None]).argmax(axis=2)
        expected = np.take_along_axis(rates * signs[:, None], leaders[:, None], axis=2)
        units = np.maximum(speeds[components], speeds[components][leaders])
        return largest((rates - expected * signs[:, None]) / units[:, None], 2) < _ROUGH

    rank = dimension * size // system.dimension
    sets = np.array([*islice(combinations(range(size), rank), MOST_TRIED)], int).reshape(-1, rank)
    is_free = (everything % size == sets[..., None]).any(axis=1)
    starts = Maps.open(len(sets), system.dimension)
    starts.sources[:], starts.signs[:] = np.where(is_free, everything, -1), is_free
    maps = completions(system, size, starts, choices, test)
    order = np.where(maps.signs == 0, -1, 2 * maps.sources + (maps.signs < 0))[:, :size]
    keys = [~_is_free(maps)[:, :size], order, np.argsort(_FLAT_SHIFTS)[maps.shifts]]
    maps = maps[np.lexsort(np.hstack(keys).T[::-1])]
    return _passing(maps, angles, lambda a, b: tangency_defect(system, a, b, points))


def _is_free(projections: Maps) -> Array:
    sources = projections.sources
    return (sources == np.arange(sources.shape[1])) & (projections.signs != 0)


def _rates(system: FloatSystem, points: Array, components: list[int]) -> Array:
    return system.evaluate([system.equations.field[k] for k in components], system.lift(points))


def _passing(maps: Maps, angles: Angles, defect: Defect) -> list[Affine]:
    if not (batch := list(maps[:_MOST_FOUND].affine(angles.periods))):
        return []
    linear, offsets = np.array([m.linear for m in batch]), np.array([m.offset for m in batch])
    sizes = largest(defect(linear, offsets), 2)
    return [m.rounded() for m, size in zip(batch, sizes, strict=True) if size < 1e-9]


def _configuration_size(system: FloatSystem) -> int:
    return system.dimension if system.equations.hamiltonian is None else system.dimension // 2
