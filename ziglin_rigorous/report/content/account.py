"""Puts the account of a verified certificate together."""

from __future__ import annotations

import shlex
from importlib import metadata
from typing import NamedTuple

from ...certificate.document import Document
from ...certificate.verifier import Theorem
from ..typesetting.blocks import Account, Block, Code, Command, Section
from ..typesetting.prose import paragraph
from .criterion import has_two_degrees, uses_lie_kolchin
from .point_proof import point_details, point_proof
from .range_proof import range_caveat, range_details, range_proof
from .subject import Subject
from .theorem import theorem

_LONGEST_LABEL = 120


class Source(NamedTuple):
    """The certificate's file."""

    name: str
    sha256: str | None = None


def account_of(document: Document, verified: Theorem, source: Source) -> Account:
    """`verified` must be what the verifier returned for this document."""
    subject = Subject(document)
    if verified.enclosures is not None:
        caveat: list[Block] = []
        proof = point_proof(subject, verified.enclosures)
        details = point_details(subject, verified.enclosures)
    else:
        caveat = range_caveat(subject, document["range"], verified)
        proof = range_proof(subject, document["range"])
        details = range_details(document["range"])
    label = subject.system.get("name", "")
    return Account(
        title=_title(subject),
        label=label[:_LONGEST_LABEL] + "…" * (len(label) > _LONGEST_LABEL),
        theorem=theorem(subject, verified.statement, verified.covered),
        caveat=caveat,
        proof=proof,
        basis=[_foundations(subject), _repetition(source)],
        details=details,
    )


def _title(subject: Subject) -> str:
    if subject.is_linear:
        return "The differential Galois group of a linear system"
    kind = "vector field" if subject.equations.hamiltonian is None else "Hamiltonian system"
    if subject.equations.varying is None:
        return f"Non-integrability of a {kind}"
    return f"Non-integrability of a family of {kind}s"


def _foundations(subject: Subject) -> Section:
    if subject.is_linear:
        theorems = "the fact that the differential Galois group contains the monodromy"
        theorems += ", and on the Lie–Kolchin theorem" * uses_lie_kolchin(subject)
    elif subject.equations.hamiltonian is None:
        theorems = (
            "Ayoul and Zung’s extension of the Morales–Ramis theorem to general vector fields"
        )
    else:
        theorems = "the Morales–Ramis theorem" + ", or Ziglin’s" * has_two_degrees(subject)
    text = paragraph(
        "The proof is computer-assisted. It rests on the verifier of {program} {version}; on the "
        "ball arithmetic of Arb and the exact arithmetic of FLINT, through {binding} {flint}; and "
        "on {theorems}. It does not rest on the floating-point search that found the loops. No "
        "claim is made that the result is new.",
        program=Code("ziglin-rigorous"),
        version=metadata.version("ziglin-rigorous"),
        binding=Code("python-flint"),
        flint=metadata.version("python-flint"),
        theorems=theorems,
    )
    return Section("What this rests on", [text])


def _repetition(source: Source) -> Section:
    argument = f"./{source.name}" if source.name.startswith("-") else source.name
    blocks: list[Block] = [
        paragraph(
            "The certificate holds the system and the loops in exact numbers. This command redoes "
            "the whole proof from that file alone, and trusts no result stored in it:"
        ),
        Command(f"ziglin verify {shlex.quote(argument)}"),
    ]
    if source.sha256:
        blocks += [paragraph("The file has the SHA-256 digest"), Command(source.sha256)]
    return Section("How to verify it", blocks)
