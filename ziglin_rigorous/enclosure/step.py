"""One validated step, by a defect bound.

In the step's own time τ ∈ [0, 1] the equation is x' = h·f(x). Let p be any polynomial with
p(0) = c, and D(τ) ≥ |h·f(p) − p'|. On the tube |x − p| ≤ ρ₀ + τ·ρ₁ let f be holomorphic, and let
L ≥ 0 bound the real parts of h·Df on the diagonal, and its moduli elsewhere. All bounds are
entrywise. While a solution stays in the tube, u = |x − p| grows no faster than u' = L·u + D.

With G = exp(L), convexity gives exp(τ·L) ≤ (1 − τ)·I + τ·G. So with w = u(0) + ∫D,

    u(τ) ≤ (1 − τ)·w + τ·G·w,   and the solution never leaves if w < ρ₀ and G·w < ρ₀ + ρ₁;
    u(1) ≤ ∫(τ·I + (1 − τ)·G)·D(τ) dτ,   if u(0) = 0.

The last bound also holds for |Ξ − Q|, where Q is a polynomial with Q(0) = I and D bounds
|h·Df·Q − Q'| on the tube. With real data, the solutions and the tube are real.

A bound with D(τ) = D(1 − τ), as centred models give, has the same two integrals as its mean.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import index
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_mat

from ..errors import NoEnclosure
from ..guessing.approximation import Approximation
from ..guessing.guide import Errors, Outcome
from ..guessing.tubes import choose_tube
from ..system.context import precision
from .balls import SIGNED_UNIT, strictly_below
from .dynamics import Rates
from .matrix_model import MatrixModel
from .model_algebra import ModelAlgebra, at_end
from .taylor_model import Model
from .variations import Position, approximate_variations

_GROWTH_BITS = 64
"""G is only a bound, so it needs no more."""
_TUBES = 2
"""The second tube is chosen with the growth that the first has shown."""


class Step(NamedTuple):
    """For every d with |d| ≤ spread, the solution from start + d exists on the whole step, its
    variational matrix ends in `matrix`, and it ends in `end` + `error` + `matrix`·d. In the
    resting variables, both start and d must be 0."""

    end: MatrixModel
    error: acb_mat
    matrix: MatrixModel
    outcome: Outcome
    """For choosing the length of steps."""


def validate(
    rates: Rates, start: MatrixModel, spread: arb_mat, length: MatrixModel, guess: Approximation
) -> Step:
    """Proves a step from `start`, for every h in `length`; or raises NoEnclosure."""
    algebra = rates.state_algebra
    (h,), orders = algebra.constants(length), (algebra.order, rates.matrix_algebra.order)
    state_order, matrix_order = (max(1, index(n)) for n in guess.orders or orders)
    # start + τ·increment, so that the value at τ = 0 is right whatever the guess.
    path = algebra.constants(start)
    for k, increment in zip(range(rates.size), guess.increments, strict=True):
        if k not in rates.resting:
            path[k] += algebra.model([algebra.polynomial(term).left_shift(1) for term in increment])
    defect = rates.defect(path, h, state_order)

    with precision(rates.matrix_precision):
        need = spread + defect.rounding + defect.truncation / (defect.degree + 1)
        if defect.field is not None:
            need += defect.field
        slopes, lipschitz, growth = _prove_tube(rates, path, h, need, guess.growth, matrix_order)
        series = rates.matrix_algebra.with_order(matrix_order)
        variations = approximate_variations(series, rates.size, slopes)
        state_errors = Errors(
            _accumulated(growth, [(0, defect.rounding)]),
            _accumulated(growth, [(defect.degree, defect.truncation)]),
            None if defect.field is None else _accumulated(growth, [(0, defect.field)]),
        )
        matrix_errors = Errors(
            _accumulated(growth, list(enumerate(variations.low))),
            _accumulated(growth, [(variations.degree, variations.high)]),
        )

    end = at_end(path)
    centre = end.midpoint()
    # The start set is convex, so by the mean value theorem `matrix` carries the deviation d.
    return Step(
        end=centre,
        error=(end - centre).range() + _errors(algebra, state_errors),
        matrix=variations.end.widened(_errors(algebra, matrix_errors)),
        outcome=Outcome(lipschitz, state_errors, matrix_errors),
    )


def _prove_tube(
    rates: Rates, path: Sequence[Model], h: Model, need: arb_mat, growth: arb_mat, order: int
) -> tuple[list[tuple[Position, Model]], arb_mat, arb_mat]:
    """h·Df on a tube that no solution leaves, L and G. `need` is w, and `growth` a guess at G."""
    algebra = rates.matrix_algebra
    for _ in range(_TUBES):
        first, gain = choose_tube(growth, need)
        radii = zip(path, first.entries(), gain.entries(), strict=True)
        tube = [
            p + algebra.model([algebra.polynomial([algebra.error(a), algebra.error(b)])])
            for p, a, b in radii
        ]
        jacobian = rates.jacobian(tube, order)
        slopes = [(at, a * h) for at, a in zip(rates.entries, jacobian, strict=True)]
        lipschitz = lipschitz_bound(rates.size, slopes, algebra.time)
        with precision(_GROWTH_BITS):
            growth = lipschitz.exp()
        if strictly_below(need, first) and strictly_below(growth * need, first + gain):
            return slopes, lipschitz, growth
    raise NoEnclosure("the solution may leave its tube")


def lipschitz_bound(size: int, slopes: Sequence[tuple[Position, Model]], time: arb) -> arb_mat:
    bounds = arb_mat(size, size)
    for (i, j), slope in slopes:
        values = slope(time)
        if not values.is_finite():
            raise NoEnclosure("the field is not finite")
        bounds[i, j] = values.real.upper().max(0) if i == j else values.abs_upper()
    return bounds


def _accumulated(growth: arb_mat, bounds: Sequence[tuple[int, arb_mat]]) -> arb_mat:
    """∫(τ·I + (1 − τ)·G)·D dτ, where D is the sum of bound·τᵏ over the pairs (k, bound)."""
    parts = [bound + growth * bound / (k + 1) for k, bound in bounds]
    parts = [part / (k + 2) for part, (k, _) in zip(parts, bounds, strict=True)]
    return sum(parts[1:], parts[0])


def _errors(algebra: ModelAlgebra, parts: Errors) -> acb_mat:
    """Contains every matrix of the algebra's numbers whose moduli are at most the parts' sum."""
    bounds = parts.rounding + parts.truncation
    if parts.field is not None:
        bounds += parts.field
    return acb_mat(bounds) * acb(SIGNED_UNIT, 0 if algebra.real else SIGNED_UNIT)
