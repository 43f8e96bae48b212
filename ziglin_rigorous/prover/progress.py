"""Progress from inside a task, which may run in another process.

A task writes its last message to a small file, and whoever waits for the task reads it. That needs
nothing from the executor. On a cluster the folder does not exist, and the messages are dropped.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from tempfile import TemporaryDirectory

_target: ContextVar[Path | None] = ContextVar("target", default=None)


def report(message: str) -> None:
    if path := _target.get():
        with suppress(OSError):
            path.write_text(message, encoding="utf-8")


@contextmanager
def reporting_to(path: Path | None) -> Iterator[None]:
    token = _target.set(path)
    try:
        yield
    finally:
        _target.reset(token)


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


def last_report(path: Path | None) -> str:
    with suppress(OSError, ValueError):
        return path.read_text(encoding="utf-8") if path else ""
    return ""
