"""The Taylor terms of Eₙ(u(τ)), where Eₙ is the n-th derivative of (exp(u) − 1)/u.

A recurrence for Eₙ alone would divide by u(0). So this uses Eₘ′ = Eₘ₊₁·u′, for m = n, n + 1, …
"""

from __future__ import annotations

import cmath
from functools import cache, lru_cache
from operator import mul
from typing import Any

from ..system.exact.exprel import exprel


def first_term(u: Any, n: Any) -> Any:
    """For a ball or a float, of the same type."""
    if not isinstance(u, float | complex):
        return exprel(u, n).mid()
    m = round(n.real)
    value = _in_floats(u, 64 * (m // 64 + 1))[m]
    return value.real if isinstance(u, float) else value


@lru_cache(maxsize=64)
def _in_floats(u: complex, count: int) -> list[complex]:
    values = [0j] * count
    fill(values, u)
    return values


def fill(values: Any, u: complex) -> None:
    """E₀(u), E₁(u), … by u·Eₘ = exp(u) − m·Eₘ₋₁, which is stable upward while m < |u|."""
    count, power = len(values), cmath.exp(u)
    split = int(abs(u)) if abs(u) < count else count
    for m in range(split):
        values[m] = (power - (m * values[m - 1] if m else 1.0)) * (1.0 / u)
    if split < count:
        value = 0j
        for m in range(count + 2 * split + 24, split, -1):
            value = (power - u * value) * (1.0 / m)
            if m <= count:
                values[m - 1] = value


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
