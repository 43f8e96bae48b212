"""Hands the tasks of a plan to workers, within a budget. Rounds and pieces are such tasks."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from ..executors import Executor
from .checker import Checker
from .progress import last_report, notice_board, run_task
from .submission import POLL_SECONDS, Desk, open_desk

Progress = Callable[[str], None]
Task = TypeVar("Task", bound=Callable[[], Any])

_QUIET_SECONDS = 3
"""A task that takes longer says what it is doing."""
_OVERTIME_POLL = 0.2


class Plan(Protocol[Task]):
    def next_task(self) -> Task | None:
        """Something that pickles, and that a worker calls. None if there is none for now."""

    def settle(self, task: Task, outcome: Any) -> None:
        """Takes what a task has returned."""

    def is_finished(self) -> bool:
        """Whether the tasks that still run are of no more use."""

    def status(self, doing: str) -> str:
        """A line of progress. `doing` is the word of the oldest task, if all have been quiet."""


class _Running(NamedTuple):
    task: Any
    notes: Path | None


def run_plan(
    plan: Plan[Any],
    executor: Executor,
    budget: float,
    progress: Progress,
    checker: Checker | None = None,
) -> bool:
    """Returns False if the budget ended first. It then still waits for the checks under way.
    The `checker` verifies the drafts that tasks submit."""
    deadline, numbers = time.monotonic() + budget, itertools.count()
    running: dict[Future[Any], _Running] = {}
    progress("searching")

    def announce(notes: Path) -> None:
        progress(plan.status(last_report(notes)[1]))

    with notice_board() as board, open_desk(checker, board) as desk:
        while not plan.is_finished():
            while (left := deadline - time.monotonic()) > 0 and len(running) < executor.workers():
                if (task := plan.next_task()) is None:
                    break
                notes = board and board / str(next(numbers))
                running[executor.submit(run_task, (task, notes, left))] = _Running(task, notes)
            if not any(left > 0 or _is_awaited(*pair) for pair in running.items()):
                return False
            patience = min(left, _QUIET_SECONDS) if left > 0 else _OVERTIME_POLL
            done = _done(running, patience, desk, announce)
            for future in [future for future in running if future in done]:
                task, outcome = running.pop(future).task, future.result()
                if outcome is not None:
                    plan.settle(task, outcome)
            doing = "" if done else last_report(next(iter(running.values())).notes)[1]
            progress(plan.status(doing))
    return True


def _done(
    running: dict[Future[Any], _Running],
    patience: float,
    desk: Desk | None,
    announce: Callable[[Path], None],
) -> set[Future[Any]]:
    if desk is None:
        return wait(running, patience, FIRST_COMPLETED).done
    for _ in range(math.ceil(patience / POLL_SECONDS)):
        if done := wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
            return done
        desk.serve([entry.notes for entry in running.values() if entry.notes], announce)
    return set()


def _is_awaited(future: Future[Any], entry: _Running) -> bool:
    """A task on a cluster cannot say what it does, but it stops by itself unless it is checking."""
    return future.done() or not last_report(entry.notes)[0]
