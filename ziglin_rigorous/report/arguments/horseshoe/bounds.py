"""The numbers behind a horseshoe's inequalities, rounded for print."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from flint import acb, arb

from ....enclosure.decimals import decimal_exponent, decimal_text, rectangle
from ....proof.arguments.horseshoe.evidence import CheckedCycle, CheckedGraph, CheckedLink
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.witness import checking

_DIGITS = 3


@dataclass(frozen=True)
class LinkBounds:
    """Decimals that are rounded up."""

    source: int
    target: int
    time: acb
    expansion: str
    contraction: str


@dataclass(frozen=True)
class Bounds:
    cycles: list[list[LinkBounds]]
    times: list[acb]
    gap: str
    """A lower bound on the distance of the first links' offsets."""
    spreads: str
    """An upper bound on the sum of their ρ."""


@dataclass(frozen=True)
class GraphBounds:
    links: list[LinkBounds]
    pairs: int
    """The number of pairs of links from one box."""
    room: str
    """A lower bound, for all those pairs, on the distance of their offsets less their ρ."""


def bounds_of(witness: HorseshoeWitness, cycles: list[CheckedCycle]) -> Bounds:
    """Each bound has the digits that it takes to show its inequality."""
    with checking(witness):
        gap, spreads = _separation(cycles[0].links[0], cycles[1].links[0])
        return Bounds(
            [list(map(_link_bounds, cycle.links)) for cycle in cycles],
            [cycle.time for cycle in cycles],
            _towards(gap, (gap + spreads) / 2),
            _towards(spreads, (gap + spreads) / 2),
        )


def graph_bounds(witness: HorseshoeWitness, graph: CheckedGraph) -> GraphBounds:
    with checking(witness):
        pairs = [_separation(*pair) for links in graph.links for pair in combinations(links, 2)]
        least = min(gap - spreads for gap, spreads in pairs)
        links = [_link_bounds(link) for links in graph.links for link in links]
        return GraphBounds(links, len(pairs), _towards(least, Fraction(0)))


def _separation(one: CheckedLink, other: CheckedLink) -> tuple[Fraction, Fraction]:
    """Bounds on the two sides of inequality 3."""
    first, second = one.covering, other.covering
    gap = max(_ends(abs(x))[0] for x in (first.offset - second.offset).range().entries())
    return gap, _ends(first.spread + second.spread)[1]


def _link_bounds(link: CheckedLink) -> LinkBounds:
    sizes = link.covering.expansion, link.covering.contraction
    expansion, contraction = (_towards(_ends(size)[1], Fraction(1)) for size in sizes)
    return LinkBounds(link.source, link.target, link.path[-1], expansion, contraction)


def _ends(ball: arb) -> tuple[Fraction, Fraction]:
    middle, _, radius, _ = rectangle(acb(ball))
    return middle - radius, middle + radius


def _towards(value: Fraction, limit: Fraction) -> str:
    """A short decimal beyond the value on the side of the limit, and short of the limit."""
    exponent = decimal_exponent(abs(value) or Fraction(1)) - _DIGITS + 1
    if value != limit:
        exponent = min(exponent, decimal_exponent(abs(limit - value)) - 1)
    units = value / Fraction(10) ** exponent
    return decimal_text(math.floor(units) + 1 if value < limit else math.ceil(units) - 1, exponent)
