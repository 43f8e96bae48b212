"""Guesses at the tube round a step, and at the growth exp(L) that it must allow for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import arb, arb_mat, ctx

from .jets import log_size

_SLOPE_MARGIN = arb(1.2)
_FIRST_MARGIN, _LAST_MARGIN = arb(1.03125), arb(1.25)
_PADDING, _LEAST_RADIUS = arb(2) ** -20, arb(2) ** -40_000


def estimate_growth(slope: arb_mat, factor: float) -> arb_mat:
    """A generous estimate of exp(factor·slope), where that is modest."""
    part = slope * (_SLOPE_MARGIN * (factor / 16))
    return ((_identity(part.nrows()) + part + part * part / 2) ** 16).mid()


def choose_tube(growth: arb_mat, need: arb_mat) -> tuple[arb_mat, arb_mat]:
    """Guesses at ρ₀ and ρ₁, with room to spare, also in entries that are exactly 0."""
    ones, summing = _ones(need.nrows())
    padded = need + ones * (((summing * need)[0, 0] + _LEAST_RADIUS) * _PADDING)
    first = (padded * _FIRST_MARGIN).mid()
    return first, (growth * padded * _LAST_MARGIN - first).mid()


@lru_cache
def _ones(size: int) -> tuple[arb_mat, arb_mat]:
    return arb_mat(size, 1, [1] * size), arb_mat(1, size, [1] * size)


@lru_cache
def _identity(size: int) -> arb_mat:
    return arb_mat([[int(i == j) for j in range(size)] for i in range(size)])


def log_sum(bounds: arb_mat) -> float:
    """About log₂ of the sum of the entries."""
    return log_size((_ones(bounds.nrows())[1] * bounds * _ones(bounds.ncols())[0]).entries())


def line_sums(bounds: arb_mat) -> list[float]:
    """About log₂ of the sum of each row, and then of each column."""
    rows, columns = bounds * _ones(bounds.ncols())[0], _ones(bounds.nrows())[1] * bounds
    return [log_size((total,)) for total in rows.entries() + columns.entries()]


def enough_bits(recent: Sequence[Any]) -> int:
    """The precision for the next terms of a series of matrices, whose sum is about 1 or more."""
    if ctx.prec <= 64:
        return ctx.prec
    size = log_size(sum(recent[1:], recent[0]).entries())
    return min(ctx.prec, 64 * max(1, math.ceil((ctx.prec + size) / 64)))
