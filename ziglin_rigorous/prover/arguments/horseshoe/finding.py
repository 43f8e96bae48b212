"""One round of the search for horseshoes, in floating point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....errors import InputError
from ....search.arguments.horseshoe.excursions import Excursion, Home
from ....search.arguments.horseshoe.pairs import cheap_excursion, home_of
from ....search.numerics.arrays import Array, Random, decimal_text
from ....search.numerics.float_system import FloatSystem
from ....search.orbits.bundles import Orbit
from ....search.orbits.chains import Chain
from ....search.orbits.equilibria import equilibria
from ....search.orbits.periodic import Periodic, distinct, saddles
from ....search.orbits.space import Space
from ....search.orbits.starts import Starts, starts_in, watched
from ....search.orbits.supply import orbit_sources
from ...attempts import Notes
from ...invariant_set import InvariantSet, given_levels
from ...progress import report
from .observations import note_energy, note_motion
from .settings import all_invariant_subspaces, choose_setting, invariant_subspaces

_ORBITS_TRIED = 3
_MOST_PATIENCE = 4
_FIRST_WIDE_ROUND = 13
_SPREADS = (1.0, 0.6, 1.6)
_LENGTHS = (130, 260, 90, 400)


@dataclass(frozen=True)
class Site:
    setting: InvariantSet
    space: Space
    home: Orbit


@dataclass(frozen=True)
class Candidate(Site):
    excursion: Excursion


@dataclass(frozen=True)
class Prospect:
    """An unstable orbit, and what the search for excursions from it needs."""

    setting: InvariantSet
    home: Home
    others: list[Chain]
    length: int
    patience: int

    @property
    def may_lie_in_a_thin_layer(self) -> bool:
        """Separatrices nearly coincide where areas are kept."""
        exponents = self.home.periodic.exponents
        return len(exponents) == 2 and abs(exponents.sum()) < 0.01 * exponents[0]

    def candidate(self, random: Random, notes: Notes) -> Candidate | None:
        report("looking for excursions from an unstable orbit")
        home, excursion = self.home, None
        with notes.trying():
            excursion = cheap_excursion(home, self.others, random, self.length, self.patience)
        if excursion is None:
            return None
        notes.counts["excursions"] += 1
        return Candidate(self.setting, home.space, home.orbit, excursion)


def prospects(
    system: FloatSystem,
    real: bool,
    near: Array | None,
    random: Random,
    number: int,
    notes: Notes,
    fixed: tuple[InvariantSet, Array | None] | None = None,
    expanding: int | None = None,
) -> Iterator[Prospect]:
    """Rounds differ in how widely they start, how long they wait, and which orbits they try."""
    spread, length = _SPREADS[number % len(_SPREADS)], _LENGTHS[number % len(_LENGTHS)]
    # Chaos in the whole space says more, so that gets the first rounds and then every other one.
    subspaces: list[dict[str, str]] = []
    if number > 2 and number % 2 and not fixed:
        find = invariant_subspaces if number < _FIRST_WIDE_ROUND else all_invariant_subspaces
        with notes.trying():
            subspaces = find(system)
    subspace = subspaces[number // 2 % len(subspaces)] if subspaces else {}
    setting, point = fixed or choose_setting(system, subspace, near, random, spread, real)
    found = starts_in(setting.region(system, point if real else near), real, random, spread)
    is_open = not (real or fixed or near is not None or "energy" in system.equations.description)
    if found and is_open and setting.energy and found.space.freedom > 2 and number % 4 != 3:
        setting = _among_equilibria(setting, found.space, random)
        found = starts_in(setting.region(system, None), real, random, spread)
    notes.places[f"{'real' if real else 'complex'} horseshoes{setting.describe()}"] = None
    if setting.energy is not None:
        note_energy(notes)
    if found is None:
        return
    notes.counts["trajectories"] += len(found.states)
    patience = 0
    if real:
        report("watching the motion")
        waiting = min(1 + number // 2, _MOST_PATIENCE)
        with notes.trying():
            found = watched(found, random, spread, waiting)
        if motion := found.motion:
            note_motion(notes, motion.kind.value, setting.describe(), motion.exponent, motion.point)
            if motion.tracks and not found.space.tracer.obstacle:
                patience = waiting
    report("looking for periodic orbits")
    enough = (1 if found.space.freedom == 2 else _ORBITS_TRIED) + 2 * number
    chains, orbits = _orbits(found, random, length, enough, expanding, notes)
    notes.counts.update({"periodic orbits": len(chains), "unstable orbits": len(orbits)})
    if number:
        orbits.sort(key=lambda orbit: orbit.cost * random.lognormal(0, min(1.0, 0.15 * number)))
    for periodic in orbits[:_ORBITS_TRIED]:
        home = None
        with notes.trying():
            home = home_of(found.space, periodic, random)
        if home:
            yield Prospect(setting, home, chains, length // 2, patience)


def _among_equilibria(setting: InvariantSet, space: Space, random: Random) -> InvariantSet:
    """Complex orbits are shortest at energies like those of the equilibria."""
    states = [point.state for point in equilibria(space, random, 8)]
    function = space.system.equations.energy_function
    if function is None or len(states) < 2:
        return setting
    energies = space.system.evaluate([function], np.array(states))[:, 0]
    middle = np.median(energies.real)
    spread = np.median(np.abs(energies - middle))
    if not 1e-2 * abs(middle) < spread < np.inf:
        return setting
    return replace(setting, energy=decimal_text(middle + spread * random.uniform(-0.5, 1), 3))


def _orbits(
    found: Starts, random: Random, length: int, enough: int, expanding: int | None, notes: Notes
) -> tuple[list[Chain], list[Periodic]]:
    """All closed orbits, and the distinct ones that could be the first cycle, cheapest first."""
    chains: list[Chain] = []
    orbits: list[Periodic] = []
    for source in orbit_sources(found, random, length):
        with notes.trying():
            more = source()
            chains += more
            unstable = saddles(found.space, more)
            new = [x for x in unstable if expanding in (None, x.expanding)]
            notes.counts["unwanted orbits"] += len(unstable) - len(new)
            orbits = distinct(sorted(orbits + new, key=lambda orbit: orbit.cost))
        if len(orbits) >= enough:
            break
    return chains, orbits


def check_real_motion(system: FloatSystem, near: Array | None) -> None:
    """Raises InputError if the energy that was asked for seems to have no real state."""
    energy = system.equations.description.get("energy")
    setting, random = InvariantSet(energy, given_levels(system), {}), np.random.default_rng(0)
    regions = [
        setting.region(system, point) for point in ([None] if near is None else [near, None])
    ]
    if not any(len(r.sample(random, 300, spread)) for spread in (1, 3, 6) for r in regions):
        where = "" if energy is None else f" with the energy {energy}"
        raise InputError(
            f"found no real motion{where}, so there is no real chaos to prove. If there is some, "
            "give a real state with --near. Without --chaos, the proof may be complex."
        )
