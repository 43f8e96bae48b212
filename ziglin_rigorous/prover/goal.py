"""What the user asks for, beside the system."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..certificate.document import Document


@dataclass(frozen=True)
class Goal:
    chaos: bool = False
    count: bool = False
    near: tuple[str, ...] | None = None
    """A real state, in exact numbers."""

    def admits(self, witness: Mapping[str, Any]) -> bool:
        """Whether a witness, if it is valid, answers this question and no other."""
        tied = witness.get("branch", {"real_point": self.near or ()}).get("real_point", ())
        return (bool(witness.get("real")) or not self.chaos) and self.near in (None, tuple(tied))

    def is_met_by(self, document: Document | None) -> bool:
        """With `count`, only a proof that leaves no further integral ends the search early."""
        return document is not None and (not self.count or weakness(document)[0] == 0)


def weakness(document: Document) -> tuple[float, int]:
    """Less for a stronger claim."""
    claim = document.get("claim", {})
    if claim.get("argument") == "horseshoe":
        return 0, 0
    return claim.get("further_integrals_at_most", math.inf), -claim.get(
        "galois_dimension_at_least", 0
    )


NO_WISHES = Goal()
