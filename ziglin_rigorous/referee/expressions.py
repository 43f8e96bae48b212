"""Expressions as SymPy polynomials in named parts.

Each reciprocal, function value and bracketed sum is a symbol of its own, an *atom*, whose argument
is a polynomial in earlier atoms. So SymPy never cancels a denominator or picks a branch, and
derivatives share their parts instead of growing.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import sympy
from sympy import Add, I, Mul, S

from .discs import MP, ONE, ZERO, Disc
from .verdicts import require, show

Expr = Any
CUT = 2.0**-20  # The starting branch has its cut at the argument π + CUT.
LONGEST = 300  # terms of a product that is multiplied out


class Atom(NamedTuple):
    kind: str  # variable, number, sum, inverse, exp, exprel, sin, cos, log or root
    argument: Expr
    degree: int = 0  # of a root; a logarithm has 0, and Eₙ has n


def monomials(e: Expr) -> list[tuple[Expr, list[tuple[Expr, int]]]]:
    """The terms of a polynomial: each a rational, and the powers of i and of the atoms."""
    terms = [term.as_coeff_Mul() for term in Add.make_args(e)]
    return [
        (c, [(f.base, int(f.exp)) if f.is_Pow else (f, 1) for f in Mul.make_args(rest) if f != 1])
        for c, rest in terms
    ]


def power_of_disc(z: Disc, n: int) -> Disc:
    if n == 1:
        return z
    half = power_of_disc(z * z, n // 2)
    return half * z if n % 2 else half


class Graph:
    def __init__(self) -> None:
        self.atoms: dict[Expr, Atom] = {}
        self.hazards: list[Expr] = []  # every reciprocal, root and logarithm that was asked for
        self.arcs: set[Expr] = set()  # logarithms within asin and atan that are i times a real
        self.principal: set[Expr] = set()  # all radicands within inverse functions
        self.cube_roots: set[Expr] = set()  # the radicands of each cbrt of the variables
        self.written: dict[Expr, str] = {}  # the radicand of a root or logarithm, as first spelled
        self._symbols: dict[Atom, Expr] = {}
        self._depends: dict[Expr, frozenset[Expr]] = {}
        self._derivatives: dict[tuple[Expr, Expr], Expr] = {}
        self._opened: dict[tuple[Expr, bool], Expr] = {}
        self._values: dict[Expr, Disc] = {I: Disc.of(0, 1), S.Zero: ZERO}
        self.pi = self.number(Disc.from_mpmath(+MP.pi))

    def _atom(self, kind: str, argument: Expr, degree: int = 0) -> Expr:
        atom = Atom(kind, argument, degree)
        if atom not in self._symbols:
            show(len(self.atoms) < 50_000, "the equations have too many parts")
            symbol = self._symbols[atom] = sympy.Symbol(f"a{len(self.atoms):05}")
            self.atoms[symbol] = atom
            self._depends[symbol] = (
                frozenset([symbol]) if kind == "variable" else self.variables_in(argument)
            )
        symbol = self._symbols[atom]
        if kind in ("inverse", "root", "log"):
            if self._depends[symbol]:
                self.hazards.append(symbol)
            else:
                self.value(symbol)  # It must exist, even if it is then multiplied by 0.
        return symbol

    def variable(self) -> Expr:
        return self._atom("variable", S.Zero, len(self.atoms))

    def number(self, value: Disc, polynomial: Iterable[int] = ()) -> Expr:
        """π, or a root of the polynomial with these coefficients."""
        symbol = self._atom("number", sympy.Tuple(*polynomial), len(self.atoms))
        self._values[symbol] = value
        return symbol

    def opaque(self, e: Expr) -> Expr:
        """A name for a constant, so that nothing is simplified because of its value."""
        return self._atom("sum", e)

    def variables_in(self, e: Expr) -> frozenset[Expr]:
        if e not in self._depends:
            self._depends[e] = frozenset().union(*(self._depends[s] for s in e.free_symbols))
        return self._depends[e]

    def parts(self, expressions: Iterable[Expr]) -> list[Expr]:
        """All atoms that these need, each after those in its argument."""
        found: set[Expr] = set()
        waiting = [s for e in expressions for s in e.free_symbols]
        while waiting:
            if (s := waiting.pop()) not in found:
                found.add(s)
                waiting += self.atoms[s].argument.free_symbols
        return sorted(found, key=lambda s: s.name)

    def opened(self, e: Expr, constants: bool = True) -> Expr:
        """`e` with its brackets multiplied out, unless that would be long."""
        if (e, constants) in self._opened:
            return self._opened[e, constants]
        sums = {
            s: self.opened(self.atoms[s].argument, constants)
            for s in e.free_symbols
            if self.atoms[s].kind == "sum" and (constants or self._depends[s])
        }
        length = sum(
            math.prod(len(sums[s].args) ** min(k, 16) for s, k in factors if s in sums)
            for _, factors in monomials(e)
        )
        result = e.xreplace(sums).expand() if length < LONGEST else e
        return self._opened.setdefault((e, constants), result)

    def bracketed(self, e: Expr) -> Expr:
        """`e` as a monomial."""
        if not e.is_Add:
            return e
        return -self._atom("sum", -e) if e.could_extract_minus_sign() else self._atom("sum", e)

    def times(self, a: Expr, b: Expr) -> Expr:
        result = a * b if a.is_Rational or b.is_Rational else self.bracketed(a) * self.bracketed(b)
        for term in Add.make_args(result):
            c = term.as_coeff_Mul()[0]
            require(max(abs(c.p), c.q).bit_length() <= 16_384, "a constant is too long")
        return result

    def dot(self, left: Iterable[Expr], right: Iterable[Expr]) -> Expr:
        return Add(*(self.times(a, b) for a, b in zip(left, right, strict=True)))

    def power(self, e: Expr, n: int) -> Expr:
        if n == 1:
            return e
        if n < 0:
            return self.power(self.inverse(e), -n)
        [(c, factors)] = monomials(e := self.bracketed(e))
        require(n * (max(abs(c.p), c.q).bit_length() - 1) <= 16_384, "a constant is too long")
        require(n * sum(k for _, k in factors) <= 100_000, "a power is too high")
        return e**n

    def inverse(self, e: Expr) -> Expr:
        require(e != 0, "a division by zero")
        [(c, factors)] = monomials(self.bracketed(e))
        return Mul(1 / c, *((-I if s == I else self._atom("inverse", s)) ** k for s, k in factors))

    def exp(self, e: Expr) -> Expr:
        return S.One if e == 0 else self._atom("exp", e)

    def exprel(self, e: Expr, n: int = 0) -> Expr:
        """Eₙ(e), for an `e` that depends on the variables."""
        return self._atom("exprel", e, n)

    def sin(self, e: Expr, quarters: int = 0) -> Expr:
        """sin(e + quarters·π/2). Signs and quarter turns come out, so that symmetries show."""
        turns = 2 * e.as_coefficients_dict().get(self.pi, S.Zero)
        if turns.is_Integer:
            e, quarters = e - turns * self.pi / 2, quarters + int(turns)
        if e == 0:
            return S((0, 1, 0, -1)[quarters % 4])
        if e.could_extract_minus_sign():
            e, quarters = -e, 2 - quarters
        return (1 if quarters % 4 < 2 else -1) * self._atom("cos" if quarters % 2 else "sin", e)

    def cos(self, e: Expr) -> Expr:
        return self.sin(e, 1)

    def log(self, e: Expr) -> Expr:
        require(e != 0, "the logarithm of zero")
        return S.Zero if e == 1 else self._atom("log", e)

    def root(self, e: Expr, degree: int) -> Expr:
        if not e.is_Rational or (e < 0 and degree > 2):
            return self._atom("root", e, degree)
        if e <= 0:
            return I * self.root(-e, 2) if e else e
        # Splitting off small primes relates √12, √3 and √(1/3).
        result, rest = S.One, e.p * e.q ** (degree - 1)
        show(rest.bit_length() <= 16_384, "a radicand is too long")
        for prime in (2, 3, 5, 7, 11, 13, 17, 19):
            k = sympy.multiplicity(prime, rest)
            rest //= prime**k
            result *= prime ** (k // degree)
            if k % degree:
                result *= self._atom("root", S(prime), degree) ** (k % degree)
        whole, exact = sympy.integer_nthroot(rest, degree)
        return result * (whole if exact else self._atom("root", S(rest), degree)) / e.q

    def derivative(self, e: Expr, x: Expr) -> Expr:
        """The chain rule, through SymPy's partial derivatives with respect to the atoms."""
        if x not in self.variables_in(e):
            return S.Zero
        if e == x:
            return S.One
        if (e, x) not in self._derivatives:
            if e.is_Symbol:
                result = self.times(self._slope(e), self.derivative(self.atoms[e].argument, x))
            else:
                inner = [s for s in sympy.ordered(e.free_symbols) if x in self._depends[s]]
                result = self.dot(map(e.diff, inner), (self.derivative(s, x) for s in inner))
            self._derivatives[e, x] = result
        return self._derivatives[e, x]

    def jacobian(self, expressions: Iterable[Expr], variables: list[Expr]) -> list[list[Expr]]:
        return [[self.derivative(e, x) for x in variables] for e in expressions]

    def _slope(self, s: Expr) -> Expr:
        kind, u, degree = self.atoms[s]
        if kind in ("sin", "cos"):
            return self.sin(u, 1 if kind == "sin" else 2)
        if kind == "exprel":
            return self.exprel(u, degree + 1)
        if kind in ("log", "root"):
            return self.inverse(u) * (s / degree if degree else 1)
        return {"sum": S.One, "inverse": -(s**2), "exp": s}[kind]

    def substitution(self, images: dict[Expr, Expr]) -> Callable[[Expr], Expr]:
        """The map that replaces these atoms, and builds all that depend on them afresh.

        Brackets stay as they are, so that one which is even or odd under the map shows it.
        """
        known, moved = dict(images), {s for s, e in images.items() if s != e}

        def image(e: Expr) -> Expr:
            if e in known or not self.variables_in(e) & moved:
                return known.get(e, e)
            if e.is_Symbol:
                kind, u, degree = self.atoms[e]
                u = image(u)
                build = getattr(self, "bracketed" if kind == "sum" else kind)
                known[e] = build(u, degree) if degree else build(u)
                return known[e]
            terms = []
            for term, factors in monomials(e):
                for s, k in factors:
                    term = self.times(term, self.power(image(s), k))
                terms.append(term)
            return Add(*terms)

        return image

    def is_real(self, e: Expr) -> bool:
        """True only if `e` is real where the variables are real and their radicands positive."""
        seen: set[Expr] = set()
        waiting = [e]
        while waiting:
            e = waiting.pop()
            if e.xreplace({s: I * s for s in self.arcs}).has(I):
                return False
            for s in e.free_symbols - seen - self.arcs:
                seen.add(s)
                kind, u, _ = self.atoms[s]
                if kind == "number" and s != self.pi:
                    return False
                if kind in ("root", "log") and not self._depends[s] and self.value(u).re <= 0:
                    return False
                waiting.append(u)
        return True

    def value(self, e: Expr) -> Disc:
        """Encloses a constant. Its roots and logarithms take their principal values."""
        if e not in self._values:
            require(not self.variables_in(e), "a variable stands where a constant must")
            if e.is_Symbol:
                self._values[e] = self._value_of_atom(*self.atoms[e])
            else:
                total = ZERO
                for c, factors in monomials(e):
                    term = ONE
                    for s, k in factors:
                        term *= power_of_disc(self.value(s), k)
                    total += term * Disc.of(Fraction(c.p, c.q))
                self._values[e] = total
        return self._values[e]

    def values(self, rows: list[list[Expr]]) -> list[list[Disc]]:
        return [[self.value(e) for e in row] for row in rows]

    def _value_of_atom(self, kind: str, u: Expr, degree: int) -> Disc:
        z = self.value(u)
        if kind in ("sin", "cos"):
            return z.sin_cos()[kind == "cos"]
        if kind in ("log", "root"):
            # Clear of both cuts, the principal branch and the starting branch are one.
            angle, spread = z.argument(CUT)
            clear = -math.pi + CUT < angle - spread and angle + spread < math.pi
            show(clear or self.is_real(u), "a constant radicand is too near the branch cut")
            logarithm = z.log(CUT)
            return (logarithm / Disc.of(degree)).exp() if degree else logarithm
        return z if kind == "sum" else z.exp() if kind == "exp" else z.inverse()
