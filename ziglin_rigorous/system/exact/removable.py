"""Takes the removable 0/0 out of quotients such as u/(exp(u) − 1).

The entire function E(w) = (exp(w) − 1)/w is the operation `exprel`. If a + b·exp(w) ≡ 0, then
a + b = −b·w·E(w), and a factor of w may cancel against the other side of a quotient.

Lemma. A rewritten expression equals the written one wherever both are defined. Where the `guards`
exist and no function in `zeros` vanishes, the written one is defined.
Proof. Each step is ring arithmetic, that formula, or an identity that `all_zero` has shown. Each
factor of a written denominator is still guarded, or has cancelled. It then divides a product of
functions in `zeros` and of guarded ones.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

from ...errors import InputError
from ..context import precision
from .constants import enclose_constants
from .graph import Node, ancestors, partial_derivatives, rebuilt, substitute
from .identities import all_zero
from .sheets import Sheets

Factors = tuple[Counter[Node], Counter[Node]]
"""Those of the numerator and of the denominator, with their powers."""


class Removal:
    def __init__(self, variables: Sequence[Node], sheets: Sheets) -> None:
        self._graph, self._sheets = variables[0].graph, sheets
        self._state = [*variables, *(sheet.variable for sheet in sheets.items)]
        self._point = {
            x: self._graph.rational(Fraction(7 * k + 3, 97)) for k, x in enumerate(variables)
        }
        self._images: dict[Node, Node] = {}
        self._factors: dict[Node, Factors] = {}
        self._exponent, self._ratio = cache(self._find_exponent), cache(self._find_ratio)
        self._cancelled: set[Node] = set()
        self._replacements: list[Node] = []
        self.zeros: dict[Node, None] = {}
        """The functions across whose zeros the expressions have been extended."""

    def rewritten(self, expressions: Sequence[Node]) -> list[Node]:
        """An expression with no such quotient stays the node that it is."""
        for node in ancestors(expressions, self._images):
            args = tuple(self._images[arg] for arg in node.args)
            image = node if args == node.args else rebuilt(node, args)
            while shorter := self._shortened(image):
                image = shorter
            self._images[node] = image
        return [self._images[node] for node in expressions]

    def guards(self, written: Iterable[Node], kept: Iterable[Node]) -> list[Node]:
        """The reciprocals within `kept` and within what has replaced a quotient, and those of the
        factors of the written denominators that have not cancelled."""
        denominators = self.rewritten([guard.args[0] for guard in written])
        factors = [x for node in denominators for x in self._factors_of(node)[0]]
        rest = [self._graph.inverse(x) for x in factors if x not in self._cancelled]
        return [x for x in ancestors([*rest, *kept, *self._replacements]) if x.op == "inverse"]

    def _factors_of(self, expression: Node) -> Factors:
        """Nothing cancels here, so x/x stays undefined at 0."""
        for node in ancestors([expression], self._factors):
            parts = [self._factors[arg] for arg in node.args]
            if node.op == "mul":
                self._factors[node] = parts[0][0] + parts[1][0], parts[0][1] + parts[1][1]
            elif node.op == "inverse":
                self._factors[node] = parts[0][1], parts[0][0]
            else:
                self._factors[node] = Counter([node]), Counter()
            self._graph.spend(sum(map(len, self._factors[node])) // 8)
        return self._factors[expression]

    def _shortened(self, quotient: Node) -> Node | None:
        """With one difference of exponentials cancelled, if there is one."""
        upper, lower = self._factors_of(quotient)
        for own, opposite in ((lower, upper), (upper, lower)):
            for difference in own if opposite else ():
                if found := self._divided(difference, opposite):
                    value, partners, zeros = found
                    near = value * self._product(own - Counter([difference]))
                    far = self._product(opposite - partners)
                    self._cancelled.update([difference] if own is lower else partners)
                    self.zeros |= dict.fromkeys(zeros)
                    self._replacements.append(value**-1 if own is lower else value)
                    return far / near if own is lower else near / far
        return None

    def _divided(
        self, difference: Node, opposite: Counter[Node]
    ) -> tuple[Node, Counter[Node], Counter[Node]] | None:
        """The difference over some opposite factors; these; and the factors of w that they took."""
        if (found := self._exponent(difference)) is None:
            return None
        scale, w = found
        upper, lower = self._factors_of(w)
        partners: Counter[Node] = Counter()
        zeros: Counter[Node] = Counter()
        for u, factor in product(upper, opposite):
            count = min(upper[u] - zeros[u], opposite[factor] - partners[factor])
            if count and (ratio := self._ratio(u, factor)):
                scale *= ratio**count
                zeros[u] += count
                partners[factor] += count
        if not zeros:
            return None
        scale *= self._product(upper - zeros) / self._product(lower)
        return scale * self._graph.node("exprel", w, self._graph.zero), partners, zeros

    def _product(self, factors: Counter[Node]) -> Node:
        ordered = sorted(factors, key=lambda node: node.index)
        return prod((x ** factors[x] for x in ordered), start=self._graph.one)

    def _find_exponent(self, difference: Node) -> tuple[Node, Node] | None:
        """c and w, if the node is c·(exp(w) − 1)."""
        if difference.op != "add" or difference.is_constant:
            return None
        b, a = sorted(difference.args, key=lambda term: not term.is_constant)
        w = self._logarithm(a) - self._logarithm(b)
        with suppress(InputError):
            if not w.is_constant and self._is_zero(a + b * self._graph.function("exp", w)):
                return -b, w
        return None

    def _logarithm(self, term: Node) -> Node:
        """Of its exponential factors."""
        return self._graph.sum(
            self._graph.scale(sign * power, x.args[0])
            for sign, side in zip((1, -1), self._factors_of(term), strict=True)
            for x, power in side.items()
            if x.op == "exp"
        )

    def _find_ratio(self, u: Node, factor: Node) -> Node | None:
        """k, if u = k·factor. The slopes at one point only suggest it."""
        slopes = (partial_derivatives(node, self._state) for node in (u, factor))
        for own, other in zip(*slopes, strict=True):
            if not own.is_zero and not other.is_zero:
                with suppress(InputError), precision(256):
                    own, other = substitute([own, other], self._point)
                    ratio = self._graph.one if u is factor else own / other
                    parts = ancestors([ratio, self._graph.inverse(ratio)])
                    enclose_constants(x for x in parts if x.is_constant)
                    if self._is_zero(u - ratio * factor):
                        return ratio
        return None

    def _is_zero(self, expression: Node) -> bool:
        return all_zero([expression], self._sheets)
