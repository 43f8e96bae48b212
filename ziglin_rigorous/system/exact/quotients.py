"""Exact fractions of polynomials in atoms, some of which satisfy algebraic relations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from ...errors import InputError
from .. import limits
from ..limits import PastLimit

_SIMPLIFY = "Write the system so that each symmetry maps its parts to one another."
_OPERATION_COST = 60
"""The fixed cost of an operation, in products of two terms."""
_TERM_COST = 8
"""The same for a term that is kept in memory."""


@dataclass(frozen=True)
class Quotient:
    """Denominators stay factored and nothing is cancelled: a zero test needs no gcd."""

    numerator: fmpq_mpoly
    denominator: Counter[int]
    """Exponents of the ring's `factors`."""


class QuotientRing:
    def __init__(self) -> None:
        self._context = fmpq_mpoly_ctx.get(("a", limits.NORMAL_FORM_ATOMS), "lex")
        self._atoms: dict[Hashable, fmpq_mpoly] = {}
        self._relations: list[fmpq_mpoly] = []
        self.factors: list[fmpq_mpoly] = []
        self._work = 0
        self.coefficient_cost = 1
        self._exponent_cost = 1

    def polynomial(self, value: fmpq_mpoly | object) -> Quotient:
        return Quotient(self._context.constant(0) + value, Counter())  # type: ignore[operator]

    def knows(self, key: Hashable) -> bool:
        return key in self._atoms

    def atom(self, key: Hashable) -> Quotient:
        """One indeterminate for each key. Later atoms lead, so relations reduce their powers."""
        if key not in self._atoms:
            if len(self._atoms) == limits.NORMAL_FORM_ATOMS:
                what = "the count of distinct functions in an exact check"
                raise PastLimit(what, limits.NORMAL_FORM_ATOMS, _SIMPLIFY)
            self._atoms[key] = self._context.gen(limits.NORMAL_FORM_ATOMS - 1 - len(self._atoms))
        return Quotient(self._atoms[key], Counter())

    def atom_keys(self) -> list[Hashable]:
        """In the order of the last entries of a monomial's exponents."""
        return list(reversed(self._atoms))

    def root(self, key: Hashable, degree: int, radicand: Quotient) -> Quotient:
        """An atom whose power of this degree is the radicand."""
        known = self.knows(key)
        atom = self.atom(key)
        if not known and not radicand.denominator:
            self._admit_exponent(degree)
            self.relate(atom.numerator**degree - radicand.numerator)
        return atom

    def relate(self, vanishing: fmpq_mpoly) -> None:
        if vanishing.is_constant():  # From 1 = 0, anything would follow.
            raise InputError("an algebraic number needs a polynomial that is not constant")
        self._relations.insert(0, vanishing)

    def _admit_exponent(self, exponent: int) -> None:
        if exponent.bit_length() > limits.NORMAL_FORM_EXPONENT_BITS:
            what = "the count of bits of the multiples within exp, sin or cos"
            raise PastLimit(what, limits.NORMAL_FORM_EXPONENT_BITS, "Use shorter numbers there.")
        self._exponent_cost = max(self._exponent_cost, 1 + exponent.bit_length() // 8)

    def _spend(self, terms: int) -> None:
        """Called before the terms are computed, so that a refusal needs little memory."""
        work = terms * (self.coefficient_cost + self._exponent_cost - 1)
        self._work += work
        for done, limit in (
            (work, limits.NORMAL_FORM_TERMS),
            (self._work, limits.NORMAL_FORM_WORK),
        ):
            if done > limit:
                raise PastLimit("the size of a polynomial in an exact check", limit, _SIMPLIFY)

    def _times(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        self._spend(len(left) * len(right))
        product = left * right
        for relation in self._relations:
            self._spend(len(product) * (len(relation) - 1))
            self._work += _OPERATION_COST // 4
            product %= relation
        return product

    def _power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        self._admit_exponent(exponent)
        result = base if exponent else self._context.constant(1)
        for digit in f"{exponent:b}"[1:]:
            result = self._times(result, result)
            if digit == "1":
                result = self._times(result, base)
        return result

    def _expand(self, polynomial: fmpq_mpoly, factors: Counter[int]) -> fmpq_mpoly:
        for index, exponent in factors.items():
            polynomial = self._times(polynomial, self._power(self.factors[index], exponent))
        return polynomial

    def add(self, left: Quotient, right: Quotient) -> Quotient:
        common = left.denominator | right.denominator
        a, b = (self._expand(x.numerator, common - x.denominator) for x in (left, right))
        self._spend(len(a) + len(b))
        return self._quotient(a + b, common)

    def mul(self, left: Quotient, right: Quotient) -> Quotient:
        product = self._times(left.numerator, right.numerator)
        return self._quotient(product, left.denominator + right.denominator)

    def _quotient(self, numerator: fmpq_mpoly, denominator: Counter[int]) -> Quotient:
        kept = len(numerator) * self.coefficient_cost + len(denominator)
        self._work += _OPERATION_COST + _TERM_COST * kept
        return Quotient(numerator, Counter() if numerator.is_zero() else denominator)

    def power(self, base: Quotient, exponent: int) -> Quotient:
        if exponent < 0:
            base, exponent = self.inverse(base), -exponent
        denominator = Counter({index: n * exponent for index, n in base.denominator.items()})
        return self._quotient(self._power(base.numerator, exponent), +denominator)

    def inverse(self, value: Quotient) -> Quotient:
        if value.numerator.is_zero():
            raise InputError("a denominator is identically zero")
        monomial = value.numerator.term_content()
        rest = value.numerator / monomial
        leading = rest.leading_coefficient()
        denominator: Counter[int] = Counter()
        for position, exponent in enumerate(monomial.degrees()):
            if exponent:
                denominator[self.index(self._context.gen(position))] = int(exponent)
        if not rest.is_constant():
            denominator[self.index(rest / leading)] += 1
        numerator = self._expand(self._context.constant(1 / leading), value.denominator)
        return self._quotient(numerator, denominator)

    def index(self, polynomial: fmpq_mpoly) -> int:
        """The same number for equal polynomials, which do not hash."""
        self._spend(len(self.factors) + len(polynomial))
        if polynomial not in self.factors:
            self.factors.append(polynomial)
        return self.factors.index(polynomial)
