"""E(u) = (exp(u) − 1)/u and its derivatives, on balls."""

from __future__ import annotations

from typing import TypeVar

from flint import acb, arb

Ball = TypeVar("Ball", arb, acb)


def exprel(u: Ball, n: Ball | int) -> Ball:
    """Contains the n-th derivative, Eₙ(u) = ∫₀¹ sⁿ·exp(s·u) ds = Σ uᵏ/(k!·(n + k + 1))."""
    first = type(u)(n) + 1
    return u.hypgeom_1f1(first, first + 1) / first


def exprel_run(u: Ball, n: Ball | int, count: int) -> list[Ball]:
    """Contains Eₙ(u), Eₙ₊₁(u), …, by m·Eₘ₋₁ = exp(u) − u·Eₘ where that loses few bits."""
    if not abs(u) < 6:
        return [exprel(u, n + k) for k in range(count)]
    power, values = u.exp(), [exprel(u, n + (count - 1))]
    for k in range(count - 1, 0, -1):
        values.append((power - u * values[-1]) / (n + k))
    return values[::-1]
