"""Choices for the steps of a linear system. They set its cost and width, and never its truth."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

from flint import acb, acb_mat, acb_poly, acb_series, arb, arb_mat, ctx

from .jets import log_size

_SQUARINGS = 12

Matrix = TypeVar("Matrix", arb_mat, acb_mat)


def first_bits(wanted: int) -> int:
    """With what a path of ordinary length loses."""
    return wanted + 56


def more_bits(bits: int, shortfall: float) -> int:
    """Once radii pass the midpoints they multiply each other, and overstate what is missing."""
    return bits + int(min(16 + shortfall * 1.125, 8 * bits))


def vertex_bits(bits: int) -> int:
    """A path may pass very near a singularity."""
    return bits + 2048


def product_bits(bits: int) -> int:
    return bits + 32


def bound_bits(denominators: list[acb_poly]) -> int:
    """A denominator times its reciprocal loses up to two bits for each zero."""
    return 64 + 2 * max(q.degree() for q in denominators)


def most_growth(bits: int) -> int:
    """A step loses a few times its growth in bits, and its terms must first outrun it."""
    return 16 + bits // 8


def series_effort(growth: arb, damping: arb, bits: int) -> tuple[int, arb, int]:
    """The working precision, the size of a negligible term, and the most terms."""
    bits += 8 + int(2 * float(growth))
    working = bits + 16 + int(float(growth + 2 * damping.log()))
    return working, arb(2) ** -(bits + 12), 8 * bits


def next_size(sizes: Sequence[arb]) -> arb:
    """Of the next run of terms. Two falls show the trend, since one may be an accident."""
    if len(sizes) < 3 or not (sizes[-2] > 0 and sizes[-3] > 0):
        return sizes[-1]
    return (sizes[-1] * (sizes[-1] / sizes[-2]).max(sizes[-2] / sizes[-3]).min(1)).mid()


def bits_for_terms(size: arb) -> int:
    """For terms of this size in a sum that is about 1. Arb charges by the limb, from two on."""
    return min(ctx.prec, 64 * max(2, math.ceil((ctx.prec + log_size([size])) / 64)))


def short_centre(start: acb, end: acb) -> acb:
    """An exact point near the middle. With few bits, it keeps the recurrence's numbers short."""
    middle = ((start + end) / 2).mid()
    if start.overlaps(end):
        return middle
    unit = arb(2) ** (int(log_size([end - start])) - 7)
    return acb(*(((x / unit + 0.5).mid().floor() * unit).mid() for x in (middle.real, middle.imag)))


def approximate_reciprocal(polynomial: acb_poly) -> acb_poly:
    if polynomial[0].contains(0) or not polynomial[0].is_finite():
        return acb_poly([])
    length = 24 + 2 * polynomial.degree()
    series = 1 / acb_series([c.mid() for c in polynomial.coeffs()], prec=length)
    return acb_poly([c.mid() for c in series.coeffs()])


def spectral_radius(matrix: Matrix) -> arb:
    """From a high power, in which the scales of the unknowns no longer matter."""
    for _ in range(_SQUARINGS):
        matrix = (matrix * matrix).mid()
    size = sum((abs(entry) for entry in matrix.entries()), arb(0))
    return size.root(2**_SQUARINGS).mid() if size > 0 else arb(0)


def balancing_scales(bounds: arb_mat) -> list[arb]:
    """Powers of two w for which the row sums of boundsᵢⱼ·wⱼ/wᵢ are near the spectral radius."""
    power = (bounds / (spectral_radius(bounds) * 1.125 + 1)).mid()
    weights = arb_mat(bounds.nrows(), 1, [1] * bounds.nrows())
    for _ in range(7):
        weights, power = (weights + power * weights).mid(), (power * power).mid()
    return [arb(2) ** round(log_size([acb(w)])) for w in weights.entries()]
