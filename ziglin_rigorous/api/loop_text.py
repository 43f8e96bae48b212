"""A proof by exact loops, as the terminal shows it."""

from __future__ import annotations

from flint import acb

from ..certificate.document import Document
from ..certificate.results import Enclosures
from ..system.description import describe
from ..system.equations import Equations
from .conversions import ball_text, matrix_lines

_CLOSURES = {
    "reversor": "a reversing symmetry",
    "curve": "the integrals on an invariant curve",
    "polygon": "their own vertices",
}


def loop_lines(certificate: Document, found: Enclosures) -> list[str]:
    witness, equations = certificate["witness"], Equations(describe(certificate["system"]))
    names = found.variables + [sheet.label for sheet in equations.sheets.items]
    words = [" ".join(f"M{abs(k)}{'⁻¹' * (k < 0)}" for k in word) for word in witness["words"]]
    moduli = [", ".join(ball_text(acb(m), 6) for m in row) for row in found.eigenvalue_moduli]
    values = zip(names, found.base_point + found.sheets, strict=True)
    kind = "simple eigenvalues" if "algebra" in witness else "eigenvalues"
    return [
        "Base point:",
        *(f"  {name} = {ball_text(x)}" for name, x in values),
        f"{len(found.loops)} loops, closed exactly by {_CLOSURES[witness['closure']]}. On the "
        "normal part of their monodromy,",
        f"  g = {words[0]} has {kind} of moduli {moduli[0]}",
        f"  h = {words[1]} has {kind} of moduli {moduli[1]}",
        "and gh − hg is not 0:",
        *matrix_lines(found.commutator, 6),
    ]
