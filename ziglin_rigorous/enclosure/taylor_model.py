"""Taylor models in the time τ of a step and a parameter s, each in the real interval [−1, 1].

A model *contains* a function if, at each point (τ, s), the value is Σ c[j][k]·sʲ·τᵏ for some choice
of the c[j][k] in their balls. The choice may differ from point to point, so the remainder needs no
field of its own: it is added to the radius of c[0][0]. Every operation returns a model that
contains the result for all functions that its arguments contain.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from flint import acb, acb_poly, acb_series, arb

from ..errors import NoEnclosure
from ..system.exact.sheets import CUT_ROTATION
from .balls import UNIT_INTERVAL, disc

_ZERO = acb_poly([])
_LARGEST_SWING = 8
"""Past this variation of its argument, an exponential is better served by a shorter step."""


class TaylorModel:
    """`terms[j]` is the coefficient of sʲ, a polynomial in τ with at most `order` terms."""

    __slots__ = ("order", "terms")

    def __init__(self, terms: Sequence[acb_poly], order: int) -> None:
        self.terms = terms
        self.order = order

    def __add__(self, other: TaylorModel | acb) -> TaylorModel:
        if isinstance(other, acb):
            return TaylorModel([self.terms[0] + other, *self.terms[1:]], self.order)
        pairs = zip_longest(self.terms, other.terms, fillvalue=_ZERO)
        return TaylorModel([a + b for a, b in pairs], self.order)

    def __sub__(self, other: TaylorModel) -> TaylorModel:
        pairs = zip_longest(self.terms, other.terms, fillvalue=_ZERO)
        return TaylorModel([a - b for a, b in pairs], self.order)

    def __mul__(self, other: TaylorModel | acb) -> TaylorModel:
        if isinstance(other, acb):
            return TaylorModel([term * other for term in self.terms], self.order)
        length = max(len(self.terms), len(other.terms))
        if length == 1:
            return TaylorModel([self.terms[0] * other.terms[0]], self.order).truncated(self.order)
        terms = [_ZERO] * length
        for i, left in enumerate(self.terms):
            if left.length():
                for j, right in enumerate(other.terms[: length - i]):
                    terms[i + j] = terms[i + j] + left * right
        # The powers of s that were left out, bounded through the ranges of their factors.
        dropped = (self._ranges() * other._ranges()).right_shift(length)(UNIT_INTERVAL)
        terms[0] = terms[0] + dropped * UNIT_INTERVAL
        return TaylorModel(terms, self.order).truncated(self.order)

    def truncated(self, order: int) -> TaylorModel:
        """Moves the powers of τ from `order` on into the remainder."""
        terms = [term.truncate(order) for term in self.terms]
        for term in self.terms:
            if term.length() > order:
                terms[0] = terms[0] + term.right_shift(order)(UNIT_INTERVAL) * UNIT_INTERVAL
        return TaylorModel(terms, order)

    def _ranges(self) -> acb_poly:
        return acb_poly([term(UNIT_INTERVAL) for term in self.terms])

    def range(self) -> acb:
        """A ball that contains every value."""
        return self._ranges()(UNIT_INTERVAL)

    def centre(self) -> acb:
        """An exact number near the value at τ = s = 0."""
        return self.terms[0][0].mid()

    def at_end(self) -> list[acb]:
        """The coefficients in s at τ = 1."""
        return [term(acb(1)) for term in self.terms]

    def polynomial_derivative(self) -> TaylorModel:
        """d/dτ. Valid for a polynomial with fixed coefficients, not for one with a remainder."""
        return TaylorModel([term.derivative() for term in self.terms], self.order)


class ModelAlgebra:
    """The functions of a program on Taylor models. Series are summed to about `bits` bits."""

    def __init__(self, order: int, bits: int) -> None:
        self.order = order
        self._negligible = arb(2) ** -bits

    def constant(self, scalar: acb) -> TaylorModel:
        return TaylorModel([acb_poly([scalar])], self.order)

    def inverse(self, value: TaylorModel) -> TaylorModel:
        """Raises NoEnclosure unless the value is proved non-zero on the whole domain."""
        guess = self._approximate_inverse(value)
        # With value·guess = 1 + e and |e| < 1, the value is not 0 and 1/value = guess/(1 + e).
        error = (value * guess + acb(-1)).range().abs_upper()
        if not error < 1:
            raise NoEnclosure("a denominator or radicand may vanish")
        return guess * (1 + disc(error / (1 - error)))

    def _approximate_inverse(self, value: TaylorModel) -> TaylorModel:
        if not (value.centre().is_finite() and value.centre() != 0):
            raise NoEnclosure("a denominator or radicand may vanish")
        series = [acb_series([c.mid() for c in t.coeffs()], prec=self.order) for t in value.terms]
        terms = [series[0].inv()]
        for j in range(1, len(series)):
            terms.append(-terms[0] * sum(series[i] * terms[j - i] for i in range(1, j + 1)))
        return TaylorModel([acb_poly([c.mid() for c in t.coeffs()]) for t in terms], self.order)

    def exp(self, value: TaylorModel) -> TaylorModel:
        centre = value.centre()
        odd, even = self._odd_and_even(value + -centre, 1)
        return (odd + even) * centre.exp()

    def sin_cos(self, value: TaylorModel) -> tuple[TaylorModel, TaylorModel]:
        centre = value.centre()
        sine, cosine = self._odd_and_even(value + -centre, -1)
        s, c = centre.sin_cos()
        return sine * c + cosine * s, cosine * c - sine * s

    def _odd_and_even(self, value: TaylorModel, sign: int) -> tuple[TaylorModel, TaylorModel]:
        """(sinh, cosh) for the sign 1, and (sin, cos) for −1."""
        size = value.range().abs_upper()
        if not size < _LARGEST_SWING:
            raise NoEnclosure("the argument of a function varies too much")
        square = value * value * acb(sign)
        odd = even = power = self.constant(acb(1))
        degree = 2
        # The terms from this degree on sum to at most size^degree/degree!·e^size.
        tail = size * size / 2 * size.exp()
        while tail > self._negligible:
            power = power * square * (acb(1) / (degree * (degree - 1)))
            even = even + power
            odd = odd + power * (acb(1) / (degree + 1))
            degree += 2
            tail = tail * size * size / (degree * (degree - 1))
        return odd * value + disc(tail), even + disc(tail)

    def log(self, value: TaylorModel, centre: acb) -> TaylorModel:
        """The branch that is principal at the exact number `centre`, with the cut moved just below
        the negative axis, so that rounding cannot choose the sheet of a negative number."""
        if centre.arg() < CUT_ROTATION - arb.pi():
            total = self.constant((-centre).log() + acb(0, arb.pi()))
        else:
            total = self.constant(centre.log())
        ratio = value * (-1 / centre) + acb(1)
        size = ratio.range().abs_upper()
        if not size < 0.75:
            raise NoEnclosure("a radicand may vanish, or varies too much")
        # log(1 − r) = −Σ rᵏ/k, and the terms from this degree on sum to at most `tail`.
        power, degree, tail = ratio, 1, size / (1 - size)
        while tail > self._negligible:
            total = total - power * (acb(1) / degree)
            power, degree, tail = power * ratio, degree + 1, tail * size
        return total + disc(tail)
