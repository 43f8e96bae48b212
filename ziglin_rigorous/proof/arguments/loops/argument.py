"""Exact loops as an argument."""

from __future__ import annotations

from typing import Any

from ....enclosure.field import ParameterInterval
from ....errors import NoEnclosure, NotShown
from ....system.context import precision
from ....system.equations import Equations
from ....system.kinds import NONLINEAR, LinearSystem
from ...shared.argument import Argument
from ...shared.conclusion import Claim
from ...shared.domain import Domain
from ...shared.sharing import Share
from ...shared.vocabulary import Vocabulary
from ...shared.wording import Words, words
from .claim import claim_of
from .disc import establish_on_disc
from .evidence import Enclosures, enclosures_of
from .theorem import Obstruction, establish
from .witness import LoopsWitness


class Loops(Argument[LoopsWitness, Enclosures | None]):
    name = "loops"
    accepts = (*NONLINEAR, LinearSystem)
    letters = "ΓΣΩ"
    witness_type = LoopsWitness

    def check(
        self, equations: Equations, witness: LoopsWitness, domain: Domain, share: Share | None
    ) -> Enclosures | None:
        found = establish(equations, witness, domain)
        return None if domain else evidence_of(equations, witness, found)

    def establish_on_disc(
        self,
        equations: Equations,
        witness: LoopsWitness,
        diameter: ParameterInterval,
        entry: tuple[int, int],
    ) -> None:
        establish_on_disc(equations, witness, diameter, entry)

    def claim(self, equations: Equations, witness: LoopsWitness) -> Claim:
        return claim_of(equations, witness)

    def exhibit(self, names: Vocabulary) -> list[Words]:
        text = (
            f"The certificate determines a base point{' on {M}' if names.has_level else ''} and "
            "paths in complex time. Let {curve} be the complex solution curve through that point, "
            "continued along all products of these paths and their inverses."
        )
        return [words(text, M=names.level, curve=names.support)]

    def results(self, evidence: Enclosures | None) -> dict[str, Any] | None:
        if evidence is None:
            return None
        return vars(evidence) | {"loops": [vars(loop) for loop in evidence.loops]}


def evidence_of(equations: Equations, witness: LoopsWitness, found: Obstruction) -> Enclosures:
    with precision(witness.accuracy.working_bits):
        try:
            return enclosures_of(equations, found)
        except NoEnclosure as error:
            raise NotShown("stored results", str(error)) from None


LOOPS = Loops()
