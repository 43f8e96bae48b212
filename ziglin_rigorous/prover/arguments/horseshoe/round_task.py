"""One round of the search for a horseshoe at one parameter value."""

from __future__ import annotations

import numpy as np

from ....certificate.document import Document
from ....search.arguments.horseshoe.splitting import DEPTHS
from ...anchor import Anchor, near_point
from ...attempts import Notes
from ...cache import derived, system_of
from ...strategy import Job
from .certifying import certify
from .finding import check_real_motion, prospects
from .settings import freedom
from .thin_layers import certify_thin

_DEEP_TURNS = 6


def run_round(job: Job, turn: int, notes: Notes) -> Document | None:
    if job.goal.chaos:
        if turn == 0:
            check_real_motion(system_of(job), near_point(system_of(job), job.goal))
        return _search(job, turn, True, notes)
    if _is_real_turn(job, turn):
        document = _search(job, turn, True, notes)
        if notes.counts["trajectories"]:
            return document
    return _search(job, turn, False, notes)


def _is_real_turn(job: Job, turn: int) -> bool:
    """A real horseshoe says more. But in a large conservative system it is far harder to find, as
    most real orbits have a direction that is stable."""
    is_large = derived(job, freedom) > 2
    if is_large and system_of(job).equations.energy_function is not None:
        return turn % 3 == 2
    return turn % 2 == 0


def _search(job: Job, turn: int, real: bool, notes: Notes) -> Document | None:
    system, random = system_of(job), np.random.default_rng([job.seed, turn, real])
    anchor, near = Anchor([system], job.goal), near_point(system, job.goal)
    found = prospects(system, real, near, random, turn, notes, None, job.goal.expanding)
    for rank, prospect in enumerate(found):
        with notes.trying():
            if candidate := prospect.candidate(random, notes):
                return certify(candidate, anchor, job.goal)
            if job.goal.chaos and not rank and prospect.may_lie_in_a_thin_layer:
                # A look beyond doubles takes seconds, and is wasted on an integrable system.
                depths = len(DEPTHS) if turn % _DEEP_TURNS == 1 else 1
                if document := certify_thin(prospect, depths, random, anchor, job.goal, notes):
                    return document
    return None
