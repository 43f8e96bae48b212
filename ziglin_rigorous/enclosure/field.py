"""A system's functions on Taylor models, at one precision and on one interval of its parameter."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from weakref import WeakKeyDictionary

from flint import acb, acb_mat, arb

from ..errors import NoEnclosure
from ..system import limits
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants, rational_ball
from ..system.exact.graph import Node
from ..system.exact.program import Algebra, Program, Value
from ..system.exact.sheets import CUT_ROTATION
from .balls import UNIT_TIME
from .dynamics import Dynamics, Programs, Rates
from .matrix_model import MatrixModel
from .model_algebra import ModelAlgebra, at_end, centre_of
from .units import Units

_BITS_PER_ORDER = 2.6
"""A step of about e⁻² of the radius of convergence is the cheapest, and gains this much a term."""
_EXTRA_ORDERS = 6
"""Longer steps than that pay at low accuracy, where each has a fixed cost."""
_CENTRED_ORDER = 32
"""Below this order, the products of a long formula do not outweigh the rest of a step."""


class Centring(Enum):
    """When a transport without a parameter takes centred models. They are cheaper, but may give
    a few times the width to Ξ on a set of starts."""

    NEVER = auto()
    IF_LONG = auto()
    """For f and Ξ, if the formulas are long."""
    ALWAYS = auto()
    """The same, and for Ξ in any case."""


@dataclass(frozen=True)
class Accuracy:
    """What each step aims for, in bits. It sets the width of enclosures, not their truth."""

    state_bits: int
    matrix_bits: int
    order: int
    centring: Centring = Centring.NEVER

    @staticmethod
    def of(state_bits: int, matrix_bits: int, centring: Centring = Centring.NEVER) -> Accuracy:
        order = min(limits.ORDER, round(state_bits / _BITS_PER_ORDER) + _EXTRA_ORDERS)
        return Accuracy(state_bits, min(matrix_bits, state_bits), order, centring)

    @property
    def matrix_order(self) -> int:
        return min(self.order, 2 + self.order * self.matrix_bits // self.state_bits)

    @property
    def working_bits(self) -> int:
        """Whole limbs, since Arb charges by the limb."""
        return 64 * math.ceil((self.state_bits + 12) / 64)

    @property
    def matrix_working_bits(self) -> int:
        """A single limb must leave more to spare, since it also rounds the state."""
        most = 40 if self.centring is Centring.ALWAYS else 32
        limbs = 1 if self.matrix_bits <= most else max(2, math.ceil((self.matrix_bits + 12) / 64))
        return min(self.working_bits, 64 * limbs)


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


class _Compiled:
    """What a system's fields share at every accuracy."""

    def __init__(self, equations: Equations) -> None:
        self.dynamics = Dynamics(
            equations.state,
            equations.parameter,
            equations.state_field,
            equations.state_jacobian,
            equations.guards,
        )
        self.programs = Programs(self.dynamics)
        self.lift_derivative = [equations.gradient(x) for x in equations.state]
        self.functions: dict[tuple[Node, ...], Program] = {}


_COMPILED: WeakKeyDictionary[Equations, _Compiled] = WeakKeyDictionary()


class Field:
    """Build and use it inside `precision(accuracy.working_bits)`.

    If `real`, then `lift` and `transport` speak only of the real points in the balls that they are
    given, and each radicand must be positive. Real data give real results, and are cheaper.
    """

    def __init__(
        self,
        equations: Equations,
        accuracy: Accuracy,
        interval: ParameterInterval | None = None,
        *,
        real: bool = False,
    ) -> None:
        if bool(interval) != bool(equations.parameter):
            raise ValueError("an interval is needed exactly when a parameter varies")
        self.equations = equations
        self.interval = interval
        self.accuracy = accuracy
        self.real = real
        self.size = len(equations.state)
        self.terms = interval.terms if interval else 1
        self.parameter = [interval.model()] if interval else []
        if equations not in _COMPILED:
            _COMPILED[equations] = _Compiled(equations)
        self._compiled = _COMPILED[equations]
        self.dynamics, self.programs = self._compiled.dynamics, self._compiled.programs
        self._constants: dict[Node, acb] = {}
        self.units: Units | None = None
        """Those in which `transport` takes its steps."""

    @property
    def has_long_formulas(self) -> bool:
        return self.accuracy.order >= _CENTRED_ORDER and self.programs.are_long()

    def rates(self, programs: Programs, real: bool, parametric: bool) -> Rates:
        accuracy = self.accuracy
        centring = Centring.NEVER if parametric else accuracy.centring
        centred_state = centring is not Centring.NEVER and self.has_long_formulas
        centred_matrix = centred_state or centring is Centring.ALWAYS
        return Rates(
            programs,
            self.parameter,
            ModelAlgebra(accuracy.order, accuracy.state_bits + 8, real, parametric, centred_state),
            ModelAlgebra(
                accuracy.matrix_order, accuracy.matrix_bits + 8, real, parametric, centred_matrix
            ),
            accuracy.matrix_working_bits,
        )

    def _at_point(self, models: Sequence[MatrixModel], real: bool) -> ModelAlgebra:
        """Real if that is allowed and the models are real."""
        real = real and all(model.is_real() for model in models)
        parametric = any(len(model.terms) > 1 for model in models)
        return ModelAlgebra(1, self.accuracy.state_bits + 8, real, parametric)

    def evaluate(self, rows: Sequence[Sequence[Node]], state: MatrixModel) -> MatrixModel:
        """Contains the matrix of functions at every state in the model."""
        nodes, functions = tuple(node for row in rows for node in row), self._compiled.functions
        if nodes not in functions:
            functions[nodes] = self.equations.program(nodes)
        constants = enclose_constants(functions[nodes].constants, self._constants)
        given = [state, *self.parameter]
        algebra = self._at_point(given, all(c.imag.is_zero() for c in constants))
        inputs = [entry for model in given for entry in algebra.constants(model)]
        if len(inputs) != functions[nodes].input_count:
            raise ValueError("a state needs its roots and logarithms")
        return at_end(algebra.bind(functions[nodes], constants)(inputs), len(rows[0]))

    def lift(self, *points: MatrixModel) -> list[MatrixModel]:
        """The states above nearby points: their variables, then their roots and logarithms, all on
        the starting branch."""
        states = [point.real_part() if self.real else point for point in points]
        moving = sum(variable.support for variable in self.equations.variables)
        varying = sum(parameter.support for parameter in self.equations.parameter)
        for sheet in self.equations.sheets.items:
            # The radicand mentions earlier sheets only, so the later ones can be anything.
            unused = MatrixModel([acb_mat(self.size - states[0].shape[0], 1)])
            radicands = [self.evaluate([[sheet.radicand]], _stacked(x, unused)) for x in states]
            ranges = [radicand.range()[0, 0] for radicand in radicands]
            positive = all(z.imag.is_zero() and z.real > 0 for z in ranges)
            if self.real and not positive:
                raise NoEnclosure("a radicand may not be positive")
            if sheet.radicand.support & moving:
                moving |= sheet.variable.support
            elif sheet.variable in self.equations.sheets.cube_roots and not positive:
                raise NoEnclosure("cbrt of the parameter is ambiguous unless it is positive")
            else:
                _check_off_the_cut(ranges[0])
            if sheet.radicand.support & varying:
                varying |= sheet.variable.support
            is_inverse = sheet.variable in self.equations.sheets.within_inverses
            algebra = self._at_point(radicands, positive)
            centre = centre_of(algebra.constants(radicands[0])[0])
            for k, radicand in enumerate(radicands):
                value = algebra.log(algebra.constants(radicand)[0], centre)
                _check_starting_branch(acb(value(UNIT_TIME)))
                if sheet.variable.support & varying or is_inverse:
                    _check_principal(ranges[k], acb(value(UNIT_TIME)))
                if sheet.degree is not None:
                    value = algebra.exp(value * (arb(1) / sheet.degree))
                states[k] = _stacked(states[k], at_end([value]))
        return states

    def velocity_at(self, state: MatrixModel) -> MatrixModel:
        """f, for the variables alone."""
        return self.evaluate([[component] for component in self.equations.field], state)

    def lift_derivative(self, state: MatrixModel) -> MatrixModel:
        """The derivative of the state with respect to the variables."""
        return self.evaluate(self._compiled.lift_derivative, state)


def _stacked(upper: MatrixModel, lower: MatrixModel) -> MatrixModel:
    return MatrixModel.from_entries(upper.entries() + lower.entries())


def _check_off_the_cut(radicand: acb) -> None:
    """A root of the parameter alone is principal at each value, so it cannot be continued."""
    if not (radicand.real > 0 or radicand.imag.is_zero()):
        raise NoEnclosure("a root or logarithm of the parameter may cross its branch cut")


def _check_starting_branch(logarithm: acb) -> None:
    """The centre that chose the branch is rounded, and may lie across the cut from the truth."""
    if not abs(logarithm.imag - CUT_ROTATION) < arb.pi():
        raise NoEnclosure("a root or logarithm at the base point may cross its branch cut")


def _check_principal(radicand: acb, logarithm: acb) -> None:
    """For sheets that the turned cut must not move. At one value of the parameter a radicand may be
    a constant, whose root is principal; and that of atan(u) nears the cut as a real u falls."""
    if not (logarithm.imag < arb.pi() or radicand.imag.is_zero()):
        raise NoEnclosure("a root or logarithm at the base point may leave its principal branch")


def constant_matrix(rows: Sequence[Sequence[Node]]) -> MatrixModel:
    balls = enclose_constants(node for row in rows for node in row)
    return MatrixModel([acb_mat(len(rows), len(rows[0]), balls)])


def constant_column(entries: Sequence[Node]) -> MatrixModel:
    return constant_matrix([[entry] for entry in entries])
