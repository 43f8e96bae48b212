"""A system's functions on Taylor models, at one precision and on one interval of its parameter."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import acb, acb_mat, acb_poly, arb

from ..errors import NoEnclosure
from ..system import limits
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants, rational_ball
from ..system.exact.graph import Node
from ..system.exact.program import Algebra, Program, Value
from ..system.exact.sheets import CUT_ROTATION
from .matrix_model import MatrixModel
from .taylor_model import ModelAlgebra, TaylorModel

_BITS_PER_ORDER = 2.8
"""A step of about e⁻² of the radius of convergence is the cheapest, and gains this much a term."""


@dataclass(frozen=True)
class Accuracy:
    """What each step aims for, in bits. It sets the width of enclosures, not their truth."""

    state_bits: int
    matrix_bits: int
    order: int

    @staticmethod
    def of(state_bits: int, matrix_bits: int) -> Accuracy:
        order = min(limits.ORDER, max(8, round(state_bits / _BITS_PER_ORDER) + 2))
        return Accuracy(state_bits, min(matrix_bits, state_bits), order)

    @property
    def matrix_order(self) -> int:
        return min(self.order, 2 + self.order * self.matrix_bits // self.state_bits)

    @property
    def working_bits(self) -> int:
        """Whole limbs, since Arb charges by the limb."""
        return 64 * math.ceil((self.state_bits + 12) / 64)


@dataclass(frozen=True)
class ParameterInterval:
    """The parameter is (low + high)/2 + s·(high − low)/2, and models keep `terms` powers of s."""

    low: Fraction
    high: Fraction
    terms: int

    def model(self) -> MatrixModel:
        line = [rational_ball((self.high + sign * self.low) / 2) for sign in (1, -1)]
        return MatrixModel.from_entries([line + [acb(0)] * (self.terms - 2)])


def bind(program: Program, algebra: Algebra[Value]) -> Callable[[Sequence[Value]], list[Value]]:
    return program.bind(algebra, enclose_constants(program.constants))


class Field:
    """Build and use it inside `precision(accuracy.working_bits)`."""

    def __init__(
        self, equations: Equations, accuracy: Accuracy, interval: ParameterInterval | None = None
    ) -> None:
        if bool(interval) != bool(equations.parameter):
            raise ValueError("an interval is needed exactly when a parameter varies")
        self.equations = equations
        self.interval = interval
        self.accuracy = accuracy
        self.size = len(equations.state)
        self.terms = interval.terms if interval else 1
        self.parameter = [interval.model()] if interval else []
        self.entries = [
            (i, j)
            for i, row in enumerate(equations.state_jacobian)
            for j, node in enumerate(row)
            if not node.is_zero
        ]
        """The positions of the Jacobian that are not identically zero."""
        jacobian = [equations.state_jacobian[i][j] for i, j in self.entries]
        self.velocity_program = equations.program(equations.state_field)
        self.jacobian_program = equations.program(jacobian)
        bits = accuracy.state_bits + 8
        self._at_point = ModelAlgebra(1, bits)
        self._velocity = bind(self.velocity_program, ModelAlgebra(accuracy.order, bits))
        self._guarded_jacobian = bind(
            equations.program(jacobian + equations.guards),
            ModelAlgebra(accuracy.matrix_order, accuracy.matrix_bits + 8),
        )

    def _inputs(self, state: Sequence[TaylorModel]) -> list[TaylorModel]:
        return [*state, *(model.scalars(state[0].order)[0] for model in self.parameter)]

    def velocity(self, state: Sequence[TaylorModel]) -> list[TaylorModel]:
        return self._velocity(self._inputs(state))

    def jacobian(self, state: Sequence[TaylorModel]) -> list[TaylorModel]:
        """Df at `entries`. Raises NoEnclosure unless f is holomorphic on the whole model."""
        return self._guarded_jacobian(self._inputs(state))[: len(self.entries)]

    def evaluate(self, rows: Sequence[Sequence[Node]], state: MatrixModel) -> MatrixModel:
        """Contains the matrix of functions at every state in the model."""
        values = self._evaluate([node for row in rows for node in row], state.scalars(1))
        return MatrixModel.from_entries([value.at_end() for value in values], len(rows[0]))

    def _evaluate(self, nodes: list[Node], state: list[TaylorModel]) -> list[TaylorModel]:
        return bind(self.equations.program(nodes), self._at_point)(self._inputs(state))

    def lift(self, *points: MatrixModel) -> list[MatrixModel]:
        """The states above nearby points: their variables, then their roots and logarithms, all on
        the starting branch."""
        states = [point.scalars(1) for point in points]
        moving = sum(variable.support for variable in self.equations.variables)
        varying = sum(parameter.support for parameter in self.equations.parameter)
        for sheet in self.equations.sheets.items:
            # The radicand mentions earlier sheets only, so the later ones can be anything.
            unused = [TaylorModel([acb_poly([])], 1)] * (self.size - len(states[0]))
            radicands = [self._evaluate([sheet.radicand], state + unused)[0] for state in states]
            if sheet.radicand.support & moving:
                moving |= sheet.variable.support
            else:
                _check_off_the_cut(radicands[0].range())
            if sheet.radicand.support & varying:
                varying |= sheet.variable.support
            for state, radicand in zip(states, radicands, strict=True):
                value = self._at_point.log(radicand, radicands[0].centre())
                _check_starting_branch(value.range())
                if sheet.variable.support & varying:
                    _check_principal(radicand.range(), value.range())
                if sheet.degree is not None:
                    value = self._at_point.exp(value * (acb(1) / sheet.degree))
                state.append(value)
        return [MatrixModel.from_entries([value.at_end() for value in state]) for state in states]

    def velocity_at(self, state: MatrixModel) -> MatrixModel:
        """f, for the variables alone."""
        return self.evaluate([[component] for component in self.equations.field], state)

    def lift_derivative(self, state: MatrixModel) -> MatrixModel:
        """The derivative of the state with respect to the variables."""
        return self.evaluate([self.equations.gradient(x) for x in self.equations.state], state)


def _check_off_the_cut(radicand: acb) -> None:
    """A root of the parameter alone is principal at each value, so it cannot be continued."""
    if not (radicand.real > 0 or radicand.imag.is_zero()):
        raise NoEnclosure("a root or logarithm of the parameter may cross its branch cut")


def _check_starting_branch(logarithm: acb) -> None:
    """The centre that chose the branch is rounded, and may lie across the cut from the truth."""
    if not abs(logarithm.imag - CUT_ROTATION) < arb.pi():
        raise NoEnclosure("a root or logarithm at the base point may cross its branch cut")


def _check_principal(radicand: acb, logarithm: acb) -> None:
    """At one value of the parameter its radicand may be a constant, whose root is principal."""
    if not (logarithm.imag < arb.pi() or radicand.imag.is_zero()):
        raise NoEnclosure("a root or logarithm at the base point may leave its principal branch")


def constant_matrix(rows: Sequence[Sequence[Node]]) -> MatrixModel:
    balls = enclose_constants(node for row in rows for node in row)
    return MatrixModel([acb_mat(len(rows), len(rows[0]), balls)])


def constant_column(entries: Sequence[Node]) -> MatrixModel:
    return constant_matrix([[entry] for entry in entries])
