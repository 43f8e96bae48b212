"""The search for a proof at one parameter value."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path

from ..executors import Executor
from ..system.description import Description
from ..system.equations import Equations
from .attempts import Attempt
from .goal import NO_WISHES, Goal
from .progress import last_report, notice_board, reporting_to

Progress = Callable[[str], None]

_QUIET_SECONDS = 3
"""A round that takes longer says what it is doing."""


def _round(task: tuple[Description, int, int, Goal, Path | None]) -> Attempt:
    # Imported here, so that only the workers pay for loading Numba.
    from .rounds import run_round

    with reporting_to(task[-1]):
        return run_round(*task[:-1])


def is_too_small(equations: Equations) -> bool:
    return len(equations.variables) < 3


def search(
    equations: Equations,
    executor: Executor,
    seed: int,
    budget: float,
    progress: Progress,
    goal: Goal = NO_WISHES,
) -> Attempt:
    """Takes the rounds in order and stops at the first proof, so the workers' number and speed
    decide only how far it gets within the budget."""
    if is_too_small(equations):
        return Attempt(too_small=True)
    progress("searching")
    total, deadline = Attempt(), time.monotonic() + budget
    ahead: list[Future[Attempt]] = []
    with notice_board() as board:

        def notes(number: int) -> Path | None:
            return board and board / str(number)

        while (left := deadline - time.monotonic()) > 0:
            running = [future for future in ahead if not future.done()]
            if ahead and ahead[0] not in running:
                attempt = ahead.pop(0).result()
                total.add(attempt)
                progress(f"round {total.rounds}: {total.summary()}")
                if goal.is_met_by(total.document) or attempt.had_nothing_to_try:
                    return total
            elif len(running) < executor.workers() and not _has_proof(ahead, goal):
                number = total.rounds + len(ahead)
                task = (equations.description, seed, number, goal, notes(number))
                ahead.append(executor.submit(_round, task))
            elif not wait(running, min(left, _QUIET_SECONDS), FIRST_COMPLETED).done:
                doing = last_report(notes(total.rounds)) or "preparing"
                progress(f"round {total.rounds + 1}: {doing}")
    # The budget is spent, but finished rounds still count.
    for future in ahead:
        if future.done() and not goal.is_met_by(total.document):
            total.add(future.result())
    return total


def _has_proof(futures: list[Future[Attempt]], goal: Goal) -> bool:
    return any(future.done() and goal.is_met_by(future.result().document) for future in futures)
