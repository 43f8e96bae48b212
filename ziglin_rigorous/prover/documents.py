"""Assembles certificates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..certificate.claims import claim_entries
from ..certificate.classification import classified, integrable_value
from ..certificate.document import FORMAT, VERSION, Document
from ..certificate.pieces import Cover, interval_of, read_piece
from ..certificate.results import check_stored_results, results_to_store
from ..certificate.verifier import check_setting
from ..enclosure.field import ParameterInterval
from ..proof.conclusions.classification import Classification
from ..proof.shared.argument import Argument
from ..proof.shared.conclusion import Claim
from ..proof.shared.cover import Interval
from ..system.equations import Equations
from .goal import Goal
from .submission import accepted


def _heading(
    equations: Equations, name: str, claim: Claim, goal: Goal, covered: Sequence[Interval] = ()
) -> Document:
    check_setting(equations, claim)
    entries = claim_entries(name, goal.ordered(claim) if goal.admits(claim) else claim, covered)
    return {"format": FORMAT, "version": VERSION, **entries, "system": equations.description}


def point_document(
    equations: Equations, argument: Argument[Any, Any], witness: Any, evidence: Any, goal: Goal
) -> Document:
    """For a witness whose check gave this evidence; with None, a draft without stored results.
    Raises Rejected if it cannot be stored."""
    document = _heading(equations, argument.name, argument.claim(equations, witness), goal)
    document["witness"] = argument.table(witness)
    if (results := argument.results(evidence)) is not None:
        document["results"] = results_to_store(results)
        check_stored_results(document["results"], results)
    return document


def accepted_document(
    equations: Equations, argument: Argument[Any, Any], witness: Any, goal: Goal
) -> Document:
    """For a witness that nothing has checked. Raises Rejected unless the verifier accepts it."""
    return accepted(point_document(equations, argument, witness, None, goal)).document


def piece_table(
    argument: Argument[Any, Any], witness: Any, domain: ParameterInterval
) -> dict[str, Any]:
    interval = interval_text((domain.low, domain.high))
    return {"interval": interval, "terms": domain.terms, "witness": argument.table(witness)}


def interval_text(interval: Interval) -> list[str]:
    return [str(end) for end in interval]


def range_document(
    equations: Equations, whole: Interval, pieces: Sequence[Mapping[str, Any]], goal: Goal
) -> Document:
    cover, table = _cover_of(equations, whole, pieces)
    name, claim = cover.pieces[0].argument.name, cover.claim(equations)
    return _heading(equations, name, claim, goal, cover.covered) | {"range": table}


def classification_document(
    equations: Equations,
    whole: Interval,
    pieces: Sequence[Mapping[str, Any]],
    values: Sequence[Mapping[str, Any]],
) -> Document:
    """Raises Rejected for a value that is not shown to be integrable."""
    cover, table = _cover_of(equations, whole, pieces)
    pairs = sorted(((integrable_value(equations, x), x) for x in values), key=lambda x: x[0].bounds)
    claim = classified(equations, cover, [value for value, _ in pairs])
    table["integrable"] = [{key: x[key] for key in ("value", "witness")} for _, x in pairs]
    return _heading(equations, Classification.kind, claim, Goal(), cover.covered) | {"range": table}


def _cover_of(
    equations: Equations, whole: Interval, pieces: Sequence[Mapping[str, Any]]
) -> tuple[Cover, dict[str, Any]]:
    pieces = sorted(pieces, key=lambda piece: interval_of(piece["interval"]))
    cover = Cover(whole, list(map(read_piece, pieces)))
    return cover, {
        "parameter": equations.varying,
        "interval": interval_text(whole),
        "covered": list(map(interval_text, cover.covered)),
        "gaps": list(map(interval_text, cover.gaps)),
        "pieces": pieces,
    }
