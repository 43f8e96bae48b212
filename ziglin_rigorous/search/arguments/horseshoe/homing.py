"""Real excursions from orbits that run forward only.

They leave along the unstable directions of the periodic orbit, and are followed for long enough to
pass close by it again. Nothing runs backward, so a lap may contract by any factor.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...numerics.arrays import Array, Random
from ...numerics.motion import unwrapped
from ...orbits.chains import Chain, joined, solved
from .excursions import Excursion, Home, best_of_each_length

_SAMPLES = 100_000
_FIRST_DISTANCE = 2e-3
_STEPS_PER_LEG = 3
_FOLDINGS = 16
"""The orbits last for this many times the time in which the periodic one stretches by e."""
_LEAST_ORBITS = 8


def excursions_by_homing(home: Home, random: Random, patience: int) -> Iterator[Excursion]:
    """The shortest come first, roughly."""
    space, orbit = home.space, home.orbit
    rate = home.periodic.exponents[orbit.expanding - 1]
    length = int(patience * 1.3 * home.periodic.effort * (4 + _FOLDINGS / min(rate, 4)))
    length = min(length, patience * _SAMPLES // _LEAST_ORBITS)
    origins = random.integers(len(orbit.chain), size=patience * _SAMPLES // length)
    mixtures = random.normal(size=(len(origins), orbit.expanding, 1))
    mixtures *= _FIRST_DISTANCE * np.exp(-random.uniform(0, 2, (len(origins), 1, 1)))
    steps = (orbit.directions[origins, :, : orbit.expanding] @ mixtures)[..., 0]
    starts = space.moved(orbit.chain.nodes[origins], steps)
    tracks = space.tracer.follow(starts, None, length, length)
    points = unwrapped(space.tracer, tracks)
    distances = home.distance_within(points, 2 * home.far)
    # Chaos in narrow bands never goes far from the periodic orbit.
    late = distances[:, length // 2 :][np.isfinite(tracks.times[:, length // 2 :])]
    home = home.with_far(np.quantile(late, 0.9) / 1.5) if len(late) else home
    is_away = np.maximum.accumulate(distances > home.far, axis=1)
    rows, samples = np.nonzero(is_away & (distances < home.far / 2))
    for k in best_of_each_length(samples - is_away.argmax(axis=1)[rows], distances[rows, samples]):
        row, last = rows[k], samples[k]
        chain, phases = _joined(home, origins[row], points[row, : last + 1], tracks.times[row])
        rough = solved(space, chain, fine=False)
        if rough and (excursion := home.excursion(rough, phases, random)):
            yield excursion


def _joined(home: Home, origin: int, points: Array, times: Array) -> tuple[Chain, Array]:
    """At least a lap on each side of the excursion; the chain starts at the phase 0."""
    space, own, last = home.space, home.orbit.chain, len(points) - 1
    samples = np.unique(np.linspace(0, last, 1 + math.ceil(last / _STEPS_PER_LEG)).astype(int))
    nodes = space.angles.reduced(space.system.lift(points[samples] + 0j))
    phase, delay = home.next_node(nodes[-1])
    spans = np.diff(times[samples])
    spans[-1] += delay
    before = np.arange(len(own) + origin) % len(own)
    after = np.arange(phase, 2 * len(own)) % len(own)
    chain = joined(own[before], Chain(nodes[:-1], spans), own[after])
    return chain, np.concatenate([before, np.full(len(spans), -1), after])
