"""Follows the orbits of a dissipative flow until they have reached their attractors."""

from __future__ import annotations

import numpy as np

from ...errors import NoSection
from ...search.numerics.arrays import Array
from ...search.numerics.survey import chaotic_rows, is_dissipative
from ...search.numerics.tracer import Surface, Tracer, Tracks

NO_RETURN = (
    "the orbits that were tried do not return to a surface: they escape or come to rest. "
    "Try other values, or name a region with --near."
)
_ORBITS, _COMPARED = 32, 16
_STRETCH = 1_600
"""The steps of which every one is looked at."""
_FIRST_WAIT, _LEAST_WAITS = 2_000, 3
_REST, _NOTABLE = 1e-8, 1e-3
_OVERLAP = 0.5
_NOWHERE = Surface(0, np.inf, 1)


def changes_volumes(tracer: Tracer, states: Array) -> bool:
    if tracer.system.equations.energy_function is not None:
        return False
    terms = _divergence_terms(tracer, states)
    return bool((np.abs(terms.sum(axis=1)) > 1e-9 * np.abs(terms).sum(axis=1)).any())


def settled(tracer: Tracer, starts: Array, most_steps: int, shrinks: bool) -> Tracks | None:
    """Every step of the last stretch of some orbits. It waits twice as long each time, until they
    range over what they did before. None if all leave, or if volumes do not shrink along those that
    stay and were not seen to before (`shrinks`). Raises NoSection if all that stay come to rest."""
    ranges, wait, waits = np.full((len(starts), 2, tracer.system.dimension), np.nan), _FIRST_WAIT, 0
    while True:
        unseen = tracer.follow(starts, _NOWHERE, 1, wait)
        tracks = tracer.follow(unseen.ends[~unseen.has_left], None, _STRETCH, _STRETCH)
        before, ranges = ranges[~unseen.has_left], _ranges(tracer, tracks.states)
        rows = np.flatnonzero(~tracks.has_left & _is_moving(tracer, ranges).any(axis=1))
        if not len(rows):
            if not tracks.has_left.all():
                raise NoSection(NO_RETURN)
            return None
        rows = rows[_varied(tracks[rows])] if waits else rows
        tracks, before, ranges = tracks[rows], before[rows], ranges[rows]
        waits, wait, starts = waits + 1, 2 * wait, tracks.ends
        is_steady = _is_steady(tracer, before, ranges).mean() >= 0.5
        if waits >= _LEAST_WAITS and (is_steady or wait > most_steps):
            shrinks = shrinks or is_dissipative(tracer, tracks) or _all_shrink(tracer, tracks)
            return tracks if shrinks else None


def still_moves(tracer: Tracer, states: Array) -> Array:
    tracks = tracer.follow(states, None, _STRETCH // 8, _STRETCH // 8)
    return ~tracks.has_left & _is_moving(tracer, _ranges(tracer, tracks.states)).any(axis=1)


def drifts(tracer: Tracer, crossings: Array) -> bool:
    """Whether some variable has left its earlier values behind in each quarter of an orbit."""
    ranges = np.vstack([_ranges(tracer, part[None]) for part in np.array_split(crossings, 4)])
    rises, falls = ranges[1:, 0] - ranges[:-1, 1], ranges[:-1, 0] - ranges[1:, 1]
    size, roles = tracer.system.dimension, tracer.roles
    is_notable = np.ptp(ranges[-1], axis=0) > _NOTABLE * tracer.system.scales[:size]
    is_monotone = (rises > 0).all(axis=0) | (falls > 0).all(axis=0)
    return bool((is_monotone & is_notable & roles.is_free & (roles.periods == 0)).any())


def _all_shrink(tracer: Tracer, tracks: Tracks) -> bool:
    """A divergence that is small beside its terms still shows, as all orbits agree on its sign."""
    terms, spans = (
        _divergence_terms(tracer, tracks.states[:_COMPARED]),
        np.diff(tracks.times[:_COMPARED]),
    )
    total, size = (
        ((x[:, 1:] + x[:, :-1]) / 2 * spans).sum(axis=1)
        for x in (terms.sum(axis=-1), np.abs(terms).sum(axis=-1))
    )
    return bool((-total > np.maximum(5, size / 200)).mean() > 0.8)


def _divergence_terms(tracer: Tracer, states: Array) -> Array:
    jacobians = tracer.system.gradients(tracer.system.equations.field, states).real
    return np.diagonal(jacobians, axis1=-2, axis2=-1)


def _varied(tracks: Tracks) -> Array:
    """A few rows, in which neither the chaotic orbits nor the others are crowded out."""
    is_chaotic = np.isin(np.arange(len(tracks.ends)), chaotic_rows(tracks, ~tracks.has_left))
    ranks = np.where(is_chaotic, is_chaotic.cumsum(), (~is_chaotic).cumsum())
    return np.argsort(ranks, kind="stable")[:_ORBITS]


def _ranges(tracer: Tracer, paths: Array) -> Array:
    points = paths[..., : tracer.system.dimension]
    return np.stack([points.min(axis=1), points.max(axis=1)], axis=1)


def _is_moving(tracer: Tracer, ranges: Array) -> Array:
    sizes = tracer.system.scales[: tracer.system.dimension]
    return (ranges[:, 1] - ranges[:, 0] > _REST * sizes) & tracer.roles.is_free


def _is_steady(tracer: Tracer, before: Array, after: Array) -> Array:
    shared = np.minimum(before[:, 1], after[:, 1]) - np.maximum(before[:, 0], after[:, 0])
    whole = np.maximum(before[:, 1], after[:, 1]) - np.minimum(before[:, 0], after[:, 0])
    return ((shared >= _OVERLAP * whole) | ~_is_moving(tracer, after)).all(axis=1)
