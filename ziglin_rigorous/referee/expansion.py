"""The Taylor coefficients of the solutions of dx/dτ = h·f(x), by the classical recurrences.

Run on discs, those would multiply a radius at each order by all that cancels in the formulas of f.
So they run on exact centres, which form a polynomial p. A solution is p + E, and by the mean value
theorem

    E = E(0) + δ + ∫h·A·E,

where δ = p(0) − p + ∫h·f(p), and A is the mean of Df from p to p + E. Coefficient k of the integral
needs only earlier ones of A and E. So discs round those of p hold those of every solution, by
induction, if their radii follow this equation.
"""

from itertools import chain, pairwise
from typing import NamedTuple

from .discs import ONE, ULP, UP, ZERO, Disc
from .exprel import taylor
from .matrices import Vector
from .series import (
    Rule,
    Series,
    Stack,
    cauchy,
    combination,
    extend_in_floats,
    extend_in_integers,
    inner_product,
    multiple,
)
from .tape import Tape


class Length(NamedTuple):
    """A series goes to `order`. Its first `exact` centres are integers, in units of 2^-bits."""

    order: int
    exact: int
    bits: int


class Expansion:
    """The series in τ of a tape's operations. Its first group is f, and its second Df.

    `values` is the tape's run at τ = 0, or the beginning of that. The state gets its coefficients
    0 to `order`, and the others one fewer.
    """

    def __init__(self, tape: Tape, values: Vector, h: Disc, length: Length) -> None:
        self.tape, self.values, self.h, self.length = tape, values, h, length
        self.order, _, self._bits = length
        self._real = tape.real and not any(z.im for z in (h, *values))
        self.series = [Series(self._bits, [z]) for z in values]
        self.state = self.series[: len(tape.groups[0])]
        self._step = Series(self._bits, [h])
        # For the argument u of an Eₙ, the powers of u − u₀ from the first to the last that counts.
        self.powers: dict[int, list[Series]] = {}
        self._operations = [
            rule for at in range(len(self.state), len(values)) for rule in self._rules(at)
        ]

    def _rules(self, at: int) -> list[Rule]:
        kind, u, *more = self.tape.operations[at]
        series, y, bits = self.series, self.series[at], self._bits
        if kind == "sum":
            weights, terms = Series(bits, more[0]), [series[v] for v in more[1]]
            if len(terms) == 1:
                return [Rule(y, multiple, weights, terms[0])]
            return [Rule(y, combination, weights, Stack(terms), len(terms))]
        if kind == "product":
            return [Rule(y, cauchy, series[u], series[more[0]])]
        if kind == "exprel":
            rules = [] if u in self.powers else self._rules_for_powers(u)
            weights = Series(bits, taylor(self.values[u], more[0], self.order)[1:])
            return [*rules, Rule(y, combination, weights, Stack(self.powers[u]), self.order)]
        inner = Series(bits)
        if kind == "inverse":  # y = y₀ + τ·y·inner, where inner = −y₀·(u − u₀)/τ.
            first = Rule(inner, multiple, Series(bits, [-self.values[at]]), series[u])
            return [first, Rule(y, cauchy, inner, y, lag=1)]
        # The others have y′ = g·inner, where inner = ±u′.
        g = more[0] if kind == "log" else at + {"sin": 1, "cos": -1}.get(kind, 0)
        sign = Series(bits, [-ONE if kind == "cos" else ONE])
        first = Rule(inner, multiple, sign, series[u], power=1)
        return [first, Rule(y, cauchy, inner, series[g], lag=1, power=-1)]

    def _rules_for_powers(self, u: int) -> list[Rule]:
        bits = self._bits
        powers = self.powers[u] = [Series(bits, [ZERO]) for _ in range(1, self.order)]
        return [
            Rule(powers[0], multiple, Series(bits, [ONE]), self.series[u]),
            *(Rule(higher, cauchy, lower, powers[0]) for lower, higher in pairwise(powers)),
        ]

    def _close(self) -> None:
        for y in chain(self.series, *self.powers.values()):
            y.close()

    def _extend(self, rules: list[Rule], k: int) -> None:
        if k < self.length.exact:
            extend_in_integers(rules, k, self._bits, self._real)
        else:
            extend_in_floats(rules, k)


class Centres(Expansion):
    """Along p, which starts at a point. `misses[i][k]` bounds coefficient k ≤ order of δᵢ."""

    def __init__(self, tape: Tape, values: Vector, h: Disc, length: Length) -> None:
        super().__init__(tape, values, h, length)
        integrals = [
            Rule(x, multiple, self._step, self.series[f], lag=1, power=-1)
            for x, f in zip(self.state, tape.groups[0], strict=True)
        ]
        self.misses = [[0.0] for _ in self.state]
        for k in range(1, self.order + 1):
            self._extend(integrals, k)
            for x, misses in zip(self.state, self.misses, strict=True):
                misses.append(x.drop_radius())
            if k < self.order:
                self._extend(self._operations, k)
        self._close()


class Solutions(Expansion):
    """Along the solutions from a polydisc round p(0), and all series between them and p.

    No entry of `length` may exceed that of p. `spread` bounds E for all these solutions, and
    `drift` for the one from p(0). `columns` are those of Ξ, from Ξ′ = h·Df·Ξ and Ξ(0) = I.
    """

    def __init__(self, p: Centres, values: Vector, length: Length) -> None:
        super().__init__(p.tape, values, p.h, length)
        rows, bits, n = p.tape.jacobian, self._bits, len(self.state)
        scaled = {at: Series(bits, [p.h * values[at]]) for row in rows for _, at in row}
        operations = self._operations + [
            Rule(y, multiple, self._step, self.series[at])
            for at, y in scaled.items()
            if not p.tape.is_constant(at)
        ]
        matrix = [Stack([scaled[at] for _, at in row]) for row in rows]
        self.columns = [
            [Series(bits, [ONE if i == j else ZERO]) for i in range(n)] for j in range(n)
        ]
        integrals = [
            Rule(y, inner_product, a, Stack([column[j] for j, _ in row]), len(row), 1, -1)
            for column in self.columns
            for y, a, row in zip(column, matrix, rows, strict=True)
        ]
        self.spread, self.drift = [[z.rad] for z in values[:n]], [[0.0] for _ in range(n)]
        radii = [
            (r, a.bound, [vector[j] for j, _ in row], misses)
            for vector in (self.spread, self.drift)
            for r, a, row, misses in zip(vector, matrix, rows, p.misses, strict=True)
        ]
        for k in range(1, self.order + 1):
            self._extend(integrals, k)
            for r, bounds, others, misses in radii:
                z = inner_product(bounds, others, k - 1)
                r.append(((z.real + z.imag / 2) / k + misses[k]) * UP + ULP)
            for x, centres, r in zip(self.state, p.state, self.spread, strict=True):
                x.copy(centres, k, r[k], k < length.exact)
            if k < self.order:
                self._extend(operations, k)
        self._close()
        for y in chain(*self.columns):
            y.close()
