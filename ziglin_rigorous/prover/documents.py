"""Assembles certificates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..certificate.document import FORMAT, VERSION, Document
from ..certificate.results import results_to_store
from ..certificate.verifier import check_agreement, interval_of, prove_point
from ..proof.cover import Interval, gaps, union
from ..proof.monodromy.witness import accuracy_of
from ..proof.statement import statement
from ..system.context import precision
from ..system.equations import Equations


def _heading(equations: Equations, text: str) -> Document:
    return {
        "format": FORMAT,
        "version": VERSION,
        "statement": text,
        "system": equations.description,
    }


def point_document(equations: Equations, witness: Mapping[str, Any]) -> Document:
    """Raises Rejected if the witness proves nothing."""
    theorem = prove_point(equations, witness)
    assert theorem.enclosures is not None
    with precision(accuracy_of(witness).working_bits):
        results = results_to_store(theorem.enclosures)
    document = _heading(equations, theorem.statement) | {"witness": witness, "results": results}
    check_agreement(document, theorem)
    return document


def interval_text(interval: Interval) -> list[str]:
    return [str(end) for end in interval]


def range_document(
    equations: Equations, whole: Interval, pieces: Sequence[Mapping[str, Any]]
) -> Document:
    pieces = sorted(pieces, key=lambda piece: interval_of(piece["interval"]))
    intervals = [interval_of(piece["interval"]) for piece in pieces]
    covered = union(intervals)
    claim = {
        "parameter": equations.varying,
        "interval": interval_text(whole),
        "covered": [interval_text(part) for part in covered],
        "gaps": [interval_text(gap) for gap in gaps(whole, intervals)],
        "pieces": pieces,
    }
    text = statement(equations, [piece["witness"] for piece in pieces], covered)
    return _heading(equations, text) | {"range": claim}
