"""Taylor models in the time τ ∈ [0, 1] of a step, and in a parameter s (see `parameter`).

A model *contains* a function if, at each point (τ, s), the value is Σ c[j][k]·sʲ·τᵏ for some choice
of the c[j][k] in their balls. The choice may differ from point to point, so a remainder needs no
field of its own: it is added to the radius of a coefficient. Every operation returns a model that
contains the result for all functions that its arguments contain.

Without a parameter, a model is simply one of Arb's polynomials, real or complex. Its time may then
be `centred` instead.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from flint import acb, arb

from .balls import UNIT_TIME
from .parameter import parameter_ball

Model = Any
"""An arb_poly, an acb_poly, or a ParametricModel of either."""
Ball = Any
"""An arb or an acb."""


class ParametricModel:
    """`terms[j]` is the coefficient of sʲ. The methods are those of a polynomial in τ."""

    __slots__ = ("terms",)

    def __init__(self, terms: Sequence[Model]) -> None:
        self.terms = terms

    def __add__(self, other: ParametricModel | Ball) -> ParametricModel:
        if not isinstance(other, ParametricModel):
            return ParametricModel([self.terms[0] + other, *self.terms[1:]])
        pairs = zip_longest(self.terms, other.terms, fillvalue=0)
        return ParametricModel([a + b for a, b in pairs])

    def __sub__(self, other: ParametricModel) -> ParametricModel:
        pairs = zip_longest(self.terms, other.terms, fillvalue=0)
        return ParametricModel([a - b for a, b in pairs])

    def __mul__(self, other: ParametricModel | Ball) -> ParametricModel:
        """Keeps all powers of τ, and as many powers of s as the longer factor has."""
        if isinstance(other, arb | acb):
            return ParametricModel([term * other for term in self.terms])
        length = max(len(self.terms), len(other.terms))
        terms = [self.terms[0].truncate(0)] * length
        for i, left in enumerate(self.terms):
            if left.length():
                for j, right in enumerate(other.terms[: length - i]):
                    terms[i + j] = terms[i + j] + left * right
        # The powers of s that were left out, bounded through the ranges of their factors.
        s = parameter_ball()
        dropped = (self._at(UNIT_TIME) * other._at(UNIT_TIME)).right_shift(length)(s)
        terms[0] = terms[0] + dropped * s
        return ParametricModel(terms)

    def _at(self, time: Ball) -> Model:
        """A polynomial in s."""
        return type(self.terms[0])([term(time) for term in self.terms])

    def __call__(self, time: Ball) -> Ball:
        """Contains the values at these times, for every s."""
        return self._at(time)(parameter_ball())

    def truncate(self, length: int) -> ParametricModel:
        return ParametricModel([term.truncate(length) for term in self.terms])

    def right_shift(self, places: int) -> ParametricModel:
        return ParametricModel([term.right_shift(places) for term in self.terms])

    def derivative(self) -> ParametricModel:
        """d/dτ. Valid for a polynomial with fixed coefficients, not for one with a remainder."""
        return ParametricModel([term.derivative() for term in self.terms])


def terms_of(model: Model) -> Sequence[Model]:
    """The polynomials in τ that multiply the powers of s."""
    return model.terms if isinstance(model, ParametricModel) else [model]


def shortened(model: Model, length: int, time: arb = UNIT_TIME) -> Model:
    """At most `length` powers of τ: the last coefficient takes in the range of all later ones."""
    if isinstance(model, ParametricModel):
        return ParametricModel([shortened(term, length, time) for term in model.terms])
    if model.length() <= length:
        return model
    short = model.truncate(length)
    short[length - 1] = model.right_shift(length - 1)(time)
    return short


def split_bound(model: Model, power: int, time: arb = UNIT_TIME) -> tuple[arb, arb]:
    """Numbers a and b with |model| ≤ a + b·|τ|^power. Mostly a is rounding, and b truncation."""
    return (
        model.truncate(power)(time).abs_upper(),
        model.right_shift(power)(time).abs_upper(),
    )
