"""The task of a range proof: one piece, proved or handed back to be split."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ....enclosure.field import ParameterInterval
from ....errors import NotShown, NoZero
from ....proof.arguments.loops.argument import LOOPS
from ....proof.arguments.loops.witness import LoopsWitness
from ....search.arguments.loops.candidates import Candidate
from ....search.arguments.loops.families import assess, interpolate, passes_on_a_half
from ....search.arguments.loops.following import followed, straightened
from ....search.arguments.loops.rounds import search_round, stages_of_round
from ....search.arguments.loops.stages import Stage, Stages
from ....search.numerics.angles import sample_points
from ....search.numerics.arrays import Random, largest
from ....search.symmetries.along_axes import reversal_defect, tangency_defect
from ....system.equations import Equations
from ...anchor import Anchor
from ...attempts import Notes
from ...documents import piece_table
from ...progress import finishing
from ...strategy import PieceJob, PieceOutcome
from .bounds import predicted
from .certifying import first_that_holds
from .round_task import by_promise, stages_of, wants_count, with_allowed_periods
from .witnesses import branch_of, draft_witness, on_the_branch, refined

_ROUNDS = 8
_POOL = 8
_HINTS_KEPT = 3
_SPLITS_PER_SEARCH = 4
_MOST_TERMS = 20
_TRUNCATIONS = (1e-17, 1e-22)
"""How small the first dropped power of s should be: on a first try, and on a second."""
_ROUGH_TRUNCATION, _MOST_ROUGH_TERMS = 1e-11, 16
"""For a try before those, on an invariant curve, whose matrices are of a moderate size."""
_ROUGH_SHARE = 0.2
"""What that costs, as a share of the first of those."""
_UNREFINED_RADIUS = "2e-7"
_FLOAT_FIT = 1e-10
"""Floats supply only the powers of s above this size. Their noise in higher ones would not decay,
and would fill the remainders."""
_HOPELESS_RADIUS, _HOPELESS_ROUGH_RADIUS = 1e-8, 1e-6


def run_piece(job: PieceJob, notes: Notes) -> PieceOutcome:
    low, high = job.interval
    random = np.random.default_rng([job.seed, abs(hash(job.interval))])
    middle = float(low + high) / 2
    family = stages_of(job)
    stages = family.at(middle)
    # A count, or a proof that sheds a period, needs sharp enclosures.
    if not (job.goal.count or stages.angles.texts or _is_counting(stages, job)):
        job = replace(job, is_frugal=True)
    anchor = Anchor([family.system.at(value) for value in job.samples()], job.goal)

    def rank(pool: Iterable[Candidate]) -> tuple[list[tuple[Candidate, float]], list[Candidate]]:
        usable = with_allowed_periods(stages, on_the_branch(stages, anchor, pool), notes)
        return _rank(stages, usable, job, random)

    ranked, kept = rank(
        filter(None, (followed(stages, x, value, middle) for value, x in job.hints))
    )
    if not (ranked or _is_better_split(stages, job, kept)):
        ranked, more = rank(search_near(family, stages, job, int(random.integers(2**31)), notes))
        kept += more
    hints = tuple((middle, c) for c in ([c for c, _ in ranked] or kept)[:_HINTS_KEPT])
    if ranked:
        candidate, decay = ranked[0]
        if is_too_wide(job, candidate, decay):
            return PieceOutcome(None, hints, too_wide=True)
        with notes.trying():
            return PieceOutcome(_proved(stages, job, anchor, candidate, decay), hints)
    return PieceOutcome(None, hints)


def _is_counting(stages: Stages, job: PieceJob) -> bool:
    equations = stages.system.equations
    return not equations.is_linear and wants_count(equations, job.goal)


def _is_better_split(stages: Stages, job: PieceJob, hints: Sequence[Candidate]) -> bool:
    """Whether a hint serves half of the piece. Its fault is then at one place, and mostly at an
    integrable value, where a new search would fail too."""
    if job.is_last or job.failures % _SPLITS_PER_SEARCH == 0:
        return False
    low, high = job.interval
    middle, half = float(low + high) / 2, float(high - low) / 2
    with suppress(np.linalg.LinAlgError):
        return any(passes_on_a_half(stages, hint, middle, half) for hint in hints)
    return False


def search_near(
    family: Stages, stages: Stages, job: PieceJob, seed: int, notes: Notes
) -> list[Candidate]:
    found: list[Candidate] = []
    for number in range(_ROUNDS * (1 + job.failures)):
        offered = stages_of_round(family, number)
        chosen = [stage for stage in offered if is_stage_here(stages, stage)]
        counting = _is_counting(stages, job)
        findings = search_round(stages, chosen, seed, number, counting)
        notes.add(Notes(dict.fromkeys(s.describe() for s in chosen), findings.counts))
        found += (by_promise(stages, findings.candidates) if counting else findings.candidates)[:3]
        if len(found) >= _POOL or not offered or (found and number >= _ROUNDS):
            break
    return found


def is_stage_here(stages: Stages, stage: Stage) -> bool:
    """Whether a stage that was found at another parameter value is one here too."""
    system = stages.system
    points = sample_points(system, np.random.default_rng(0), 3)
    defect = tangency_defect(system, stage.subspace.linear, stage.subspace.offset, points)
    if stage.reversor is not None:
        defect = abs(defect) + abs(
            reversal_defect(system, stage.reversor.linear, stage.reversor.offset, points)
        )
    return bool(largest(defect, 2) < 1e-9)


def _rank(
    stages: Stages, pool: Iterable[Candidate], job: PieceJob, random: Random
) -> tuple[list[tuple[Candidate, float]], list[Candidate]]:
    """The candidates that last through the piece, with their decay, best first; and the rest."""
    (low, high), lasting, rest = job.interval, [], []
    middle, half = float(low + high) / 2, float(high - low) / 2
    for candidate in pool:
        with suppress(np.linalg.LinAlgError):
            candidate = straightened(stages, candidate, random, rounds=30)
            if assessed := assess(stages, candidate, middle, half, job.is_delicate):
                lasting.append(assessed)
            else:
                rest.append(candidate)

    def price(pair: tuple[Candidate, float]) -> float:
        candidate, decay = pair
        share = _ROUGH_SHARE if _may_be_rough(job, candidate.stage.closure) else 1
        return share * candidate.cost * decay

    return sorted(lasting, key=price), rest


def _terms_for(size: float, decay: float) -> int:
    return max(3, math.ceil(math.log(size) / math.log(min(max(decay, 1e-9), 0.9))))


def _may_be_rough(job: PieceJob, closure: str) -> bool:
    return job.is_frugal and closure == "curve"


def is_too_wide(job: PieceJob, candidate: Candidate, decay: float) -> bool:
    if _may_be_rough(job, candidate.stage.closure):
        return _terms_for(_ROUGH_TRUNCATION, decay) > _MOST_ROUGH_TERMS
    return _terms_for(_TRUNCATIONS[0], decay) > _MOST_TERMS


def drafted(
    stages: Stages, job: PieceJob, candidate: Candidate, decay: float
) -> LoopsWitness | None:
    low, high = job.interval
    middle, half = float(low + high) / 2, float(high - low) / 2
    family = interpolate(stages, candidate, middle, half, _terms_for(_FLOAT_FIT, decay))
    if family is None:
        return None
    return draft_witness(stages.system.equations, stages.angles, family)


def _aimed_at(
    truncation: float, job: PieceJob, witness: LoopsWitness, decay: float
) -> tuple[LoopsWitness, ParameterInterval]:
    domain = ParameterInterval(*job.interval, min(_MOST_TERMS, _terms_for(truncation, decay)))
    bits = round(-math.log2(truncation)) + 6
    return replace(witness, state_bits=bits, matrix_bits=bits * 3 // 5), domain


def refinements(
    equations: Equations, job: PieceJob, witness: LoopsWitness, decay: float
) -> Iterator[tuple[LoopsWitness, ParameterInterval]]:
    """Those that are worth a check, with rising effort."""
    is_rough = _may_be_rough(job, witness.closure)
    truncations: Sequence[float] = _TRUNCATIONS
    if is_rough:
        truncations = [_ROUGH_TRUNCATION, *(_TRUNCATIONS if job.is_last else _TRUNCATIONS[:1])]
    for truncation in truncations:
        witness, domain = _aimed_at(truncation, job, witness, decay)
        witness = refined(equations, witness, domain)
        if float(witness.radius or 0) < (_HOPELESS_ROUGH_RADIUS if is_rough else _HOPELESS_RADIUS):
            yield witness, domain


def _proved(
    stages: Stages, job: PieceJob, anchor: Anchor, candidate: Candidate, decay: float
) -> dict[str, Any] | None:
    """Raises the last Rejected; None if no witness was worth a check."""
    equations, draft = stages.system.equations, drafted(stages, job, candidate, decay)
    if draft is None:
        return None
    draft = replace(draft, branch=branch_of(stages, anchor, candidate))
    offered, failure = _offered(stages, job, candidate, draft), None

    def choices(witness: LoopsWitness, _: object) -> list[LoopsWitness]:
        return [
            replace(witness, algebra=x.algebra, assumes_periods=x.assumes_periods) for x in offered
        ]

    tries = refinements(equations, job, draft, decay)
    if _may_be_rough(job, draft.closure) and draft.level is None and not job.is_delicate:
        # Floats mostly give the end times well enough, which saves half of the transports.
        unrefined = replace(draft, radius=_UNREFINED_RADIUS)
        tries = chain([_aimed_at(_ROUGH_TRUNCATION, job, unrefined, decay)], tries)
    for witness, domain in tries:
        try:
            with finishing("checking a piece"):
                held, _ = first_that_holds(equations, witness, domain, partial(choices, witness))
                return piece_table(LOOPS, held, domain)
        except NotShown as error:
            failure = error
            # Halves cost less than sharp enclosures, unless they keep failing.
            is_early = not job.is_last and job.failures % _SPLITS_PER_SEARCH != 1
            if is_early and witness.radius == _UNREFINED_RADIUS and not isinstance(error, NoZero):
                break
    if failure:
        raise failure
    return None


def _offered(
    stages: Stages, job: PieceJob, candidate: Candidate, draft: LoopsWitness
) -> list[LoopsWitness]:
    """Bounds cost width on a piece, so they are claimed only for a count, or to shed a period."""
    counting = _is_counting(stages, job)
    if not (counting or draft.periods):
        return [draft]
    return [
        x
        if counting
        else replace(x, algebra=x.algebra and replace(x.algebra, basis=(), orbit=None))
        for x in predicted(stages, candidate)
        if counting or not x.assumes_periods or x.algebra == draft.algebra
    ]
