"""What a step needs of an equation x' = f(x): programs for f and for Df."""

from __future__ import annotations

from collections.abc import Callable, Sequence, Set
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from flint import arb_mat

from ..system.exact.constants import enclose_constants
from ..system.exact.graph import Node, partial_derivatives
from ..system.exact.program import Program
from .centred import centred, mean_bounds
from .matrix_model import MatrixModel
from .model_algebra import ModelAlgebra
from .resting import resting_variables, restricted
from .taylor_model import Model, shortened, split_bound

_LONG = 5
"""Products in Df for each of its inputs and outputs, from which centred models are cheaper."""


@dataclass(frozen=True)
class Dynamics:
    """Roots and logarithms are plain variables here. The parameter follows the state."""

    state: list[Node]
    parameter: list[Node]
    field: list[Node]
    jacobian: list[list[Node]]
    guards: list[Node]
    """Reciprocals that must exist along a solution, even if f does not mention them."""

    def with_tangent(self) -> Dynamics:
        """The equation for (x, ξ), with ξ' = Df(x)·ξ."""
        graph = self.state[0].graph
        tangent = [graph.variable("tangent") for _ in self.state]
        rates = [graph.dot(row, tangent) for row in self.jacobian]
        upper = [row + [graph.zero] * len(row) for row in self.jacobian]
        lower = [
            partial_derivatives(rate, self.state) + row
            for rate, row in zip(rates, self.jacobian, strict=True)
        ]
        return Dynamics(
            self.state + tangent, self.parameter, self.field + rates, upper + lower, self.guards
        )


class Programs:
    def __init__(self, dynamics: Dynamics) -> None:
        inputs, rows = dynamics.state + dynamics.parameter, dynamics.jacobian
        self.size = len(rows)
        self.entries = [
            (i, j) for i, row in enumerate(rows) for j, node in enumerate(row) if not node.is_zero
        ]
        """The positions of the Jacobian that are not identically zero."""
        self.velocity = Program(inputs, dynamics.field)
        self.guarded_jacobian = Program(
            inputs, [rows[i][j] for i, j in self.entries] + dynamics.guards
        )
        self.resting: frozenset[int] = frozenset()
        """The programs hold only where these variables are 0. Their rates are 0 there."""
        self._zero = inputs[0].graph.zero
        self._restrictions: dict[frozenset[int], Programs] = {}

    def from_start(self, zeros: Set[int]) -> Programs:
        """Cheaper programs, for the solutions that start with these variables exactly 0."""
        resting = resting_variables(self.velocity, zeros) if zeros else None
        if not resting:
            return self
        if resting not in self._restrictions:
            other = self._restrictions[resting] = copy(self)
            other.resting, other._restrictions = resting, {}
            other.velocity = restricted(self.velocity, resting, self._zero)
            other.guarded_jacobian = restricted(self.guarded_jacobian, resting, self._zero)
        return self._restrictions[resting]

    def are_long(self) -> bool:
        program = self.guarded_jacobian
        scalars = range(program.input_count, program.input_count + len(program.constants))
        products = sum(
            op == "mul" and right not in scalars for op, _, right in program.instructions
        )
        return products >= _LONG * (self.size + len(self.entries))

    def are_real(self) -> bool:
        """Whether all constants are certainly real."""
        constants = self.velocity.constants + self.guarded_jacobian.constants
        return all(c.imag.is_zero() for c in enclose_constants(constants))


class Defect(NamedTuple):
    """|h·f(p) − p'| ≤ rounding + truncation·τ^degree.

    On centred models the bound is instead some D with D(τ) = D(1 − τ), and the degree is 0. Its
    mean is the sum of all three parts, of which the last comes from cutting off the series of f.
    """

    rounding: arb_mat
    truncation: arb_mat
    degree: int
    field: arb_mat | None = None


class Rates:
    """f on the models of one algebra, and Df on those of another, which is cheaper.

    Arguments are models in τ, even for a centred algebra. Resting variables are taken to be 0.
    """

    def __init__(
        self,
        programs: Programs,
        parameter: Sequence[MatrixModel],
        state_algebra: ModelAlgebra,
        matrix_algebra: ModelAlgebra,
        matrix_precision: int,
    ) -> None:
        self.size, self.entries, self.resting = programs.size, programs.entries, programs.resting
        self.state_algebra, self.matrix_algebra = state_algebra, matrix_algebra
        self.matrix_precision = matrix_precision
        self._parameter = [state_algebra.constants(model)[0] for model in parameter]
        self._velocity = self._evaluator(programs.velocity, state_algebra)
        self._jacobian = self._evaluator(programs.guarded_jacobian, matrix_algebra)

    def _evaluator(
        self, program: Program, algebra: ModelAlgebra
    ) -> Callable[[Sequence[Model], int], list[Model]]:
        """The program at any order, on models in the algebra's own time."""
        constants, zero = enclose_constants(program.constants), algebra.constant(0)
        bound = cache(lambda order: algebra.with_order(order).bind(program, constants))

        def run(state: Sequence[Model], order: int) -> list[Model]:
            inputs = [
                zero if k in self.resting else shortened(x, order, algebra.time)
                for k, x in enumerate(state)
            ]
            return bound(order)([*inputs, *self._parameter])

        return run

    def defect(self, path: Sequence[Model], h: Model, order: int) -> Defect:
        """For polynomials p with fixed coefficients."""
        if not self.state_algebra.centred:
            pairs = zip(self._velocity(path, order), path, strict=True)
            bounds = [split_bound(rate * h - p.derivative(), order - 1) for rate, p in pairs]
            low, high = (arb_mat(self.size, 1, part) for part in zip(*bounds, strict=True))
            return Defect(low, high, order - 1)
        path = list(map(centred, path))
        pairs = zip(self._velocity(path, order), path, strict=True)
        cuts = order // 4, order - 1
        means = [mean_bounds(rate * h - p.derivative() * 2, cuts) for rate, p in pairs]
        low, high, top = (arb_mat(self.size, 1, part) for part in zip(*means, strict=True))
        return Defect(low, high, 0, top)

    def jacobian(self, state: Sequence[Model], order: int) -> list[Model]:
        """Df at `entries`. Raises NoEnclosure unless f is holomorphic on the whole model."""
        if self.matrix_algebra.centred:
            state = list(map(centred, state))
        return self._jacobian(state, order)[: len(self.entries)]
