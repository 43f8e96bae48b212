"""The recurrence of a system that is one scalar equation, which needs only the first row of Ỹ.

Let yᵢ' = cᵢ·yᵢ₊₁ for i < n − 1, with constants cᵢ ≠ 0. For any row u of polynomials put
Ỹⱼ = γⱼ·u⁽ʲ⁾, where γⱼ = 1/(c₀…cⱼ₋₁). Then Ỹ(0) = I if u starts with the terms eⱼ·zʲ/(γⱼ·j!), and
only the last row of the residual in `series` is not 0. It is Σⱼ Aⱼ·u⁽ʲ⁾/q(0), where Aₙ = γₙ₋₁·q
and Aⱼ = −γⱼ·Pⱼ. With N = m + n, the coefficient of zᵐ in that sum is

    Σₗ wₗ(N)·u_(N−l),   wₗ(N) = Σⱼ Aⱼ,ₗ₊ⱼ₋ₙ·(N − l)(N − l − 1)…(N − l − j + 1).
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from functools import lru_cache

from flint import acb, acb_mat, acb_poly, fmpz_poly

from ..balls import excludes_zero

_ORDERS = range(2, 11)
"""At a higher order, the polynomials wₗ lose too much by cancellation."""
_MOST_LAGS = 150
"""The weights take memory by the square of the number of lags."""


def is_companion(rows: Sequence[Sequence[acb_poly]]) -> bool:
    """Whether the system has this form, and a size at which that pays."""
    return (
        len(rows) in _ORDERS
        and all(p.length() + len(rows) <= _MOST_LAGS for p in rows[-1])
        and all(
            p.length() == 1 and excludes_zero(p[0]) if j in (0, i + 2) else p.length() == 0
            for i, row in enumerate(rows[:-1])
            for j, p in enumerate(row)
        )
    )


class CompanionRecurrence:
    """As `series.Recurrence`, for u. Slot N mod `depth` of the window holds u_N."""

    def __init__(self, rows: Sequence[Sequence[acb_poly]]) -> None:
        self._order = self.width = n = len(rows)
        self.factors = [acb(1)]
        for i, (q, *row) in enumerate(rows[:-1]):
            self.factors.append(self.factors[-1] * q[0] / row[i + 1][0])
        q, *row = rows[-1]
        parts = [p * -factor for p, factor in zip(row, self.factors, strict=True)]
        parts.append(q * self.factors[-1])
        self.depth = max(n, *(n + part.degree() - j for j, part in enumerate(parts)))
        self._divisor = -1 / q[0]
        self._weights = [_weight(parts, lag) for lag in range(self.depth, 0, -1)]
        self._rotated: dict[int, acb_mat] = {}
        self._window = acb_mat(self.depth, n)
        self._waiting: deque[list[acb]] = deque()
        for j, factor in enumerate(self.factors):
            self._keep(
                j, [1 / (factor * math.factorial(j)) if k == j else acb(0) for k in range(n)]
            )

    def _keep(self, index: int, term: list[acb]) -> None:
        self._waiting.append(term)
        for k, entry in enumerate(term):
            self._window[index % self.depth, k] = entry

    def advance(self, m: int, is_kept: bool) -> tuple[list[acb], acb_mat]:
        n = self._order
        index, slot = m + n, (m + n) % self.depth
        if slot not in self._rotated:
            cut = self.depth - slot
            self._rotated[slot] = acb_mat(self._weights[cut:] + self._weights[:cut]).transpose()
        powers = acb_mat(1, n + 1, [index**p for p in range(n + 1)])
        wanted = powers * self._rotated[slot] * self._window * self._divisor
        leading = self.factors[-1] * math.perm(index, n)
        term = (wanted / leading).mid() if is_kept else acb_mat(1, n)
        self._keep(index, term.entries())
        return self._waiting.popleft(), term * leading - wanted


def _weight(parts: Sequence[acb_poly], lag: int) -> list[acb]:
    """The coefficients of wₗ, as a polynomial in N."""
    n = len(parts) - 1
    total = acb_poly([])
    for j in range(max(0, n - lag), n + 1):
        total += acb_poly(_falling(lag, j)) * parts[j][lag + j - n]
    return [total[p] for p in range(n + 1)]


@lru_cache(maxsize=2048)
def _falling(lag: int, count: int) -> fmpz_poly:
    return math.prod((fmpz_poly([-lag - k, 1]) for k in range(count)), start=fmpz_poly([1]))
