"""Sizes the boxes of a candidate by trial in ball arithmetic, until its witness holds."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product

from ....certificate.document import Document
from ....errors import NotShown, Rejected
from ....proof.arguments.horseshoe.argument import HORSESHOE
from ....proof.arguments.horseshoe.covering import covering_of
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.return_map.maps import ReturnMap, check_level_identities
from ....proof.shared.witness import checking
from ....search.arguments.horseshoe.excursions import deepened
from ....search.arguments.horseshoe.geometry import geometry_of
from ....search.arguments.horseshoe.layout import (
    TOLERANCES,
    Layout,
    layout_of,
    periodic_layout,
    widest_phase,
)
from ....search.orbits.looseness import looseness
from ....system.description import describe
from ....system.equations import Equations
from ...almost_all import with_corollary
from ...anchor import Anchor
from ...documents import accepted_document
from ...goal import Goal
from ...progress import finishing, report
from .finding import Candidate, Site
from .refining import refined
from .witnesses import witness_of

_LEAST_RADIUS = 2e-11
"""For centres in doubles, whose errors a link multiplies."""
_PROBE, _LEAST_PROBE = 1e-7, 1e-14
_USUAL_LOOSENESS = 4
_LARGEST_BOX = 1e-4
_ALLOWED_EXCESS = 0.05
_FLOORS = (1e-4, 1e-8, 1e-14)
"""The smallest box, relative to the first."""
_SHRINKINGS = (1 / 8, 1 / 50, 1 / 1000, 0)
"""Of the first box, after each try."""


def equations_of(candidate: Site) -> Equations:
    """The system with the level that the search chose, where it had the choice."""
    equations, energy = candidate.space.system.equations.full, candidate.setting.energy
    if energy == equations.description.get("energy"):
        return equations
    return Equations(describe(equations.description | {"energy": energy}))


def largest_box(equations: Equations, candidate: Site) -> float:
    """The errors of a link grow in proportion to its box: measures them on a small one."""
    loss = looseness(candidate.space, candidate.home.chain.nodes).max() / _USUAL_LOOSENESS
    probe = max(_PROBE / max(1.0, loss) ** 3, _LEAST_PROBE)
    for smaller in (probe, probe / 1e3):
        with suppress(Rejected):
            size = _extrapolated(equations, candidate, smaller)
            break
    else:
        size = _extrapolated(equations, candidate, probe / 1e7)
    # A loose formula's errors vary along the orbit, and the first box may stand elsewhere.
    return size / 20 if loss > 10 else size


def _extrapolated(equations: Equations, candidate: Site, size: float) -> float:
    space, home = candidate.space, candidate.home
    phase = widest_phase(space, home)
    layouts = (
        periodic_layout(space, home, phase, size * x, size * x**2 * floor, x)
        for x, floor in product(TOLERANCES, (0.1, *_FLOORS))
    )
    layout = next(filter(None, layouts), None)
    if layout is None:
        raise NotShown("expansion", "no box suits the periodic orbit")
    witness = candidate.setting.placed(witness_of(space, [geometry_of(space, [home], layout)]))
    if layout.least_radius < _LEAST_RADIUS:
        witness = refined(equations, witness, space, layout.least_radius)
    with checking(witness):
        maps, excess = ReturnMap(equations, witness, None), 1e-9
        for link in maps.cycle(witness.cycles[0]):
            excess = max(excess, float(covering_of(maps.passage(link), home.expanding).distortion))
    return min(_LARGEST_BOX, size * _ALLOWED_EXCESS / excess)


def planned(candidate: Candidate, size: float, floor: float) -> Layout:
    layout = layout_of(candidate.space, candidate.home, candidate.excursion, size, floor, 1.0)
    if layout is None:
        raise NotShown("expansion", "no boxes suit the excursion")
    return layout


def completed(
    witness: HorseshoeWitness, candidate: Site, layout: Layout, anchor: Anchor
) -> HorseshoeWitness:
    space, state = candidate.space, candidate.home.chain.nodes[layout.phase]
    branch = anchor.branch(space.system, state, space.real)
    return replace(candidate.setting.placed(witness), branch=branch)


def certify(candidate: Candidate, anchor: Anchor, goal: Goal) -> Document:
    """Raises the last Rejected if no size of the boxes closes the proof."""
    equations, space = equations_of(candidate), candidate.space
    size = largest_box(equations, candidate)
    for attempt, shrinking in enumerate(_SHRINKINGS):
        deep, layout, tolerance = _fitted(candidate, size, attempt)
        geometry = geometry_of(space, [deep.home, deep.excursion.orbit], layout)
        witness = completed(witness_of(space, [geometry]), deep, layout, anchor)
        try:
            if layout.least_radius < _LEAST_RADIUS:
                report("placing the boxes in higher precision")
                witness = refined(equations, witness, space, layout.least_radius)
            return checked_document(equations, witness, goal)
        except NotShown as error:
            failure, size = error, layout.size / tolerance * shrinking
    raise failure


def checked_document(equations: Equations, witness: HorseshoeWitness, goal: Goal) -> Document:
    with finishing(f"checking a horseshoe of {sum(map(len, witness.cycles))} links"):
        claim = HORSESHOE.claim(equations, witness)
        witness = with_corollary(equations, witness, claim, check_level_identities)
        return accepted_document(equations, HORSESHOE, witness, goal)


def _fitted(candidate: Candidate, size: float, attempt: int) -> tuple[Candidate, Layout, float]:
    """The candidate with tails that reach the most tolerant layout; that, and its tolerance.

    Where the excursion undoes its own stretching, as near an equilibrium, the boxes must start out
    far smaller than the first.
    """
    space, home, excursion = candidate.space, candidate.home, candidate.excursion
    deep = cache(lambda first: deepened(space, home, excursion, first))
    for share, tolerance in sorted(product(_FLOORS, TOLERANCES), key=_smallness):
        first = size * tolerance
        floor = first * share / 10**attempt
        if share == _FLOORS[0] and not attempt and first > 300 * _LEAST_RADIUS:
            floor = max(floor, _LEAST_RADIUS)
        if layout := layout_of(space, home, deep(first), first, floor, tolerance):
            return replace(candidate, excursion=deep(first)), layout, tolerance
    raise NotShown("expansion", "no boxes suit the excursion")


def _smallness(choice: tuple[float, float]) -> float:
    """A smaller first box needs more laps, and a lower floor only more bits."""
    share, tolerance = choice
    return -math.log(tolerance) - math.log(share) / 3
