"""A multi-precision integrator that proves nothing, for Newton's method."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import pairwise
from weakref import WeakKeyDictionary

from flint import acb, acb_mat, arb

from ..errors import NoEnclosure
from ..system import limits
from ..system.context import precision
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants
from ..system.exact.exprel import exprel
from ..system.exact.program import Program
from .jets import NOTHING, Number, Solver, log_size

_BITS_PER_ORDER = 2.6
_SHORTEST_SHARE = 2.0**-45
_PROGRAMS: WeakKeyDictionary[Equations, dict[str, Program]] = WeakKeyDictionary()


def approximate_flow(
    equations: Equations,
    state: Sequence[acb],
    vertices: Sequence[acb],
    bits: int,
    parameter: acb | None = None,
) -> list[acb]:
    """The state, with its roots and logarithms, at the end of a polygon in complex time.

    Each step is good to about `bits` bits of the state. Radii are ignored, the result has none,
    and real data give a real result. Raises NoEnclosure near a singularity.
    """
    with _working_precision(bits):
        return _Walk(equations, state, vertices, bits, parameter).finish()


def approximate_flow_with_matrix(
    equations: Equations,
    state: Sequence[acb],
    vertices: Sequence[acb],
    bits: int,
    parameter: acb | None = None,
    matrix_bits: int = 40,
) -> tuple[list[acb], acb_mat]:
    """The same, and the derivative of the end's variables with respect to the start's."""
    size, count = len(state), len(equations.variables)
    with _working_precision(max(bits, matrix_bits)):
        walk = _Walk(equations, state, vertices, bits, parameter)
        tangents = walk.solver(_program(equations, "tangents"), matrix_bits)
        lift = _program(equations, "lift")
        columns = walk.numbers(
            lift.bind(_Balls(), enclose_constants(lift.constants))(
                [*map(acb, state), *map(acb, walk.parameter)]
            )
        )
        for start, step in walk.steps():
            # A power of 2 keeps the tangents the size of the state, so neither hides the other.
            scale = arb(2) ** round(_log_norm(columns) - _log_norm(start))
            both = [*start, *(x / scale for x in columns)]
            for _ in _steps(tangents, both, walk.parameter, step):
                pass
            columns = [x * scale for x in both[size:]]
        matrix = acb_mat(count, size, columns).tolist()
        return walk.finish(), acb_mat([column[:count] for column in matrix]).transpose()


def _working_precision(bits: int) -> AbstractContextManager[None]:
    return precision(64 * math.ceil((bits + 8) / 64))


def _log_norm(values: Sequence[Number]) -> float:
    size = log_size(values)
    return size if size > NOTHING else 0


class _Balls:
    def constant(self, scalar: acb) -> acb:
        return scalar

    def exp(self, value: acb) -> acb:
        return value.exp()

    def exprel(self, value: acb, n: acb) -> acb:
        return exprel(value, n)

    def sin_cos(self, value: acb) -> tuple[acb, acb]:
        return value.sin_cos()

    def inverse(self, value: acb) -> acb:
        return 1 / value


def _program(equations: Equations, kind: str) -> Program:
    programs, equations = _PROGRAMS.setdefault(equations, {}), equations.extended
    if kind in programs:
        return programs[kind]
    graph, inputs, outputs = equations.graph, list(equations.state), list(equations.state_field)
    if kind == "lift":
        rows = [equations.gradient(x) for x in equations.state]
        outputs = [entry for column in zip(*rows, strict=True) for entry in column]
    elif kind == "tangents":
        for _ in equations.variables:
            tangent = [graph.variable("tangent") for _ in equations.state]
            inputs += tangent
            outputs += [graph.dot(row, tangent) for row in equations.state_jacobian]
    return programs.setdefault(kind, Program(inputs + equations.parameter, outputs))


class _Walk:
    def __init__(
        self,
        equations: Equations,
        state: Sequence[acb],
        vertices: Sequence[acb],
        bits: int,
        parameter: acb | None,
    ) -> None:
        given = [] if parameter is None else [parameter]
        if len(state) != len(equations.state) or len(given) != len(equations.parameter):
            raise ValueError("give the state with its roots, and a parameter exactly if one varies")
        program = _program(equations, "state")
        data = [*state, *vertices, *given, *enclose_constants(program.constants)]
        self._real = all(acb(x).imag.mid().is_zero() for x in data)
        self._state, self.parameter = self.numbers(state), self.numbers(given)
        self._segments = [(b - a).mid() for a, b in pairwise(self.numbers(vertices))]
        self._solver = self.solver(program, bits)

    def numbers(self, values: Sequence[acb]) -> list[Number]:
        return [(acb(x).real if self._real else acb(x)).mid() for x in values]

    def solver(self, program: Program, bits: int) -> Solver:
        order = min(limits.ORDER, max(8, round(bits / _BITS_PER_ORDER) + 2))
        return Solver(program, bits, order, self._real)

    def steps(self) -> Iterator[tuple[list[Number], Number]]:
        while self._segments:
            yield from _steps(self._solver, self._state, self.parameter, self._segments.pop(0))

    def finish(self) -> list[acb]:
        for _ in self.steps():
            pass
        return [acb(x) for x in self._state]


def _steps(
    solver: Solver, state: list[Number], parameter: list[Number], segment: Number
) -> Iterator[tuple[list[Number], Number]]:
    """Moves `state` along the segment, and yields the start and the length of each step."""
    remaining, trial = arb(1), 1.0
    for _ in range(limits.STEPS):
        jet = solver.expand([*state, *parameter], (segment * trial).mid())
        factor = arb(2.0 ** max(-500, jet.log_reach))
        last = not factor * trial < remaining
        if last:
            factor = (remaining / trial).mid()
        elif factor * trial < _SHORTEST_SHARE:
            raise NoEnclosure("the path runs into a singularity")
        share = (factor * trial).mid()
        yield list(state), (segment * share).mid()
        state[:] = jet.at(factor)
        if last:
            return
        remaining, trial = (remaining - share).mid(), float(share)
    raise NoEnclosure(f"the path needs more than the limit of {limits.STEPS} steps")
