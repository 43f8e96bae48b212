"""Loops along separatrices, where the motion is so nearly integrable that doubles see no chaos.

The unstable manifold of the periodic orbit then seems to be the stable one of that orbit, or of a
mirror image. So one orbit along it leads from station to station, and at last back.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Array, Random, largest, segments
from ...numerics.float_system import FINE
from ...orbits.bundles import orbit_of
from ...orbits.chains import Chain, joined, solved
from .excursions import Home

NEAR = 1e-4
"""A passage begins and ends about this far from its stations."""
_MOST_PASSAGES = 4
_LONGEST_PASSAGE = 40
"""In the times in which the periodic orbit stretches by e."""
_CALM = 0.35
"""Near a station, a lap moves an orbit by less than this share of what one has before."""


@dataclass(frozen=True)
class Passage:
    """From beside node 0 of `source` to node `phase` of `target`."""

    source: Home
    target: Home
    legs: Chain
    phase: int
    middle: int
    """The node that is furthest from coming back after a lap."""
    advance: Array
    """By this it misses, in units."""


@dataclass(frozen=True)
class Loop:
    chain: Chain
    phases: Array
    middles: list[int]


def passages_round(home: Home, random: Random) -> list[Passage] | None:
    """None unless they lead back to the periodic orbit."""
    passages: list[Passage] = []
    while len(passages) < _MOST_PASSAGES:
        station = passages[-1].target if passages else home
        attempts = (_passage(station, home, sign) for sign in random.permutation([1, -1]))
        if (passage := next(filter(None, attempts), None)) is None:
            return None
        passages.append(passage)
        if passage.target is home:
            return passages
    return None


def loop_of(passages: list[Passage], at_home: float, elsewhere: float) -> Loop:
    """It comes this close to the periodic orbit, and to the other stations."""
    home = passages[0].source

    def laps(station: Home) -> Array:
        depth = math.log(NEAR / (at_home if station is home else elsewhere))
        count = 1 + math.ceil(depth / min(station.orbit.rates))
        return np.tile(np.arange(len(station.orbit.chain)), count)

    parts, phases, middles = [], list[int](), []
    for passage in passages:
        source, target = passage.source, passage.target
        before = laps(source)
        after = np.r_[np.arange(passage.phase, len(target.orbit.chain)), laps(target)]
        parts += [source.orbit.chain[before], passage.legs, target.orbit.chain[after]]
        middles.append(len(phases) + len(before) + passage.middle)
        phases += list(before) if source is home else [-1] * len(before)
        phases += [-1] * len(passage.legs)
        phases += list(after) if target is home else [-1] * len(after)
    return Loop(joined(*parts), np.array(phases), middles)


def _passage(station: Home, home: Home, sign: int) -> Passage | None:
    space, orbit = station.space, station.orbit
    # With a negative multiplier, an orbit changes sides on each lap.
    times = np.tile(orbit.chain.times, 1 if np.prod(orbit.steps[:, 0, 0]) > 0 else 2)
    nodes = [space.moved(orbit.chain.nodes[0], sign * NEAR * orbit.directions[0, :, 0])]
    count, drifts = len(times), list[float]()
    for lap in range(math.ceil(_LONGEST_PASSAGE / min(orbit.rates))):
        for time in times:
            nodes += [space.system.flow(nodes[-1][None], segments(time[None]), FINE).ends[0]]
        if lap:
            latest = np.array(nodes[-2 * count :])
            drifts.append(largest(space.difference(latest[count:], latest[:count])).min())
            if not np.isfinite(drifts[-1]):
                return None
            if drifts[-1] < _CALM * max(drifts) and not NEAR < drifts[-1] < drifts[-2]:
                break
    else:
        return None
    path = Chain(space.angles.reduced(np.array(nodes[:-1])), np.tile(times, lap + 1))
    target = _station(home, path[-2 * count : -count])
    if target is None:
        return None
    path, arrival = path[:-count], path.nodes[-count]
    phase, delay = target.next_node(arrival)
    path.times[-1] += delay
    advances = space.difference(path.nodes[count:], path.nodes[:-count])
    flow = space.velocity(path.nodes[:-count])
    advances -= flow * ((flow * advances).sum(axis=1) / (flow**2).sum(axis=1))[:, None]
    middle = int(np.linalg.norm(advances, axis=1).argmax())
    return Passage(station, target, path, phase, middle, advances[middle])


def _station(home: Home, lap: Chain) -> Home | None:
    """The periodic orbit beside the lap."""
    space = home.space
    if (chain := solved(space, lap)) is None:
        return None
    phase, delay = home.next_node(chain.nodes[0])
    later = space.system.flow(chain.nodes[:1], segments(np.array([delay]))).ends
    if space.apart(later, home.orbit.chain.nodes[[phase]])[0] < NEAR:
        return home
    orbit = orbit_of(space, chain, 1)
    return Home(space, home.periodic, orbit) if min(orbit.rates) > home.orbit.rates[0] / 2 else None
