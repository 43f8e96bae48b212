"""A task submits a draft to the process that waits for it, and goes on with the verdict.

That process must verify the certificate anyway, as it trusts no worker. So the worker need not
check it first. Both use files beside the task's notes. Where they share no folder, as on a cluster,
the task checks its draft itself, and the certificate is verified again on delivery.
"""

from __future__ import annotations

import json
import os
import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

from ..certificate.document import Document
from ..errors import InputError, Rejected
from .checker import Checker
from .progress import own_notes

POLL_SECONDS = 0.02
_FOLDER = "drafts"

_own_checker: ContextVar[Checker | None] = ContextVar("checker", default=None)
"""For a task that runs in the waiting process itself."""


class Accepted(NamedTuple):
    document: Document
    evidence: Any


def accepted(draft: Document, wants_evidence: bool = False) -> Accepted:
    """Raises what the verifier raises. Evidence that is wanted must pickle."""
    checker = _own_checker.get()
    verdict = None if checker else _asked(draft, wants_evidence)
    verdict = verdict or _verdict(checker or Checker(), draft, wants_evidence)
    if isinstance(verdict, Exception):
        raise verdict
    return verdict


def _verdict(checker: Checker, draft: Document, wants_evidence: bool) -> Accepted | Exception:
    try:
        document, theorem = checker.completed(draft)
    except InputError as error:
        return Rejected("format", str(error))
    except (Rejected, ArithmeticError, ValueError, IndexError) as error:
        return error
    return Accepted(json.loads(json.dumps(document)), theorem.evidence if wants_evidence else None)


def _files(notes: Path) -> tuple[Path, Path]:
    """The request, which is removed once it has been dealt with; and the reply."""
    return notes.parent / _FOLDER / notes.name, notes.parent / _FOLDER / f"{notes.name}.reply"


def _asked(draft: Document, wants_evidence: bool) -> Accepted | Exception | None:
    if (notes := own_notes()) is None:
        return None
    request, reply = _files(notes)
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        # Under the reply's name first, so that no half of it is read, and no old reply stays.
        reply.write_text(json.dumps([draft, wants_evidence]), encoding="ascii")
        os.replace(reply, request)
        while request.exists():
            time.sleep(POLL_SECONDS)
        verdict: Accepted | Exception = pickle.loads(reply.read_bytes())
        return verdict
    return None


class Desk:
    """The side of the waiting process. It reads only JSON from a task."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._ahead: list[Path] = []
        self._opened = time.monotonic()
        self._due: dict[Path, float] = {}

    def serve(self, running: Sequence[Path], announce: Callable[[Path], None]) -> None:
        """Answers the oldest task that waits. `running` has the notes of each, the oldest first.
        A draft that is accepted will probably end the search, so later tasks then wait until its
        task and all earlier ones have returned."""
        ahead = [notes for notes in running if notes in self._ahead]
        for notes in ahead or running:
            request, reply = _files(notes)
            if not request.exists() or (notes != running[0] and self._gives_way(notes)):
                continue
            announce(notes)
            with suppress(OSError, ValueError, TypeError, RecursionError):
                draft, wants_evidence = json.loads(request.read_bytes())
                verdict = _verdict(self._checker, draft, wants_evidence)
                if isinstance(verdict, Accepted):
                    self._ahead = list(running[: running.index(notes) + 1])
                reply.write_bytes(pickle.dumps(verdict))
            request.unlink(missing_ok=True)
            return

    def _gives_way(self, notes: Path) -> bool:
        """An earlier task's proof would be the one delivered, and this check wasted. So earlier
        tasks get as long again as the search has taken."""
        now = time.monotonic()
        return now < self._due.setdefault(notes, 2 * now - self._opened)


@contextmanager
def open_desk(checker: Checker | None, board: Path | None) -> Iterator[Desk | None]:
    token = _own_checker.set(checker)
    try:
        if checker and board:
            with suppress(OSError):
                (board / _FOLDER).mkdir()
        yield Desk(checker) if checker else None
    finally:
        _own_checker.reset(token)
