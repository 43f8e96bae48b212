"""Expressions as a list of elementary operations, to be run on discs.

A root or logarithm is not a variable here. Its branch is an *angle* for its radicand: the branch
that is continuous on the sector of half-width SECTOR round that angle. Each run proves that the
radicand stays in the sector, and gives the angle of its centre for the next run.
"""

import math
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from sympy import Mul, S

from .discs import ONE, Disc, dot
from .exprel import taylor
from .expressions import CUT, Expr, Graph, monomials
from .matrices import Vector
from .products import Monomial, Products
from .verdicts import show

SECTOR = 1.5  # below π/2, so that two sectors that meet determine the number of turns between them
Angles = dict[str, float]
Operation = tuple[Any, ...]


def angle_in_sector(z: Disc, near: float, width: float = SECTOR) -> tuple[float, float]:
    """The argument of z and its spread, if z is within this width of the angle `near`."""
    angle, spread = z.argument(near)
    clear = abs(angle - near) + spread < width and spread < SECTOR
    show(clear, "a radicand may cross the cut of its branch")
    return angle, spread


class Tape:
    """`groups` lists the places of the results, and `ends` how many operations each group needs.

    The operations, on the results at the places u, v and g, are
    ("input", index), ("sum", constant, coefficients, places), ("product", u, v), ("inverse", u),
    ("exp", u), ("exprel", u, n), ("sin", u), ("cos", u) directly after its sine, and
    ("log", u, 1/u, name).
    """

    def __init__(self, graph: Graph, variables: list[Expr], *groups: list[Expr]) -> None:
        self.operations: list[Operation] = [("input", k) for k in range(len(variables))]
        self._principal = set(map(str, graph.principal))
        places: dict[Any, int] = {x: k for k, x in enumerate(variables)}

        def emit(*operation: Any) -> int:
            if operation not in places:
                places[operation] = len(self.operations)
                self.operations.append(operation)
            return places[operation]

        products, factors = Products(), list(graph.atoms)
        numbers = {s: k for k, s in enumerate(factors)}

        @cache
        def terms_of(e: Expr) -> dict[Monomial, Expr]:
            terms: dict[Monomial, Expr] = {(): S.Zero}
            for c, powers in monomials(e):
                moving = products.monomial(
                    (numbers[s], k) for s, k in powers if graph.variables_in(s)
                )
                c = Mul(c, *(s**k for s, k in powers if not graph.variables_in(s)))
                terms[moving] = terms.get(moving, 0) + c
            return terms

        @cache
        def product(number: int) -> int:
            if number >= 0:
                return place(factors[number])
            return emit("product", *map(product, products.factors[number]))

        def polynomial(e: Expr) -> int:
            terms: dict[int, Expr] = {}
            for monomial, c in terms_of(e).items():
                if monomial:
                    at = product(products.number(monomial))
                    terms[at] = terms.get(at, 0) + c
            constant = terms_of(e)[()]
            if constant == 0 and list(terms.values()) == [1]:
                return next(iter(terms))
            show(len(terms) < 2000, "a sum has more terms than the rounding of radii allows")
            weights = tuple(map(graph.value, terms.values()))
            return emit("sum", graph.value(constant), weights, tuple(terms))

        def atom(kind: str, argument: Expr, degree: int) -> int:
            u = place(argument)
            if kind in ("sin", "cos"):
                return (emit("sin", u), emit("cos", u))[kind == "cos"]
            if kind in ("log", "root"):
                log = emit("log", u, emit("inverse", u), str(argument))
                if not degree:
                    return log
                return emit("exp", emit("sum", Disc(0), (Disc.of(Fraction(1, degree)),), (log,)))
            if kind == "exprel":
                return emit(kind, u, degree)
            return u if kind == "sum" else emit(kind, u)

        def place(e: Expr) -> int:
            if e not in places:
                moving = e.is_Symbol and graph.variables_in(e)
                places[e] = atom(*graph.atoms[e]) if moving else polynomial(e)
            return places[e]

        self.groups: list[list[int]] = []
        self.ends: list[int] = []
        for group in groups:
            inner = [graph.atoms[s].argument for s in graph.parts(group) if graph.variables_in(s)]
            products.plan(m for e in [*group, *inner] for m in terms_of(e))
            self.groups.append([place(e) for e in group])
            self.ends.append(len(self.operations))

    def is_constant(self, at: int) -> bool:
        return self.operations[at][0] == "sum" and not self.operations[at][3]

    @cached_property
    def real(self) -> bool:
        """Whether the centres of all weights are real."""
        return not any(c.im for kind, *more in self.operations if kind == "sum" for c in more[1])

    @cached_property
    def jacobian(self) -> list[list[tuple[int, int]]]:
        """The second group as a square matrix: the column and place of each nonzero entry."""
        n = len(self.groups[0])
        return [
            [
                (j, at)
                for j, at in enumerate(self.groups[1][n * i : n * i + n])
                if not self.is_constant(at) or self.operations[at][1].upper()
            ]
            for i in range(n)
        ]

    def run(
        self, point: Vector, angles: Angles | None, end: int | None = None
    ) -> tuple[Vector, Angles]:
        """Without `angles`, the roots and logarithms are on their starting branch."""
        values: Vector = []
        found: Angles = {}
        for kind, u, *more in self.operations[:end]:
            if kind == "input":
                values.append(point[u])
            elif kind == "sum":
                values.append(dot((u, *more[0]), (ONE, *(values[at] for at in more[1]))))
            elif kind == "product":
                values.append(values[u] * values[more[0]])
            elif kind == "inverse":
                values.append(values[u].inverse())
            elif kind == "exp":
                values.append(values[u].exp())
            elif kind == "exprel":
                values += taylor(values[u], more[0], 1)
            elif kind == "sin":
                values += values[u].sin_cos()
            elif kind == "log":
                near, width = (CUT, math.pi) if angles is None else (angles[more[1]], SECTOR)
                angle, spread = angle_in_sector(values[u], near, width)
                if angles is None and more[1] in self._principal:
                    unmoved = angle + spread < math.pi
                    show(unmoved, "an inverse function may not start at its principal value")
                found[more[1]] = angle
                values.append(values[u].log(angle))
        return values, found

    def results(self, point: Vector, angles: Angles | None) -> list[Vector]:
        values, _ = self.run(point, angles)
        return [[values[at] for at in group] for group in self.groups]
