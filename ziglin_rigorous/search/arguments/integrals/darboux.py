"""Polynomials P that divide their own derivative along a rational field.

The denominator of a rational integral is a product of such. No method here finds them all.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, combinations_with_replacement
from math import comb, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly

from .dynamics import Dynamics
from .generators import TooLarge

_MOST_POLYNOMIALS = 10
_LONGEST_FIELD = 400
_LARGEST_EIGENPROBLEM = 60
_LARGEST_WRONSKIAN = 4_000


def darboux_polynomials(dynamics: Dynamics, thorough: bool) -> list[fmpq_mpoly]:
    """Irreducible ones, the shortest first."""
    generators = dynamics.generators
    if not all(item.is_constant for item in generators.items[dynamics.size :]):
        return []
    found = {}
    with suppress(TooLarge):
        field = _Field(dynamics)
        candidates = list(field.simple_candidates())
        if thorough and dynamics.size == len(generators.items):
            candidates += field.eigenfunctions()
            if not dynamics.is_canonical:
                candidates += field.wronskians()
        for candidate in candidates:
            for part, _ in [] if candidate.is_zero() else candidate.factor()[1]:
                varies = not generators.is_constant(generators.whole(part))
                rate = field.derivative(part)
                if varies and not rate.is_zero() and (rate % part).is_zero():
                    found[str(part)] = part
    return sorted(found.values(), key=lambda p: (p.total_degree(), len(p)))[:_MOST_POLYNOMIALS]


class _Field:
    """The vector field times its common denominator."""

    def __init__(self, dynamics: Dynamics) -> None:
        generators = dynamics.generators
        self._one = common = generators.one
        self._variables = [item.polynomial for item in generators.items[: dynamics.size]]
        self._places = [x.degrees().index(1) for x in self._variables]
        if any(len(entry) > 3 for entry in (*dynamics.field, dynamics.energy or ())):
            raise TooLarge
        ratios = [generators.of(entry) for entry in dynamics.equations.field]
        for ratio in ratios:
            common *= ratio.below / ratio.below.gcd(common)
            if len(common) > _LONGEST_FIELD:
                raise TooLarge
        self._rates = [ratio.above * (common / ratio.below) for ratio in ratios]
        if sum(map(len, self._rates)) > _LONGEST_FIELD:
            raise TooLarge

    def derivative(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Most candidates have two variables, so the others are passed over."""
        degrees = polynomial.degrees()
        pairs = zip(self._places, self._rates, strict=True)
        terms = (polynomial.derivative(k) * rate for k, rate in pairs if degrees[k] > 0)
        return sum(terms, 0 * self._one)

    def simple_candidates(self) -> Iterator[fmpq_mpoly]:
        yield from self._rates
        for left, right in combinations(self._variables, 2):
            yield from (left + right, left - right)

    def _monomials(self, degree: int) -> list[fmpq_mpoly]:
        choices = combinations_with_replacement([self._one, *self._variables], degree)
        return [prod(choice, start=self._one) for choice in choices]

    def eigenfunctions(self) -> Iterator[fmpq_mpoly]:
        """Those with P' = λP for a rational λ."""
        size = len(self._variables)
        degree = max(d for d in range(1, 7) if comb(size + d, d) <= _LARGEST_EIGENPROBLEM)
        basis = self._monomials(degree)
        images = [self.derivative(monomial).to_dict() for monomial in basis]
        own = [monomial.monoms()[0] for monomial in basis]
        rows = dict.fromkeys([*own, *(powers for image in images for powers in image)])
        entries = [[image.get(powers, fmpq(0)) for image in images] for powers in rows]
        for value, _ in fmpq_mat(entries[: len(basis)]).charpoly().roots():
            shifted = fmpq_mat(entries)
            for k in range(len(basis)):
                shifted[k, k] -= value
            vectors, count = shifted.numer_denom()[0].nullspace()
            for column in range(count if value else 0):
                yield sum((vectors[k, column] * m for k, m in enumerate(basis)), 0 * self._one)

    def wronskians(self) -> Iterator[fmpq_mpoly]:
        """The Wronskian of the monomials up to a degree: each P of that degree divides it."""
        size = len(self._variables)
        growth = max(max(int(rate.total_degree()) for rate in self._rates) - 1, 0)
        for degree in (1, 2, 3):
            count = comb(size + degree, degree) - 1
            total = count * degree + growth * count * (count + 1) // 2
            if count > 9 or comb(total + size, size) > _LARGEST_WRONSKIAN:
                return
            rows = [self._monomials(degree)[1:]]
            for _ in range(count):
                rows.append([self.derivative(entry) for entry in rows[-1]])
            yield _determinant(rows[1:], self._one)


def _determinant(rows: Sequence[Sequence[fmpq_mpoly]], one: fmpq_mpoly) -> fmpq_mpoly:
    """Up to its sign, by Bareiss's elimination. If it is 0, the last minor that is not."""
    previous = one
    while rows:
        top = next((row for row in rows if not row[0].is_zero()), None)
        if top is None:
            break
        rows = [
            [(top[0] * a - row[0] * b) / previous for a, b in zip(row[1:], top[1:], strict=True)]
            for row in rows
            if row is not top
        ]
        previous = top[0]
    return previous
