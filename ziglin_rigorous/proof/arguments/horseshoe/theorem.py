"""The whole proof for one horseshoe: its level, its boxes, and its two cycles or its graph."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, combinations, islice

from flint import acb, arb

from ....errors import require, require_shown
from ....system.equations import Equations
from ...shared.almost_all import check_almost_all
from ...shared.domain import Domain
from ...shared.numbers import decimal_ball
from ...shared.return_map.maps import ReturnMap, check_level_identities, failing_on
from ...shared.return_map.passages import passages_of
from ...shared.return_map.rows import EnclosedLink, duration
from ...shared.sharing import Share
from ...shared.witness import checking
from .claim import claim_of
from .covering import are_apart, check_apart, covering_of
from .evidence import CheckedCycle, CheckedGraph, CheckedLink, Evidence
from .graph import check_shape, check_weights
from .witness import HorseshoeWitness


def establish(
    equations: Equations,
    witness: HorseshoeWitness,
    domain: Domain = None,
    share: Share | None = None,
) -> Evidence:
    """Returns only if, for every parameter value in the domain, each word in the two cycles, or
    each walk in the graph, has an orbit on M; in a real horseshoe a real one, with the stated
    entropy."""
    with checking(witness):
        maps = ReturnMap(equations, witness, domain)
        has_contracting = maps.level.freedom > witness.expanding
        require(has_contracting, "dimension", "no contracting direction is left")
        has_one_form = bool(witness.cycles) != bool(witness.links)
        require(has_one_form, "witness", "it needs either 'cycles' or 'links'")
        needs_weights = witness.real and bool(witness.links)
        require(bool(witness.weights) == needs_weights, "entropy", "weights go with a real graph")
        return (_graph if witness.links else _two_cycles)(equations, witness, maps, share)


def _two_cycles(
    equations: Equations, witness: HorseshoeWitness, maps: ReturnMap, share: Share | None
) -> Evidence:
    cycles = list(map(maps.cycle, witness.cycles))
    maps.check_setting()
    _check_entropy(witness, cycles)
    _check_corollary(equations, witness)
    in_turn = [cycle[0] for cycle in cycles] + [link for cycle in cycles for link in cycle[1:]]
    checked = _each_checked(maps, in_turn, witness.expanding, share)
    first, second = islice(checked, len(cycles))
    check_apart(first.covering, second.covering)
    return [
        CheckedCycle(
            acb(duration(cycle).real) if witness.real else duration(cycle),
            [head, *islice(checked, len(cycle) - 1)],
        )
        for head, cycle in zip((first, second), cycles, strict=True)
    ]


def _graph(
    equations: Equations, witness: HorseshoeWitness, maps: ReturnMap, share: Share | None
) -> Evidence:
    check_shape(witness.links, len(witness.boxes))
    links = [[maps.link(x, k) for x in leaving] for k, leaving in enumerate(witness.links)]
    maps.check_setting()
    if (rate := _stated_rate(witness)) is not None:
        check_weights(links, witness.weights, rate)
    _check_corollary(equations, witness)
    checked = _each_checked(maps, list(chain(*links)), witness.expanding, share)
    return CheckedGraph([_apart(list(islice(checked, len(leaving)))) for leaving in links])


def _apart(checked: list[CheckedLink]) -> list[CheckedLink]:
    """Returns only if no point begins two of these links from one box."""
    for first, second in combinations(checked, 2):
        require_shown(
            are_apart(first.covering, second.covering),
            "graph",
            f"one point may begin both links from box {first.source}, to the boxes "
            f"{first.target} and {second.target}",
        )
    return checked


def _each_checked(
    maps: ReturnMap, links: Sequence[EnclosedLink], expanding: int, share: Share | None
) -> Iterator[CheckedLink]:
    for link, passage in zip(links, passages_of(maps, links, share), strict=True):
        with failing_on(link):
            covering = covering_of(passage, expanding)
            covering.check()
        start = maps.origin(link.source).range().entries()
        path = [time.range()[0, 0] for time in link.times]
        yield CheckedLink(link.source, link.target, start, path, covering)


def _check_corollary(equations: Equations, witness: HorseshoeWitness) -> None:
    identities = partial(check_level_identities, witness=witness)
    check_almost_all(equations, witness, claim_of(equations, witness), identities)


def _stated_rate(witness: HorseshoeWitness) -> arb | None:
    require(
        witness.real == (witness.entropy is not None), "entropy", "it goes with a real horseshoe"
    )
    if witness.entropy is None:
        return None
    rate = decimal_ball(witness.entropy).real
    require(rate > 0, "entropy", "the bound is not positive")
    return rate


def _check_entropy(witness: HorseshoeWitness, cycles: Sequence[Sequence[EnclosedLink]]) -> None:
    if (rate := _stated_rate(witness)) is not None:
        weights = [(-rate * duration(cycle).real).exp() for cycle in cycles]
        require(weights[0] + weights[1] > 1, "entropy", "the cycles take too long for this bound")
