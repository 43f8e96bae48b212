"""E(u) = (exp(u) − 1)/u and its derivatives, on balls."""

from __future__ import annotations

from typing import TypeVar

from flint import acb, arb

Ball = TypeVar("Ball", arb, acb)


def exprel(u: Ball, n: Ball | int) -> Ball:
    """Contains the n-th derivative, Eₙ(u) = ∫₀¹ sⁿ·exp(s·u) ds = Σ uᵏ/(k!·(n + k + 1))."""
    first = type(u)(n) + 1
    return u.hypgeom_1f1(first, first + 1) / first
