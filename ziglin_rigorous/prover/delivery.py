"""From a search to a verified theorem. Neither a worker nor a journal is trusted."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..certificate.claims import stored_claim
from ..certificate.document import Document, write_document
from ..certificate.pieces import PIECE_HOLDS, PieceTask, PieceVerdict, check_piece
from ..certificate.verifier import Theorem
from ..errors import InputError, Rejected, require
from ..executors import open_executor
from ..executors.helpers import helpers
from ..proof.shared.cover import Interval
from ..system.equations import Equations
from .attempts import Attempt
from .checker import Checker, verified
from .documents import range_document
from .goal import Goal, weakness
from .journal import Journal, range_job
from .lookout import Lookout, first_look
from .point import Rounds, is_too_small
from .ranges import Pieces, with_level
from .registry import strategies_for
from .scheduler import Progress, run_plan
from .strategy import Improvement, Job, PieceJob

_NO_BOUND = (
    "--count found no bound: the best proof within the budget gives none. Try a larger --budget or "
    "another --seed."
)


@dataclass(frozen=True)
class Means:
    """What a search may use, and where its certificate goes."""

    output: Path | None
    budget: float
    seed: int
    jobs: int | None
    scheduler: str | None
    progress: Progress
    checker: Checker = field(default_factory=Checker)


@dataclass
class Delivery:
    attempt: Attempt
    proof: tuple[Document, Theorem] | None = None
    remarks: list[str] = field(default_factory=list)
    integrable: tuple[Document, Theorem] | None = None
    """A complete set of integrals, which has ended the search."""
    integrals: list[str] = field(default_factory=list)
    """Those that were found, and used as if declared."""


@contextmanager
def _with_checker(means: Means) -> Iterator[Means]:
    """It shares links among processes of this machine, and never with a cluster."""
    with helpers(means.jobs) as own:
        yield replace(means, checker=Checker(own.share if own.can_help else None))


def prove_or_integrate(equations: Equations, goal: Goal, means: Means) -> Delivery:
    """As `prove_point`, unless it finds a complete set of integrals. It declares fewer."""
    if equations.is_linear or is_too_small(equations, goal):
        return prove_point(equations, goal, means)
    with _with_checker(means) as means:
        return _prove_or_integrate(equations, goal, means)


def _prove_or_integrate(equations: Equations, goal: Goal, means: Means) -> Delivery:
    deadline, found = time.monotonic() + means.budget, list[str]()
    seen = first_look(equations.description, goal)
    while seen is None or not seen.ends_search:
        if seen is not None:
            found += seen.new
            declared = [*equations.description.get("integrals", []), *seen.new]
            equations = Equations(equations.description | {"integrals": declared})
        rounds = Rounds(Job(equations.description, means.seed, goal))
        lookout = Lookout(rounds, equations.description, goal)
        _run(lookout, replace(means, budget=deadline - time.monotonic()))
        seen = lookout.sighting
        if seen is None or (rounds.outcome().document and not seen.ends_search):
            delivery = _delivered(rounds, equations, goal, means)
            _improve(delivery, equations, goal, means, deadline)
            return replace(delivery, integrals=found)
    return Delivery(Attempt(), integrable=seen.proof)


def prove_point(equations: Equations, goal: Goal, means: Means) -> Delivery:
    if is_too_small(equations, goal):
        return Delivery(Attempt(too_small=True))
    rounds = Rounds(Job(equations.description, means.seed, goal))
    with _with_checker(means) as means:
        _run(rounds, means)
        return _delivered(rounds, equations, goal, means)


def _run(plan: Rounds | Lookout | Improvement, means: Means) -> None:
    with open_executor(means.jobs, means.scheduler, has_deadline=True) as executor:
        run_plan(plan, executor, means.budget, means.progress, means.checker)


def _has_bound(equations: Equations, document: Document) -> bool:
    """On further integrals; for a linear equation, on the dimension of its group."""
    further, dimension = weakness(stored_claim(document))
    return dimension != 0 if equations.is_linear else further < math.inf


def _delivered(rounds: Rounds, equations: Equations, goal: Goal, means: Means) -> Delivery:
    delivery = Delivery(rounds.outcome())
    if (document := delivery.attempt.document) is not None:
        _deliver_point(delivery, document, equations, goal, means)
        if goal.count and delivery.proof and not _has_bound(equations, document):
            delivery.remarks.append(_NO_BOUND)
    return delivery


def _deliver_point(
    delivery: Delivery, document: Document, equations: Equations, goal: Goal, means: Means
) -> None:
    means.progress("verifying the certificate")
    _deliver(delivery, partial(means.checker.verified, document), equations, goal, means)


def _improve(
    delivery: Delivery, equations: Equations, goal: Goal, means: Means, deadline: float
) -> None:
    """The certificate that is already written stays until a stronger one has been verified."""
    if (first := delivery.proof) is None:
        return
    job, left = Job(equations.description, means.seed, goal), deadline - time.monotonic()
    own = (x for x in strategies_for(goal) if x.name == first[1].argument.name)
    for plan in filter(None, (x.improvement(job, first[0], left) for x in own)):
        _run(plan, replace(means, budget=left))
        for document in plan.documents():
            if delivery.proof is first:
                _deliver_point(delivery, document, equations, goal, means)
        delivery.remarks.append(plan.remark(delivery.proof is not first))


def prove_range(
    equations: Equations, whole: Interval, count: int, goal: Goal, means: Means
) -> Delivery:
    if is_too_small(equations, goal):
        return Delivery(Attempt(too_small=True))
    name = str(equations.varying)
    job = with_level(
        PieceJob(equations.description, means.seed, goal, name, whole, whole), equations
    )
    equations = Equations(job.description, name)
    journal = Journal(means.output, range_job(equations, whole, goal))
    journal.take_over()
    plan = Pieces(job, count, journal)
    if plan.pieces:
        means.progress(f"resuming with {len(plan.pieces)} saved pieces")
    with open_executor(means.jobs, means.scheduler, has_deadline=True) as executor:
        is_finished = run_plan(plan, executor, means.budget, means.progress)
    assemble = partial(range_document, equations, whole, goal=goal)
    return deliver_range(equations, plan, journal, is_finished, assemble, goal, means)


def deliver_range(
    equations: Equations,
    plan: Pieces,
    journal: Journal,
    is_finished: bool,
    assemble: Callable[[list[Any]], Document],
    goal: Goal,
    means: Means,
) -> Delivery:
    """`assemble` makes a certificate of the pieces that hold."""
    name = str(equations.varying)
    tasks: list[PieceTask] = [(equations.description, name, piece) for piece in plan.pieces]
    held, delivery = _those_that_hold(tasks, means), Delivery(plan.attempt)

    def assembled() -> tuple[Document, Theorem]:
        document = assemble([piece for _, _, piece in held])
        return verified(document, partial(_unless_checked, held))

    if held:
        _deliver(delivery, assembled, equations, goal, means)
    dropped = len(tasks) - len(held)
    if dropped or (is_finished and delivery.proof):
        journal.remove()
    if dropped:
        for _, _, piece in held:
            journal.append(piece)
        delivery.remarks.append(f"Dropped {dropped} of the pieces: they failed verification.")
    if held and (dropped or not is_finished):
        unfinished = "The search is unfinished: run the same command again to go on from here."
        delivery.remarks.append(unfinished)
    return delivery


def _deliver(
    delivery: Delivery,
    check: Callable[[], tuple[Document, Theorem]],
    asked: Equations,
    goal: Goal,
    means: Means,
) -> None:
    try:
        document, theorem = check()
        is_answer = goal.admits(theorem.claim) and _is_about(theorem, asked, goal)
        require(is_answer, "system", "a worker returned a proof of another claim")
    except (Rejected, InputError) as error:
        delivery.attempt.rejection = str(error)
    else:
        if means.output:
            write_document(document, means.output)
        delivery.proof = document, theorem


def _is_about(theorem: Theorem, asked: Equations, goal: Goal) -> bool:
    """A search may choose a level that was left open, if its answer is not about that alone."""
    system = dict(theorem.equations.description)
    main = theorem.claim.conclusions[0]
    if "energy" not in asked.description and (goal.may_choose_level or not main.is_about_one_level):
        system.pop("energy", None)
    return system == asked.description and theorem.equations.varying == asked.varying


def _those_that_hold(tasks: list[PieceTask], means: Means) -> list[PieceTask]:
    held = []
    with open_executor(means.jobs) as executor:
        verdicts = zip(tasks, executor.map(check_piece, tasks), strict=True)
        for count, (task, verdict) in enumerate(verdicts, 1):
            if verdict == PIECE_HOLDS:
                held.append(task)
            means.progress(f"verified {count} of {len(tasks)} pieces")
    return held


def _unless_checked(
    held: list[PieceTask], check: Callable[[PieceTask], PieceVerdict], tasks: Sequence[PieceTask]
) -> list[PieceVerdict]:
    """A piece that this run has just verified, word for word, need not be verified twice."""
    return [PIECE_HOLDS if task in held else check(task) for task in tasks]
