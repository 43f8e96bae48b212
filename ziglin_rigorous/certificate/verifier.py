"""Redoes a proof from the certificate alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ..errors import InputError, NotShown, Rejected, failing_at, require
from ..proof.conclusions.classification import Classification
from ..proof.registry import summary_of
from ..proof.shared.argument import Argument
from ..proof.shared.branch import moving_sheets
from ..proof.shared.conclusion import Claim, Conclusion
from ..proof.shared.cover import Interval
from ..proof.shared.periods import objections_to
from ..proof.shared.setting import Setting
from ..proof.shared.sharing import Share
from ..proof.statement import Statement, statement
from ..system.equations import Equations
from .claims import check_implied
from .classification import (
    IntegrableValue,
    check_family,
    check_places,
    classified,
    integrable_value,
)
from .document import VERSION, Document, witnesses_of
from .pieces import (
    PIECE_HOLDS,
    Cover,
    PieceMap,
    check_piece,
    equations_of,
    read_cover,
    read_witness,
)
from .results import check_stored_results
from .schemas import check_schema
from .version1 import acceptance as version1
from .version1.accuracy import with_more_bits
from .version1.scope import check_scope
from .version2 import acceptance as version2

_OF_THE_SETTING = ("argument", *vars(Setting()))


@dataclass(frozen=True)
class Theorem:
    """A proof at one parameter value has `evidence`, and one on a range has a `cover`."""

    equations: Equations
    argument: Argument[Any, Any]
    witnesses: Sequence[Any]
    claim: Claim
    evidence: Any = None
    cover: Cover | None = None
    integrable: Sequence[IntegrableValue] = ()
    """The integrable values of a classification."""
    caveats: Sequence[str] = ()
    released: Mapping[str, Any] | None = None
    """For a file of an earlier version, the entries that its release gave the result."""

    @property
    def covered(self) -> list[Interval]:
        return self.cover.covered if self.cover else []

    @property
    def name(self) -> str:
        """That of its argument. The pieces of a classification may have several."""
        is_mixed = any(isinstance(x, Classification) for x in self.claim.conclusions)
        return Classification.kind if is_mixed else self.argument.name

    @cached_property
    def statement(self) -> Statement:
        return statement(self.equations, self.argument, self.claim, self.covered)

    @property
    def summary(self) -> dict[str, Any]:
        own = {"statement": str(self.statement), **summary_of(self.claim.conclusions)}
        return {**own, **(self.released or {}), **self.claim.setting.summary()}


def has_links(document: Document) -> bool:
    """Whether a `share` is of use. Those of a range stay with their pieces."""
    witness = document.get("witness")
    return "range" not in document and isinstance(witness, dict) and "boxes" in witness


def verify_document(
    document: Document, map_pieces: PieceMap = map, share: Share | None = None
) -> Theorem:
    """Returns only if all that the file claims is true. Raises Rejected, naming the hypothesis."""
    check_schema(document)
    try:
        return _verify(document, map_pieces, share)
    except NotShown:
        if document["version"] == 1:
            with suppress(Rejected):
                return _verify(with_more_bits(document), map_pieces, share)
        raise


def _verify(document: Document, map_pieces: PieceMap, share: Share | None) -> Theorem:
    version = document["version"]
    varying = document.get("range", {}).get("parameter")
    equations = equations_of(document["system"], varying, as_released=version < VERSION)
    if version < VERSION:
        version2.check_scope(equations)
    if version == 1:
        check_scope(equations, witnesses_of(document))
    if "range" in document:
        theorem = _on_range(equations, document, map_pieces)
    else:
        theorem = _at_one_value(equations, document, share)
    if version < VERSION:
        return _as_released(document, theorem)
    check_setting(equations, theorem.claim)
    stored = check_implied(document, theorem.name, theorem.claim, theorem.covered)
    return replace(theorem, claim=stored)


def check_setting(equations: Equations, claim: Claim) -> None:
    """Refuses hypotheses under which a true theorem would mislead."""
    for objection in _objections(equations, claim):
        raise Rejected("period", objection)
    setting = claim.setting
    is_named = bool(setting.real_point or setting.base_state) or equations.varying is not None
    require(is_named or not moving_sheets(equations), "branch", "the witness names none")


def _objections(equations: Equations, claim: Claim) -> list[str]:
    try:
        return list(objections_to(equations, claim.setting))
    except InputError as error:
        return [f"its periods could not be examined: {error}"]


def _at_one_value(equations: Equations, document: Document, share: Share | None) -> Theorem:
    argument, witness = read_witness(document["witness"])
    evidence = argument.establish(equations, witness, None, share)
    if "results" in document:
        check_stored_results(document["results"], argument.results(evidence) or {})
    return Theorem(equations, argument, [witness], argument.claim(equations, witness), evidence)


def _on_range(equations: Equations, document: Document, map_pieces: PieceMap) -> Theorem:
    table = document["range"]
    cover, values = read_cover(table), None
    if "integrable" in table:
        check_family(equations)
        values = [integrable_value(equations, entry) for entry in table["integrable"]]
        check_places(cover, values)
    tasks = [(document["system"], table["parameter"], piece) for piece in table["pieces"]]
    check = (
        check_piece if document["version"] == VERSION else partial(check_piece, as_released=True)
    )
    for piece, verdict in zip(cover.pieces, map_pieces(check, tasks), strict=True):
        if verdict != PIECE_HOLDS:
            with failing_at("on the piece [{}, {}], ".format(*piece.interval)):
                raise verdict if isinstance(verdict, Rejected) else Rejected("cover", "no verdict")
    argument, witnesses = cover.pieces[0].argument, [piece.witness for piece in cover.pieces]
    claim = cover.claim(equations) if values is None else classified(equations, cover, values)
    return Theorem(equations, argument, witnesses, claim, cover=cover, integrable=values or ())


def _as_released(document: Document, theorem: Theorem) -> Theorem:
    """An earlier file keeps its claim and statement. What today's format refuses is a caveat."""
    equations, claim, is_first = theorem.equations, theorem.claim, document["version"] == 1
    check_stored = version1.check_stored if is_first else version2.check_stored
    table = check_stored(equations, document, theorem.covered)
    caveats = version1.caveats(equations) if is_first else []
    caveats += [
        f"{objection}. The system may be integrable although this theorem is true. Run `ziglin "
        "prove` again for one without this assumption."
        for objection in _objections(equations, claim)
    ]
    kept = tuple(conclusion for conclusion in claim.conclusions if _is_within(conclusion, table))
    return replace(
        theorem,
        claim=replace(claim, conclusions=kept),
        caveats=caveats,
        released={key: x for key, x in table.items() if key not in _OF_THE_SETTING}
        | {"statement": document["statement"]},
    )


def _is_within(conclusion: Conclusion, table: Mapping[str, Any]) -> bool:
    summary = conclusion.summary()
    claims = set(summary.pop("claims", [])) <= set(table["claims"])
    return claims and all(table.get(key) == value for key, value in summary.items())
