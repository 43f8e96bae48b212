"""Shares a list of tasks between this process and others, which start only if the list is long."""

from __future__ import annotations

import math
import multiprocessing
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager
from functools import partial

from .cores import job_count
from .executor import Executor, Outcome, Task
from .local import local_processes
from .stopping import POLL_SECONDS

LEAST_SECONDS = 1.0
"""Of the work that is left, for each further process. One takes about half of that to start."""
_LONG_SECONDS = 0.5
"""Helpers do not wait for the end of a task that takes longer."""


@contextmanager
def helpers(jobs: int | None) -> Iterator[Helpers]:
    """Leaving the context ends the processes."""
    most = job_count(jobs) - 1
    with ExitStack() as stack:
        yield Helpers(0 if multiprocessing.current_process().daemon else most, stack)


class Helpers:
    """This process works too, and takes over from a helper that is slow to start or lost. So
    no task depends on a helper."""

    def __init__(self, most: int, stack: ExitStack) -> None:
        self._most, self._stack = most, stack
        self._executor: Executor | None = None
        self._is_ready = False

    @property
    def can_help(self) -> bool:
        return self._most > 0

    def share(
        self,
        here: Callable[[Task], Outcome],
        elsewhere: Callable[[Task], Outcome],
        tasks: Sequence[Task],
    ) -> Iterator[Outcome]:
        """The outcomes in order. The two functions must give the same."""
        taken: list[Future[Outcome]] = []
        away: list[int] = []
        seconds: list[float] = []

        def send(pace: float) -> None:
            away[:] = [k for k in away if not self._has_delivered(taken[k])]
            self._start(pace * (len(tasks) - len(taken)))
            while len(taken) < len(tasks) and len(away) < 2 * self._count():
                away.append(len(taken))
                taken.append(self._submit(elsewhere, tasks[len(taken)]))

        def work(index: int) -> None:
            began = time.monotonic()
            taken[index : index + 1] = [Future()]
            with _meanwhile(_LONG_SECONDS, partial(send, LEAST_SECONDS)):
                outcome = here(tasks[index])
            taken[index].set_result(outcome)
            seconds.append(time.monotonic() - began)

        for index in range(len(tasks)):
            while True:
                # The first task also prepares for the others, so it does not tell their pace.
                send(sum(seconds[1:]) / max(1, len(seconds) - 1))
                if index < len(taken) and index not in away:
                    break
                if len(taken) < len(tasks) and (self._count() or not away):
                    work(len(taken))
                elif not self._arrives([taken[k] for k in away], max(seconds, default=0)):
                    work(away.pop())
            yield taken[index].result()

    def _arrives(self, futures: Sequence[Future[Outcome]], pace: float) -> bool:
        """Waits for a task that is probably under way, as long as it would take here."""
        deadline = time.monotonic() + pace
        if len(futures) <= self._count() and (self._is_ready or pace > LEAST_SECONDS):
            while time.monotonic() < deadline:
                if wait(futures, POLL_SECONDS, FIRST_COMPLETED).done:
                    return True
        return False

    def _count(self) -> int:
        return self._executor.workers() if self._executor else 0

    def _start(self, seconds_left: float) -> None:
        count = min(self._most, math.floor(seconds_left / LEAST_SECONDS))
        if count and self._executor is None:
            try:
                self._executor = self._stack.enter_context(local_processes(count, may_fork=False))
            except (OSError, NotImplementedError):  # The machine has no semaphores.
                self._give_up()

    def _submit(self, function: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
        try:
            return self._executor.submit(function, task) if self._executor else Future()
        except (OSError, BrokenExecutor):
            self._give_up()
            return Future()

    def _has_delivered(self, future: Future[Outcome]) -> bool:
        if not future.done():
            return False
        if future.exception() is not None:
            self._give_up()
            return False
        self._is_ready = True
        return True

    def _give_up(self) -> None:
        self._most, self._executor = 0, None


@contextmanager
def _meanwhile(delay: float, action: Callable[[], None]) -> Iterator[None]:
    """Runs the action in another thread, if the block lasts so long. It ends with the block."""
    timer = threading.Timer(delay, action)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
