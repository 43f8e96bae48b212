"""Where the search for periodic orbits starts, and the units in which it measures."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Array, Random, complex_normal
from ..numerics.motion import Motion, observed, unwrapped
from ..numerics.region import Region
from ..numerics.survey import hidden_chaos, most_chaotic
from .equilibria import zeros_of_field
from .space import Space
from .walks import straight, walk

_STARTS = 600
_LENGTH = 90
_MOST_EQUILIBRIA = 12
_ESCAPE_SAMPLES = 15
"""The last samples of a walker that escapes say nothing about the region."""


@dataclass(frozen=True)
class Starts:
    space: Space
    states: Array
    """The most promising first."""
    motion: Motion | None = None
    """If the real motion has been watched."""


def starts_in(region: Region, real: bool, random: Random, spread: float) -> Starts | None:
    """None if there is no state to start from."""
    system = region.system
    periods = np.abs(region.angles.periods.real)
    units = np.where(periods == 0, system.scales[: system.dimension], periods / (2 * np.pi))
    space = Space(region, real, units)
    if not real:
        return _complex_starts(space, random, spread)
    starts = region.sample(random, _STARTS, spread)
    if not len(starts):
        return None
    tracer = region.tracer
    # Without an energy to hold them, orbits may stay only in the small basin of an attractor.
    if system.equations.energy_function is None and region.near is None:
        hidden = hidden_chaos(tracer, starts, random.spawn(1)[0], region.real_states, _STARTS // 4)
        starts = hidden if hidden is not None and len(hidden) else starts
    starts = most_chaotic(tracer, starts)[: _STARTS // 4]
    headings = np.ones(len(starts))
    walks = walk(space, starts[: _STARTS // 10], straight(headings), _LENGTH)
    extents = [
        np.ptp(states[: max(life - _ESCAPE_SAMPLES, life // 2 + 1), : len(units)].real, axis=0)
        for states, life in zip(walks.states, walks.lives, strict=True)
    ]
    measured = np.maximum(np.quantile(extents, random.uniform(0.2, 0.8), axis=0) / 2, units / 100)
    return Starts(replace(space, units=np.where(periods == 0, measured, units)), starts)


def watched(found: Starts, random: Random, spread: float, patience: int) -> Starts:
    """After a long look at the real motion: with starts and units from its chaos, if it has any."""
    space, states = found.space, found.states
    if space.system.equations.energy_function is None and space.region.near is None:
        states = np.vstack([states, _towards_attractors(space, random, spread)])
    motion = observed(space.tracer, states, patience)
    if motion.tracks is None:
        return replace(found, motion=motion)
    points = np.vstack(unwrapped(space.tracer, motion.tracks))
    extents = np.diff(np.quantile(points[::7], [0.002, 0.998], axis=0), axis=0)[0]
    is_measured = (space.angles.periods == 0) & (extents > 1e-6 * space.units)
    space = replace(space, units=np.where(is_measured, extents / 2, space.units))
    chaotic = space.angles.reduced(space.system.lift(random.choice(points, _STARTS // 8) + 0j))
    return Starts(space, np.vstack([chaotic, found.states[: _STARTS // 8]]), motion)


def _towards_attractors(space: Space, random: Random, spread: float) -> Array:
    """Most attractors are reached from beside an equilibrium. And concentrations and populations
    are positive, while orbits with other signs may be too wild to be told from chaos."""
    region, size = space.region, space.system.dimension
    natural = replace(space, units=space.system.scales[:size])
    points = np.abs(region.draw(random, _STARTS // 12, 1.5 * spread))
    if rests := zeros_of_field(natural, random, 0)[:_MOST_EQUILIBRIA]:
        centres = random.choice(np.array(rests)[:, :size].real, _STARTS // 8)
        shares = np.exp(random.uniform(-4, -0.5, (len(centres), 1)))
        sizes = np.where(np.abs(centres) > 1e-6 * natural.units, np.abs(centres), natural.units)
        points = np.vstack([points, centres + shares * sizes * random.normal(size=centres.shape)])
    return region.real_states(points)


def _complex_starts(space: Space, random: Random, spread: float) -> Starts | None:
    region, count = space.region, _STARTS
    tilts = random.choice([0.1, 0.5, 1], (count, 1))
    points = region.draw(random, count, spread * 0.6)
    starts = region.project(
        points + tilts * space.units * complex_normal(random, *points.shape).imag * 1j
    )
    if not len(starts):
        return None
    periods = space.angles.periods
    sizes = np.median(np.abs(starts[:, : len(periods)]), axis=0) * 1.5
    units = np.where(periods == 0, np.maximum(sizes, space.units / 10), space.units)
    return Starts(replace(space, units=units), starts)
