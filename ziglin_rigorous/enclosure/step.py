"""One validated step, by a defect bound.

In the step's own time τ ∈ [0, 1] the equation is x' = h·f(x). Let p be any polynomial with
p(0) = c, and D ≥ |h·f(p) − p'|. On the tube |x − p| ≤ ρ let f be holomorphic, with |h·Df| ≤ L. All
bounds are entrywise. While a solution stays in the tube, u = |x − p| grows no faster than
u' = L·u + D, so u ≤ exp(L)·(u(0) + D). If that is strictly less than ρ, it never leaves.

Likewise, for a polynomial Q with Q(0) = I and R ≥ |h·Df·Q − Q'| on the tube, |Ξ − Q| ≤ exp(L)·R.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, acb_poly, arb, arb_mat

from ..errors import NoEnclosure
from ..guessing.approximation import Approximation, estimate_growth
from .balls import disc, discs, strictly_below
from .field import Field
from .matrix_model import MatrixModel
from .taylor_model import TaylorModel


@dataclass(frozen=True)
class Step:
    """For every d with |d| ≤ spread, the solution from start + d exists on the whole step, its
    variational matrix ends in `matrix`, and it ends in `end` + `error` + `matrix`·d."""

    end: MatrixModel
    error: acb_mat
    matrix: MatrixModel


def validate(
    field: Field, start: MatrixModel, spread: arb_mat, length: MatrixModel, guess: Approximation
) -> Step:
    """Proves a step from the exact `start`, for every h in `length`; or raises NoEnclosure."""
    size, order, matrix_order = field.size, field.accuracy.order, field.accuracy.matrix_order
    path = _polynomials(start, guess.state, order)
    matrix = _polynomials(MatrixModel.identity(size), guess.matrix, matrix_order)

    (h,) = length.scalars(order)
    rates = zip(field.velocity(path), path, strict=True)
    defect = _bounds([rate * h - p.polynomial_derivative() for rate, p in rates], 1)
    tube = _choose_tube(guess.growth, spread + defect, field.accuracy.working_bits)

    (h,) = length.scalars(matrix_order)
    radii = zip(path, tube.entries(), strict=True)
    slopes = [
        a * h for a in field.jacobian([p.truncated(matrix_order) + disc(r) for p, r in radii])
    ]
    lipschitz = arb_mat(size, size)
    residuals = [q.polynomial_derivative() for q in matrix]
    for (i, j), slope in zip(field.entries, slopes, strict=True):
        lipschitz[i, j] = slope.range().abs_upper()
        for k in range(size):
            residuals[i * size + k] -= slope * matrix[j * size + k]
    growth = _exponential(lipschitz)
    if not strictly_below(growth * (spread + defect), tube):
        raise NoEnclosure("the solution may leave its tube")

    end = _at_end(path, 1)
    centre = end.midpoint()
    # The start set is convex, so by the mean value theorem `matrix` carries the deviation d.
    return Step(
        end=centre,
        error=(end - centre).range() + discs(growth * defect),
        matrix=_at_end(matrix, size).widened(discs(growth * _bounds(residuals, size))),
    )


def _polynomials(
    start: MatrixModel, increments: Sequence[Sequence[acb_poly]], order: int
) -> list[TaylorModel]:
    """start + τ·increment, so that the value at τ = 0 is right whatever the guess."""
    return [
        TaylorModel([term.left_shift(1) for term in increment], order) + origin
        for origin, increment in zip(start.scalars(order), increments, strict=True)
    ]


def _bounds(models: Sequence[TaylorModel], columns: int) -> arb_mat:
    return arb_mat(len(models) // columns, columns, [m.range().abs_upper() for m in models])


def _at_end(models: Sequence[TaylorModel], columns: int) -> MatrixModel:
    return MatrixModel.from_entries([model.at_end() for model in models], columns)


def _exponential(matrix: arb_mat) -> arb_mat:
    if not all(entry.is_finite() for entry in matrix.entries()):
        raise NoEnclosure("the field is not finite")
    return matrix.exp()


def _choose_tube(growth: arb_mat, need: arb_mat, bits: int) -> arb_mat:
    """A guess at ρ, with room to spare, also in entries that are exactly 0."""
    floor = sum(need.entries(), arb(2) ** (-4 * bits)) * arb(2) ** -20
    padded = arb_mat([[entry + floor] for entry in need.entries()])
    return (growth * padded * 1.25).mid()


def standstill(field: Field, start: MatrixModel, length: acb) -> Approximation:
    """The constant guess, for a step so short that nothing better is needed."""
    size, nothing = field.size, [acb_poly([])]
    jacobian = field.evaluate(field.equations.state_jacobian, start)
    return Approximation(
        [nothing] * size, [nothing] * size**2, estimate_growth(jacobian.scaled(length).magnitudes())
    )
