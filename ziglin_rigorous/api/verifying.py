"""`verify`."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..certificate.document import Document, parse_document, read_document
from ..certificate.verifier import verify_document
from ..errors import InputError, Rejected
from ..executors import open_executor
from .result import Result
from .system import naming

_CLUSTER_TRUSTED = (
    "The cluster's workers checked the pieces, and this verdict trusts them.\n"
    "Verify without a scheduler to depend on this machine alone."
)


def verify(
    certificate: str | os.PathLike[str] | Mapping[str, Any],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Redoes the proof in a certificate, given as a file or as its parsed JSON.

    The verdict is "proved" or "rejected"; InputError is raised for what is no certificate at all.
    The pieces of a range are shared among `jobs` processes, or the workers of a Dask `scheduler`,
    which are then trusted.
    """
    document = _document(certificate)
    try:
        if "range" not in document:
            return Result.of_theorem(document, verify_document(document))
        with open_executor(jobs, scheduler) as executor:
            result = Result.of_theorem(document, verify_document(document, executor.map))
        return result if scheduler is None else replace(result, reason=_CLUSTER_TRUSTED)
    except Rejected as error:
        return Result.of_rejection(error)


def _document(certificate: str | os.PathLike[str] | Mapping[str, Any]) -> Document:
    if isinstance(certificate, Mapping):
        try:
            text = json.dumps(dict(certificate))
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"not a JSON document: {error}") from None
        return parse_document(text)
    with naming(certificate):
        return read_document(Path(certificate))
