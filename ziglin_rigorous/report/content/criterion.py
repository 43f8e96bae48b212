"""From the monodromy matrices to the conclusion."""

from __future__ import annotations

from collections.abc import Sequence

from ..typesetting.blocks import Block, Inline, Prose
from ..typesetting.formula import GAP, Formula, Letters, Sign, bracketed, joined
from ..typesetting.prose import listed, maths, paragraph, prose
from .closure import conditions, integrals
from .subject import Subject, Witness


def normal_part(subject: Subject, witness: Witness) -> list[Block]:
    if witness["closure"] == "polygon":
        return []
    block = witness.get("block", {})
    conserved = integrals(subject, witness.get("invariants", []))
    differentials = [
        maths("d {F}", F=function if function == subject.energy else bracketed(function))
        for function in conserved
    ]
    spaces: list[Formula] = [(Letters("V"),)] * bool(block)
    spaces += [maths("ker ~ {dF}", dF=differential) for differential in differentials]
    space = joined(spaces, Sign("∩", "binary"))
    kept = [x for x in subject.equations.names if x not in (*block, *witness["pivots"])]
    properties: list[Inline] = [*differentials, *[(Letters("V"),)] * bool(block)]
    return [
        paragraph(
            "{block}Each $M_k$ fixes $f ( a ) ≠ 0${preserves}. It therefore induces a map $N_k$, "
            "its normal part, on {space} modulo $f ( a )$, which is written in the coordinates "
            "{kept}.",
            block=prose(
                "Let $V$ be the space of directions of the subspace where {s}; it is invariant "
                "under the variational equation. ",
                s=conditions(subject, witness, block),
            )
            if block
            else "",
            preserves=prose(" and preserves {p}", p=listed(properties)) if properties else "",
            space=space or "the tangent space",
            kept=listed([subject.symbol(name) for name in kept]),
        )
    ]


def words(witness: Witness) -> Prose:
    letter = "M" if witness["closure"] == "polygon" else "N"

    def product(word: Sequence[int]) -> Formula:
        return joined([maths(f"{letter}_{abs(k)}" + "^-1" * (k < 0)) for k in word], GAP)

    g, h = map(product, witness["words"])
    return prose("$g = {g}$ and $h = {h}$", g=g, h=h)


def conclusion(subject: Subject) -> list[Block]:
    if subject.is_linear:
        supposition = (
            "Suppose that the identity component of the differential Galois group is abelian."
        )
    else:
        authors = "Ayoul and Zung" if subject.equations.hamiltonian is None else "Morales and Ramis"
        supposition = (
            f"Suppose that the system is integrable. By the theorem of {authors}, the identity "
            "component of the differential Galois group of the variational equation is abelian."
        )
    blocks: list[Block] = [
        paragraph(
            "{supposition} It has a finite index $ν$, and the group contains the monodromy, so "
            "$g^ν$ and $h^ν$ commute. Distinct moduli give $g^ν$ a simple spectrum, so $g$ is a "
            "polynomial in $g^ν$; likewise for $h$. Then $g$ and $h$ commute, a contradiction."
            "{ziglin}",
            supposition=supposition,
            ziglin=" With two degrees of freedom, the same two facts are the hypotheses of "
            "Ziglin’s theorem." * has_two_degrees(subject),
        )
    ]
    if uses_lie_kolchin(subject):
        blocks.append(
            paragraph(
                "The enclosures also show that $g$ and $h$ have no common eigenvector, so neither "
                "have $g^ν$ and $h^ν$. By the Lie–Kolchin theorem the identity component is not "
                "solvable, and so not all solutions are Liouvillian."
            )
        )
    return blocks


def has_two_degrees(subject: Subject) -> bool:
    return subject.equations.hamiltonian is not None and len(subject.equations.names) == 4


def uses_lie_kolchin(subject: Subject) -> bool:
    return subject.is_linear and all(w.get("no_common_eigenvector") for w in subject.witnesses)
