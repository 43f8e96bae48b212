"""The map of one link from box to box: docs/arguments/horseshoe.md, under "Links"."""

import itertools
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

from .branch import Sheets
from .discs import UP, ZERO, Disc, dot
from .flow import Start, Transport
from .matrices import (
    Matrix,
    Vector,
    apply,
    centres,
    difference,
    identity,
    krawczyk,
    minus,
    plus,
    product,
    transpose,
)
from .pace import Accuracy
from .tape import Angles, Tape
from .verdicts import Stuck, Undecided, show

T = TypeVar("T")
UNIT = Disc(0, 0, 1.0)
# These affect only widths. A link that fails gets so many more bits, and so many bits per order.
FURTHER_TRIES, BITS_WITHIN_A_BOX = ((24, 3.0), (64, 5.0)), 16
MOST_PARTS = 16  # into which a real box is cut after that


@dataclass
class Box:
    centre: Vector
    coordinates: Matrix  # the inverse of the frame, whose columns are multiplied by their radii
    start: Start  # round the point ξ = 0, in that frame
    chart: Matrix  # the derivative of (x, y, 0, w) with respect to ξ
    angles: Angles

    def tangents(self) -> Matrix:
        """The derivative of its points with respect to ξ."""
        return product(self.start.basis, self.chart)

    def hull(self) -> Vector:
        return plus(self.start.centre, apply(self.tangents(), [UNIT] * len(self.chart[0])))


class Link(NamedTuple):
    name: str
    source: Box
    target: Box
    path: Vector
    slack: float
    turns: Vector  # what is subtracted from the end
    longest: Disc  # its time plus its slack, as they are written


class BoxMap(NamedTuple):
    """Φ(0), and DΦ and the shifts along the symmetries on the whole polydisc."""

    e: Vector
    derivative: Matrix
    shifts: Vector


def _units(link: Link, bits: int) -> list[float]:
    """An error of 2^-bits of its unit in a variable is a small part of either box."""
    m = len(link.source.chart[0])
    rows = [
        r for box in (link.source, link.target) for k, r in enumerate(box.coordinates) if k != m
    ]
    weights = [max((r[k].upper() for r in rows), default=0) for k in range(len(link.source.centre))]
    return [2.0 ** min(bits - BITS_WITHIN_A_BOX, 300) / max(weight, 1e-100) for weight in weights]


def _with_shifts(start: Start, count: int, units: list[float]) -> Start:
    """Each shift is one more variable, which starts at 0."""
    zeros = [ZERO] * count
    basis = [r + zeros for r in start.basis] + identity(len(start.basis) + count)[
        len(start.basis) :
    ]
    radii = start.radii + [0.0] * count
    return Start(start.centre + zeros, basis, radii, start.angles, units + [math.inf] * count)


def _follow(tape: Tape, sheets: Sheets, link: Link, aim: Accuracy, units: list[float]) -> BoxMap:
    _, source, target, path, slack, turns, _ = link
    n, m = len(source.centre), len(source.chart[0])
    count = len(tape.groups[0]) - n
    end = Transport(tape, _with_shifts(source.start, count, units), [ZERO, *path], slack, aim)
    sheets.require_same(end.angles, target.angles, "landing")

    # In the next box's coordinates, of which number m is F, and then the shifts.
    left = [r + [ZERO] * count for r in target.coordinates] + identity(n + count)[n:]
    place = apply(left, minus(minus(end.centre[:n], turns), target.centre) + end.centre[n:])
    slope = product([r[:n] for r in end.derivative(left)], source.chart)
    speed = apply(left, end.velocity)
    krawczyk([place[m] + dot(slope[m], [UNIT] * m)], [[speed[m]]], slack, "landing")
    drift = [entry / speed[m] for entry in speed]
    e = minus(place, [entry * place[m] for entry in drift])
    d_phi = difference(slope, [[entry * z for z in slope[m]] for entry in drift])
    ends = plus(e, apply(d_phi, [UNIT] * m))
    inside = all(w.upper() < 1 for w in ends[m + 1 : n])
    show(inside, "landing: an end may be outside the next box's W")
    return BoxMap(e[:m], d_phi[:m], ends[n:])


def _hull(discs: Sequence[Disc]) -> Disc:
    """Of discs on the real axis, nearly the smallest that holds them."""
    ends = [complex(z).real + sign * z.rad for z in discs for sign in (1, -1)]
    middle = Disc.of((min(ends) + max(ends)) / 2)
    return middle.widened(max((z - middle).upper() for z in discs))


def _on_parts(link: Link, count: int, follow: Callable[[Link], BoxMap]) -> Matrix:
    """DΦ on the real cube, cut into so many parts along each side, which overestimate less."""
    box, share = link.source, Disc.of(Fraction(1, count))
    middles = [Disc.of(Fraction(2 * k + 1, count) - 1) for k in range(count)]
    chart, radii = [[z * share for z in r] for r in box.chart], box.start.radii
    parts = []
    for xi in itertools.product(middles, repeat=len(chart[0])):
        centre = plus(box.start.centre, apply(box.tangents(), list(xi)))
        start = replace(box.start, centre=centre, radii=[r / count * UP for r in radii])
        parts.append(
            follow(link._replace(source=replace(box, start=start, chart=chart))).derivative
        )
    return [[_hull(zs) * Disc.of(count) for zs in transpose(rows)] for rows in transpose(parts)]


def check_link(
    tape: Tape, sheets: Sheets, link: Link, aim: Accuracy, real: bool, test: Callable[[BoxMap], T]
) -> T:
    """Proves that it lands, and tests its map. If either fails, it tries narrower enclosures."""
    follow = partial(_follow, tape, sheets, units=_units(link, aim.state))
    further = [Accuracy(aim.state + k, aim.matrix + k, False, b) for k, b in FURTHER_TRIES]
    phi, reason = None, ""
    for tried in (aim, *further):
        try:
            return test(phi := follow(link, tried))
        except Undecided as error:
            reason = f"{error}, at {link.name}"
            if isinstance(error, Stuck):
                break
    if real and phi and (count := int(MOST_PARTS ** (1 / max(1, len(phi.e))))) > 1:
        with suppress(Undecided):
            test(phi._replace(derivative=centres(phi.derivative)))  # or else it is in vain
            derivative = _on_parts(link, count, partial(follow, aim=further[0]))
            return test(phi._replace(derivative=derivative))
    raise Undecided(reason)


def duration(links: list[Link]) -> Disc:
    return sum((link.path[-1].widened(link.slack) for link in links), ZERO)
