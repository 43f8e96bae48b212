"""The reduction on which a section lies: the one that the search for horseshoes takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...search.numerics.arrays import Array, Random
from ...search.numerics.float_system import FloatSystem, complex_values
from ...search.symmetries.quotient import Quotient
from ...search.symmetries.reducing import Plan, plan_of
from ...system.equations import Equations
from ...system.exact.graph import Node
from ...system.exact.identities import all_zero
from .cuts import linear_function


@dataclass(frozen=True)
class Reduction:
    plan: Plan
    quotient: Quotient

    def integrals(self, equations: Equations) -> dict[str, Node]:
        return {text: equations.parse(text, "integrals") for text in self.plan.levels}

    def held(self, equations: Equations) -> dict[Node, float]:
        """The levels that are not open to choice, with the subspace and the slices."""
        integrals, given = self.integrals(equations), self.plan.given
        values = complex_values([equations.parse_constant(x, "level") for x in given.values()])
        levels = {integrals[text]: value.real for text, value in zip(given, values, strict=True)}
        return levels | dict.fromkeys(self.quotient.functions(equations), 0.0)


def reduction_of(
    system: FloatSystem, near: Array | None, random: Random, normal: Sequence[float] | None = None
) -> Reduction | None:
    """None if there is nothing to divide out, if nothing would be left to draw, or if a symmetry
    moves the user's plane with this `normal`, which would then mean another one."""
    plan = plan_of(system, {})
    if plan is None or not (plan.symmetries or plan.subspace) or plan.freedom(system) < 2:
        return None
    equations = system.equations
    if normal is not None:
        fields = [symmetry.field(equations) for symmetry in plan.symmetries]
        if not all_zero([linear_function(equations, normal, g) for g in fields], equations.sheets):
            return None
    energy = equations.description.get("energy")
    return Reduction(plan, plan.quotient(system, energy, near, random))
