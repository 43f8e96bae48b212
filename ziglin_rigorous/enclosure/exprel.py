"""E(u) = (exp(u) − 1)/u and its derivatives, on Taylor models."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import arb

from ..errors import NoEnclosure
from ..system.exact.exprel import exprel, exprel_run
from .taylor_model import Ball, Model, terms_of

if TYPE_CHECKING:
    from .model_algebra import ModelAlgebra

_LARGEST_SWING = 4
"""Past this variation of the argument, a shorter step is cheaper."""


def exprel_model(algebra: ModelAlgebra, value: Model, n: Ball, negligible: arb) -> Model:
    """Contains Eₙ(value), by Taylor's series at a number c. Nothing is divided by the value."""
    centre = terms_of(value)[0][0].mid()
    offset = value + -centre
    size = offset(algebra.time).abs_upper()
    if not size < _LARGEST_SWING:
        raise NoEnclosure("the argument of a function varies too much")
    # By the integral, |Eₙ₊ₖ(c)| ≤ Eₙ(Re c). So the terms from the power `count` on sum to at most
    # Eₙ(Re c)·size^count/count!·e^size.
    count, tail = 1, size * size.exp()
    while tail > negligible:
        count += 1
        tail = tail * size / count
    coefficients = [x / arb.fac_ui(k) for k, x in enumerate(exprel_run(centre, n, count))]
    total = algebra.constant(coefficients.pop())
    for coefficient in reversed(coefficients):
        total = algebra.multiply(total, offset) + coefficient
    return total + algebra.error((tail * exprel(centre.real, n.real)).abs_upper())
