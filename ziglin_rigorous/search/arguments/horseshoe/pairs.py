"""A periodic orbit and an excursion from it: the two cycles of a horseshoe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from ...numerics.arrays import Random
from ...orbits.bundles import orbit_of
from ...orbits.chains import Chain, solved, subdivided
from ...orbits.looseness import looseness
from ...orbits.periodic import Periodic
from ...orbits.relaxing import relaxed
from ...orbits.space import Space
from .clouds import Shooter
from .excursions import Excursion, Home
from .homing import excursions_by_homing
from .jumps import excursions_by_jumps

_COMPARED = 3
_JUMPS = 10
_LOOSE = 40


def home_of(space: Space, periodic: Periodic, random: Random) -> Home | None:
    """The orbit in full precision, on a cheap path and in units that suit it."""
    space = space.holding(subdivided(space, periodic.chain, 3).nodes)
    chain = solved(space, periodic.chain)
    if chain and not space.real:
        chain = relaxed(space, chain, np.ones(len(chain), bool), random, 40)
    chain = chain and solved(space, subdivided(space, chain))
    if not chain:
        return None
    orbit = orbit_of(space, chain, periodic.expanding)
    # Near a 0/0 of the formula, a flow that Newton's method has just made may fail the next time.
    return Home(space, periodic, orbit) if np.isfinite(orbit.legs.efforts).all() else None


def cheap_excursion(
    home: Home, others: Sequence[Chain], random: Random, length: int, patience: int = 0
) -> Excursion | None:
    """Clouds meet readily in a real section of dimension 2. Elsewhere, jumps come first. Where
    orbits stay and are chaotic, `patience` is above 0, and they lead back by themselves."""

    def cost(excursion: Excursion) -> float:
        """Nearly parallel bundles call for small boxes, and so for more laps."""
        away = excursion.orbit.legs.efforts[excursion.phases < 0].sum()
        return float(away + home.periodic.cost * (1 - np.log(excursion.orbit.transversality) / 8))

    space = home.space
    # On a loose formula the proof costs far more than the search, so a cheap orbit gets more tries.
    tries = _JUMPS * (3 if looseness(space, home.orbit.chain.nodes).max() > _LOOSE else 1)
    sources: list[Iterator[Excursion]] = [excursions_by_jumps(home, others, random, tries)]
    if space.real or space.freedom == 2:
        clouds = Shooter(home).excursions(random, length)
        sources.insert(0 if space.real and space.freedom == 2 else 1, clouds)
    if patience:
        sources.insert(0, excursions_by_homing(home, random, patience))
    for source in sources:
        if found := list(islice(source, _COMPARED)):
            return min(found, key=cost)
    return None
