"""Redoes a proof from the certificate alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..enclosure.field import ParameterInterval
from ..errors import InputError, NoEnclosure, Rejected, quoted, require
from ..proof.cover import Interval, gaps, union
from ..proof.monodromy.theorem import establish
from ..proof.monodromy.witness import accuracy_of
from ..proof.statement import statement
from ..system.context import precision
from ..system.description import Description, describe
from ..system.equations import Equations
from .document import Document, check_schema
from .results import Enclosures, check_stored_results, enclosures_of

PieceTask = tuple[Description, str, Mapping[str, Any]]
PieceMap = Callable[[Callable[[PieceTask], str], Sequence[PieceTask]], Iterable[str]]
"""Like the built-in `map`. Whatever runs it is trusted, as it does the verifier's work."""

PIECE_HOLDS = "holds"


@dataclass(frozen=True)
class Theorem:
    """A proof at one parameter value has `enclosures`; one on a range has `covered` and `gaps`."""

    statement: str
    enclosures: Enclosures | None = None
    covered: Sequence[Interval] = ()
    gaps: Sequence[Interval] = ()


def verify_document(document: Document, map_pieces: PieceMap = map) -> Theorem:
    """Returns only if the stored statement is true. Raises Rejected, naming the hypothesis."""
    check_schema(document)
    if "range" in document:
        theorem = _verify_range(document, map_pieces)
    else:
        theorem = prove_point(_equations(document["system"], None), document["witness"])
    check_agreement(document, theorem)
    return theorem


def check_agreement(document: Document, theorem: Theorem) -> None:
    if theorem.enclosures is not None:
        try:
            with precision(accuracy_of(document["witness"]).working_bits):
                check_stored_results(document["results"], theorem.enclosures)
        except NoEnclosure as error:
            raise Rejected("stored results", str(error)) from None
    require(
        document["statement"] == theorem.statement,
        "statement",
        "the stored statement is not the one that this witness proves",
    )


def prove_point(equations: Equations, witness: Mapping[str, Any]) -> Theorem:
    found = establish(equations, witness)
    with precision(accuracy_of(witness).working_bits):
        try:
            return Theorem(statement(equations, [witness]), enclosures_of(equations, found))
        except NoEnclosure as error:
            raise Rejected("stored results", str(error)) from None


def _equations(table: Mapping[str, Any], varying: str | None) -> Equations:
    try:
        description = describe(table)
        if varying is not None and varying not in description.get("parameters", {}):
            raise InputError(f"{quoted(varying)} is not a parameter")
        return Equations(description, varying)
    except InputError as error:
        raise Rejected("system", str(error)) from None


def interval_of(ends: Sequence[str]) -> Interval:
    return Fraction(ends[0]), Fraction(ends[1])


def check_piece(task: PieceTask) -> str:
    """PIECE_HOLDS, or the failed hypothesis and the reason, a line each."""
    system, varying, piece = task
    interval = ParameterInterval(*interval_of(piece["interval"]), piece["terms"])
    try:
        establish(_equations(system, varying), piece["witness"], interval)
    except Rejected as error:
        return f"{error.hypothesis}\n{error.reason}"
    return PIECE_HOLDS


def _verify_range(document: Document, map_pieces: PieceMap) -> Theorem:
    claim = document["range"]
    equations = _equations(document["system"], claim["parameter"])
    whole, pieces = interval_of(claim["interval"]), claim["pieces"]
    intervals = [interval_of(piece["interval"]) for piece in pieces]
    require(
        all(whole[0] <= low < high <= whole[1] for low, high in intervals),
        "cover",
        "a piece is empty or lies outside the range",
    )
    covered, left_out = union(intervals), gaps(whole, intervals)
    for key, own in (("covered", covered), ("gaps", left_out)):
        stored = [interval_of(ends) for ends in claim[key]]
        require(stored == own, "cover", f"'{key}' is not what the pieces give")
    tasks = [(document["system"], claim["parameter"], piece) for piece in pieces]
    for (low, high), outcome in zip(intervals, map_pieces(check_piece, tasks), strict=True):
        if outcome != PIECE_HOLDS:
            hypothesis, _, reason = outcome.partition("\n")
            raise Rejected(hypothesis, f"on the piece [{low}, {high}], {reason}")
    text = statement(equations, [piece["witness"] for piece in pieces], covered)
    return Theorem(text, covered=covered, gaps=left_out)
