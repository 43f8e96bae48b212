"""Safe comparisons. A NaN ball contains and overlaps everything, so these are False for it."""

from __future__ import annotations

from flint import acb, acb_mat, arb, arb_mat

SIGNED_UNIT = arb(0, 1)
"""The real interval [−1, 1]: the domain of the parameter of a Taylor model."""
UNIT_INTERVAL = acb(SIGNED_UNIT)
UNIT_TIME = arb(0.5, 0.5)
"""The real interval [0, 1]: the domain of the time of a step."""


def interval(radius: arb) -> arb:
    """A ball round 0 that contains every real number of modulus at most `radius`."""
    return arb(0, radius.abs_upper())


def disc(radius: arb) -> acb:
    """A ball round 0 that contains every complex number of modulus at most `radius`."""
    side = interval(radius)
    return acb(side, side)


def discs(radii: arb_mat) -> acb_mat:
    return acb_mat(radii.nrows(), radii.ncols(), [disc(radius) for radius in radii.entries()])


def magnitudes(matrix: acb_mat | arb_mat) -> arb_mat:
    """Upper bounds on the moduli of the entries."""
    return arb_mat(matrix.nrows(), matrix.ncols(), [z.abs_upper() for z in matrix.entries()])


def strictly_below(left: arb_mat, right: arb_mat) -> bool:
    """Whether each entry on the left is certainly less than its finite partner on the right."""
    pairs = zip(left.entries(), right.entries(), strict=True)
    return all(b.is_finite() and a < b for a, b in pairs)


def excludes_zero(ball: acb) -> bool:
    return ball.is_finite() and not ball.contains(0)


def identity(size: int) -> acb_mat:
    return acb_mat(size, size, [int(i == j) for i in range(size) for j in range(size)])


def size_exponent(bound: arb) -> int:
    """About log₂ of a finite number. For choosing steps and pivots only; it cannot overflow."""
    mantissa, exponent = bound.mid().man_exp()
    return int(mantissa.bit_length() + exponent) if mantissa else -(10**9)
