"""`integrals`."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from ..certificate.document import Document, write_document
from ..certificate.verifier import Theorem
from ..errors import InputError
from ..executors.progress import Progress, silent
from ..executors.stopping import Budget
from ..files import check_writable
from ..proof.conclusions.integrable import FirstIntegrals, Integrable
from ..prover.checker import verified
from ..prover.discovery import Discovery
from ..prover.registry import look_for_integrals
from ..report.registry import PRESENTERS
from ..report.terminal import evidence_lines, statement_lines
from ..system.equations import Equations
from .result import Result
from .system import System, load
from .system_text import system_lines

_NONE_FOUND = "Found no new first integral. This proves nothing: one may exist all the same."
_NONE_CERTIFIED = "Nothing is proved."


def integrals(
    system: System | str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    degree: int | None = None,
    budget: float | None = None,
    progress: Progress | None = None,
) -> Result:
    """Searches for first integrals, verifies them, and writes their certificate to `output`.

    The search stops at a complete set, or after a fixed amount of work. With `degree`, it tries
    every degree up to that one instead. After `budget` seconds it gives what it has. The verdict is
    "proved" or "inconclusive", and `claims` holds "integrable" if the set is complete.
    """
    time, description = Budget(budget), load(system).to_dict()
    if degree is not None and (type(degree) is not int or degree < 1):
        raise InputError("degree: expected a whole number, 1 or more")
    if output is not None:
        check_writable(Path(output))
    if Equations(description).is_linear:
        raise InputError("the equations are linear; `ziglin prove` examines their Galois group")
    (progress or silent)("searching for first integrals")
    found = look_for_integrals(description, "deep", degree, time.seconds)
    notes = _shortfall(found, is_cut_short=time.is_spent())
    if found.document is None:
        if found.obstacle:
            return Result("inconclusive", _NONE_CERTIFIED, "not certified", "\n".join(notes))
        return Result("inconclusive", _NONE_FOUND, "no integral", "\n".join(notes))
    document, theorem = verified(found.document)
    if output is not None:
        write_document(document, Path(output))
    result = result_of_integrals(document, theorem)
    if Integrable.kind in result.claims:
        return result
    remark = "The set is not complete. That proves nothing about further integrals."
    return replace(result, reason="\n".join([remark, *notes]))


def result_of_integrals(document: Document, theorem: Theorem) -> Result:
    """With the integrals first."""
    statement = PRESENTERS[theorem.argument.name].statement(theorem)
    lines = [*evidence_lines(theorem), "", *statement_lines(statement)]
    return replace(
        Result.of_theorem(document, theorem),
        heading=f"{theorem.claim.conclusions[0].kind.upper()}.",
        lines=[*lines, "", "System:", *system_lines(document["system"])],
    )


def has_new_integral(result: Result) -> bool:
    conclusions = result.verified.claim.conclusions if result.verified else ()
    return any(isinstance(x, FirstIntegrals) and x.functions != x.declared for x in conclusions)


def _shortfall(found: Discovery, is_cut_short: bool) -> list[str]:
    lines = []
    if found.obstacle:
        lines.append(f"The check of all that was found failed at {found.obstacle}")
    if found.uncertified:
        lines += ["These are guesses, and NOT PROVED:", *(f"  {x}" for x in found.uncertified)]
    if found.degrees:
        lines.append("Tried polynomials in:")
        lines += [f"  {name}, up to degree {degree}" for name, degree in found.degrees.items()]
    if is_cut_short:
        lines.append("The budget ended the search. Next: give a larger --budget.")
    elif not found.degrees and not found.obstacle:
        lines.append("No degree was tried: the system is too large to be multiplied out.")
    elif not found.obstacle:
        lines.append("Next: --degree D goes on, until a matrix would be too large.")
    return lines
