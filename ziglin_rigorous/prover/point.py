"""The search for a proof at one parameter value."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from ..executors import Executor
from ..system.description import Description
from ..system.equations import Equations
from .attempts import Attempt
from .goal import NO_WISHES, Goal

Progress = Callable[[str], None]


def _round(task: tuple[Description, int, int, Goal]) -> Attempt:
    # Imported here, so that only the workers pay for loading Numba.
    from .loops.round_task import run_round

    return run_round(*task)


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
    total, deadline = Attempt(), time.monotonic() + budget
    if is_too_small(equations):
        total.counts["too small"] = 1
        return total
    progress("searching")
    ahead: list[Future[Attempt]] = []
    while (left := deadline - time.monotonic()) > 0:
        running = [future for future in ahead if not future.done()]
        if ahead and ahead[0] not in running:
            attempt = ahead.pop(0).result()
            total.add(attempt)
            progress(f"round {total.rounds}: {total.summary()}")
            if goal.is_met_by(total.document) or not attempt.stages:
                break
        elif len(running) < executor.workers() and not _has_proof(ahead, goal):
            task = (equations.description, seed, total.rounds + len(ahead), goal)
            ahead.append(executor.submit(_round, task))
        else:
            wait(running, min(left, 60), FIRST_COMPLETED)
    else:
        # The budget is spent, but finished rounds still count.
        for future in ahead:
            if future.done() and not goal.is_met_by(total.document):
                total.add(future.result())
    return total


def _has_proof(futures: list[Future[Attempt]], goal: Goal) -> bool:
    return any(future.done() and goal.is_met_by(future.result().document) for future in futures)
