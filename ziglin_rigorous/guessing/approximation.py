"""Polynomials close to the solution and its variational matrix over one step.

Nothing here is trusted: `step.validate` bounds the error of whatever it is given.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul

from flint import acb, acb_mat, acb_poly, acb_series, arb_mat

from ..enclosure.balls import UNIT_INTERVAL, identity, size_exponent
from ..enclosure.field import Field, bind
from ..enclosure.matrix_model import MatrixModel
from ..errors import NoEnclosure
from .recurrences import TaylorSolver


class _SeriesAlgebra:
    def __init__(self, order: int) -> None:
        self.order = order

    def constant(self, scalar: acb) -> acb_series:
        return acb_series([scalar], prec=self.order)

    def inverse(self, value: acb_series) -> acb_series:
        if value[0].contains(0):
            raise NoEnclosure("a denominator or radicand may vanish")
        return value.inv()

    def exp(self, value: acb_series) -> acb_series:
        return value.exp()

    def sin_cos(self, value: acb_series) -> tuple[acb_series, acb_series]:
        return value.sin_cos()


@dataclass(frozen=True)
class Approximation:
    """x ≈ start + τ·`state` and Ξ ≈ I + τ·`matrix`, entry by entry and then by power of s."""

    state: Sequence[Sequence[acb_poly]]
    matrix: Sequence[Sequence[acb_poly]]
    growth: arb_mat
    """A generous estimate of exp(L), where L bounds |h·Df| on the step."""


@dataclass(frozen=True)
class _Jet:
    """Taylor coefficients at one parameter value, by power of τ."""

    state: list[acb_mat]
    matrix: list[acb_mat]
    jacobian: list[acb_poly]


def estimate_growth(slope: arb_mat) -> arb_mat:
    if not all(entry.is_finite() for entry in slope.entries()):
        raise NoEnclosure("the field is not finite")
    return (slope * 1.125).exp().mid()


class Expansion:
    """Taylor coefficients for a trial step, which serve for any multiple of it."""

    def __init__(self, field: Field, jets: list[_Jet], interpolation: acb_mat) -> None:
        self._field = field
        self._jets = jets
        self._interpolation = interpolation

    def reach(self) -> float:
        """The multiple of the trial step at which the last terms have the wanted size."""
        accuracy, exponents = self._field.accuracy, [10.0]
        for jet in self._jets:
            # Relative to the state; the velocity stands in where the state passes through 0.
            size = max(_log_size(jet.state[:1]), _log_size(jet.state[1:2]) - 20)
            state_goal = size - accuracy.state_bits
            for terms, goal in ((jet.state, state_goal), (jet.matrix, -accuracy.matrix_bits)):
                for k in range(max(2, len(terms) - 2), len(terms)):
                    exponents.append((goal - _log_size([terms[k]])) / k)
        return float(2.0 ** max(-200.0, min(exponents)))

    def growth(self, factor: acb) -> arb_mat:
        slope, span = arb_mat(self._field.size, self._field.size), factor * UNIT_INTERVAL
        for k, position in enumerate(self._field.entries):
            slope[position] = max(jet.jacobian[k](span).abs_upper() for jet in self._jets)
        return estimate_growth(slope * factor.real)

    def approximation(self, factor: acb, growth: arb_mat) -> Approximation:
        powers = [factor]
        for _ in self._jets[0].state:
            powers.append(powers[-1] * factor)
        state = self._polynomials([jet.state[1:] for jet in self._jets], powers)
        matrix = self._polynomials([jet.matrix[1:] for jet in self._jets], powers)
        return Approximation(state, matrix, growth)

    def _polynomials(self, samples: list[list[acb_mat]], powers: list[acb]) -> list[list[acb_poly]]:
        """For each entry, the polynomials in τ that multiply the powers of s."""
        rows: list[list[acb]] = [[] for _ in samples]
        for row, terms in zip(rows, samples, strict=True):
            for term in map(mul, terms, powers):
                row += term.entries()
        if len(rows) > 1:
            rows = (self._interpolation * acb_mat(rows).mid()).mid().tolist()
        count = samples[0][0].nrows() * samples[0][0].ncols()
        return [[acb_poly(row[entry::count]) for row in rows] for entry in range(count)]


def _log_size(terms: list[acb_mat]) -> int:
    total = sum(entry.abs_upper() for term in terms for entry in term.entries()) + acb(0).real
    if not total.is_finite():
        raise NoEnclosure("the solution is not finite")
    return size_exponent(total) - 1


class Approximator:
    """Expands at Chebyshev nodes in s and interpolates: cheaper than series in two variables."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._solver = TaylorSolver(field.velocity_program)
        self._jacobian = bind(field.jacobian_program, _SeriesAlgebra(field.accuracy.order))
        self._variational = _VariationalSolver(field)
        count = field.terms
        self._nodes = [acb(math.cos(math.pi * (k + 0.5) / count)) for k in range(count)]
        powers = acb_mat([[node**j for j in range(count)] for node in self._nodes])
        self._interpolation = powers.solve(identity(count), algorithm="approx")

    def expand(self, start: MatrixModel, step: MatrixModel) -> Expansion:
        jets = [self._jet(start.at(s), step.at(s)[0, 0].mid(), s) for s in self._nodes]
        return Expansion(self._field, jets, self._interpolation)

    def _jet(self, start: acb_mat, step: acb, node: acb) -> _Jet:
        field, accuracy = self._field, self._field.accuracy
        parameter = [model.at(node)[0, 0] for model in field.parameter]
        state = self._solver.solve(start.mid().entries() + parameter, step, accuracy.order)
        length = accuracy.matrix_order - 1
        inputs = [*state, *([value] for value in parameter)]
        rates = self._jacobian([acb_series(terms[:length], prec=length) for terms in inputs])
        slopes = [(rate * step).coeffs() for rate in rates]
        return _Jet(
            [acb_mat(field.size, 1, terms) for terms in zip(*state, strict=True)],
            self._variational.solve(slopes, length),
            [acb_poly(terms) for terms in slopes],
        )


class _VariationalSolver:
    """Solves Ξ' = AΞ term by term. The long sums run only over the block of A that varies."""

    def __init__(self, field: Field) -> None:
        self._size, self._entries = field.size, field.entries
        jacobian = field.equations.state_jacobian
        varying = [(i, j) for i, j in field.entries if not jacobian[i][j].is_constant] or [(0, 0)]
        rows, columns = (sorted(set(indices)) for indices in zip(*varying, strict=True))
        self._shape = len(rows), len(columns)
        self._places = {(i, j): rows.index(i) * len(columns) + columns.index(j) for i, j in varying}
        unit = identity(field.size).tolist()
        self._spread = acb_mat([unit[i] for i in rows]).transpose()
        self._gather = acb_mat([unit[j] for j in columns])

    def solve(self, slopes: list[list[acb]], length: int) -> list[acb_mat]:
        first, zeros = acb_mat(self._size, self._size), [acb(0)] * length
        block = [zeros] * (self._shape[0] * self._shape[1])
        for position, terms in zip(self._entries, slopes, strict=True):
            first[position] = (terms or zeros)[0]
            if position in self._places:
                block[self._places[position]] = (terms[1:] + zeros)[:length]
        later = [acb_mat(*self._shape, entries).mid() for entries in zip(*block, strict=True)]
        series = [identity(self._size)]
        gathered: list[acb_mat] = []
        nothing = acb_mat(self._shape[0], self._size)
        for k in range(1, length + 1):
            memory = self._spread * sum(map(mul, later, reversed(gathered)), nothing)
            gathered.append(self._gather * series[-1])
            series.append(((first * series[-1] + memory) / k).mid())
        return series
