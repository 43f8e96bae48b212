"""Choices for the steps of a linear system. They set its cost and width, and never its truth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

from flint import acb, acb_mat, acb_poly, acb_series, arb, arb_mat

from ..enclosure.balls import size_exponent
from ..errors import NoEnclosure
from ..system import limits
from ..system.context import precision

_REACH = 0.53
"""A disc's radius over the distance to a singularity. Halving leaves it between 0.25 and this,
where the number of terms for a unit of length is within a tenth of its least."""
_MOST_HALVINGS = 1500
_SQUARINGS = 12

Matrix = TypeVar("Matrix", arb_mat, acb_mat)


def stopped(time: acb, reason: str) -> NoEnclosure:
    real, imaginary = (
        f"{float(x):+.6g}" if abs(x) < 1e300 else x.str(6, radius=False)
        for x in (time.real, time.imag)
    )
    return NoEnclosure(f"no enclosure past t = {real.lstrip('+')}{imaginary}i: {reason}")


def pieces(start: acb, end: acb, poles: Sequence[acb]) -> Iterator[tuple[acb, acb]]:
    """Halves a segment until each piece is short beside its distance to the poles."""
    pending = [(start, end, 0)]
    while pending:
        a, b, depth = pending.pop()
        middle, room = (a + b) / 2, abs(b - a).abs_upper() / (2 * _REACH)
        if all((middle - pole).abs_lower() > room for pole in poles):
            yield a, b
        elif depth == _MOST_HALVINGS or any(middle.overlaps(pole) for pole in poles):
            raise stopped(middle, "the path runs into a singularity")
        else:
            pending += [(middle, b, depth + 1), (a, middle, depth + 1)]


def short_centre(start: acb, end: acb) -> acb:
    """An exact point near the middle. With few bits, it keeps the recurrence's numbers short."""
    middle = ((start + end) / 2).mid()
    if start.overlaps(end):
        return middle
    unit = arb(2) ** (size_exponent(abs(end - start)) - 7)
    return acb(*(((x / unit + 0.5).mid().floor() * unit).mid() for x in (middle.real, middle.imag)))


def cancelled_bits(centre: acb, radius: arb, degree: int) -> int:
    """What a polynomial may lose when it is expanded at the centre, near its zeros."""
    nearness = size_exponent(abs(centre) + radius) - size_exponent(radius)
    return min(degree * (8 + min(nearness, _MOST_HALVINGS)), 8 * limits.PRECISION_BITS)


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


def stiffness(rows: Sequence[Sequence[acb_poly]], point: acb) -> arb:
    """The spectral radius of A at a point: how fast solutions grow or turn there."""
    matrix = acb_mat([[p(point) / q(point) for p in row] for q, *row in rows])
    with precision(64):
        return spectral_radius(matrix)


def balancing_scales(bounds: arb_mat) -> list[arb]:
    """Powers of two w for which the row sums of boundsᵢⱼ·wⱼ/wᵢ are near the spectral radius."""
    power = (bounds / (spectral_radius(bounds) * 1.125 + 1)).mid()
    weights = arb_mat(bounds.nrows(), 1, [1] * bounds.nrows())
    for _ in range(7):
        weights, power = (weights + power * weights).mid(), (power * power).mid()
    return [arb(2) ** size_exponent(w) for w in weights.entries()]
