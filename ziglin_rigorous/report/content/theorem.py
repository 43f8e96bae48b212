"""The theorem: the system as mathematics, then the verifier's own statement."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...proof.cover import Interval
from ...system.text.tokens import tokenize
from ..typesetting.blocks import Block, Display, Matrix, Paragraph, Prose
from ..typesetting.formula import WIDEST, Digits, Formula, Letters, Scripts, Sign, joined, width
from ..typesetting.prose import equation, interval, listed, maths, paragraph, prose, vector
from .subject import Subject

_MOST_COLUMNS = 6


def theorem(subject: Subject, statement: str, covered: Sequence[Interval]) -> list[Block]:
    define = {
        "hamiltonian": _hamiltonian,
        "lagrangian": _lagrangian,
        "vector_field": _vector_field,
        "matrix": _matrix,
    }[subject.equations.form]
    return [*define(subject), Paragraph(_typeset_phrases(statement, _phrases(subject, covered)))]


def _punctuated(lines: Sequence[Formula]) -> Display:
    return Display(
        [(*line, Sign("," if k < len(lines) else ".")) for k, line in enumerate(lines, 1)]
    )


def _names(subject: Subject, names: Sequence[str]) -> Formula:
    return joined([subject.symbol(name) for name in names])


def _rate(symbol: Formula) -> Formula:
    (box,) = symbol
    base, below = (box.base, box.below) if isinstance(box, Scripts) else (box, ())
    return (Scripts(base, below, (Sign("′"),)),)


def _hamiltonian(subject: Subject) -> list[Block]:
    system = subject.system
    return [
        paragraph(
            "In the coordinates {q} with momenta {p}, take the Hamiltonian",
            q=_names(subject, system["coordinates"]),
            p=_names(subject, system["momenta"]),
        ),
        _punctuated([equation(subject.energy, subject.definition(system["hamiltonian"]))]),
    ]


def _lagrangian(subject: Subject) -> list[Block]:
    system, names = subject.system, subject.equations.names
    pairs = zip(system["velocities"], system["coordinates"], strict=True)
    rates = [equation(subject.symbol(v), _rate(subject.symbol(q))) for v, q in pairs]
    return [
        paragraph(
            "In the coordinates {q} with velocities {v}, let {H} be the Legendre transform, with "
            "momenta {p}{reduction}, of the Lagrangian",
            q=_names(subject, system["coordinates"]),
            v=listed(rates),
            H=subject.energy,
            p=_names(subject, names[len(names) // 2 :]),
            reduction=" and each cyclic momentum held fixed" if system.get("cyclic") else "",
        ),
        _punctuated([equation(Letters("L", "script"), subject.definition(system["lagrangian"]))]),
    ]


def _vector_field(subject: Subject) -> list[Block]:
    pairs = zip(subject.system["variables"], subject.system["vector_field"], strict=True)
    lines = [equation(_rate(subject.symbol(x)), subject.definition(text)) for x, text in pairs]
    return [paragraph("Take the vector field"), _punctuated(lines)]


def _matrix(subject: Subject) -> list[Block]:
    rows = [[subject.definition(text) for text in row] for row in subject.system["matrix"]]
    name = maths("A ( {t} )", t=subject.symbol(subject.system["time"]))
    across = sum(max(map(width, column)) + 2 for column in zip(*rows, strict=True))
    if across <= 1.5 * WIDEST and len(rows) <= _MOST_COLUMNS:
        cells = [[[entry] for entry in row] for row in rows]
        return [paragraph("Let"), Matrix(maths("{A} =", A=name), cells, (Sign("."),))]
    lines = [
        equation(Scripts(Letters("A", "bold"), (Digits(f"{i}"), Sign(","), Digits(f"{j}"))), entry)
        for i, row in enumerate(rows, 1)
        for j, entry in enumerate(row, 1)
        if entry != (Digits("0"),)
    ]
    size = (Digits(f"{len(rows)}"), Sign("×", "binary"), Digits(f"{len(rows)}"))
    opening = "Let {A} be the {size} matrix whose entries are zero except for"
    return [paragraph(opening, A=name, size=size), _punctuated(lines)]


def _compact(text: str) -> str:
    return "".join(text[token.start : token.end] for token in tokenize(text))


def _phrases(subject: Subject, covered: Sequence[Interval]) -> dict[str, Prose]:
    """The formulas that proof.statement writes as plain text, each with its typeset form."""
    equations, system = subject.equations, subject.system
    phrases: dict[str, Prose] = {
        f"({', '.join(equations.names)})": [vector([subject.symbol(x) for x in equations.names])],
        f"y' = A({equations.names[0]}) y": prose(
            "$y′ = A ( {t} ) ~ y$", t=subject.symbol(equations.names[0])
        ),
        f"C({equations.names[0]})": prose("$C ( {t} )$", t=subject.symbol(equations.names[0])),
    }
    for name, text in system.get("parameters", {}).items():
        if name != equations.varying:
            value = equation(subject.symbol(name), subject.parameter_value(name))
            phrases[f"{name} = {_compact(text)}"] = [value]
    if equations.varying is not None:
        plain = " ∪ ".join(f"[{low}, {high}]" for low, high in covered)
        union = joined([interval(ends) for ends in covered], Sign("∪", "binary"))
        phrases[f"real {equations.varying} in {plain}"] = prose(
            "real {name} in {union}", name=subject.symbol(equations.varying), union=union
        )
    for name, text in system.get("cyclic", {}).items():
        phrases[f"momentum of {name} is {_compact(text)}"] = prose(
            "momentum of {q} is {p}", q=subject.symbol(name), p=subject.cyclic_momentum(name)
        )
    for witness in subject.witnesses:
        for name, text in witness.get("periods", {}).items():
            phrases[f"{name} with period {_compact(text)}"] = prose(
                "{q} with period {period}", q=subject.symbol(name), period=subject.constant(text)
            )
    for sheet in equations.sheets.items:
        phrases[sheet.label] = [subject.function(sheet.label)]
    return phrases


def _typeset_phrases(statement: str, phrases: dict[str, Prose]) -> Prose:
    """The words stay the verifier's, so the theorem cannot claim more than was checked."""
    choices = "|".join(map(re.escape, sorted(phrases, key=len, reverse=True)))
    parts = re.split(rf"(?<= )({choices})(?=[,.;]?(?: |$))", statement)
    return [x for k, part in enumerate(parts) for x in (phrases[part] if k % 2 else [part])]
