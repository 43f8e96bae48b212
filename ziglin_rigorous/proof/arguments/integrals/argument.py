"""Explicit integrals as an argument."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from flint import acb

from ....errors import require
from ....system.equations import Equations
from ....system.exact.graph import Node, ancestors
from ....system.kinds import NONLINEAR
from ....system.text.printing import compact
from ...conclusions.integrable import FirstIntegrals, FunctionClass, Integrable
from ...shared.argument import Argument
from ...shared.conclusion import Claim
from ...shared.domain import Domain
from ...shared.setting import Pairs, Setting
from ...shared.sharing import Share
from ...shared.vocabulary import Vocabulary
from ...shared.witness import checking
from ...shared.wording import Words, expression, vector, words
from .theorem import establish
from .witness import IntegralsWitness, with_integrals


class Integrals(Argument[IntegralsWitness, list[acb]]):
    name = "integrals"
    accepts = NONLINEAR
    letters = "PQZ"
    witness_type = IntegralsWitness

    def check(
        self, equations: Equations, witness: IntegralsWitness, domain: Domain, share: Share | None
    ) -> list[acb]:
        is_one_system = domain is None and not equations.parameter
        require(is_one_system, "witness", "explicit integrals take no range")
        with checking(witness):
            return establish(equations, witness)

    def claim(self, equations: Equations, witness: IntegralsWitness) -> Claim:
        own, integrals = with_integrals(equations, witness.integrals)
        declared = {integral.text for integral in equations.declared_integrals}

        def among(texts: Collection[str]) -> tuple[str, ...]:
            return tuple(compact(text) for text in witness.integrals if text in texts)

        def in_order(periods: Mapping[str, str]) -> Pairs:
            return tuple((x, compact(periods[x])) for x in equations.names if x in periods)

        conclusion = FirstIntegrals(
            functions=tuple(map(compact, witness.integrals)),
            declared=among(declared),
            function_class=_class_of(integrals, own),
            own_roots=tuple(x.label for x in own.sheets.items[len(equations.sheets.items) :]),
            periodic=in_order(witness.periodic),
            lacking=in_order(witness.lacking),
        )
        if witness.complete:
            casimirs = among(witness.casimirs)
            conclusion = Integrable(**vars(conclusion), rank=witness.rank, casimirs=casimirs)
        return Claim(Setting(real_point=witness.point), (conclusion,))

    def exhibit(self, names: Vocabulary) -> list[Words]:
        point = vector(map(expression, names.setting.real_point))
        text = "Let {P} be the point ${state} = {point}$."
        return [words(text, P=names.support, state=names.state, point=point)]


def _class_of(functions: list[Node], equations: Equations) -> FunctionClass:
    nodes = [node for node in ancestors(functions) if not node.is_constant]
    operations = {node.op for node in nodes if node not in equations.variables}
    if operations <= {"add", "mul"}:
        return "polynomial"
    return "rational" if operations <= {"add", "mul", "inverse"} else "elementary"


INTEGRALS = Integrals()
