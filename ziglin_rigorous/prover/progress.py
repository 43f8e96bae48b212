"""What a task tells the process that waits for it, and when it stops.

A task writes its last message to a small file, and whoever waits for the task reads it. That needs
nothing from the executor. On a cluster the folder does not exist, and the messages are dropped.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from ..executors.stopping import Stopped, run_until

Outcome = TypeVar("Outcome")

_SEARCHING, _CHECKING = "searching", "checking"


@dataclass
class _Task:
    path: Path | None
    deadline: float
    is_checking: bool = False
    has_proof: bool = False

    @property
    def must_finish(self) -> bool:
        return self.is_checking or self.has_proof


_current: ContextVar[_Task | None] = ContextVar("task", default=None)


def run_task(task: tuple[Callable[[], Outcome], Path | None, float]) -> Outcome | None:
    """None if the seconds run out while it searches. A check that has begun is finished."""
    work, path, seconds = task
    state = _Task(path, time.monotonic() + seconds)
    token = _current.set(state)
    try:
        report("preparing")
        return run_until(lambda: time.monotonic() > state.deadline and not state.must_finish, work)
    except Stopped:
        return None
    finally:
        _current.reset(token)


def own_notes() -> Path | None:
    task = _current.get()
    return task.path if task else None


def is_late() -> bool:
    task = _current.get()
    return task is not None and time.monotonic() > task.deadline


def report(message: str) -> None:
    if (task := _current.get()) and task.path:
        with suppress(OSError):
            phase = _CHECKING if task.must_finish else _SEARCHING
            task.path.write_text(f"{phase}\n{message}", encoding="utf-8")


@contextmanager
def finishing(message: str) -> Iterator[None]:
    """The check of one witness, which raises if it fails. The end of the budget does not cut it
    short, nor lose its proof; but no new check begins after that end."""
    task = _current.get() or _Task(None, 0)
    if is_late() and not task.has_proof:
        raise Stopped
    task.is_checking = True
    report(message)
    try:
        yield
        task.has_proof = True
    finally:
        task.is_checking = False
        report(message)


@contextmanager
def notice_board() -> Iterator[Path | None]:
    """A folder for the messages, or None if the machine has no room for one."""
    try:
        folder = TemporaryDirectory(prefix="ziglin-", ignore_cleanup_errors=True)
    except OSError:
        yield None
        return
    with folder as name:
        yield Path(name)


def last_report(path: Path | None) -> tuple[bool, str]:
    """Whether the task is known to be searching, and so not worth waiting for; and its message."""
    with suppress(OSError, ValueError):
        phase, _, message = (path.read_text(encoding="utf-8") if path else "").partition("\n")
        return phase == _SEARCHING, message
    return False, ""
