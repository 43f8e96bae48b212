"""The Taylor terms of Eₙ(u(τ)), where Eₙ is the n-th derivative of (exp(u) − 1)/u.

A recurrence for Eₙ alone would divide by u(0). So this uses Eₘ′ = Eₘ₊₁·u′, for m = n, n + 1, …
"""

from __future__ import annotations

from functools import cache
from operator import mul
from typing import Any

from flint import acb, arb

from ..system.exact.exprel import exprel


def first_term(u: Any, n: Any) -> Any:
    """For a ball or a float, of the same type."""
    if isinstance(u, complex):
        return complex(exprel(acb(u), acb(n)))
    return float(exprel(arb(u), arb(n))) if isinstance(u, float) else exprel(u, n).mid()


def next_term(table: list[Any], slopes: list[Any], u: Any, n: Any) -> Any:
    """Term k, where `slopes` holds j times term j of u, for j from 0 to k.

    `table` holds term i of Eₙ₊ⱼ for i + j < k, ordered by i + j and then by i. It gains i + j = k.
    """
    k = len(slopes) - 1
    table.append(first_term(u, n + k))
    for i in range(1, k + 1):
        higher = map(table.__getitem__, _places(k - i + 1, i))
        table.append(sum(map(mul, higher, slopes[i:0:-1])) / i)
    return table[-1]


@cache
def _places(j: int, count: int) -> list[int]:
    """Of the first terms of Eₙ₊ⱼ."""
    return [(i + j) * (i + j + 1) // 2 + i for i in range(count)]
