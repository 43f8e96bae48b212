"""A first look at the motion: which orbits stay, which separate, and whether volumes shrink."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .arrays import Array, Random
from .tracer import Tracer, Tracks

Sampler = Callable[[Random, int], Array]

_STARTS, _STEPS = 128, 1_200
_GENERATIONS, _PARENTS = 8, 8
_SLOW_STARTS, _SLOW_PATIENCE = 32, 8
_DRIFT, _SWINGS = 2.5, 8
"""An orbit that stays grows by less than this factor, and swings in and out this often."""
_LINGERING, _ESCAPING = 200, 25
"""Steps: those of an orbit that lingers, and the last ones, which say nothing about the region."""
NEAR_COLLISION = 1e-5
"""The shortest step there, as a share of the longest."""
CHAOTIC_GROWTH = 6.0
"""Between the two stretches that are compared, a tangent of a regular orbit grows by about 1.6."""


def survey(tracer: Tracer, states: Array, patience: int = 1) -> tuple[Tracks, Array]:
    """Every step of each orbit, and whether it stays in a bounded region."""
    tracks = tracer.follow(states, None, patience * _STEPS, patience * _STEPS)
    return tracks, staying(tracer, tracks)


def staying(tracer: Tracer, tracks: Tracks) -> Array:
    sizes = np.nan_to_num(extents(tracer, tracks.states), nan=np.inf)
    early, late = (part.max(axis=1) for part in np.split(sizes, 4, axis=1)[::3])
    swings = np.diff(sizes > np.median(sizes, axis=1, keepdims=True)).sum(axis=1)
    is_recurrent = (swings >= _SWINGS) & (late <= _DRIFT * early)
    is_steady = np.ptp(np.split(sizes, 2, axis=1)[1], axis=1) <= 0.01 * early
    return ~tracks.has_left & (is_recurrent | is_steady)


def wide_survey(tracer: Tracer, sample: Sampler, random: Random) -> tuple[Tracks, Array]:
    """Tries more starts where few stay. An orbit that leaves costs little."""
    tracks, stays = survey(tracer, sample(random, _STARTS))
    if stays.sum() < 4 and tracks.has_left.mean() > 0.5:
        return survey(tracer, sample(random, 6 * _STARTS))
    return tracks, stays


def hidden_chaos(
    tracer: Tracer, states: Array, random: Random, settle: Callable[[Array], Array], count: int
) -> Array | None:
    """Where nearly every start escapes: states on chaotic orbits that stay, if starts that last
    longest, varied again and again, lead to any. `settle` turns points into usable states."""
    system, states = tracer.system, states[: _STARTS // 4]
    for generation in range(_GENERATIONS):
        tracks, stays = survey(tracer, states)
        if stays.mean() > (0.2 if generation else 0.05):
            rows = chaotic_rows(tracks, stays) if generation else []
            points = tracks.states[rows, _STEPS // 4 :, : system.dimension]
            return settle(random.choice(np.vstack(points), count)) if rows else None
        lives = np.nan_to_num(tracks.times).max(axis=1)
        parents = states[np.argsort(-lives)[:_PARENTS], : system.dimension].real
        points = np.repeat(parents, _STARTS // _PARENTS, axis=0)
        sizes = np.maximum(np.abs(points), system.scales[: system.dimension])
        states = settle(points + 0.4 * sizes * random.normal(size=points.shape))
        if not len(states):
            break
    return None


def lingering(tracer: Tracer, states: Array) -> Array:
    """Every step of the orbits that stay longest among the starts, until they draw away."""
    paths = tracer.follow(states, None, _STEPS // 4, _STEPS).states
    sizes = extents(tracer, paths)
    is_close = sizes < 2 * np.median(sizes[:, 0])
    paths[~is_close] = np.nan
    return paths[np.argsort(-is_close.sum(axis=1), kind="stable")[: max(1, len(paths) // 16)]]


def most_chaotic(tracer: Tracer, states: Array) -> Array:
    """The states by promise: first those whose orbits stay and separate fast, moved on to where
    they have settled. Orbits that linger and then scatter follow, as many systems have no bounded
    chaos."""
    brief = tracer.follow(states, None, _LINGERING, _LINGERING)
    rows, last = np.arange(len(states)), np.maximum(brief.counts - _ESCAPING, 0)
    # Relative to the state, or every near collision would look chaotic.
    swelling = np.log1p(extents(tracer, brief.states[rows, last]))
    growths = np.nan_to_num(brief.growths[rows, last] - swelling).clip(0, 2 * CHAOTIC_GROWTH)
    scores = growths * (brief.counts / _LINGERING) ** 2 + 2 * ~brief.has_left
    order = np.argsort(-scores, kind="stable")
    followed = order[~brief.has_left[order]][:_STARTS]
    points = states[:, : tracer.system.dimension].real.copy()
    if len(followed):
        tracks, stays = survey(tracer, states[followed])
        if not chaotic_rows(tracks, stays) and stays.any() and _may_settle_slowly(tracer, tracks):
            followed = followed[stays][:_SLOW_STARTS]
            tracks, stays = survey(tracer, states[followed], _SLOW_PATIENCE)
        scores[followed] += 2 * stays
        scores[followed[chaotic_rows(tracks, stays)]] += CHAOTIC_GROWTH
        if tracer.system.equations.hamiltonian is None:
            settled = followed[~tracks.has_left]
            points[settled] = tracks.ends[~tracks.has_left, : tracer.system.dimension]
    return tracer.system.lift(points[np.argsort(-scores, kind="stable")].astype(complex))


def _may_settle_slowly(tracer: Tracer, tracks: Tracks) -> bool:
    """With a slow variable, the way to an attractor is long. Only the compiled loop can wait."""
    return not tracer.obstacle and is_dissipative(tracer, tracks)


def chaotic_rows(tracks: Tracks, stays: Array) -> list[int]:
    """Steps crowd at close encounters, where any tangent is long; so least lengths are compared.
    A near collision leaves a rounding error in the tangent that looks like chaos."""
    spans = np.diff(tracks.times)
    stays = stays & (spans.min(axis=1) > NEAR_COLLISION * spans.max(axis=1))
    eighths = [part.min(axis=1) for part in np.split(tracks.growths, 8, axis=1)]
    return list(np.flatnonzero(stays & (eighths[-1] - eighths[1] > CHAOTIC_GROWTH)))


def extents(tracer: Tracer, states: Array) -> Array:
    """The distance from the origin in natural units, angles aside."""
    size, roles = tracer.system.dimension, tracer.roles
    weights = (roles.is_free & (roles.periods == 0)) / tracer.system.scales[:size]
    return np.linalg.norm(states[..., :size] * weights, axis=-1)


def is_dissipative(tracer: Tracer, tracks: Tracks) -> bool:
    """Whether the divergence has a negative mean in time, and does not just oscillate."""
    system = tracer.system
    if system.equations.energy_function is not None:
        return False
    states, spans = tracks.states[:16, :-1], np.diff(tracks.times[:16])
    jacobians = system.gradients(system.equations.field, states).real
    shrinking = -np.nansum(np.trace(jacobians, axis1=-2, axis2=-1) * spans)
    terms = np.nansum(np.abs(np.diagonal(jacobians, axis1=-2, axis2=-1)).sum(axis=-1) * spans)
    return bool(shrinking > 0.03 * terms)


def stretching(growths: Array, times: Array) -> tuple[bool, float]:
    """Whether one orbit is chaotic, and its finite-time Lyapunov exponent. Medians ignore the
    brief stretching at a close encounter."""
    eighths = np.array_split(np.stack([growths, times]), min(8, len(times)), axis=1)
    gain, span = np.median(eighths[-1], axis=1) - np.median(eighths[len(eighths) // 8], axis=1)
    return bool(gain > CHAOTIC_GROWTH), float(gain / span) if span else 0.0
