"""What the prover and the verifier see of their workers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import InputError
from .stopping import POLL_SECONDS

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Executor:
    submit: Callable[..., Future[Any]]
    workers: Callable[[], int]
    """How many tasks can run at once; a cluster may grow or shrink."""

    def map(self, function: Callable[[Task], Outcome], tasks: Sequence[Task]) -> Iterator[Outcome]:
        """Results in order, with a bounded number of tasks sent ahead."""
        pending: list[Future[Outcome]] = []
        for task in tasks:
            pending.append(self.submit(function, task))
            if len(pending) > 4 * (self.workers() - 1):
                yield _result(pending.pop(0))
        yield from map(_result, pending)

    def share(
        self, _: object, elsewhere: Callable[[Task], Outcome], tasks: Sequence[Task]
    ) -> Iterator[Outcome]:
        """As `Helpers.share`, but the workers do it all."""
        try:
            yield from self.map(elsewhere, tasks)
        except InputError as error:  # A fault of the cluster must not pass for one of the proof.
            raise BrokenExecutor(str(error)) from None


def _result(future: Future[Outcome]) -> Outcome:
    """Waits in short spells, as a time limit cannot reach a thread that sleeps."""
    while not future.done():
        wait([future], POLL_SECONDS)
    return future.result()


def _run_now(function: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
    future: Future[Outcome] = Future()
    future.set_result(function(task))
    return future


IN_THIS_PROCESS = Executor(_run_now, lambda: 1)
