"""What runs on a Dask worker."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import cache
from pathlib import Path
from typing import Any

import flint

from ..errors import InputError, printable
from .stopping import Stopped, run_until


@cache
def installed_version() -> str:
    """Names the very code, as two checkouts may share a version number."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"ziglin-rigorous {digest.hexdigest()[:12]} with python-flint {flint.__version__}"


def require_version(worker: str, theirs: str, ours: str) -> None:
    if theirs != ours:
        raise InputError(
            f"the worker at {printable(worker)} has {printable(theirs)}, but this machine has "
            f"{ours}. Install the same version on each machine, and restart the workers."
        )


def run_task(version: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Dask only marks a running task as cancelled, when its client leaves or is killed."""
    from distributed import get_worker

    worker = get_worker()
    require_version(worker.address, installed_version(), version)  # It may have joined late.
    task = worker.state.tasks[worker.get_current_task()]
    try:
        return run_until(lambda: task.state == "cancelled", lambda: function(*arguments))
    except Stopped:
        raise CancelledError from None
