"""The fundamental matrix on a disc, from the recurrence of its Taylor coefficients.

Let Y' = A·Y with Aᵢⱼ = Pᵢⱼ/qᵢ and Y(0) = I. Let Ỹ be any matrix of polynomials with Ỹ(0) = I, and
let row i of its residual R be (qᵢ·Ỹᵢ' − Σⱼ Pᵢⱼ·Ỹⱼ)/qᵢ(0). The error E = Y − Ỹ has E(0) = 0 and

    Eᵢ' = Σⱼ Aᵢⱼ·Eⱼ − Rᵢ·qᵢ(0)/qᵢ.

So by Grönwall's lemma along a radius, no entry of E on the disc exceeds

    r · damping · exp(growth) · max|R|.

The recurrence chooses each coefficient of Ỹ as an exact number that nearly cancels one of R. What
is left of that one, and all those past the degree of Ỹ, are summed into the bound on R. Thus one
bound covers the tail and the rounding, and no ball is fed back into the recurrence.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from flint import acb, acb_mat, acb_poly, arb

from ..balls import disc as ball_of_radius
from ..balls import identity
from .disc import Disc, largest


class _Row:
    """Row i of the coefficient of zᵐ in Ỹ' that would cancel the one in R."""

    def __init__(self, polynomials: Sequence[acb_poly]) -> None:
        q, *numerators = polynomials
        self._size, self._leading = len(numerators), +q[0]
        self._values = max(1, *(p.length() for p in numerators))
        self._slopes = q.degree()
        self.depth = max(self._values, self._slopes)
        # Oldest first, as in the lists of coefficients.
        weights = [+p[lag] for lag in reversed(range(self._values)) for p in numerators]
        weights += [-q[lag] for lag in range(self._slopes, 0, -1)]
        self._weights = acb_mat([weights])
        self._own_slopes = [acb(0)] * (self._slopes * self._size)

    def wanted(self, values: list[acb]) -> list[acb]:
        """`values` ends with the entries of the coefficients of Ỹ up to zᵐ."""
        window = values[-self._values * self._size**2 :] + self._own_slopes
        total = self._weights * acb_mat(len(window) // self._size, self._size, window)
        return (total / self._leading).entries()

    def record(self, slope: list[acb]) -> None:
        """Row i of the coefficient of zᵐ in Ỹ', as it was chosen."""
        self._own_slopes = (self._own_slopes + slope)[self._size :]


def sum_series(disc: Disc, points: Sequence[acb], tolerance: arb, most_terms: int) -> list[acb_mat]:
    """Contains Y(z) for every z in each ball, whose modulus must be at most the disc's radius.

    The series ends when its terms stay below the tolerance, or after `most_terms`.
    """
    size, rows = len(disc.rows), [_Row(row) for row in disc.rows]
    depth = max(row.depth for row in rows)
    negligible = acb_mat(size, size, [ball_of_radius(tolerance)] * size**2)
    values = [acb(0)] * (depth * size**2) + identity(size).entries()
    sums, powers = [identity(size) for _ in points], [acb(1) for _ in points]
    residual, radius_power = acb_mat(size, size), arb(1)
    small_terms, degree = 0, most_terms
    for m in count():
        # R has no term from z^(degree + depth) on.
        if m == degree + depth:
            break
        wanted = acb_mat(size, size, [x for row in rows for x in row.wanted(values)])
        coefficient = (wanted / (m + 1)).mid() if m < degree else acb_mat(size, size)
        slope = coefficient * (m + 1)
        residual += (slope - wanted) * ball_of_radius(radius_power)
        radius_power *= disc.radius
        values = values[size**2 :] + coefficient.entries()
        slopes = slope.entries()
        for i, row in enumerate(rows):
            row.record(slopes[i * size : (i + 1) * size])
        if m < degree:
            powers = [power * z for power, z in zip(powers, points, strict=True)]
            terms = [coefficient * power for power in powers]
            sums = [total + term for total, term in zip(sums, terms, strict=True)]
            small_terms = small_terms + 1 if negligible.contains(terms[0]) else 0
            if small_terms == depth:
                degree = m + 1
    error = disc.radius * disc.damping * disc.growth.exp() * largest(residual.entries())
    return [total + acb_mat(size, size, [ball_of_radius(error)] * size**2) for total in sums]
