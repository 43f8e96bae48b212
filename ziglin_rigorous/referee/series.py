"""Series of discs, and sums of their products, one coefficient at a time.

Each part of the coefficients has a list of its own, so that a Cauchy product is a few calls of
`sum`. The first centres are fixed-point integers, as in `discs`. The last ones are so small that
floats round them by less than the tail that is left out, and are several times faster.
"""

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import itemgetter, mul
from typing import Any, NamedTuple

from .discs import BITS, ULP, UP, Disc
from .verdicts import show


class Series:
    """`re`, `im` and their sum `both` are the first centres, in units of 2^-bits.

    `centre` has all centres c as floats. `bound` has (|c| + r/2) + r·i for the radius r: the
    imaginary part of a product of two is the radius of their discs' product.
    """

    __slots__ = ("bits", "both", "bound", "centre", "im", "re", "upper")

    def __init__(self, bits: int, first: Sequence[Disc] = ()) -> None:
        self.bits = bits
        self.re: list[int] = []
        self.im: list[int] = []
        self.both: list[int] = []
        self.centre: list[complex] = []
        self.bound: list[complex] = []
        self.upper: list[float] = []
        for z in first:
            self.push(z.re >> BITS - bits, z.im >> BITS - bits, z.rad, 2.0**-bits)

    def push(self, re: int, im: int, rad: float, ulp: float) -> None:
        """Three units more cover the rounding of the integers, and any underflow."""
        self.re.append(re)
        self.im.append(im)
        self.both.append(re + im)
        centre, rad = complex(re, im) * ulp if im else re * ulp, (rad + 3 * ulp) * UP
        self.centre.append(centre)
        self.bound.append(complex(abs(centre) + rad / 2, rad))

    def drop_radius(self) -> float:
        """Makes the last coefficient its centre, and gives the radius that it had."""
        rad, self.bound[-1] = self.bound[-1].imag, complex(abs(self.centre[-1]))
        return rad

    def copy(self, other: "Series", k: int, rad: float, exact: bool) -> None:
        """Appends a disc that holds all within `rad` of the other's centre k."""
        if exact:
            shift = other.bits - self.bits
            self.push(other.re[k] >> shift, other.im[k] >> shift, rad, 2.0**-self.bits)
        else:
            modulus = abs(other.centre[k])
            rad = (rad + modulus * 2.0**-52) * UP
            self.centre.append(other.centre[k])
            self.bound.append(complex(modulus + rad / 2, rad))

    def close(self) -> None:
        """Sets `upper`, the bounds on |c| + r. Unless this passes, a float may have overflowed."""
        self.upper = [(z.real + z.imag / 2) * UP for z in self.bound]
        show(sum(self.upper) < 1e150, "a coefficient is unbounded")

    def total(self, remainder: float) -> Disc:
        """The sum of the coefficients, and of others whose moduli add up to the remainder."""
        shift, count = BITS - self.bits, len(self.re)
        rest = sum(self.centre[count:])
        rounding = len(self.centre) * 2.0**-52 * sum(self.upper[count:]) + 2 * ULP
        re = (sum(self.re) << shift) + int(rest.real / ULP)
        im = (sum(self.im) << shift) + int(rest.imag / ULP)
        return Disc(re, im, sum(self.bound).imag + rounding + remainder)


class Stack:
    """Several series. Each part lists their own lists, and so grows with them."""

    __slots__ = ("both", "bound", "centre", "im", "re")

    def __init__(self, series: Sequence[Series]) -> None:
        self.re, self.im = [y.re for y in series], [y.im for y in series]
        self.both = [y.both for y in series]
        self.centre, self.bound = [y.centre for y in series], [y.bound for y in series]


def cauchy(a: Any, b: Any, k: int) -> Any:
    """Coefficient k of the product of two series."""
    return sum(map(mul, a, b[k::-1]))


def combination(weights: Any, b: Any, k: int) -> Any:
    """Coefficient k of Σ weightⱼ·bⱼ, for a stack b."""
    return sum(map(mul, weights, map(itemgetter(k), b)))


def multiple(weight: Any, b: Any, k: int) -> Any:
    return weight[0] * b[k]


def inner_product(a: Any, b: Any, k: int) -> Any:
    """Coefficient k of Σ aⱼ·bⱼ, for two stacks. An aⱼ that stops early goes on with zeros."""
    return sum(map(sum, map(map, repeat(mul), a, map(itemgetter(slice(k, None, -1)), b))))


class Rule(NamedTuple):
    """In round k, y gets one more coefficient: kᵖᵒʷᵉʳ times `form` of a and b at k − lag.

    The form is bilinear, and adds up so many `terms`, each a product of series. The power is −1,
    0 or 1.
    """

    y: Series
    form: Callable[[Any, Any, int], Any]
    a: Series | Stack
    b: Series | Stack
    terms: int = 1
    lag: int = 0
    power: int = 0


def extend_in_integers(rules: list[Rule], k: int, bits: int, real: bool) -> None:
    """One round. `real` says that all centres are."""
    ulp, im = 2.0**-bits, 0
    for y, form, a, b, _, lag, power in rules:
        j = k - lag
        re, rad = form(a.re, b.re, j), form(a.bound, b.bound, j).imag
        if not real:
            imaginaries = form(a.im, b.im, j)
            re, im = re - imaginaries, form(a.both, b.both, j) - re - imaginaries
        if power > 0:
            re, im, rad = re * k, im * k, rad * k
        elif power:
            re, im, rad = re // k, im // k, rad / k
        y.push(re >> bits, im >> bits, rad, ulp)


def extend_in_floats(rules: list[Rule], k: int) -> None:
    """One round. None in integers may follow.

    A product passes at most k + terms additions, each with an error of 2^-53 of its modulus.
    Converting its two factors, multiplying them and the power of k cost less than 8 more. So the
    error is less than twice that count times 2^-53·Σ|a||b|, and the real and imaginary parts of
    the form of the bounds add up to at least Σ|a||b|. ULP covers any underflow.
    """
    factors, count = (1.0, float(k), 1 / k), k + 8
    for y, form, a, b, terms, lag, power in rules:
        j, factor = k - lag, factors[power]
        centre, bound = form(a.centre, b.centre, j) * factor, form(a.bound, b.bound, j)
        rad = bound.imag
        rad = (rad + (count + terms) * 2.0**-52 * (bound.real + rad)) * factor * UP + ULP
        y.centre.append(centre)
        y.bound.append(complex(abs(centre) + rad / 2, rad))
