"""`verify`."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..certificate.document import Document, parse_document, read_document
from ..certificate.pieces import PieceMap
from ..certificate.verifier import has_links, verify_document
from ..errors import InputError, Rejected
from ..executors import core_count, open_executor
from ..executors.helpers import helpers
from ..executors.stopping import Budget, run_within
from ..proof.shared.sharing import Share
from ..system import limits
from ..system.description import FORMS
from ..system.text.source import read_text
from .result import Result
from .system import System, example_names, naming

VERIFY_BUDGET = 3600
_IS_A_SYSTEM = "this is a system, not a certificate. `ziglin prove` makes a certificate from it."
_KEY_OF_A_SYSTEM = re.compile(rf"^[ \t]*({'|'.join(FORMS)})[ \t]*=", re.MULTILINE)
_CLUSTER_TRUSTED = (
    "The cluster's workers checked the pieces or links, and this verdict trusts them.\n"
    "Verify without a scheduler to depend on this machine alone."
)


def verify(
    certificate: str | os.PathLike[str] | Mapping[str, Any],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    budget: float | None = None,
    second_opinion: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Redoes the proof in a certificate, given as a file or as its parsed JSON.

    The verdict is "proved" or "rejected"; InputError is raised for what is no certificate at all.
    The pieces of a range, and the links of a horseshoe or an orbit, are shared among `jobs`
    processes, or the workers of a Dask `scheduler`, which are then trusted. After `budget` seconds,
    an hour by default, OutOfTime is raised.
    With `second_opinion`, the result is true only if the independent checker agrees.
    """
    seconds, started = checked_budget(budget), time.monotonic()
    document = _document(certificate)
    result = _first_verdict(document, jobs, scheduler, seconds)
    if not second_opinion:
        return result
    if not result:
        return replace(result, second_opinion="undecided")
    from .. import referee  # It loads SymPy, which is slow.

    text, cores = json.dumps(document), jobs or core_count()
    opinion = run_within(
        seconds,
        lambda: referee.second_opinion(text, result.to_json(), cores, progress),
        started,
    )
    return replace(result, second_opinion=opinion.verdict, second_reason=opinion.reason)


def _first_verdict(
    document: Document, jobs: int | None, scheduler: str | None, seconds: float
) -> Result:
    if "range" not in document and not has_links(document):
        jobs, scheduler = 1, None
    try:
        with _sharing(document, jobs, scheduler) as (map_pieces, share):
            theorem = run_within(seconds, lambda: verify_document(document, map_pieces, share))
    except Rejected as error:
        return Result.of_rejection(error)
    result = Result.of_theorem(document, theorem)
    if scheduler is None:
        return result
    return replace(result, reason=f"{result.reason}\n{_CLUSTER_TRUSTED}".strip())


@contextmanager
def _sharing(
    document: Document, jobs: int | None, scheduler: str | None
) -> Iterator[tuple[PieceMap, Share | None]]:
    if scheduler is not None or "range" in document:
        with open_executor(jobs, scheduler, may_fork=True) as executor:
            yield executor.map, executor.share
    else:
        with helpers(jobs) as own:
            yield map, own.share if own.can_help else None


def checked_budget(budget: float | None) -> float:
    return Budget(VERIFY_BUDGET if budget is None else budget).seconds


def _document(certificate: str | os.PathLike[str] | Mapping[str, Any]) -> Document:
    if isinstance(certificate, System):
        raise InputError(_IS_A_SYSTEM)
    if isinstance(certificate, Mapping):
        if "format" not in certificate and FORMS.keys() & certificate.keys():
            raise InputError(_IS_A_SYSTEM)
        try:
            text = json.dumps(dict(certificate))
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"not a JSON document: {error}") from None
        return parse_document(text)
    with naming(certificate):
        try:
            return read_document(Path(certificate))
        except InputError:
            if _names_a_system(Path(certificate)):
                raise InputError(_IS_A_SYSTEM) from None
            raise


def _names_a_system(path: Path) -> bool:
    if not os.path.isfile(path):  # A pipe cannot be read a second time.
        return not os.path.exists(path) and str(path) in example_names()
    try:
        return bool(_KEY_OF_A_SYSTEM.search(read_text(path, limits.SYSTEM_FILE_BYTES)))
    except InputError:
        return False
