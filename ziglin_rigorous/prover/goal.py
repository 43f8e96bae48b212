"""What the user asks for, beside the system. Another command asks by a subclass."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar

from ..proof.conclusions.chaos import Chaos, Hyperbolic
from ..proof.conclusions.not_integrable import NOT_INTEGRABLE
from ..proof.registry import summary_of
from ..proof.shared.conclusion import Claim
from ..system.text.printing import compact


@dataclass(frozen=True)
class Goal:
    least_variables: ClassVar[int] = 3

    chaos: bool = False
    count: bool = False
    near: tuple[str, ...] | None = None
    """A real state, in exact numbers."""
    expanding: int | None = None
    """Asks for a horseshoe with this many expanding directions."""
    entropy: bool = False
    """With `chaos`: after the first horseshoe, the search goes on to a larger bound."""

    def admits(self, claim: Claim) -> bool:
        """Whether a claim answers this question and no other."""
        setting = claim.setting
        has_branch = bool(setting.real_point or setting.base_state)
        if self.near and has_branch and tuple(map(compact, self.near)) != setting.real_point:
            return False
        counts = [x.expanding for x in claim.conclusions if isinstance(x, Hyperbolic)]
        if self.expanding is not None and self.expanding not in counts:
            return False
        return self.wanted in summary_of(claim.conclusions)["claims"]

    def is_met_by(self, claim: Claim) -> bool:
        """With `count`, only a proof that leaves no further integral ends the search early."""
        return not self.count or weakness(claim)[0] == 0

    def ordered(self, claim: Claim) -> Claim:
        """For a claim that it admits: with the answer to this question first."""
        main = next(x for x in claim.conclusions if self.wanted in summary_of([x])["claims"])
        return Claim(claim.setting, (main, *(x for x in claim.conclusions if x is not main)))

    @property
    def wanted(self) -> str:
        """The entry of `claims` that answers it."""
        return Chaos.kind if self.chaos else NOT_INTEGRABLE

    @property
    def may_choose_level(self) -> bool:
        """Whether an answer on any one level will do, if none is given."""
        return self.chaos


def weakness(claim: Claim) -> tuple[float, int]:
    """Less for a stronger claim."""
    summary = summary_of(claim.conclusions)
    further = summary.get("further_integrals_at_most", math.inf)
    return further, -summary.get("galois_dimension_at_least", 0)
