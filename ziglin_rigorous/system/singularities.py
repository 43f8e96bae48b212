"""The finite singularities of a linear system: every zero of a denominator in its matrix."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, ctx

from ..errors import NoEnclosure
from .context import precision
from .equations import Equations
from .rational_matrix import Polynomial, RationalMatrix

_USUAL_BITS = 512
_FINEST_BITS = 4096


def singularities(equations: Equations, parameter: Sequence[complex] = ()) -> list[acb]:
    """Disjoint balls that hold all finite singularities, at the working precision.

    Zeros that this precision cannot tell apart share a ball, and removable ones are included.
    """
    values = {node: acb(value) for node, value in zip(equations.parameter, parameter, strict=True)}
    return _zeros([guard.at_parameter(values) for guard in RationalMatrix(equations).guards])


def separated_zeros(polynomials: Sequence[Polynomial], bits: int = 0) -> list[acb]:
    """Disjoint balls that hold all zeros. Two share a ball only if 4,096 bits cannot part them."""
    for least in (_USUAL_BITS, _FINEST_BITS):
        with precision(max(bits, least)):
            zeros = _zeros([polynomial.enclose() for polynomial in polynomials])
        if len(zeros) == sum(polynomial.degree for polynomial in polynomials):
            break
    return zeros


def _zeros(polynomials: Sequence[acb_poly]) -> list[acb]:
    roots: list[acb] = []
    for polynomial in polynomials:
        for root in _roots(polynomial):
            # A union may reach a ball that neither of its parts did.
            while touching := [other for other in roots if other.overlaps(root)]:
                roots = [other for other in roots if not other.overlaps(root)]
                root = reduce(acb.union, touching, root)
            roots.append(root)
    # Real parts that differ by rounding alone count as equal.
    places = {id(z): sum(other.real < z.real for other in roots) for z in roots}
    return sorted(roots, key=lambda z: (places[id(z)], z.imag.mid()))


def _roots(polynomial: acb_poly) -> list[acb]:
    if polynomial.degree() < 1:
        return []
    if polynomial.degree() == 1:
        roots = [-polynomial[0] / polynomial[1]]
    elif all(c.is_exact() and c.contains_integer() for c in polynomial.coeffs()):
        integers: Any = polynomial.unique_fmpz_poly()
        roots = [root for root, _ in integers.complex_roots()]
    else:
        try:
            tolerance: Any = arb(2) ** -(ctx.prec // 2)
            roots = list(polynomial.roots(tol=tolerance, maxprec=2 * ctx.prec))
        except ValueError:
            roots = _clusters(polynomial)
    if not all(root.is_finite() for root in roots):
        raise NoEnclosure("the zeros of a denominator cannot be isolated; simplify it")
    return roots


def _clusters(polynomial: acb_poly) -> list[acb]:
    """Balls that hold all zeros of p, also multiple ones.

    For distinct z₁, …, zₙ let Wₖ = p(zₖ)/(pₙ·∏ⱼ≠ₖ(zₖ − zⱼ)). By Lagrange's formula a zero z other
    than these has Σ Wₖ/(z − zₖ) = −1, so it lies within n·|Wₖ| of some zₖ.
    """
    degree = polynomial.degree()
    monic = [c / polynomial[degree] for c in polynomial.coeffs()]
    if not all(c.is_finite() for c in monic):
        return [acb("nan")]
    companion = acb_mat(degree, degree)
    for k in range(degree):
        if k:
            companion[k, k - 1] = 1
        companion[k, degree - 1] = -monic[k].mid()
    # A nudge above the rounding errors spreads the guesses for a multiple zero evenly round it.
    companion[0, degree - 1] += (1 + abs(monic[0])).mid() * arb(2) ** (32 - ctx.prec)
    guesses = [z.mid() for z in companion.eig(algorithm="approx")]
    balls = []
    for z in guesses:
        others = (z - other for other in guesses if other is not z)
        correction = polynomial(z) / math.prod(others, start=polynomial[degree])
        side = arb(0, (degree * correction).abs_upper())
        balls.append(z + acb(side, side))
    return balls
