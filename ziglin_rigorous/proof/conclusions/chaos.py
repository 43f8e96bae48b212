"""A hyperbolic set that words code; and chaos, if it is real."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Self

from ..shared.conclusion import Conclusion
from ..shared.numbers import decimal_parts
from ..shared.vocabulary import Vocabulary
from ..shared.wording import Words, number, vector, words


@dataclass(frozen=True)
class Chaos(Conclusion):
    kind: ClassVar[str] = "chaos"
    heading: ClassVar[str] = "chaos"

    entropy: str
    passes_near: tuple[str, ...] = ()

    @property
    def rate(self) -> Fraction:
        """0 for a number that is not real. Raises InputError for a text that is no decimal."""
        real, imaginary = decimal_parts(self.entropy)
        return Fraction(0) if imaginary else real

    def implies(self, other: Self) -> bool:
        return 0 < other.rate <= self.rate and other.passes_near in ((), self.passes_near)

    def common(self, other: Self) -> Self | None:
        return replace(min(self, other, key=lambda chaos: chaos.rate), passes_near=())

    def sentence(self, names: Vocabulary) -> Words:
        return words(
            f"the real motion{' on {M}' if names.has_level else ''} has a chaotic part: {{set}} is "
            "a compact invariant set of real orbits, infinitely many of them periodic, on which "
            "the flow has topological entropy at least {entropy}"
            + (". It passes near ${state} = {place}$." if self.passes_near else "."),
            M=names.level,
            set=names.support,
            entropy=number(self.entropy),
            state=names.state,
            place=vector(map(number, self.passes_near)),
        )

    def not_claimed(self, names: Vocabulary) -> list[Words]:
        return [["attractors"], ["the measure of the chaos"]]

    def summary(self) -> dict[str, Any]:
        place = {"passes_near": list(self.passes_near)} if self.passes_near else {}
        return {"claims": ["chaos"], "real": True, "entropy": self.entropy, **place}


@dataclass(frozen=True)
class Hyperbolic(Conclusion):
    kind: ClassVar[str] = "hyperbolic set"
    heading: ClassVar[str] = "a horseshoe"

    expanding: int
    contracting: int

    def sentence(self, names: Vocabulary) -> Words:
        return words(
            "each two-sided {word} in the {links} codes exactly one orbit in {set}, and a "
            "periodic {word} a periodic one. Along these orbits, the maps from box to box are "
            "uniformly hyperbolic, with {expanding} expanding and {contracting} contracting "
            "dimension{s}.",
            set=names.support,
            word="walk" if names.setting.graph else "word",
            links="graph" if names.setting.graph else "two cycles",
            expanding=self.expanding,
            contracting=self.contracting,
            s="s" if self.contracting > 1 else "",
        )
