"""The result of `prove` and `verify`."""

from __future__ import annotations

import os
import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flint import acb, acb_mat, arb

from ..certificate.document import Document, format_document
from ..certificate.results import EnclosedLoop
from ..certificate.verifier import Theorem
from ..errors import InputError, Rejected
from ..files import write_atomically
from ..proof.cover import Interval
from ..system.description import describe
from ..system.equations import Equations
from .conversions import BallTable, ball_text, matrix_lines
from .system_text import system_lines

_NOTHING_PROVED = "Nothing is proved. This does not mean that the system is integrable."
_CLOSURES = {
    "reversor": "a reversing symmetry",
    "curve": "the integrals on an invariant curve",
    "polygon": "their own vertices",
}


@dataclass(frozen=True, repr=False)
class Result(BallTable):
    """True if proved. A proof at one parameter value has balls; one on a range has intervals."""

    verdict: str
    """proved, inconclusive or rejected."""
    statement: str = _NOTHING_PROVED
    failed: str = ""
    """The stage of the search, or the hypothesis of the certificate, that failed."""
    reason: str = ""
    certificate: Document | None = None
    variables: list[str] = field(default_factory=list)
    base_point: list[acb] = field(default_factory=list)
    sheets: list[acb] = field(default_factory=list)
    loops: list[EnclosedLoop] = field(default_factory=list)
    commutator: acb_mat | None = None
    eigenvalue_moduli: list[list[arb]] = field(default_factory=list)
    covered: list[Interval] = field(default_factory=list)
    gaps: list[Interval] = field(default_factory=list)

    @staticmethod
    def of_theorem(document: Document, theorem: Theorem) -> Result:
        balls = vars(theorem.enclosures) if theorem.enclosures else {}
        covered, gaps = list(theorem.covered), list(theorem.gaps)
        return Result(
            "proved", theorem.statement, "", "", document, **balls, covered=covered, gaps=gaps
        )

    @staticmethod
    def of_rejection(error: Rejected) -> Result:
        return Result("rejected", failed=error.hypothesis, reason=str(error))

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate."""
        if self.certificate is None:
            raise InputError(f"there is no certificate to save: the verdict is {self.verdict}")
        write_atomically(Path(path), format_document(self.certificate) + "\n")

    def _balls(self) -> dict[str, Any]:
        table: dict[str, Any] = {"verdict": self.verdict, "statement": self.statement}
        if self.certificate is not None:
            table["system"] = self.certificate["system"]
        if self.reason:
            table |= {"failed": self.failed, "reason": self.reason}
        if self.covered or self.gaps:
            for key, intervals in (("covered", self.covered), ("gaps", self.gaps)):
                table[key] = [[str(end) for end in interval] for interval in intervals]
        if self.loops:
            keys = ("variables", "base_point", "sheets", "commutator", "eigenvalue_moduli")
            table |= {key: getattr(self, key) for key in keys}
            table["loops"] = [vars(loop) for loop in self.loops]
        return table

    def __str__(self) -> str:
        if self.certificate is None:
            return f"{self.verdict.upper()}. {self.statement}\n{self.reason}"
        lines = [
            "PROVED.",
            *textwrap.wrap(self.statement, 96, break_on_hyphens=False),
            "",
            "System:",
        ]
        lines += system_lines(self.certificate["system"])
        if "range" in self.certificate:
            lines += ["", *self._range_lines(self.certificate["range"])]
        elif self.commutator is not None:
            lines += ["", *self._point_lines(self.certificate, self.commutator)]
        return "\n".join([*lines, self.reason]).rstrip()

    def _range_lines(self, claim: dict[str, Any]) -> list[str]:
        low, high = min(self.covered + self.gaps)[0], max(self.covered + self.gaps)[1]
        share = sum(b - a for a, b in self.covered) / (high - low)
        percent = f"{int(share * 10_000) / 100:g}%"
        return [
            f"Covered: {percent} of [{low}, {high}]. Pieces: {len(claim['pieces'])}.",
            *(f"NOT PROVED: the gap from {a} to {b}." for a, b in self.gaps),
        ]

    def _point_lines(self, certificate: Document, commutator: acb_mat) -> list[str]:
        witness, equations = certificate["witness"], Equations(describe(certificate["system"]))
        names = self.variables + [sheet.label for sheet in equations.sheets.items]
        words = [" ".join(f"M{abs(k)}{'⁻¹' * (k < 0)}" for k in word) for word in witness["words"]]
        moduli = [", ".join(ball_text(acb(m), 6) for m in row) for row in self.eigenvalue_moduli]
        return [
            "Base point:",
            *(
                f"  {n} = {ball_text(x)}"
                for n, x in zip(names, self.base_point + self.sheets, strict=True)
            ),
            f"{len(self.loops)} loops, closed exactly by {_CLOSURES[witness['closure']]}. On the "
            "normal part of their monodromy,",
            f"  g = {words[0]} has eigenvalues of moduli {moduli[0]}",
            f"  h = {words[1]} has eigenvalues of moduli {moduli[1]}",
            "and gh − hg is not 0:",
            *matrix_lines(commutator, 6),
        ]
