"""Ball matrices as integers, bit for bit, so that another process can have them."""

from __future__ import annotations

from flint import acb, acb_mat, arb

_Dyadic = tuple[int, int]
"""A mantissa and a power of two."""
_Ball = tuple[_Dyadic, _Dyadic] | None
Packed = list[list[tuple[_Ball, _Ball]]]


def packed(matrix: acb_mat) -> Packed:
    return [[(_packed(z.real), _packed(z.imag)) for z in row] for row in matrix.tolist()]


def unpacked(rows: Packed) -> acb_mat:
    """Contains the matrix that was packed, at any precision."""
    return acb_mat([[acb(_unpacked(re), _unpacked(im)) for re, im in row] for row in rows])


def _packed(ball: arb) -> _Ball:
    if not ball.is_finite():
        return None
    (a, b), (c, d) = ball.mid().man_exp(), ball.rad().man_exp()
    return (int(a), int(b)), (int(c), int(d))


def _unpacked(parts: _Ball) -> arb:
    if parts is None:
        return arb("nan")
    midpoint, (mantissa, exponent) = parts
    # Arb rounds even an exact radius up, so one just below it gives the very same ball.
    same = arb(midpoint, ((mantissa << 40) - 1, exponent - 40))
    return same if _packed(same) == parts else arb(*parts)
