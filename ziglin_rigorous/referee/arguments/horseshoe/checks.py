"""Horseshoes: what docs/arguments/horseshoe.md asks beyond boxes and links."""

from decimal import Decimal
from functools import partial
from itertools import chain, combinations, islice, starmap
from typing import NamedTuple

from ...argument import Finding
from ...boxes import Level
from ...conclusions import conclusion
from ...context import Context
from ...discs import UP, ZERO, Disc
from ...links import Box, BoxMap, Link, duration
from ...matrices import (
    Vector,
    apply,
    centres,
    difference,
    identity,
    inverse,
    minus,
    norm,
    product,
    size,
    transpose,
)
from ...parser import decimal
from ...shape import Json
from ...spelling import compact
from ...system import System
from ...values import exact_row
from ...verdicts import require, show
from .graph import check_shape, check_weights


class Crossing(NamedTuple):
    """A point that begins the link and ends in the next box has its x within ρ of −offset."""

    offset: Vector
    rho: float


def check_covering(u: int, phi: BoxMap) -> Crossing:
    e, d_phi, _ = phi
    a, b = [r[:u] for r in d_phi[:u]], [r[u:] for r in d_phi[:u]]
    c, d = [r[:u] for r in d_phi[u:]], [r[u:] for r in d_phi[u:]]
    near = centres(inverse(centres(a), "expansion: a"))
    rho = (
        norm(difference(identity(u), product(near, a))) + norm(product(near, b)) + norm(near)
    ) * UP
    offset = apply(near, e[:u])
    expansion, contraction = rho + size(offset), norm(c) + norm(d) + size(e[u:])
    show(expansion * UP < 1, f"expansion: the sum may be {expansion:.3g}")
    show(contraction * UP < 1, f"contraction: the sum may be {contraction:.3g}")
    return Crossing(offset, rho)


def apart(a: Crossing, b: Crossing) -> bool:
    """True only if no point of their box begins both links."""
    return max(z.lower() for z in minus(a.offset, b.offset)) > (a.rho + b.rho) * UP


class Horseshoe(Level):
    def __init__(self, system: System, witness: Json, context: Context) -> None:
        super().__init__(system, witness, context)
        self.plane = self.m == 2 and not self.subspace.bound
        require(witness["expanding"] < self.m, "dimension: nothing is left to contract")
        useful = self.plane or witness["real"] or context.version >= 3
        require(useful, "dimension: in version 2 this complex horseshoe proves nothing")
        require(("entropy" in witness) == witness["real"], "entropy: it goes with a real horseshoe")
        if "links" in witness:
            require(("weights" in witness) == witness["real"], "entropy: a real graph has weights")
            self.setting["graph"] = True

    def check(self) -> Finding:
        """Its enclosures are the times of the cycles, if it has any."""
        witness, boxes, u = self.witness, self.boxes(), self.witness["expanding"]
        require(decimal(witness.get("entropy", "1")) > 0, "entropy: it must be positive")
        times = self._check_graph(boxes) if "links" in witness else self._check_cycles(boxes)
        found = [conclusion("hyperbolic set", expanding=u, contracting=self.m - u)]
        if witness["real"]:
            near = self._passes_near(witness["boxes"][0])
            found.append(conclusion("chaos", entropy=witness["entropy"], passes_near=near))
        return Finding(found + self._about_integrals(), boxes[0].start.centre, times)

    def _crossings(self, links: list[Link]) -> list[Crossing]:
        return self.follow(links, partial(check_covering, self.witness["expanding"]))

    def _check_cycles(self, boxes: list[Box]) -> Vector:
        witness = self.witness
        first, second = map(partial(self.links, boxes=boxes), "AB", witness["cycles"])
        times = [duration(first), duration(second)]
        crossings = self._crossings(first + second)
        show(apart(crossings[0], crossings[len(first)]), "cycles: their first links may overlap")
        if witness["real"]:
            h = Disc.of(decimal(witness["entropy"]))
            total = sum(((-h * time).exp() for time in times), ZERO)
            require(total.upper() > 1, "entropy: the cycles are too long for it")
            show(total.lower() > 1, "entropy: the cycles may be too long for it")
        return times

    def _check_graph(self, boxes: list[Box]) -> Vector:
        witness = self.witness
        targets = [[table["to"] for table in tables] for tables in witness["links"]]
        check_shape(targets, len(boxes))
        links = [
            [self.link(f"link {k} from box {i}", box, t, boxes) for k, t in enumerate(tables, 1)]
            for i, (box, tables) in enumerate(zip(boxes, witness["links"], strict=True))
        ]
        if witness["real"]:
            weights = list(map(decimal, witness["weights"]))
            check_weights(targets, links, weights, Disc.of(decimal(witness["entropy"])))
        crossings = iter(self._crossings(list(chain(*links))))
        for i, leaving in enumerate(links):
            pairs = combinations(islice(crossings, len(leaving)), 2)
            show(all(starmap(apart, pairs)), f"graph: two links from box {i} may overlap")
        return []

    def _about_integrals(self) -> list[Json]:
        if self.context.version < 3:
            return [conclusion("further integrals", at_most=0)] if self.plane else []
        system, real = self.system, self.witness["real"]
        on_level = system.energy is not None
        excluded = partial(conclusion, "not integrable", real_analytic=real)
        found = [excluded(sense="Bogoyavlensky", where="phase space")]
        if (
            system.canonical
            and on_level
            and len(system.variables) > 4
            and not self.reduction.fields
        ):
            found.append(excluded(sense="Liouville", where="energy level"))
        shown = map(compact, system.integrals + self.setting["reduced_by"])
        named = set(map(compact, self.integral_texts)) <= set(shown)
        if named and not self.subspace.bound and (on_level or system.hamiltonian is None):
            left = max(0, self.m - 3) if real else self.m - 2
            count = partial(conclusion, "further integrals", at_most=left, real_analytic=real)
            found.append(count(where="phase space", beside=self.integral_texts))
            if on_level or self.integral_texts:
                found.append(count(where="level"))
        return found

    def _passes_near(self, box: Json) -> list[str] | None:
        rows = [box["centre"], box["radii"], *box["frame"]]
        centre, radii, *columns = ([re for re, _ in exact_row(r, self.context.s)] for r in rows)
        del columns[self.m]
        for c, entries in zip(centre, transpose(columns), strict=True):
            width = sum(abs(e) * r for e, r in zip(entries, radii, strict=True))
            if 100 * width > 1 + abs(c) or 100 * width > 10:
                return None
        return [f"{Decimal(f'{round(c * 1000)}e-3'):f}" for c in centre]
