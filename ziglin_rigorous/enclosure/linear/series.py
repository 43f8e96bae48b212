"""The fundamental matrix on a disc, from the recurrence of its Taylor coefficients.

Let Y' = A·Y with Aᵢⱼ = Pᵢⱼ/qᵢ and Y(0) = I. Let Ỹ be any matrix of polynomials with Ỹ(0) = I, and
let row i of its residual R be (qᵢ·Ỹᵢ' − Σⱼ Pᵢⱼ·Ỹⱼ)/qᵢ(0). The error E = Y − Ỹ has E(0) = 0 and

    Eᵢ' = Σⱼ Aᵢⱼ·Eⱼ − Rᵢ·qᵢ(0)/qᵢ.

So by Grönwall's lemma along a radius, no entry of E on the disc exceeds

    r · damping · exp(growth) · max|R|.

The recurrence chooses each coefficient of Ỹ as an exact number that nearly cancels one of R. What
is left of that one, and all those past the degree of Ỹ, are summed into the bound on R. Thus one
bound covers the tail and the rounding, and no ball is fed back into the recurrence. Later
terms are smaller, so they are computed with fewer bits, which that bound covers too.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Protocol

from flint import acb, acb_mat, acb_poly, arb, ctx

from ...guessing.discs import bits_for_terms, next_size
from ...system.context import precision
from ..balls import disc as ball_of_radius
from ..balls import identity, interval
from .companion import CompanionRecurrence, is_companion
from .disc import Disc, largest

_KEPT_WEIGHTS = 400_000
"""Entries; about 50 MB."""
_SHORTEST_RUN = 8


class Recurrence(Protocol):
    """Gives a polynomial whose coefficients have `width` entries. Ỹ holds, row by row, its
    derivatives of the orders 0, 1, …, each times its entry of `factors`."""

    width: int
    factors: list[acb]
    depth: int
    """This many calls after the last that is kept, all coefficients and residuals are 0."""

    def advance(self, m: int, is_kept: bool) -> tuple[list[acb], acb_mat]:
        """The coefficients of zᵐ in the polynomial and in R, for m = 0, 1, 2, … in turn.

        It chooses one more coefficient of the polynomial, which is 0 unless it is kept.
        """


class _MatrixRecurrence:
    """The coefficient of zᵐ in Ỹ' that would cancel the one in R has the rows

        (Σₖ Σⱼ Pᵢⱼ,ₖ·Ỹⱼ,ₘ₋ₖ − Σₖ≥₁ qᵢ,ₖ·Ỹ'ᵢ,ₘ₋ₖ) / qᵢ(0).

    That is one product of weights with a window on the past, but for the rows with constant
    coefficients. Slot m mod `depth` of the window holds Ỹₘ and Ỹ'ₘ₋₁, and the weights rotate,
    because copying the window would cost most.
    """

    def __init__(self, rows: Sequence[Sequence[acb_poly]]) -> None:
        self._size = size = len(rows)
        self.depth = max(1, *(max(q.degree(), *(p.length() for p in row)) for q, *row in rows))
        self._divided = [i for i, row in enumerate(rows) if row[0].degree() > 0]
        self._stride = size + len(self._divided)
        self._window = acb_mat(self.depth * self._stride, size)
        varying = [i for i, row in enumerate(rows) if any(p.degree() > 0 for p in row)]
        self._constant, self._leading = acb_mat(size, size), acb_mat(size, len(varying))
        self._weights: list[list[acb]] = []
        for i, (q, *row) in enumerate(rows):
            if i not in varying:
                for j, p in enumerate(row):
                    self._constant[i, j] = p[0] / q[0]
                continue
            self._leading[i, len(self._weights)] = 1 / q[0]
            self._weights.append([])
            for lag in reversed(range(self.depth)):
                self._weights[-1] += [+p[lag] for p in row]
                self._weights[-1] += [-q[lag + 1] if j == i else acb(0) for j in self._divided]
        self._rotated: dict[int, acb_mat] = {}
        self._bits, self.width, self.factors = ctx.prec, size * size, [acb(1)]
        self._value, self._slope = identity(size), acb_mat(size, size)

    def advance(self, m: int, is_kept: bool) -> tuple[list[acb], acb_mat]:
        entries = self._value.entries()
        wanted = self._next_slope(m, self._value, entries, self._slope)
        self._value = (wanted / (m + 1)).mid() if is_kept else acb_mat(self._size, self._size)
        self._slope = self._value * (m + 1)
        return entries, self._slope - wanted

    def _next_slope(self, m: int, value: acb_mat, entries: list[acb], slope: acb_mat) -> acb_mat:
        """Takes Ỹₘ with its entries, and Ỹ'ₘ₋₁."""
        size, window, slot = self._size, self._window, m % self.depth
        if not self._weights:
            return self._constant * value
        first = slot * self._stride
        for k, entry in enumerate(entries):
            window[first + k // size, k % size] = entry
        for place, i in enumerate(self._divided, first + size):
            for j in range(size):
                window[place, j] = slope[i, j]
        if self._bits != ctx.prec:
            self._bits, self._rotated = ctx.prec, {}
        weights = self._rotated.get(slot)
        if weights is None:
            cut = (self.depth - 1 - slot) * self._stride
            # The factor 1 rounds, and a product costs by the length of its factors.
            weights = acb_mat([row[cut:] + row[:cut] for row in self._weights]) * 1
            if len(self._rotated) * weights.nrows() * window.nrows() < _KEPT_WEIGHTS:
                self._rotated[slot] = weights
        return self._constant * value + self._leading * (weights * window)


def sum_series(disc: Disc, points: Sequence[acb], tolerance: arb, most_terms: int) -> list[acb_mat]:
    """Contains Y(z) for every z in each ball, whose modulus must be at most the disc's radius.

    The series ends when its terms seem to stay below the tolerance, or after `most_terms`.
    """
    kind = CompanionRecurrence if is_companion(disc.rows) else _MatrixRecurrence
    recurrence: Recurrence = kind(disc.rows)
    size, width, orders = len(disc.rows), recurrence.width, len(recurrence.factors)
    # A run of terms is summed by one product. The last point only measures the terms.
    run, places = max(recurrence.depth, _SHORTEST_RUN), [*points, acb(interval(disc.radius))]
    powers = [[z**k for k in range(run + 1)] for z in places]
    weights = acb_mat(
        [[_derivative(own, k, j) for k in range(run)] for own in powers for j in range(orders)]
    )
    count = weights.nrows()
    # By Leibniz's rule, `stride` takes the derivatives of g to those of z^run·g.
    stride, factors = acb_mat(count, count), acb_mat(count, count)
    for first, own in zip(range(0, count, orders), powers, strict=True):
        for j, factor in enumerate(recurrence.factors):
            factors[first + j, first + j] = factor
            for i in range(j + 1):
                stride[first + j, first + i] = _derivative(own, run, j - i) * math.comb(j, i)

    sums, residual, radius_power = acb_mat(count, width), acb_mat(width // size, size), arb(1)
    m, degree, bits, sizes = 0, most_terms, ctx.prec, []
    while m < degree + recurrence.depth:
        table: list[acb] = []
        with precision(bits):
            for _ in range(min(run, degree + recurrence.depth - m)):
                entries, miss = recurrence.advance(m, m < degree)
                table += entries
                residual += miss * ball_of_radius(radius_power)
                m, radius_power = m + 1, radius_power * disc.radius
            table += [acb(0)] * (run * width - len(table))
            part = (weights * 1) * acb_mat(run, width, table)
        part, factors = factors * part, factors * stride
        sums += part
        sizes.append(largest(part.entries()[-size * size :]))
        bits = bits_for_terms(next_size(sizes))
        if next_size(sizes) < tolerance:
            degree = min(degree, m)
    error = disc.radius * disc.damping * disc.growth.exp() * largest(residual.entries())
    values, errors = sums.entries(), acb_mat(size, size, [ball_of_radius(error)] * size**2)
    starts = range(0, len(points) * size**2, size**2)
    return [acb_mat(size, size, values[k : k + size**2]) + errors for k in starts]


def _derivative(powers: Sequence[acb], k: int, order: int) -> acb:
    """Of zᵏ, from the powers of z."""
    return powers[k - order] * math.perm(k, order) if order <= k else acb(0)
