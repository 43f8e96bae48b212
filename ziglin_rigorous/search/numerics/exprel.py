"""Eₙ, the n-th derivative of (exp(u) − 1)/u, in floats: on arrays, and in the compiled kernel."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...guessing.exprel import fill
from ...system.exact.exprel import exprel
from .arrays import Array
from .compiling import compiled
from .lanes import LANES, SLOT, load, scaled, store, zero

REGISTERS = 24
"""In the kernel, Eₙ is followed by its derivatives. Later ones would change no double."""
_fill = compiled(fill)


@compiled
def _on_numbers(points: Any, n: int) -> Any:
    values, results = np.empty(n + 1, np.complex128), np.empty_like(points)
    for k in range(len(points)):
        _fill(values, points[k])
        results[k] = values[n]
    return results


def exprel_array(points: Array, n: Any) -> Array:
    """For floats or Arb's balls."""
    points = np.asarray(points)
    if points.dtype == object:
        return np.vectorize(lambda u: exprel(u, n), otypes=[object])(points)
    return _on_numbers(points.astype(complex).ravel(), round(n.real)).reshape(points.shape)


@compiled
def exprel_term(memory: Any, out: int, a: int, b: int, k: int, order: int) -> None:
    """Term k of Eₙ(u), by Eₘ′ = Eₘ₊₁·u′. The slots `a` and `b` hold u and n, and the j-th register
    from `out` gains term k − j of Eₙ₊ⱼ."""
    width, last = order + 1, min(order, REGISTERS) - 1
    if k == 0:
        n = int(memory[b * SLOT])
        values = np.empty(n + last + 1, np.complex128)
        for lane in range(LANES):
            _fill(values, complex(memory[a * SLOT + lane], memory[a * SLOT + LANES + lane]))
            for j in range(last + 1):
                place = (out + j * width) * SLOT + lane
                memory[place], memory[place + LANES] = values[n + j].real, values[n + j].imag
    for j in range(min(k, last) - 1, -1, -1):
        i, higher, total = k - j, out + (j + 1) * width, zero()
        for m in range(1, i + 1):
            total = total + scaled(load(memory, a + m), m / i) * load(memory, higher + i - m)
        store(memory, out + j * width + i, total)
