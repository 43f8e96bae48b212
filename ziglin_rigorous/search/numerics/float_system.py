"""A system in floating point: its functions and its flow, on batches of points."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from flint import acb

from ...errors import InputError
from ...system.context import precision
from ...system.equations import Equations
from ...system.exact.constants import enclose_constants
from ...system.exact.graph import Node, ancestors, substitute
from ...system.exact.program import Program
from ...system.exact.sheets import CUT_ROTATION
from .arrays import Array
from .exprel import exprel_array
from .integrator import Flight, Integrator
from .scales import natural_scales, sized_functions

ROUGH = 1e-7
FINE = 1e-14
_STEP_LIMIT = 2_000


class _ArrayAlgebra:
    """NumPy's functions also serve arrays of Arb balls, through the balls' own methods."""

    def constant(self, scalar: Any) -> Any:
        return scalar

    def inverse(self, value: Any) -> Any:
        return 1 / value

    def exp(self, value: Any) -> Any:
        return np.exp(value)

    def exprel(self, value: Any, n: Any) -> Any:
        return exprel_array(value, n)

    def sin_cos(self, value: Any) -> tuple[Any, Any]:
        return np.sin(value), np.cos(value)


def as_midpoints(values: Array) -> Array:
    """An array of exact Arb numbers, for arithmetic beyond double precision."""
    return np.vectorize(lambda value: acb(value).mid(), otypes=[object])(values)


def complex_values(constants: Sequence[Node]) -> list[complex]:
    with precision(128):
        return [complex(ball) for ball in enclose_constants(constants)]


def finite_values(constants: Sequence[Node], where: str) -> list[complex]:
    """For the user's own numbers, which may be too large for floats."""
    values = complex_values(constants)
    if not all(math.hypot(z.real, z.imag) < math.inf for z in values):
        raise InputError(
            f"{where}: a number passes 1.8e308, the limit of the floating point in which this "
            "command searches. `transport` works without that limit."
        )
    return values


class FloatSystem:
    """A *point* holds the variables, and a *state* their roots and logarithms as well. Both lie
    along the last axis of an array."""

    def __init__(self, equations: Equations, parameter: float | None = None) -> None:
        self.equations = equations
        self.dimension = len(equations.variables)
        self.size = len(equations.state)
        self.parameter = [] if parameter is None else [complex(parameter)]
        self._functions: dict[tuple[Node, ...], Callable[[Sequence[Any]], list[Any]]] = {}
        self._gradients: dict[Node, list[Node]] = {}
        self._integrators: dict[tuple[str, int], Integrator] = {}
        if equations.energy is not None and equations.energy.is_constant:
            finite_values([equations.energy], "energy")
        constants = [node for node in ancestors(sized_functions(equations)) if node.is_constant]
        values = finite_values(constants, "the system's constants") + self.parameter
        self.scales, self.time_scale = natural_scales(
            equations, dict(zip(constants + equations.parameter, values, strict=True))
        )

    def at(self, parameter: float) -> FloatSystem:
        """The same family at another value. It shares its compiled programs with this one."""
        other = copy.copy(self)
        other.parameter = [complex(parameter)]
        return other

    def evaluate(self, nodes: Sequence[Node], states: Array) -> Array:
        key = tuple(nodes)
        inputs = [*np.moveaxis(states, -1, 0)]
        inputs += [np.full(states.shape[:-1], value) for value in self.parameter]
        if states.dtype == object:
            inputs = [as_midpoints(values) for values in inputs]
            program = self.equations.program(self._extended(nodes))
            function = program.bind(_ArrayAlgebra(), enclose_constants(program.constants))
        else:
            if key not in self._functions:
                program = self.equations.program(self._extended(nodes))
                constants = complex_values(program.constants)
                self._functions[key] = program.bind(_ArrayAlgebra(), constants)
            function = self._functions[key]
        values = np.empty((*states.shape[:-1], len(nodes)), np.result_type(states, complex))
        for k, value in enumerate(function(inputs)):
            values[..., k] = value
        return values

    def _extended(self, nodes: Sequence[Node]) -> Sequence[Node]:
        """With the field and H in the formulas that hold across a removable 0/0."""
        own, other = self.equations, self.equations.extended
        if other is own:
            return nodes
        images = dict(zip(own.field, other.field, strict=True))
        if own.energy_function is not None and other.energy_function is not None:
            images[own.energy_function] = other.energy_function
        return substitute(nodes, images)

    def velocity(self, states: Array) -> Array:
        return self.evaluate(self.equations.field, states)

    def gradients(self, functions: Sequence[Node], states: Array) -> Array:
        flat = [entry for function in functions for entry in self._gradient(function)]
        return self.evaluate(flat, states).reshape(
            *states.shape[:-1], len(functions), self.dimension
        )

    def _gradient(self, function: Node) -> list[Node]:
        if function not in self._gradients:
            self._gradients[function] = self.equations.gradient(*self._extended([function]))
        return self._gradients[function]

    def lift(self, points: Array) -> Array:
        """Adds the roots and logarithms, on the branch that the verifier will take."""
        states = np.ones((*points.shape[:-1], self.size), np.result_type(points, complex))
        states[..., : self.dimension] = points
        for k, sheet in enumerate(self.equations.sheets.items, self.dimension):
            logarithm = np.log(self.evaluate([sheet.radicand], states)[..., 0])
            if states.dtype != object:
                logarithm = logarithm + 2j * np.pi * (logarithm.imag < CUT_ROTATION - np.pi)
            states[..., k] = np.exp(logarithm / sheet.degree) if sheet.degree else logarithm
        return states

    def flow(
        self, states: Array, paths: Array, tolerance: float = ROUGH, step_limit: int = _STEP_LIMIT
    ) -> Flight:
        if ("tangents", 0) not in self._integrators:
            self._integrators["tangents", 0] = self._with_tangents(0)
        return self._run(self._integrators["tangents", 0], states, paths, tolerance, step_limit)

    def flow_with_tangents(
        self,
        states: Array,
        paths: Array,
        basis: Array | None = None,
        tolerance: float = FINE,
        step_limit: int = _STEP_LIMIT,
    ) -> tuple[Flight, Array]:
        """Also returns Ξ·basis for each path; the basis is the identity unless given."""
        basis = np.eye(self.dimension) if basis is None else basis
        columns = basis.shape[1]
        if ("tangents", columns) not in self._integrators:
            self._integrators["tangents", columns] = self._with_tangents(columns)
        norms = np.linalg.norm(basis / self.scales[: self.dimension, None], axis=0)
        lifted = self.gradients(self.equations.state, states) @ (basis / norms)
        starts = np.hstack([states, lifted.reshape(len(states), self.size * columns)])
        both = self._run(
            self._integrators["tangents", columns], starts, paths, tolerance, step_limit
        )
        tangents = both.ends[:, self.size :].reshape(len(states), self.size, columns)
        flight = replace(both, ends=both.ends[:, : self.size])
        return flight, tangents[:, : self.dimension] * norms

    def steer(self, coordinate: int, states: Array, paths: Array) -> tuple[Array, Array]:
        """Moves one coordinate along the paths. Returns the end states and the time that passed."""
        if ("steer", coordinate) not in self._integrators:
            equations = self.equations.extended
            pace = equations.graph.inverse(equations.field[coordinate])
            rates = [rate * pace for rate in equations.state_field] + [pace]
            inputs = [*equations.state, equations.graph.variable("time")]
            self._integrators["steer", coordinate] = self._build(
                inputs, rates, [np.inf], self.scales[coordinate]
            )
        starts = np.hstack([states, np.zeros((len(states), 1))])
        ends = self._run(self._integrators["steer", coordinate], starts, paths, 1e-9, 100).ends
        return ends[:, :-1], ends[:, -1]

    def _with_tangents(self, columns: int) -> Integrator:
        equations, graph = self.equations.extended, self.equations.graph
        tangents = [[graph.variable("tangent") for _ in range(columns)] for _ in equations.state]
        rates = [
            graph.dot(row, (tangent[k] for tangent in tangents))
            for row in equations.state_jacobian
            for k in range(columns)
        ]
        inputs = equations.state + [entry for row in tangents for entry in row]
        scales = np.repeat(self.scales, columns)
        return self._build(inputs, equations.state_field + rates, scales, self.time_scale)

    def _build(
        self, inputs: list[Node], rates: list[Node], more_scales: Any, time_scale: float
    ) -> Integrator:
        program = Program(inputs + self.equations.parameter, rates)
        scales = np.concatenate([self.scales, more_scales])
        return Integrator(program, complex_values(program.constants), scales, self.size, time_scale)

    def _run(
        self, integrator: Integrator, starts: Array, paths: Array, tolerance: float, limit: int
    ) -> Flight:
        if self.parameter:
            starts = np.hstack([starts, np.full((len(starts), 1), self.parameter[0])])
        return integrator.run(starts, paths, tolerance, limit)
