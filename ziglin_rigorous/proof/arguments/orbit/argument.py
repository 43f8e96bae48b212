"""A periodic orbit as an argument."""

from __future__ import annotations

from ....system.equations import Equations
from ....system.kinds import NONLINEAR
from ...conclusions.periodic_orbit import PeriodicOrbit
from ...shared.argument import Argument
from ...shared.conclusion import Claim
from ...shared.domain import Domain
from ...shared.return_map.level import setting_on_level
from ...shared.sharing import Share
from ...shared.vocabulary import Vocabulary
from ...shared.wording import Words, expression, listed, maths, words
from .theorem import CheckedOrbit, establish
from .witness import OrbitWitness


class Orbit(Argument[OrbitWitness, CheckedOrbit]):
    name = "orbit"
    accepts = NONLINEAR
    letters = "ΓΩΛ"
    witness_type = OrbitWitness

    def check(
        self, equations: Equations, witness: OrbitWitness, domain: Domain, share: Share | None
    ) -> CheckedOrbit:
        return establish(equations, witness, domain, share)

    def claim(self, equations: Equations, witness: OrbitWitness) -> Claim:
        orbit = PeriodicOrbit(witness.period, witness.start, witness.shifts, witness.stability)
        return Claim(setting_on_level(equations, witness), (orbit,))

    def exhibit(self, names: Vocabulary) -> list[Words]:
        where = " on {M}" if names.has_level else ""
        bound = [
            maths("{x} = {image}", x=expression(name), image=expression(image))
            for name, image in names.setting.subspace
        ]
        if bound and not names.setting.slices:  # A reduction has named them already.
            where += " within the invariant subspace where {bound}"
        text = (
            f"The certificate lists a cycle of small boxes across the flow{where}, with the times "
            "between them. Exactly one orbit {support} closes after following that cycle once."
        )
        return [words(text, M=names.level, bound=listed(bound), support=names.support)]


ORBIT = Orbit()
