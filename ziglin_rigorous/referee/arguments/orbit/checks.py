"""Periodic orbits: the tables of docs/arguments/orbit.md, in their order."""

from fractions import Fraction

from ...argument import Finding
from ...boxes import Level
from ...conclusions import conclusion
from ...context import Context
from ...discs import BITS, ONE, ZERO
from ...links import BoxMap, duration
from ...matrices import (
    Matrix,
    Vector,
    difference,
    inverse,
    krawczyk,
    product,
    transpose,
)
from ...parser import decimal
from ...shape import Json
from ...system import System
from ...values import exact_row
from ...verdicts import require, show
from .multipliers import multipliers, shows


def _unchanged(phi: BoxMap) -> BoxMap:
    return phi


def _check_closed(maps: list[BoxMap], m: int) -> None:
    size, jacobian = m * len(maps), []
    for k, phi in enumerate(maps):
        for i, slopes in enumerate(phi.derivative):
            row = [ZERO] * (k * m) + slopes + [ZERO] * (size - k * m - m)
            row[(k * m + m + i) % size] -= ONE
            jacobian.append(row)
    krawczyk([entry for phi in maps for entry in phi.e], jacobian, 1.0, "closure")


def _check_within(bounds: list[list[str]], discs: Vector, name: str) -> None:
    """The discs hold real numbers."""
    require(len(bounds) == len(discs), f"bounds: there is not one pair for each {name}")
    for pair, z in zip(bounds, discs, strict=True):
        (low, high), centre, radius = map(decimal, pair), Fraction(z.re, 2**BITS), Fraction(z.rad)
        require(low - radius <= centre <= high + radius, f"bounds: a {name} is outside them")
        show(low + radius <= centre <= high - radius, f"bounds: a {name} may be outside them")


class Orbit(Level):
    def __init__(self, system: System, witness: Json, context: Context) -> None:
        require(witness["real"], "format: an orbit must be real")
        super().__init__(system, witness, context)
        self.shifts = len(self.reduction.fields)
        count = len(witness["boxes"])
        require(0 <= count * self.m <= 800, "dimension: the cycle has too few or too many unknowns")
        stops = [link["to"] for link in witness["cycle"]]
        require(stops == [*range(1, count), 0], "cycles: it does not pass the boxes in their order")
        self.stability = witness.get("stability", "undecided")
        require(self.m or self.stability == "undecided", "stability: there is no multiplier")
        if self.stability == "linearly stable":
            fixed = (e.get("integral") in self.integral_texts for e in witness.get("reduction", []))
            kept = system.canonical and system.energy is not None and all(fixed)
            require(kept, "symplectic: it needs canonical coordinates, and a level for each flow")

    def check(self) -> Finding:
        witness, boxes, m = self.witness, self.boxes(), self.m
        links = self.links("the cycle", witness["cycle"], boxes)
        self._check_period()
        start = boxes[0].hull()
        if "start" in witness:
            _check_within(witness["start"], start, "variable")
        if self.stability == "linearly stable":
            self._check_symplectic(boxes[0].tangents())

        maps = self.follow(links, _unchanged)
        if m:
            _check_closed(maps, m)
        shifts = [sum(parts, ZERO) for parts in transpose([phi.shifts for phi in maps])]
        _check_within(witness.get("shifts", []), shifts, "shift")
        discs = multipliers(product(*(phi.derivative for phi in reversed(maps))))
        decided = self.stability != "undecided"
        show(not decided or shows(self.stability, discs), "stability: the discs do not show it")

        bounds = {key: witness.get(key) for key in ("period", "start", "shifts")}
        found = conclusion("periodic orbit", **bounds, stability=decided and self.stability)
        enclosures = {"period": duration(links), "start": start, "shifts": shifts}
        return Finding([found], boxes[0].start.centre, enclosures | {"multipliers": discs})

    def _check_period(self) -> None:
        cycle, (low, high) = self.witness["cycle"], map(decimal, self.witness["period"])
        time = sum(exact_row(link["vertices"], self.context.s)[0][0] for link in cycle)
        slack = sum(decimal(link["slack"]) for link in cycle)
        require(low + slack <= time <= high - slack, "bounds: the links' times are outside them")

    def _check_symplectic(self, tangents: Matrix) -> None:
        q, p = tangents[: len(tangents) // 2], tangents[len(tangents) // 2 :]
        form = difference(product(transpose(q), p), product(transpose(p), q))
        inverse(form, "symplectic: the form on box 0")
