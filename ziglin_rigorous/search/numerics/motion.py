"""A long look at the motion. Ever fewer orbits are followed ever further, so that slow transients
die away, weak chaos shows, and a small chaotic region is not lost among tori."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from .arrays import Array
from .survey import CHAOTIC_GROWTH, NEAR_COLLISION, staying, stretching
from .tracer import Tracer, Tracks

_STAGES = ((160, 1_200), (40, 4_800), (12, 16_000))
"""Orbits and steps."""
_PARTS, _TWINS = 16, 5
_FAR = 1e8
"""One negligible term can make a natural size far too small."""
_CHEAP_STEP = 400
"""Where a step costs more, fewer orbits are followed."""


class Kind(Enum):
    CHAOTIC, REGULAR, ESCAPING = "chaotic", "regular", "escaping"


@dataclass(frozen=True)
class Motion:
    kind: Kind
    tracks: Tracks | None = None
    """Every step of the longest chaotic stretches, even if they were transient."""
    exponent: float = 0.0
    point: Array = None
    """These two belong to a chaotic orbit."""


def observed(tracer: Tracer, states: Array, patience: int = 1) -> Motion:
    """`patience` lengthens the last stage."""
    stages = [*_STAGES[:-1], (_STAGES[-1][0], patience * _STAGES[-1][1])]
    chaotic, rows = None, list[int]()
    for stage, (count, steps) in enumerate(stages[:1] if tracer.obstacle else stages):
        count = max(8, int(count * min(1, _CHEAP_STEP / tracer.cost)))
        tracks = tracer.follow(states[:count] if stage else states, None, steps, steps, _FAR)
        stays, gains = staying(tracer, tracks), np.nan_to_num(_calm_growths(tracks))
        if rows := list(np.flatnonzero(stays & (gains > CHAOTIC_GROWTH))):
            chaotic = tracks[rows]
        if tracks.has_left.all():
            break
        order = np.lexsort([-gains, ~stays])
        states = tracks.ends[order[~tracks.has_left[order]]]
        if stage and rows:
            # Where few are chaotic, their close neighbours soon go ways of their own.
            twins = np.repeat(tracks.ends[rows], _TWINS, axis=0)
            twins *= 1 + 1e-8 * np.cos(np.arange(twins.size) ** 2).reshape(twins.shape)
            states = np.vstack([states[: len(rows)], twins, states[len(rows) :]])
    if chaotic is None or not rows:
        return Motion(Kind.REGULAR if stays.any() else Kind.ESCAPING, chaotic)
    exponents = [stretching(*pair)[1] for pair in zip(chaotic.growths, chaotic.times, strict=True)]
    row = np.argsort(exponents)[len(exponents) // 2]
    point = chaotic.ends[row, : tracer.system.dimension]
    return Motion(Kind.CHAOTIC, chaotic, exponents[row], point)


def _calm_growths(tracks: Tracks) -> Array:
    """Of each tangent after the first eighth. A long orbit may well come near a collision, where
    rounding looks like chaos, so the parts that do are left out."""
    shape = len(tracks.times), _PARTS, -1
    spans = np.diff(tracks.times.reshape(shape))
    is_calm = spans.min(axis=2) > NEAR_COLLISION * spans.max(axis=2)
    gains = np.diff(tracks.growths.reshape(shape).min(axis=2))
    return (gains * (is_calm[:, 1:] & is_calm[:, :-1]))[:, _PARTS // 8 :].sum(axis=1)


def unwrapped(tracer: Tracer, tracks: Tracks) -> Array:
    """The points of the tracks, with the turns of their angles put back."""
    points, periods = tracks.states[..., : tracer.system.dimension].copy(), tracer.roles.periods
    if len(angles := np.flatnonzero(periods)):
        system = tracer.system
        states = system.lift(points + 0j) if tracer.obstacle else tracks.states
        rates = system.evaluate([system.equations.field[k] for k in angles], states).real
        expected = (rates[:, 1:] + rates[:, :-1]) / 2 * np.diff(tracks.times)[..., None]
        turns = np.rint((expected - np.diff(points[..., angles], axis=1)) / periods[angles])
        points[:, 1:, angles] += np.cumsum(turns, axis=1) * periods[angles]
    return points
