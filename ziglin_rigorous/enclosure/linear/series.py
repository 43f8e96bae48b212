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

from flint import acb, acb_mat, acb_poly, arb

from ..balls import disc as ball_of_radius
from ..balls import identity
from .disc import Disc, largest

_KEPT_WEIGHTS = 400_000
"""Entries; about 50 MB."""


class _Recurrence:
    """The coefficient of zᵐ in Ỹ' that would cancel the one in R has the rows

        (Σₖ Σⱼ Pᵢⱼ,ₖ·Ỹⱼ,ₘ₋ₖ − Σₖ≥₁ qᵢ,ₖ·Ỹ'ᵢ,ₘ₋ₖ) / qᵢ(0).

    That is one product of weights with a window on the past. Slot m mod `depth` of the window
    holds Ỹₘ and Ỹ'ₘ₋₁, and the weights rotate, because copying the window would cost most.
    """

    def __init__(self, rows: Sequence[Sequence[acb_poly]]) -> None:
        self._size = size = len(rows)
        self.depth = max(1, *(max(q.degree(), *(p.length() for p in row)) for q, *row in rows))
        self._divided = [i for i, row in enumerate(rows) if row[0].degree() > 0]
        self._stride = size + len(self._divided)
        self._window = acb_mat(self.depth * self._stride, size)
        self._leading = acb_mat(size, size)
        self._weights: list[list[acb]] = []
        for i, (q, *row) in enumerate(rows):
            self._leading[i, i] = 1 / q[0]
            self._weights.append([])
            for lag in reversed(range(self.depth)):
                self._weights[i] += [+p[lag] for p in row]
                self._weights[i] += [-q[lag + 1] if j == i else acb(0) for j in self._divided]
        self._rotated: dict[int, acb_mat] = {}

    def next_slope(self, m: int, value: acb_mat, slope: acb_mat) -> acb_mat:
        """Takes Ỹₘ and Ỹ'ₘ₋₁, for m = 0, 1, 2, … in turn."""
        size, window, slot = self._size, self._window, m % self.depth
        first = slot * self._stride
        for k, entry in enumerate(value.entries()):
            window[first + k // size, k % size] = entry
        for place, i in enumerate(self._divided, first + size):
            for j in range(size):
                window[place, j] = slope[i, j]
        weights = self._rotated.get(slot)
        if weights is None:
            cut = (self.depth - 1 - slot) * self._stride
            weights = acb_mat([row[cut:] + row[:cut] for row in self._weights])
            if len(self._rotated) * size * window.nrows() < _KEPT_WEIGHTS:
                self._rotated[slot] = weights
        return self._leading * (weights * window)


def sum_series(disc: Disc, points: Sequence[acb], tolerance: arb, most_terms: int) -> list[acb_mat]:
    """Contains Y(z) for every z in each ball, whose modulus must be at most the disc's radius.

    The series ends when its terms stay below the tolerance, or after `most_terms`.
    """
    size, recurrence = len(disc.rows), _Recurrence(disc.rows)
    zero = acb_mat(size, size)
    negligible = acb_mat(size, size, [ball_of_radius(tolerance)] * size**2)
    coefficient, slope, residual = identity(size), zero, zero
    sums, powers, radius_power = [coefficient for _ in points], [acb(1) for _ in points], arb(1)
    m, degree, small_terms = 0, most_terms, 0
    # R has no term from z^(degree + depth) on.
    while m < degree + recurrence.depth:
        wanted = recurrence.next_slope(m, coefficient, slope)
        m += 1
        coefficient = (wanted / m).mid() if m <= degree else zero
        slope = coefficient * m
        residual = residual + (slope - wanted) * ball_of_radius(radius_power)
        radius_power *= disc.radius
        if m <= degree:
            powers = [power * z for power, z in zip(powers, points, strict=True)]
            terms = [coefficient * power for power in powers]
            sums = [total + term for total, term in zip(sums, terms, strict=True)]
            small_terms = small_terms + 1 if negligible.contains(terms[0]) else 0
            if small_terms == recurrence.depth:
                degree = m
    error = disc.radius * disc.damping * disc.growth.exp() * largest(residual.entries())
    return [total + acb_mat(size, size, [ball_of_radius(error)] * size**2) for total in sums]
