"""Where tasks run: in this process, in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
from contextlib import AbstractContextManager, nullcontext

from .cores import core_count, job_count
from .executor import IN_THIS_PROCESS, Executor
from .local import local_processes

__all__ = ["Executor", "core_count", "open_executor"]


def open_executor(
    jobs: int | None = None,
    scheduler: str | None = None,
    has_deadline: bool = False,
    may_fork: bool = False,
) -> AbstractContextManager[Executor]:
    """Leaving the context, also by Ctrl-C, ends all of its tasks.

    One job runs in this process, unless a deadline may have to cut a task short. `may_fork` starts
    the workers at almost no cost where that is safe; it suits tasks that need little memory.
    """
    count = job_count(jobs)
    if scheduler is not None:
        from .cluster import cluster

        return cluster(scheduler)
    if (count == 1 and not has_deadline) or multiprocessing.current_process().daemon:
        return nullcontext(IN_THIS_PROCESS)
    return local_processes(count, may_fork)
