"""The record of a search, and what it tells a user who got no proof."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ..certificate.document import Document
from .goal import weakness

_NEXT = {
    "no symmetry": (
        "Found no reversing symmetry and no invariant plane or line, so no loop can be closed.",
        "Try coordinates in which a symmetry is affine, or list first integrals under `integrals`.",
    ),
    "no closed loops": (
        "Found symmetry, but no two closed loops from one base point.",
        "Try a larger --budget or another --seed.",
    ),
    "loops commute": (
        "Found closed loops, but their monodromy commutes, or no words in it pass the criterion.",
        "Integrable systems look like this: look for a further integral. Or try other parameter "
        "values with --set or --range, a larger --budget, or another --seed.",
    ),
    "not certified": (
        "Found loops that pass in floating point, but could not certify them.",
        "Try another --seed or a larger --budget.",
    ),
    "out of time": (
        "The budget ended before the first round of the search did.",
        "Try a larger --budget. The first run also compiles the search, once.",
    ),
    "too small": (
        "The system is too small for the criterion, which needs a normal part of dimension 2.",
        "One degree of freedom always has H as its integral; a vector field needs 3 variables.",
    ),
}


@dataclass
class Attempt:
    """One round, or the sum of many."""

    rounds: int = 0
    stages: dict[str, None] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)
    last_rejection: str = ""
    document: Document | None = None

    def add(self, other: Attempt) -> None:
        self.rounds += other.rounds
        self.stages |= other.stages
        self.counts += other.counts
        self.last_rejection = other.last_rejection or self.last_rejection
        self.document = min(
            filter(None, [self.document, other.document]), key=weakness, default=None
        )

    @property
    def failed_stage(self) -> str:
        if self.counts["too small"]:
            return "too small"
        if not self.stages:
            return "no symmetry" if self.rounds else "out of time"
        if self.last_rejection:
            return "not certified"
        judged = self.counts["commuting"] + self.counts["without words"]
        return "loops commute" if judged else "no closed loops"

    def summary(self) -> str:
        return f"{self.counts['starts']} starts, {self.counts['loops']} closed loops"

    def explanation(self) -> str:
        what, advice = _NEXT[self.failed_stage]
        lines = [what]
        if self.stages:
            lines.append(f"Tried {self.summary()}, in {self.rounds} rounds, on:")
            lines += [f"  {stage}" for stage in list(self.stages)[:8]]
            lines += [f"  and {len(self.stages) - 8} more"] * (len(self.stages) > 8)
            lines.append(
                f"From {self.counts['commuting']} base points the loops commute, and from "
                f"{self.counts['without words']} they do not but give no suitable words."
            )
        if self.last_rejection:
            lines.append(f"The last candidate failed at {self.last_rejection}.")
        return "\n".join([*lines, f"Next: {advice}"])
