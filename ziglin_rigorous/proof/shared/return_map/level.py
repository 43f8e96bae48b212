"""The invariant set M on which the boxes lie, and the exact identities behind it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ....errors import InputError, quoted, require
from ....system.affine import Subspace, identical
from ....system.equations import Equations
from ....system.exact.constants import enclose_constants
from ....system.exact.graph import Node
from ....system.text.printing import compact
from ..setting import Setting, setting_of
from ..structure import check_conserved, check_invariant, check_periods
from .symmetries import check_symmetries, reduced, with_reduction
from .witness import BoxedWitness


class Level:
    """M is where all `constraints` vanish: H − E, each other integral less its value, the
    equations of the invariant subspace, and the slices of the reduction."""

    def __init__(self, equations: Equations, witness: BoxedWitness) -> None:
        self.equations, self._levels = equations, witness.levels
        self._integrals = [
            equations.parse_function(level.integral, "levels")
            - equations.parse_constant(level.value, "levels")
            for level in witness.levels
        ]
        if equations.energy is not None and equations.energy_function is not None:
            self._integrals.insert(0, equations.energy_function - equations.energy)
        scope = dict(zip(equations.names, equations.variables, strict=True))
        bound = {
            name: equations.parse_in_variables(text, "subspace")
            for name, text in witness.subspace.items()
        }
        self._subspace = Subspace(equations, bound)
        self.constraints = self._integrals + [
            x - self._subspace.substitution[x] for name, x in scope.items() if name in bound
        ]
        self.reduced = reduced(equations, witness.reduction) if witness.reduction else None
        self.flow = self.reduced or equations
        """The equations that the links follow."""
        self.constraints += self.reduced.slices if self.reduced else []
        self._written = list(self.constraints)
        """For the identities. They differ from the constraints only where H reads 0/0."""
        extended = equations.extended.energy_function if witness.extended_by_continuity else None
        if extended is not None and equations.energy is not None:
            self.constraints[0] = extended - equations.energy
        self.gradients = [equations.gradient(function) for function in self.constraints]
        self.periods = {
            equations.index(name): equations.parse_constant(text, "a period")
            for name, text in witness.periods.items()
        }

    @property
    def freedom(self) -> int:
        """The dimension of a section across the flow in M."""
        return len(self.equations.variables) - 1 - len(self.constraints)

    def slopes(self, function: Node) -> list[Node]:
        """Its derivatives along the invariant subspace."""
        gradient, columns = (
            self.equations.gradient(function),
            zip(*self._subspace.linear, strict=True),
        )
        return [self.equations.graph.dot(gradient, column) for column in columns]

    def shift(self, turns: Mapping[str, int]) -> list[Node]:
        graph = self.equations.graph
        shift = [graph.zero] * len(self.equations.variables)
        for name, count in turns.items():
            index = self.equations.index(name)
            if index not in self.periods:
                raise InputError(f"turns: {quoted(name)} has no period")
            shift[index] = graph.rational(count) * self.periods[index]
        return shift

    def check_identities(self) -> None:
        """The flow keeps M, and each period keeps both."""
        equations = self.equations
        self._check_declared()
        # Hamilton's equations keep H by their form, and that identity is the costliest.
        by_form = equations.energy is not None and equations.hamiltonian is not None
        check_conserved(equations, self._integrals[by_form:], None)
        check_invariant(self._subspace)
        if self.reduced:
            check_symmetries(self.reduced, self._subspace, self._integrals[by_form:])
        check_periods(equations, self.periods, [], [*self._written, *self._symmetries])

    @property
    def _symmetries(self) -> list[Node]:
        """The components of the fields that are divided out."""
        return [x for g in self.reduced.generators for x in g] if self.reduced else []

    def _check_declared(self) -> None:
        """The levels are those of declared integrals, unless a reduction names others. Each level
        that the system gives is among them, or holds on the whole subspace."""
        declared = self.equations.declared_integrals
        require(
            self.reduced is not None
            or all(any(level.integral == x.text for x in declared) for level in self._levels),
            "first integral",
            "a level is that of an integral that the system does not declare",
        )
        listed = {(level.integral, compact(level.value)) for level in self._levels}
        for x in declared:
            if x.level is not None and (x.text, compact(str(x.level_text))) not in listed:
                require(
                    identical(self.equations, [x.function], [x.level], self._subspace),
                    "level",
                    "the witness is not on the level that the system gives to an integral",
                )

    def check_real(self) -> None:
        """With real constants and positive radicands, real states have real velocities."""
        equations = self.equations
        functions = [*equations.field, *self._symmetries, *self._written, *self.periods.values()]
        constants = equations.written_constants(functions)
        require(
            all(ball.imag.is_zero() for ball in enclose_constants(constants)),
            "real",
            "the system, a level or a period has a constant that may not be real",
        )


def setting_on_level(equations: Equations, witness: BoxedWitness) -> Setting:
    subspace = witness.subspace
    return replace(
        with_reduction(setting_of(equations, witness), witness.reduction),
        levels=tuple((compact(x.integral), compact(x.value)) for x in witness.levels),
        subspace=tuple((x, compact(subspace[x])) for x in equations.names if x in subspace),
        extended_by_continuity=witness.extended_by_continuity,
    )


def freedom_of(equations: Equations, witness: BoxedWitness) -> int:
    """`Level.freedom`, with nothing parsed."""
    fixed = len(witness.levels) + len(witness.subspace) + len(witness.reduction)
    fixed += equations.energy is not None
    return len(equations.variables) - 1 - fixed
