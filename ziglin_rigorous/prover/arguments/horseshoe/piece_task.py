"""The task of a range proof by horseshoes: one piece, proved or handed back to be split."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....enclosure.field import ParameterInterval
from ....proof.arguments.horseshoe.argument import HORSESHOE
from ....search.arguments.horseshoe.families import Family
from ....search.arguments.horseshoe.layout import Layout
from ....search.numerics.continuation import chebyshev_nodes
from ....search.numerics.float_system import FloatSystem
from ....system.equations import Equations
from ...anchor import Anchor, near_point
from ...attempts import Notes
from ...cache import system_of
from ...documents import piece_table
from ...progress import finishing
from ...strategy import PieceJob, PieceOutcome
from .certifying import completed, largest_box, planned
from .finding import Candidate, check_real_motion, prospects
from .settings import choose_setting
from .witnesses import witness_of

_ROUNDS = 3
_PROBES = 7
_MOST_TERMS = 14
_TRUNCATION = 1e-4
"""The first power of s that is dropped, relative to the smallest box."""
_LEAST_RADIUS = 1e-9
"""A fit to doubles has noise in every coefficient."""


def chosen_energy(job: PieceJob) -> str | None:
    """One level for the whole range, where the user has left it open."""
    system, random = system_of(job), np.random.default_rng(job.seed)
    return choose_setting(system, {}, near_point(system, job.goal), random, 1.0)[0].energy


def run_piece(job: PieceJob, notes: Notes) -> PieceOutcome:
    family = system_of(job)
    system, near = family.at(float(sum(job.interval)) / 2), near_point(family, job.goal)
    anchor, too_wide = Anchor([family.at(x) for x in job.samples()], job.goal), False
    if job.goal.chaos:
        check_real_motion(family, near)
    # All pieces must make one claim, so the levels are chosen at one value.
    fixed = choose_setting(family, {}, near, np.random.default_rng(job.seed), 1.0)
    expanding = job.goal.expanding
    for number in range(_ROUNDS):
        random = np.random.default_rng([job.seed, abs(hash(job.interval)), number])
        real = job.goal.chaos or number == 0
        found = prospects(system, real, near, random, number, notes, fixed, expanding)
        for candidate in filter(None, (prospect.candidate(random, notes) for prospect in found)):
            with notes.trying():
                if piece := _proved(job, family, candidate, anchor):
                    return PieceOutcome(piece)
                too_wide = True
        if too_wide:
            break
    return PieceOutcome(too_wide=too_wide)


def _proved(
    job: PieceJob, system: FloatSystem, candidate: Candidate, anchor: Anchor
) -> dict[str, object] | None:
    """None if the piece is too wide for this horseshoe."""
    low, high = job.interval
    middle, half = float(low + high) / 2, float(high - low) / 2
    description = job.description | {
        "parameters": job.description["parameters"] | {job.parameter: str((low + high) / 2)}
    }
    size = largest_box(Equations(description), candidate) / 3
    layout = planned(candidate, size, max(size / 10_000, min(_LEAST_RADIUS, size / 10)))
    family = Family(
        lambda s: replace(
            candidate.space,
            region=candidate.setting.region(system.at(middle + half * s), None),
        ),
        [candidate.home, candidate.excursion.orbit],
        layout,
    )
    terms = _terms_needed(family, layout)
    nodes = chebyshev_nodes(terms)
    samples = family.at(nodes) if terms <= _MOST_TERMS else None
    if samples is None:
        return None
    witness = completed(witness_of(candidate.space, samples, nodes), candidate, layout, anchor)
    domain = ParameterInterval(low, high, terms)
    with finishing("checking a piece"):
        HORSESHOE.establish(system.equations, witness, domain)
        return piece_table(HORSESHOE, witness, domain)


def _terms_needed(family: Family, layout: Layout) -> int:
    decay = family.decay(_PROBES)
    smallest = layout.least_radius
    return max(3, math.ceil(math.log(smallest * _TRUNCATION) / math.log(np.clip(decay, 1e-9, 0.9))))
