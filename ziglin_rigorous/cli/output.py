"""What a command hands back, and progress on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

DONE, NO_RESULT, BAD_INPUT = 0, 1, 2
_LOG_SECONDS = 5


class Output(NamedTuple):
    text: str
    table: dict[str, Any]
    status: int = DONE


@contextmanager
def progress_display() -> Iterator[Callable[[str], None]]:
    """A live line on a terminal; otherwise a line every few seconds and at each new phase."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = (
            SpinnerColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
        )
        with Progress(*columns, console=Console(stderr=True), transient=True) as display:
            task = display.add_task("starting")
            yield lambda message: display.update(task, description=message)
        return
    started = time.monotonic()
    last_time, last_phase = started, ""

    def log(message: str) -> None:
        nonlocal last_time, last_phase
        now, phase = time.monotonic(), "".join(filter(str.isalpha, message))
        if phase != last_phase or now - last_time > _LOG_SECONDS:
            last_time, last_phase = now, phase
            print(f"[{now - started:5.1f} s] {message}", file=sys.stderr, flush=True)

    yield log
