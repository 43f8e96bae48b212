"""What a step needs of an equation x' = f(x): programs for f and for Df."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..system.exact.constants import enclose_constants
from ..system.exact.graph import Node, partial_derivatives
from ..system.exact.program import Program
from .matrix_model import MatrixModel
from .model_algebra import ModelAlgebra
from .taylor_model import Model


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

    def are_real(self) -> bool:
        """Whether all constants are certainly real."""
        constants = self.velocity.constants + self.guarded_jacobian.constants
        return all(c.imag.is_zero() for c in enclose_constants(constants))


class Rates:
    """f on the models of one algebra, and Df on those of another, which is cheaper."""

    def __init__(
        self,
        programs: Programs,
        parameter: Sequence[MatrixModel],
        state_algebra: ModelAlgebra,
        matrix_algebra: ModelAlgebra,
        matrix_precision: int,
    ) -> None:
        self.size, self.entries = programs.size, programs.entries
        self.state_algebra, self.matrix_algebra = state_algebra, matrix_algebra
        self.matrix_precision = matrix_precision
        self._parameter = [state_algebra.constants(model)[0] for model in parameter]
        velocity, jacobian = programs.velocity, programs.guarded_jacobian
        self._velocity = state_algebra.bind(velocity, enclose_constants(velocity.constants))
        self._jacobian = matrix_algebra.bind(jacobian, enclose_constants(jacobian.constants))

    def velocity(self, state: Sequence[Model]) -> list[Model]:
        return self._velocity([*state, *self._parameter])

    def jacobian(self, state: Sequence[Model]) -> list[Model]:
        """Df at `entries`. Raises NoEnclosure unless f is holomorphic on the whole model."""
        return self._jacobian([*state, *self._parameter])[: len(self.entries)]
