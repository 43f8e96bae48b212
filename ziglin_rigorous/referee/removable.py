"""The field extended by continuity: docs/arguments/shared.md, "Removable singularities".

A *difference* is A·exp(a) − A·exp(b), which is A·exp(b)·w·E₀(w) for w = a − b. Where a factor of w
is proportional to one on the other side of the line, the two cancel. Each such step is an identity
wherever the written denominators are not 0. So the result extends the written field, if none of the
denominators that were cancelled is 0 throughout.
"""

from collections import Counter
from functools import cache

from sympy import Add, Mul, S

from .expressions import Expr, monomials
from .identities import is_shown_zero
from .matrices import Vector, transpose
from .structure import Subspace, tape_of_field
from .system import System
from .tape import Tape
from .verdicts import show

Powers = Counter[Expr]  # of atoms that are no reciprocals; negative below the line


class Extension:
    """The rewritten `hamiltonian`, if one is conserved, and the `tape` of the rewritten field."""

    def __init__(self, system: System) -> None:
        self.system, self.g = system, system.graph
        self._cancelled: set[Expr] = set()
        self._image = image = cache(self._rewritten)
        g, hamiltonian = self.g, None
        if system.hamiltonian is None:
            field = list(map(image, system.field))
        else:
            hamiltonian = image(system.hamiltonian)
            field = [system.rate(hamiltonian, list(map(image, row))) for row in system.brackets]
        written = [image(s) for s in system.hazards if g.atoms[s].kind == "inverse"]
        factors = dict.fromkeys(s for e in written for s in self._factors(e)[1])
        self._denominators = [s for s in factors if s in self._cancelled]
        kept = [g.inverse(s) for s in factors if s not in self._cancelled]
        self.hamiltonian: Expr = hamiltonian
        self.tape = tape_of_field(system, field, hamiltonian, kept + system.sheets)

    def require_dense(self, subspace: Subspace, box: Vector) -> None:
        """Each cancelled denominator, or a derivative of it within the subspace, misses 0."""
        system = self.system
        for u in self._denominators:
            slopes = [system.rate(u, along) for along in transpose(subspace.directions)]
            [values] = Tape(self.g, system.variables, [u, *slopes]).results(box, None)
            moves = any(z.lower() > 0 for z in values)
            show(moves, "extension: a denominator that cancels may be 0 throughout")

    def _rewritten(self, e: Expr) -> Expr:
        g = self.g
        if not g.variables_in(e):
            return e
        if e.is_Symbol:
            kind, u, _ = g.atoms[e]
            if kind in ("variable", "root", "log") or self._image(u) == u:
                return e
            return getattr(g, "bracketed" if kind == "sum" else kind)(self._image(u))
        terms = []
        for term, factors in monomials(e):
            for s, k in factors:
                term = g.times(term, g.power(self._image(s), k))
            terms.append(self._cancel(term))
        return Add(*terms)

    def _factors(self, e: Expr) -> tuple[Expr, Powers]:
        """A constant, and the powers of the atoms that depend on the state."""
        g, powers = self.g, Powers()
        [(constant, factors)] = monomials(g.bracketed(e))
        for s, k in factors:
            if not g.variables_in(s):
                constant *= s**k
                continue
            while g.atoms[s].kind == "inverse":
                s, k = g.atoms[s].argument, -k
            powers[s] += k
        return constant, powers

    def _cancel(self, term: Expr) -> Expr:
        g, (constant, powers) = self.g, self._factors(term)
        for difference, k in powers.items():
            if not k or not (split := self._as_product(difference)):
                continue
            sign = 1 if k > 0 else -1
            rest, of_w = split
            left, ratios = Powers(powers), []
            left[difference] -= sign
            for u in of_w.elements():
                for v in (v for v in left if left[v] * sign < 0):
                    if (ratio := self._ratio(u, v)) is not None:
                        self._cancelled |= {difference, v}
                        of_w[u], left[v] = of_w[u] - 1, left[v] + sign
                        ratios.append(ratio)
                        break
            if ratios:
                quotient = Mul(rest, *ratios, self._product(of_w))
                return self._cancel(constant * self._product(left) * g.power(quotient, sign))
        return term

    def _product(self, powers: Powers) -> Expr:
        return Mul(*(self.g.power(s, k) for s, k in powers.items() if k))

    def _as_product(self, s: Expr) -> tuple[Expr, Powers] | None:
        """If s is a difference: the factors of w that depend on the state, after all the rest."""
        g = self.g
        if g.atoms[s].kind != "sum":
            return None
        multiples: dict[Expr, Expr] = {}  # of exp(key)
        for term in Add.make_args(g.atoms[s].argument):
            [(multiple, factors)], exponent = monomials(term), S.Zero
            for factor, k in factors:
                base, sign = factor, 1
                while base in g.atoms and g.atoms[base].kind == "inverse":
                    base, sign = g.atoms[base].argument, -sign
                if base in g.atoms and g.atoms[base].kind == "exp":
                    exponent += sign * k * g.atoms[base].argument
                else:
                    multiple *= factor**k
            multiples[exponent] = multiples.get(exponent, S.Zero) + multiple
        if len(multiples) != 2 or not is_shown_zero(g, Add(*multiples.values())):
            return None
        (b, _), (a, multiple) = sorted(multiples.items(), key=lambda pair: pair[0] != 0)
        constant, powers = self._factors(a - b)
        if not powers:
            return None
        return constant * g.bracketed(multiple) * g.exp(b) * g.exprel(a - b), powers

    def _ratio(self, u: Expr, v: Expr) -> Expr | None:
        """A constant k with u ≡ k·v. Two like terms suggest it, and an exact identity proves it."""
        g = self.g
        if u == v:
            return S.One
        top, bottom = self._terms(u), self._terms(v)
        for like in top:
            if like in bottom and not is_shown_zero(g, bottom[like]):
                k = g.bracketed(top[like]) * g.inverse(bottom[like])
                return k if is_shown_zero(g, u - k * v) else None
        return None

    def _terms(self, e: Expr) -> dict[Expr, Expr]:
        """The constant multiple of each monomial in the state."""
        g, terms = self.g, dict[Expr, Expr]()
        for c, factors in monomials(g.opened(e)):
            moving = Mul(*(s**k for s, k in factors if g.variables_in(s)))
            constant = Mul(c, *(s**k for s, k in factors if not g.variables_in(s)))
            terms[moving] = terms.get(moving, S.Zero) + constant
        return terms
