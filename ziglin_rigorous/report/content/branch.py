"""Why the roots and logarithms of a proof are the ones that the reader means."""

from __future__ import annotations

from ..typesetting.blocks import Block, Display
from ..typesetting.prose import counted, equation, paragraph, vector
from .subject import Subject, Witness


def branch(subject: Subject, witness: Witness, target: str) -> list[Block]:
    """`target` names the base point of the proof."""
    table = witness.get("branch", {})
    if "base_state" in table:
        return [
            paragraph(
                "The branch of the roots and logarithms is not tied to a real point. It is the one "
                "that they have at {target}.",
                target=target,
            )
        ]
    if "real_point" not in table:
        return []
    names = vector([subject.symbol(name) for name in subject.equations.names])
    point = vector([subject.in_parameters(text) for text in table["real_point"]])
    opening = "Each radicand is positive, and each root or logarithm is taken real, at"
    if any(sheet.angle_of is not None for sheet in subject.equations.sheets.items):
        opening = "Each root, logarithm and inverse function has its real principal value at"
    return [
        paragraph(opening),
        Display([equation(names, point)]),
        paragraph(
            "Ball arithmetic continues them from there to {target}, along {path} on which no "
            "radicand vanishes. They arrive on the branch that the proof uses.",
            target=target,
            path=f"a path of {counted(len(table['path']) + 1, 'straight segment')}",
        ),
    ]
