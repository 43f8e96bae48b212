"""Identities that can be seen on the graph, with no product of long sums multiplied out.

An expression becomes a *shape*: a sum of rational multiples of products of powers of atoms. A sum
that is a factor becomes one more atom, once its common factor is taken out, so that equal sums are
one atom. That settles a symmetry which maps the parts of a formula to one another, at any size.

Lemma. At a point where the expression and the radicands are defined, its shape has its value.
Proof. Each step is ring arithmetic or a true relation: rⁿ = radicand, i² = −1, exp(a + b) =
exp(a)·exp(b), exp(iπ/2) = i, and Euler's formulas. A negative power arises only for an exponential
or a factor of a denominator, and these are not 0.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction

from .. import limits
from .graph import Node, ancestors

Power = int | Fraction
"""Only the atom exp(m) has fractional powers; its power c means exp(c·m)."""
Monomial = tuple[tuple[int, Power], ...]
"""Atoms in increasing order, each with its power."""
Term = tuple[Monomial, Fraction]
Shape = dict[Monomial, Fraction]

_ONE = Fraction(1)


class Unsettled(Exception):
    """The work passes its limit, or a denominator has the shape 0."""


class Shapes:
    """`roots` gives the degree and the radicand of each variable that is a root. A product of sums
    is multiplied out if that gives at most `longest` terms."""

    def __init__(self, roots: Mapping[Node, tuple[int, Node]], longest: int) -> None:
        self._roots, self._longest = roots, longest
        self._values: dict[Node, Shape] = {}
        self._atoms: dict[Hashable, int] = {}
        self._work = 0
        self._i, self._pi = self._atom("i"), self._atom("pi")
        self._relations: dict[int, tuple[int, Term]] = {self._i: (2, ((), -_ONE))}

    def of(self, expression: Node) -> Shape:
        for node in ancestors([expression], self._values):
            self._values[node] = self._convert(node, [self._values[arg] for arg in node.args])
        return self._values[expression]

    def _convert(self, node: Node, args: list[Shape]) -> Shape:
        match node.op:
            case "rational":
                return self._sum([((), node.value)])
            case "add":
                return self._sum([*args[0].items(), *args[1].items()])
            case "mul":
                return self._product(*args)
            case "inverse":
                return self._sum([self._term([(self._as_term(args[0]), -1)])])
            case "exp":
                return self._sum([self._exp(args[0])])
            case "sin" | "cos":
                return self._trigonometric(node.op, args[0])
            case "root":
                self._relate(node, node.value, args[0])
            case "variable" if node in self._roots:
                degree, radicand = self._roots[node]
                self._relate(node, degree, self.of(radicand))
        return {((self._atom(node.op if node.op in ("i", "pi") else node), 1),): _ONE}

    def _atom(self, key: Hashable) -> int:
        return self._atoms.setdefault(key, len(self._atoms))

    def _relate(self, root: Node, degree: int, radicand: Shape) -> None:
        term = self._as_term(radicand)  # First, so that its atoms come before the root.
        self._relations[self._atom(root)] = (degree, term)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > limits.SHAPE_WORK:
            raise Unsettled

    def _sum(self, terms: Iterable[Term]) -> Shape:
        total: Shape = {}
        for monomial, coefficient in terms:
            self._spend(1 + len(monomial) // 4 + _words(coefficient) ** 2)
            total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
        return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}

    def _product(self, left: Shape, right: Shape) -> Shape:
        if min(len(left), len(right)) > 1 and len(left) * len(right) > self._longest:
            left, right = (dict([self._as_term(factor)]) for factor in (left, right))
        if not self._divides(right, left):
            left, right = right, left
        products = []
        for term in right.items():
            factors = [self._as_term(left)] if self._divides(dict([term]), left) else left.items()
            products += [self._term([(factor, 1), (term, 1)]) for factor in factors]
        return self._sum(products)

    def _divides(self, shape: Shape, total: Shape) -> bool:
        """Whether a term of the shape divides by the sum, which then cancels: w·(t + 2π/w)."""
        below = {atom for monomial in shape for atom, power in monomial if power < 0}
        return bool(below) and len(total) > 1 and self._as_term(total)[0][-1][0] in below

    def _term(self, factors: list[tuple[Term, int]]) -> Term:
        """The product of these powers, with each root's power from 0 to below its degree."""
        powers: dict[int, Power] = {}
        coefficient = _ONE
        while factors:
            for (monomial, number), exponent in factors:
                self._spend(1 + len(monomial) + (abs(exponent) * _words(number)) ** 2)
                self._spend(abs(exponent) // 64)
                coefficient *= number if exponent == 1 else number**exponent
                for atom, power in monomial:
                    powers[atom] = powers.get(atom, 0) + power * exponent
            factors = []
            for atom in powers.keys() & self._relations.keys():
                degree, radicand = self._relations[atom]
                whole, powers[atom] = divmod(int(powers[atom]), degree)
                factors += [(radicand, whole)] if whole else []
        return tuple(sorted(item for item in powers.items() if item[1])), coefficient

    def _as_term(self, shape: Shape) -> Term:
        """The common factor, times an atom for what is left. That has no negative power."""
        if not shape:
            raise Unsettled
        if len(shape) == 1:
            return next(iter(shape.items()))
        tables = [dict(monomial) for monomial in shape]
        atoms = sorted({atom for table in tables for atom in table})
        self._spend(len(atoms) * len(tables) // 4)
        least = {atom: min(table.get(atom, 0) for table in tables) for atom in atoms}
        rest = sorted(
            (tuple(table.get(atom, 0) - least[atom] for atom in atoms), coefficient)
            for table, coefficient in zip(tables, shape.values(), strict=True)
        )
        first = rest[0][1]
        key = tuple(
            (tuple(item for item in zip(atoms, powers, strict=True) if item[1]), number / first)
            for powers, number in rest
        )
        common = tuple(item for item in least.items() if item[1])
        return self._term([((common, first), 1), ((((self._atom(key), 1),), _ONE), 1)])

    def _exp(self, argument: Shape) -> Term:
        powers: list[tuple[int, Power]] = []
        for monomial, multiple in argument.items():
            if monomial == ((self._i, 1), (self._pi, 1)):
                quarter_turns, multiple = divmod(multiple, Fraction(1, 2))
                powers.append((self._i, quarter_turns % 4))
            whole = multiple.denominator == 1
            powers.append((self._atom(("exp", monomial)), int(multiple) if whole else multiple))
        return self._term([((tuple(powers), _ONE), 1)])

    def _trigonometric(self, op: str, angle: Shape) -> Shape:
        i: Monomial = ((self._i, 1),)
        rising = self._exp(self._product({i: _ONE}, angle))
        monomial, number = self._term([(rising, -1)])
        if op == "cos":
            return self._product({(): _ONE / 2}, self._sum([rising, (monomial, number)]))
        return self._product({i: -_ONE / 2}, self._sum([rising, (monomial, -number)]))


def _words(number: Fraction) -> int:
    """Its size in blocks of 512 bits, which are about as slow as one step here."""
    return (number.numerator.bit_length() + number.denominator.bit_length()) // 512
