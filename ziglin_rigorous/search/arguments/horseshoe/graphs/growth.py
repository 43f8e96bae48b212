"""Adds branches to a graph round by round, and prunes those that are worth the least."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....numerics.arrays import Array, Random
from ....orbits.space import Space
from .branches import Branches, with_branches, with_cycle
from .graph import Graph, link_flights
from .shots import Shooter
from .sizes import Allowance, fitted
from .weights import pruned, weights_of

Measure = Callable[[Graph, float], Graph]
"""Gives the new links their roughness, from boxes of about this radius."""

_GROWTH_OF_A_ROUND = 0.15
_LINKS_AFTER_A_FAILURE = 15
"""The best branch may be one that cannot hold, so more are then tried at once."""
_FEWEST_SHOTS, _MOST_STEPS = 200, 100_000
_LONGEST_HORIZON = 250


class Growth:
    """`effort` is the number of the integrator's steps in a link, and `horizon` the number of
    links for which shots are followed. Raises ArithmeticError if no cycle of the graph holds."""

    def __init__(
        self,
        space: Space,
        graph: Graph,
        measure: Measure,
        effort: float,
        distortion: float,
        horizon: int,
    ) -> None:
        self._space, self._measure, self._effort, self.horizon = space, measure, effort, horizon
        self._failures, self._tried = 0, set[tuple[int, int, float]]()
        self._allowance = Allowance(_exponent(space, graph), distortion)
        self._keep(graph)

    def _keep(self, graph: Graph) -> None:
        self.graph, self.maps, self.sizes = fitted(self._space, graph, self._allowance)
        self.weights = weights_of(self.graph)

    def add_cycle(self, states: Array, times: Array) -> None:
        """A known one from box 0, with these legs. The graph stays as it is if it does not hold."""
        with suppress(ArithmeticError):
            self._add(with_cycle(self._space, self.graph, states, times, self._effort))
            self._failures, self._tried = 0, set()

    def _add(self, graph: Graph) -> None:
        self._keep(self._measure(graph, float(np.median(self.maps.limit)) / 30))

    def advance(self, random: Random, most: int) -> None:
        """One round, after which there are at most so many links. It keeps only a gain."""
        space, before = self._space, (self.graph, self.maps, self.sizes, self.weights)
        count = max(_FEWEST_SHOTS, len(self.graph)) * 2**self._failures
        count = min(count, _MOST_STEPS // self.horizon)
        found = Shooter(space, *before).branches(
            random, count, self.horizon, min(5, 3 + self._failures)
        )
        chosen = self._chosen(found)
        with suppress(ArithmeticError):
            if len(chosen):
                self._add(with_branches(space, self.graph, chosen, self._effort))
            if len(self.graph) > most:
                self._keep(pruned(self.graph, most))
        if self.weights.entropy > before[-1].entropy * (1 + 1e-6):
            self.horizon = int(max(1.3 * chosen.lengths.max(initial=0) + 4, 0.85 * self.horizon))
            self._allowance = replace(self._allowance, exponent=_exponent(space, self.graph))
            self._failures, self._tried = 0, set()
        else:
            self.graph, self.maps, self.sizes, self.weights = before
            if not len(chosen):
                self.horizon = min(_LONGEST_HORIZON, int(1.4 * self.horizon) + 1)
            self._failures += 1

    def _chosen(self, branches: Branches) -> Branches:
        """The first few that are new. Two with one source or one target would partly run side by
        side."""
        rows: list[int] = []
        sources, targets, total = set(), set(), 0.0
        ticks = np.rint(4 * branches.times / self.graph.times.mean())
        for k, kind in enumerate(zip(branches.sources, branches.targets, ticks, strict=True)):
            if (
                total
                > _GROWTH_OF_A_ROUND * len(self.graph) + _LINKS_AFTER_A_FAILURE * self._failures
            ):
                break
            if not (kind[0] in sources or kind[1] in targets or kind in self._tried):
                rows.append(k)
                sources.add(kind[0])
                targets.add(kind[1])
                self._tried.add(kind)
                total += branches.lengths[k]
        return branches[np.array(rows, int)]


def _exponent(space: Space, graph: Graph) -> float:
    """The mean rate of expansion, for the measure of maximal entropy."""
    slopes = link_flights(space, graph).slopes[:, 0] * graph.frames[graph.sources, :, 0]
    return float(weights_of(graph).of_links(graph) @ np.log(np.abs(slopes.sum(axis=1))))
