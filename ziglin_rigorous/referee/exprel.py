"""The entire functions Eₘ(w) = ∫₀¹ sᵐ·exp(sw) ds, on discs. E₀(w) is (exp(w) − 1)/w.

Eₘ₊₁ is the derivative of Eₘ, and |Eₘ(w)| ≤ Eₘ(Re w), which grows with Re w.
"""

import math
from functools import lru_cache

from .discs import BITS, ONE, ULP, Disc
from .verdicts import show

_ENOUGH = 100  # 3/100! is below ULP


def _divided(z: Disc, n: int) -> Disc:
    return Disc(z.re // n, z.im // n, z.rad / n + 2 * ULP)


@lru_cache(maxsize=64)
def _at_centre(re: int, im: int, count: int) -> list[Disc]:
    """Fₘ = Eₘ/m! for m < count, at least.

    By parts, w·Fₘ + Fₘ₋₁ = exp(w)/m!, where F₋₁ = 1. That is solved in its stable direction.
    """
    w = Disc(re, im)
    upward, sides = w.upper() > 1, [w.exp()]
    for m in range(1, count if upward else max(count, _ENOUGH) + 1):
        sides.append(_divided(sides[-1], m))
    if upward:
        found, reciprocal = [ONE], w.inverse()
        for side in sides:
            found.append((side - found[-1]) * reciprocal)
        return found[1:]
    found = [Disc(0, 0, ULP)]
    for side in reversed(sides[1:]):
        found.append(side - w * found[-1])
    return found[::-1]


def _largest(w: Disc, m: int, j: int) -> float:
    """A bound on |Eₘ|/j! on the disc. Its margins cover the rounding of floats."""
    x = complex(w).real + w.rad + 1e-12 * w.upper()
    show(x < 300, "an exponent is too large")
    if x >= 0:
        log = x - math.log(max(m + 1, x))
    else:
        log = min(-math.log(m + 1), math.lgamma(m + 1) - (m + 1) * math.log(-x))
    return 1.001 * math.exp(log - math.lgamma(j + 1)) + ULP


def taylor(w: Disc, n: int, count: int) -> list[Disc]:
    """The first coefficients Eₙ₊ⱼ/j! of Eₙ, round any point of the disc."""
    scaled = _at_centre(w.re, w.im, 16 * ((n + count) // 16 + 1))
    return [
        (scaled[n + j] * Disc(math.perm(n + j, n) << BITS)).widened(
            w.rad * _largest(w, n + j + 1, j)
        )
        for j in range(count)
    ]


def taylor_tail(w: Disc, n: int, count: int, d: float) -> float:
    """Σ |Eₙ₊ⱼ|·dʲ/j! over j ≥ count. Each |Eₙ₊ⱼ| is below the bound for j = count."""
    show(d < 300, "an exponent moves too fast")
    return _largest(w, n + count, count) * d**count * math.exp(d)
