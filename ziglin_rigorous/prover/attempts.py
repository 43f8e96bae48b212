"""The record of a search, and what it tells a user who got no proof."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ..certificate.document import Document
from .goal import weakness

_SECTION = "`ziglin section` draws the real motion, and shows where to point --near."
_NEXT = {
    "no symmetry": (
        "Found no invariant plane or line, and no reversing symmetry of a phase space or subspace "
        "of dimension 4, so no loop can be closed.",
        "Try coordinates in which a symmetry is affine, or list first integrals under `integrals`. "
        "--chaos needs no symmetry.",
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
    "no unstable orbit": (
        "Found no unstable periodic orbit: the motion that was sampled is regular, or it escapes.",
        f"{_SECTION} Or try another --energy.",
    ),
    "no horseshoe": (
        "Found unstable periodic orbits, but no orbit that leaves one and crosses back to it. "
        "Regular motion looks like this.",
        f"{_SECTION} Or try another --energy, a larger --budget, or another --seed.",
    ),
    "not certified": (
        "Found a candidate that passes in floating point, but could not certify it.",
        "Try another --seed or a larger --budget.",
    ),
    "out of time": (
        "The budget ended before the first round of the search did.",
        "Try a larger --budget. The first run also compiles the search, once.",
    ),
    "too small": (
        "The system is too small: both arguments need two dimensions across the flow.",
        "One degree of freedom always has H as its integral; a vector field needs 3 variables, "
        "and one more for each integral.",
    ),
}


@dataclass
class Attempt:
    """One round, or the sum of many."""

    rounds: int = 0
    stages: dict[str, None] = field(default_factory=dict)
    """Where exact loops were sought."""
    counts: Counter[str] = field(default_factory=Counter)
    last_rejection: str = ""
    document: Document | None = None
    settings: dict[str, None] = field(default_factory=dict)
    """Where horseshoes were sought."""
    horseshoe_rejection: str = ""
    too_small: bool = False

    def add(self, other: Attempt) -> None:
        self.rounds += other.rounds
        self.stages |= other.stages
        self.settings |= other.settings
        self.counts += other.counts
        self.too_small |= other.too_small
        self.last_rejection = other.last_rejection or self.last_rejection
        self.horseshoe_rejection = other.horseshoe_rejection or self.horseshoe_rejection
        documents = filter(None, [self.document, other.document])
        self.document = min(documents, key=weakness, default=None)

    @property
    def had_nothing_to_try(self) -> bool:
        return not (self.stages or self.settings)

    @property
    def failed_stage(self) -> str:
        if self.too_small:
            return "too small"
        if self.had_nothing_to_try:
            return "no symmetry" if self.rounds else "out of time"
        if self.last_rejection or (self.horseshoe_rejection and not self.stages):
            return "not certified"
        if not self.stages:
            return "no horseshoe" if self.counts["unstable orbits"] else "no unstable orbit"
        judged = self.counts["commuting"] + self.counts["without words"]
        return "loops commute" if judged else "no closed loops"

    def summary(self) -> str:
        parts = [self._loops()] * bool(self.stages) + [self._orbits()] * bool(self.settings)
        return "; ".join(parts) or "nothing to try"

    def _loops(self) -> str:
        return f"{self.counts['starts']} starts, {self.counts['loops']} closed loops"

    def _orbits(self) -> str:
        keys = ("trajectories", "unstable orbits", "excursions")
        return ", ".join(f"{self.counts[key]} {key}" for key in keys)

    def explanation(self) -> str:
        what, advice = _NEXT[self.failed_stage]
        lines = [what]
        if self.stages:
            lines += [f"Tried {self._loops()}, on:", *_listed(self.stages)]
            lines.append(
                f"From {self.counts['commuting']} base points the loops commute, and from "
                f"{self.counts['without words']} they do not but give no suitable words."
            )
        if self.settings:
            lines += [f"Tried {self._orbits()}, for:", *_listed(self.settings)]
            advice += f" {_SECTION}" * (_SECTION not in advice)
        if rejection := self.last_rejection or self.horseshoe_rejection:
            lines.append(f"The last candidate failed at {rejection}.")
        return "\n".join([*lines, f"Next: {advice}"])


def _listed(places: dict[str, None]) -> list[str]:
    more = [f"  and {len(places) - 8} more"] * (len(places) > 8)
    return [f"  {place}" for place in list(places)[:8]] + more
