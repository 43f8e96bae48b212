"""Floats as the rows of a witness."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import arb

from ..search.numerics.arrays import Array, decimal_text


def precise_row(values: Iterable[Any], digits: int, real: bool = True) -> str:
    """From Arb's numbers."""

    def text(part: arb) -> str:
        return str(part.mid().str(digits, radius=False)) if abs(part.mid()) > 1e-300 else "0"

    entries = (text(z.real) if real else f"{text(z.real)}+{text(z.imag)}i" for z in values)
    return ", ".join(entries).replace("+-", "-")


def fitted_row(coefficients: Array, digits: int, real: bool, units: Array = 1.0) -> str:
    """From [power of s, entry]. All keep the absolute accuracy of the largest entry, in `units`."""
    coefficients = coefficients.real if real else coefficients
    least = np.abs(coefficients / units).max() / 10**digits * units
    entries = []
    for entry, unit in zip(
        coefficients.T, np.broadcast_to(least, len(coefficients.T)), strict=True
    ):
        length = 1 + max(np.flatnonzero(np.abs(entry) > unit), default=0)
        figures = [max(1, math.ceil(math.log10(max(abs(c) / unit, 1)))) for c in entry[:length]]
        entries.append(
            " ".join(
                decimal_text(c * (abs(c) > unit), n) for c, n in zip(entry, figures, strict=False)
            )
        )
    return ", ".join(entries)
