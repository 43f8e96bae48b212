"""Periodic orbits from the close returns of long chaotic orbits.

Such an orbit comes back to its own crossings of a plane, after any number of laps. Its tangent says
how unstable the periodic orbit beside it is, so tori are passed over before anything is solved.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..numerics.arrays import Array, Random, segments
from ..numerics.motion import unwrapped
from ..numerics.tracer import Tracks
from .chains import Chain
from .periodic import DEPTH
from .space import Space

_MOST_CROSSINGS, _MOST_LAPS = 8_000, 64
_LOOSEST_RETURN = 0.25
_LEAST_GROWTH, _MOST_GROWTH = 0.2, 18
_LEGS = (0, 8, 16, 32, 64, 128, 256)
_STEPS_PER_LEG = 4
_NODES, _LEAST_GUESSES = 400, 4
"""In a batch."""


@dataclass(frozen=True)
class _Returns:
    """Samples count through all tracks."""

    firsts: Array
    lasts: Array
    periods: Array
    scores: Array
    """Less for a return that is close, and would make a cheap horseshoe."""


def close_returns(space: Space, tracks: Tracks, random: Random) -> list[Chain]:
    """Batches of guesses, the shortest orbits first."""
    points, times = unwrapped(space.tracer, tracks), tracks.times.ravel()
    crossings = _crossings(space, points, tracks.times, random)
    points = points.reshape(len(times), -1)
    parts = [_returns(space, points, tracks, *pair) for pair in crossings]
    firsts, lasts, periods, scores = (
        np.concatenate([np.zeros(0, int), *(getattr(part, name) for part in parts)])
        for name in ("firsts", "lasts", "periods", "scores")
    )
    order = np.argsort(scores * random.lognormal(0, 0.1, len(scores)))
    # Returns of nearly one period are mostly beside one orbit.
    order = order[np.sort(np.unique(np.rint(200 * np.log(periods[order])), True)[1])]
    batches = []
    for fewer, legs in pairwise(_LEGS):
        needed = (lasts - firsts)[order] / _STEPS_PER_LEG
        rows = order[(fewer < needed) & (needed <= legs)][: max(_LEAST_GUESSES, _NODES // legs)]
        if len(rows):
            samples = firsts[rows, None] + np.outer((lasts - firsts)[rows], range(legs)) // legs
            clocks = np.column_stack([times[samples], times[samples[:, 0]] + periods[rows]])
            nodes = space.angles.reduced(space.system.lift(points[samples] + 0j))
            batches.append(Chain(nodes, np.diff(clocks) + 0j))
    return batches


def _crossings(
    space: Space, points: Array, times: Array, random: Random
) -> list[tuple[Array, Array]]:
    """For two planes: the sample before each crossing, and about how long after it that comes.
    The plane that is crossed least often has the longest laps."""
    # Off centre, since orbits crowd along axes and round equilibria, where all returns look close.
    low, high = np.quantile(points[:, ::5], [0.02, 0.98], axis=(0, 1))
    anchor = low + (high - low) * random.choice([0.35, 0.65], len(low))
    heights = space.difference(points, anchor)
    heights *= np.where(points[:, -1:] < points[:, :1], -1, 1)  # An angle may only ever fall.
    before, after = heights[:, :-1], heights[:, 1:]
    is_crossing = (before < 0) & (after >= 0)
    counts = is_crossing.sum(axis=(0, 1))
    usable = np.flatnonzero(counts > 8 * len(points))
    chosen = {usable[counts[usable].argmin()], random.choice(usable)} if len(usable) else set()
    found = []
    for k in sorted(chosen):
        rows, steps = (x[:_MOST_CROSSINGS] for x in np.nonzero(is_crossing[..., k]))
        share = before[rows, steps, k] / (before[rows, steps, k] - after[rows, steps, k])
        found.append((rows * times.shape[1] + steps, share * np.diff(times)[rows, steps]))
    return found


def _returns(
    space: Space, points: Array, tracks: Tracks, samples: Array, delays: Array
) -> _Returns:
    system, length = space.system, tracks.times.shape[1]
    states = system.flow(system.lift(points[samples] + 0j), segments(delays)).ends
    places, flow = space.embedded(states), space.velocity(states)
    times, growths = tracks.times.ravel()[samples] + delays, tracks.growths.ravel()[samples]
    nearest, found = np.full(len(samples), 2 * _LOOSEST_RETURN), [np.zeros((4, 0))]
    for laps in range(1, min(_MOST_LAPS, len(samples))):
        misses = np.linalg.norm(places[laps:] - places[:-laps], axis=1)
        # Otherwise it goes round a shorter orbit several times.
        (first,) = np.nonzero(misses < nearest[:-laps] / 2)
        nearest[:-laps] = np.fmin(nearest[:-laps], misses)
        last = first + laps
        steps, growth = samples[last] - samples[first], growths[last] - growths[first]
        is_wanted = (samples[first] // length == samples[last] // length) & (steps >= _LEGS[1])
        is_wanted &= (growth > _LEAST_GROWTH) & (growth < _MOST_GROWTH)
        is_wanted &= (flow[first] * flow[last]).sum(axis=1) > 0
        scores = steps * (DEPTH / growth + 2) * (1e-3 + misses[first]) ** 0.7
        columns = [samples[first], samples[last], times[last] - times[first], scores]
        found.append(np.array(columns)[:, is_wanted])
    firsts, lasts, periods, scores = np.hstack(found)
    return _Returns(firsts.astype(int), lasts.astype(int), periods, scores)
