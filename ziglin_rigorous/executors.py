"""Where tasks run: in this process, in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from .errors import InputError, printable, quoted

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_CONNECT_SECONDS = 3
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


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
                yield pending.pop(0).result()
        for future in pending:
            yield future.result()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def open_executor(
    jobs: int | None = None, scheduler: str | None = None, has_deadline: bool = False
) -> Iterator[Executor]:
    """Leaving the context, also by Ctrl-C, ends all of its tasks.

    One job runs in this process, unless a deadline may have to cut a task short.
    """
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError("jobs: expected a number from 1 to 1024")
    count = jobs or core_count()
    if scheduler is not None:
        with _cluster(scheduler) as executor:
            yield executor
    elif (count == 1 and not has_deadline) or multiprocessing.current_process().daemon:
        yield Executor(_run_now, lambda: 1)
    else:
        from loky import ProcessPoolExecutor

        pool = ProcessPoolExecutor(
            count, initializer=_prepare_worker, initargs=(os.getpid(),), env=_ONE_THREAD
        )
        try:
            yield Executor(pool.submit, lambda: count)
        finally:
            pool.shutdown(kill_workers=True)


def _run_now(function: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
    future: Future[Outcome] = Future()
    future.set_result(function(task))
    return future


def _prepare_worker(parent: int) -> None:
    """Leaves Ctrl-C to the parent, and ends the worker if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install the extra [cluster]") from None
    if not address.strip():
        raise InputError("the scheduler's address is empty")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        reason = printable(str(error))
        raise InputError(f"cannot reach the scheduler at {quoted(address)}: {reason}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=5 * _CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {quoted(address)} has no workers") from None
        pool = client.get_executor(pure=False)
        try:
            yield Executor(pool.submit, lambda: max(1, sum(client.nthreads().values())))
        finally:
            pool.shutdown(wait=False)
