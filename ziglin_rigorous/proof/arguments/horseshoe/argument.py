"""A horseshoe as an argument."""

from __future__ import annotations

from ....system.equations import Equations
from ....system.kinds import NONLINEAR
from ...shared.argument import Argument
from ...shared.conclusion import Claim
from ...shared.domain import Domain
from ...shared.sharing import Share
from ...shared.vocabulary import Vocabulary
from ...shared.wording import Words, expression, listed, maths, words
from .claim import claim_of
from .evidence import Evidence
from .theorem import establish
from .witness import HorseshoeWitness

_TWO_CYCLES = (
    "two cycles: chains of paths in time, along which solutions lead from the first box through "
    "others back to it. The horseshoe {support} is the union of the solutions that follow these "
    "cycles, along their paths, in any order and for all time."
)
_GRAPH = (
    "a graph of links: paths in time, along which solutions lead from one box to another. The "
    "horseshoe {support} is the union of the solutions that follow these links, along their paths, "
    "from box to box and for all time."
)


class Horseshoe(Argument[HorseshoeWitness, Evidence]):
    name = "horseshoe"
    accepts = NONLINEAR
    letters = "ΛΩΣ"
    witness_type = HorseshoeWitness

    def check(
        self, equations: Equations, witness: HorseshoeWitness, domain: Domain, share: Share | None
    ) -> Evidence:
        return establish(equations, witness, domain, share)

    def claim(self, equations: Equations, witness: HorseshoeWitness) -> Claim:
        return claim_of(equations, witness)

    def exhibit(self, names: Vocabulary) -> list[Words]:
        where = " on {M}" if names.has_level else ""
        bound = [
            maths("{x} = {image}", x=expression(name), image=expression(image))
            for name, image in names.setting.subspace
        ]
        if bound:
            where += ", within the invariant subspace where {bound}"
        text = f"The certificate lists small boxes across the flow{where}, and "
        text += _GRAPH if names.setting.graph else _TWO_CYCLES
        return [words(text, M=names.level, bound=listed(bound), support=names.support)]


HORSESHOE = Horseshoe()
