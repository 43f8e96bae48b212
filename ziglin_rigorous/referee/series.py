"""Taylor coefficients by the classical recurrences, in fixed-point discs.

This is the arithmetic of `discs`, with each part of the coefficients in a list of its own, so that
a Cauchy product is a few calls of `sum`.
"""

from math import hypot
from operator import mul

from .discs import BITS, UP, Disc
from .matrices import Vector
from .tape import Tape

Term = tuple[int, int, float]  # a centre in units of 2^-bits, and a radius


class Series:
    __slots__ = ("bits", "im", "modulus", "rad", "re", "real", "ulp", "upper")

    def __init__(self, bits: int, *first: Disc) -> None:
        self.bits, self.ulp, self.real = bits, 2.0**-bits, True
        self.re: list[int] = []
        self.im: list[int] = []
        self.rad: list[float] = []
        self.modulus: list[float] = []
        self.upper: list[float] = []
        for z in first:
            self.push((z.re, z.im, z.rad), BITS - bits)

    def push(self, term: Term, shift: int, divisor: int = 1) -> None:
        """Appends term/divisor, where the term's centre has `shift` more bits than this series."""
        re, im, rad = term
        re, im = (re >> shift) // divisor, (im >> shift) // divisor
        rad = (rad / abs(divisor) + 3 * self.ulp) * UP
        modulus = hypot(re, im) * self.ulp
        if im:
            self.real = False
        self.re.append(re)
        self.im.append(im)
        self.rad.append(rad)
        self.modulus.append(modulus)
        self.upper.append((modulus + rad) * UP)

    def total(self, start: int = 0, stop: int | None = None) -> Disc:
        """The sum of these coefficients."""
        re, im, rad = (sum(part[start:stop]) for part in (self.re, self.im, self.rad))
        return Disc(int(re) << BITS - self.bits, int(im) << BITS - self.bits, rad)


def cauchy(pairs: list[tuple[Series, Series]], k: int) -> Term:
    """Coefficient k of Σ a·b, with twice the bits. An `a` that stops early goes on with zeros."""
    re = im = 0
    rad = 0.0
    for a, b in pairs:
        if len(a.re) == 1:
            re += a.re[0] * b.re[k] - a.im[0] * b.im[k]
            im += a.re[0] * b.im[k] + a.im[0] * b.re[k]
            rad += a.upper[0] * b.rad[k] + a.rad[0] * b.modulus[k]
            continue
        b_re = b.re[k::-1]
        re += sum(map(mul, a.re, b_re))
        if not (a.real and b.real):
            b_im = b.im[k::-1]
            re -= sum(map(mul, a.im, b_im))
            im += sum(map(mul, a.re, b_im)) + sum(map(mul, a.im, b_re))
        rad += sum(map(mul, a.upper, b.rad[k::-1])) + sum(map(mul, a.rad, b.modulus[k::-1]))
    return re, im, rad


class Expansion:
    """The series in τ of a tape's operations, along the solutions of dx/dτ = h·f(x).

    The tape's first group is f, and `values` is its run on the starts, or the beginning of that.
    The state gets its coefficients 0 to `order`, and the others one fewer.
    """

    def __init__(self, tape: Tape, values: Vector, h: Disc, bits: int, order: int) -> None:
        self.tape, self.bits, self.h, self.order = tape, bits, Series(bits, h), order
        self.series = [Series(bits, z) for z in values]
        self.state = self.series[: len(tape.groups[0])]
        self._rules = [self._rule(at) for at in range(len(self.state), len(values))]
        for k in range(order):
            if k:
                self._extend(k)
            for x, f in zip(self.state, tape.groups[0], strict=True):
                x.push(cauchy([(self.h, self.series[f])], k), bits, k + 1)

    def _rule(self, at: int) -> tuple[str, Series, Series, list[tuple[Series, Series]]]:
        """Each coefficient of the result y is a Cauchy product. Gives its factors."""
        kind, u, *more = self.tape.operations[at]
        series, y = self.series, self.series[at]
        if kind == "sum":
            terms = zip(*more, strict=True)
            return kind, y, y, [(Series(self.bits, c), series[v]) for c, v in terms]
        if kind == "product":
            return kind, y, y, [(series[u], series[more[0]])]
        # The others have y′ = ±g·u′, or y·u = 1. The new series will hold u′, or y₀·(u − u₀)/τ.
        g = more[0] if kind == "log" else at + {"sin": 1, "cos": -1}.get(kind, 0)
        return kind, y, series[u], [(Series(self.bits), series[g])]

    def _extend(self, k: int) -> None:
        """Coefficient k ≥ 1 of each operation."""
        bits = self.bits
        for kind, y, u, pairs in self._rules:
            if kind == "sum" or kind == "product":
                y.push(cauchy(pairs, k), bits)
            elif kind == "inverse":
                re, im = (
                    y.re[0] * u.re[k] - y.im[0] * u.im[k],
                    y.re[0] * u.im[k] + y.im[0] * u.re[k],
                )
                pairs[0][0].push((re, im, y.upper[0] * u.rad[k] + y.rad[0] * u.modulus[k]), bits)
                y.push(cauchy(pairs, k - 1), bits, -1)
            else:
                pairs[0][0].push((k * u.re[k], k * u.im[k], k * u.rad[k]), 0)
                y.push(cauchy(pairs, k - 1), bits, -k if kind == "cos" else k)

    def matrix(self) -> list[list[tuple[Series, int, int]]]:
        """The nonzero entries in each row of h·Df, the second group, with column and place."""
        n = len(self.state)
        rows: list[list[tuple[Series, int, int]]] = [[] for _ in range(n)]
        for index, at in enumerate(self.tape.groups[1]):
            kind, c, *more = self.tape.operations[at]
            constant = kind == "sum" and not more[1]
            if not (constant and c.upper() == 0):
                entry = Series(self.bits)
                for k in range(1 if constant else self.order):
                    entry.push(cauchy([(self.h, self.series[at])], k), self.bits)
                rows[index // n].append((entry, index % n, at))
        return rows
