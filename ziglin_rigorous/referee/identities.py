"""Exact identities, as polynomial arithmetic in SymPy.

An expression becomes a fraction of integer polynomials in the variables, roots, logarithms, π, one
root of unity, and one exponential for each monomial that occurs inside exp, sin or cos. It is zero
if true relations between these reduce its numerator to the zero polynomial.
"""

import math
import random
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import sympy
from sympy import I
from sympy.polys.domains.pythonintegerring import PythonIntegerRing
from sympy.polys.rings import PolyRing

from .discs import Disc
from .expressions import Expr, Graph, monomials
from .tape import Tape
from .verdicts import Undecided, require, show

WORK = 10_000_000  # products of terms in one identity
Polynomial = Any


class Quotient(NamedTuple):
    """top / (scale · Π factorᵖᵒʷᵉʳ)."""

    top: Polynomial
    scale: int
    factors: Counter[Polynomial]


def _cancelled(graph: Graph, e: Expr) -> Expr:
    """With s·(1/s) as 1, and the n-th power of an n-th root as its radicand."""
    terms = []
    for term, factors in monomials(e):
        powers = Counter(dict(factors))
        for s in filter(graph.atoms.__contains__, dict(factors)):
            kind, u, _ = graph.atoms[s]
            if kind == "inverse":
                common = min(powers[s], powers[u])
                powers.subtract({s: common, u: common})
        for s, k in powers.items():
            if s in graph.atoms and graph.atoms[s].kind == "root":
                whole, k = divmod(k, graph.atoms[s].degree)
                term *= graph.power(graph.atoms[s].argument, whole)
            term *= s**k
        terms.append(term)
    return sympy.Add(*terms)


def _multiplied_out(graph: Graph, e: Expr) -> Expr:
    """A constant bracket stays whole at first, so that ω·(t + 2π/ω) shows its 2π."""
    return _cancelled(graph, graph.opened(_cancelled(graph, graph.opened(e, constants=False))))


class NormalForm:
    def __init__(self, graph: Graph, e: Expr) -> None:
        self.graph, self.work = graph, 0
        parts = graph.parts([e])
        self.exponents: dict[Expr, dict[Expr, Expr]] = {}
        self.half_turn = I * graph.pi
        self.units = {self.half_turn: sympy.S.Half}  # exp(unit·monomial) is a generator
        for s in parts:
            kind, u, _ = graph.atoms[s]
            if kind in ("exp", "sin", "cos"):
                exponent = (_multiplied_out(graph, u) * (1 if kind == "exp" else I)).expand()
                self.exponents[s] = {m: c for m, c in exponent.as_coefficients_dict().items() if c}
                for monomial, c in self.exponents[s].items():
                    unit: Expr = self.units.get(monomial, c)
                    self.units[monomial] = sympy.Rational(
                        math.gcd(unit.p, c.p), math.lcm(unit.q, c.q)
                    )
        self.order = 2 * self.units[self.half_turn].q  # of the root of unity
        show(self.order <= 720, "an angle is too fine a part of π")
        free = ("variable", "number", "root", "log", "exprel")
        own = [s for s in parts if graph.atoms[s].kind in free]
        # SymPy's default integers would be python-flint's, where that is installed.
        self.ring = PolyRing(f"g:{len(own) + len(self.units)}", PythonIntegerRing())
        self.exponentials = dict(zip(self.units, self.ring.gens[len(own) :], strict=True))
        self.generators = dict(zip(own, self.ring.gens, strict=False))
        self.known = {s: self._whole(g) for s, g in self.generators.items()}
        self.known[I] = self._exponential({self.half_turn: sympy.S.Half}, 1)
        for s in parts:
            if s not in self.known:
                self.known[s] = self._atom(s)
        self.top = self._convert(e).top

    def _whole(self, top: Polynomial, scale: int = 1) -> Quotient:
        return Quotient(self.ring(top), scale, Counter())

    def _times(self, a: Polynomial, b: Polynomial, power: int = 1) -> Polynomial:
        for _ in range(power):
            self.work += len(a) * len(b) + 1
            show(self.work < WORK, "it is too long to expand")
            a *= b
        return a

    def _over(self, q: Quotient, scale: int, factors: Counter[Polynomial]) -> Polynomial:
        """The numerator of q over a multiple of its denominator."""
        top = q.top * (scale // q.scale)
        for factor, power in (factors - q.factors).items():
            top = self._times(top, factor, power)
        return top

    def _sum(self, terms: list[Quotient]) -> Quotient:
        scale = math.lcm(*(term.scale for term in terms))
        factors: Counter[Polynomial] = Counter()
        for term in terms:
            factors |= term.factors
        top = sum((self._over(term, scale, factors) for term in terms), self.ring.zero)
        return Quotient(top, scale, factors) if top else self._whole(0)

    def _product(self, a: Quotient, b: Quotient, power: int = 1) -> Quotient:
        factors = a.factors + Counter({factor: k * power for factor, k in b.factors.items()})
        return Quotient(self._times(a.top, b.top, power), a.scale * b.scale**power, factors)

    def _convert(self, e: Expr) -> Quotient:
        terms = []
        for c, factors in monomials(e):
            term = self._whole(c.p, c.q)
            for s, k in factors:
                term = self._product(term, self.known[s], k)
            terms.append(term)
        return self._sum(terms)

    def _exponential(self, exponent: dict[Expr, Expr], sign: int) -> Quotient:
        top, factors = self.ring.one, Counter[Polynomial]()
        for monomial, c in exponent.items():
            power = int(sign * c / self.units[monomial])
            if monomial == self.half_turn:
                power %= self.order
            if power >= 0:
                top *= self.exponentials[monomial] ** power
            else:
                factors[self.exponentials[monomial]] = -power
        return Quotient(top, 1, factors)

    def _atom(self, s: Expr) -> Quotient:
        kind, u, _ = self.graph.atoms[s]
        if kind == "sum":
            return self._convert(u)
        if kind == "inverse":
            q = self._convert(u)
            require(q.top, "a denominator is zero")
            return Quotient(self._over(self._whole(1), q.scale, q.factors), 1, Counter([q.top]))
        up, down = (self._exponential(self.exponents[s], sign) for sign in (1, -1))
        if kind == "exp":
            return up
        if kind == "cos":
            return self._product(self._whole(1, 2), self._sum([up, down]))
        minus_i_sin = self._sum([down, up._replace(top=-up.top)])
        return self._product(self.known[I]._replace(scale=2), minus_i_sin)

    def _reduce(self, generator: Polynomial, degree: int, value: Quotient) -> None:
        """Uses generator^degree = value, and clears the denominators that this brings."""
        at = self.ring.gens.index(generator)
        while self.top and self.top.degree(at) >= degree:
            groups: dict[int, Polynomial] = {}
            for powers, c in self.top.items():
                k, rest = divmod(powers[at], degree)
                group: Polynomial = groups.setdefault(k, self.ring.zero)
                group[(*powers[:at], rest, *powers[at + 1 :])] = c
            terms = [self._product(self._whole(top), value, k) for k, top in groups.items()]
            self.top = self._sum(terms).top

    def _reduce_by_polynomial(self, generator: Polynomial, coefficients: list[int]) -> None:
        *lower, leading = map(int, coefficients)
        value = sum(-c * generator**k for k, c in enumerate(lower)) * (1 if leading > 0 else -1)
        self._reduce(generator, len(lower), self._whole(value, abs(leading)))

    def vanishes(self) -> bool:
        for s, generator in reversed(self.generators.items()):
            kind, u, degree = self.graph.atoms[s]
            if kind == "root":
                self._reduce(generator, degree, self._convert(u))
            elif kind == "number" and len(u):
                self._reduce_by_polynomial(generator, list(u))
        cyclotomic = sympy.cyclotomic_poly(self.order, polys=True)
        self._reduce_by_polynomial(self.exponentials[self.half_turn], cyclotomic.all_coeffs()[::-1])
        return not self.top


def _has_nonzero_value(graph: Graph, e: Expr) -> bool:
    variables = sorted(graph.variables_in(e), key=str)
    numbers = random.Random(0)
    point = [Disc.of(numbers.uniform(0.5, 1.5), numbers.uniform(0.1, 0.3)) for _ in variables]
    try:
        return Tape(graph, variables, [e]).results(point, None)[0][0].lower() > 0
    except Undecided:
        return False


def is_zero(graph: Graph, e: Expr) -> bool:
    """True by algebra, False by a value that is not zero, and otherwise undecided."""
    if e == 0:
        return True
    if _has_nonzero_value(graph, e):
        return False
    show(NormalForm(graph, e).vanishes(), "no known relation makes an expression zero")
    return True


def is_shown_zero(graph: Graph, e: Expr) -> bool:
    """For where a relation that stays unknown can only lose a proof."""
    try:
        return is_zero(graph, e)
    except Undecided:
        return False


def require_zero(graph: Graph, expressions: Iterable[Expr], hypothesis: str) -> None:
    for e in expressions:
        try:
            require(is_zero(graph, e), f"{hypothesis}: the identity is false")
        except Undecided as error:
            raise Undecided(f"{hypothesis}: the identity was not shown, as {error}") from None
