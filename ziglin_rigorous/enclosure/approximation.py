"""Polynomials close to the solution and its variational matrix over one step.

Nothing here is trusted: `step.validate` bounds the error of whatever it is given.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, acb_poly, acb_series, arb, arb_mat

from ..errors import NoEnclosure
from .balls import identity, magnitudes, size_exponent
from .field import Field, bind
from .matrix_model import MatrixModel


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
    slope: arb_mat
    """An estimate of the largest |h·Df| on the step."""


@dataclass(frozen=True)
class _Jet:
    """Taylor coefficients at one parameter value, by power of τ."""

    state: list[acb_mat]
    jacobian: list[acb_mat]
    matrix: list[acb_mat]


class Expansion:
    """Taylor coefficients for a trial step, which serve for any multiple of it."""

    def __init__(self, jets: list[_Jet], interpolation: acb_mat) -> None:
        self._jets = jets
        self._interpolation = interpolation

    def reach(self, state_bits: int, matrix_bits: int) -> float:
        """The multiple of the trial step at which the last terms have the wanted size."""
        exponents = [10.0]
        for jet in self._jets:
            scale = _log_size(jet.state[:2])
            for terms, wanted in ((jet.state, scale - state_bits), (jet.matrix, -matrix_bits)):
                for k in range(max(2, len(terms) - 2), len(terms)):
                    exponents.append((wanted - _log_size([terms[k]])) / k)
        return float(2.0 ** max(-200.0, min(exponents)))

    def slope(self, factor: acb) -> arb_mat:
        bounds = [magnitudes(_horner(jet.jacobian, factor)) for jet in self._jets]
        size = bounds[0].nrows()
        columns = zip(*(bound.entries() for bound in bounds), strict=True)
        return arb_mat(size, size, [max(column) for column in columns])

    def approximation(self, factor: acb, slope: arb_mat) -> Approximation:
        state = self._polynomials([jet.state[1:] for jet in self._jets], factor)
        matrix = self._polynomials([jet.matrix[1:] for jet in self._jets], factor)
        return Approximation(state, matrix, slope)

    def _polynomials(self, samples: list[list[acb_mat]], factor: acb) -> list[list[acb_poly]]:
        """For each entry, the polynomials in τ that multiply the powers of s."""
        powers = [factor ** (k + 1) for k in range(len(samples[0]))]
        rows = [
            [c for m, power in zip(terms, powers, strict=True) for c in (m * power).mid().entries()]
            for terms in samples
        ]
        if len(rows) > 1:
            rows = (self._interpolation * acb_mat(rows)).mid().tolist()
        count = samples[0][0].nrows() * samples[0][0].ncols()
        return [[acb_poly(row[entry::count]) for row in rows] for entry in range(count)]


def _horner(terms: list[acb_mat], factor: acb) -> acb_mat:
    """The range of factor·Σ terms[k]·(factor·τ)ᵏ, from the leading terms."""
    return MatrixModel(terms[:8]).at(factor * acb(arb(0, 1))) * factor


def _log_size(terms: list[acb_mat]) -> int:
    bounds = [entry.abs_upper() for term in terms for entry in term.entries()]
    if not all(bound.is_finite() for bound in bounds):
        raise NoEnclosure("the solution is not finite")
    return size_exponent(max(bounds))


class Approximator:
    """Expands at Chebyshev nodes in s and interpolates: cheaper than series in two variables."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._algebra = _SeriesAlgebra(field.accuracy.order)
        self._velocity = bind(field.velocity_program, self._algebra)
        self._jacobian = bind(field.jacobian_program, self._algebra)
        count = field.terms
        self._nodes = [acb(math.cos(math.pi * (k + 0.5) / count)) for k in range(count)]
        powers = acb_mat([[node**j for j in range(count)] for node in self._nodes])
        self._interpolation = powers.solve(identity(count), algorithm="approx")

    def expand(self, start: MatrixModel, step: MatrixModel) -> Expansion:
        jets = [self._jet(start.at(s), step.at(s)[0, 0].mid(), s) for s in self._nodes]
        return Expansion(jets, self._interpolation)

    def _jet(self, start: acb_mat, step: acb, node: acb) -> _Jet:
        field, accuracy = self._field, self._field.accuracy
        parameter = [self._algebra.constant(model.at(node)[0, 0]) for model in field.parameter]
        origin = start.mid().entries()
        state = [acb_series([x], prec=1) for x in origin]
        for _ in range(accuracy.order - 1):
            # Each Picard iteration makes one more term right, and lengthens the series by one.
            length = state[0].prec
            rates = self._velocity(state + parameter)
            state = [
                _cut(rate * step, length).integral() + x
                for rate, x in zip(rates, origin, strict=True)
            ]
        length = accuracy.matrix_order - 1
        rates = self._jacobian([_cut(x, length) for x in state] + parameter)
        jacobian = [acb_mat(field.size, field.size) for _ in range(length)]
        for position, rate in zip(field.entries, rates, strict=True):
            for term, coefficient in zip(jacobian, (rate * step).coeffs(), strict=False):
                term[position] = coefficient.mid()
        columns = [acb_mat([[x[k]] for x in state]) for k in range(accuracy.order)]
        return _Jet(columns, jacobian, _fundamental_series(jacobian))


def _cut(series: acb_series, length: int) -> acb_series:
    return series if series.prec <= length else acb_series(series.coeffs()[:length], prec=length)


def _fundamental_series(jacobian: list[acb_mat]) -> list[acb_mat]:
    """Solves Ξ' = AΞ term by term."""
    terms = [identity(jacobian[0].nrows())]
    for k in range(len(jacobian)):
        total = jacobian[k]
        for j in range(k):
            total += jacobian[j] * terms[k - j]
        terms.append((total / (k + 1)).mid())
    return terms
