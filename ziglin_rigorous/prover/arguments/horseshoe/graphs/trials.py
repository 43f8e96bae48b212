"""Tries the links of a graph in ball arithmetic."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .....errors import NotShown
from .....proof.arguments.horseshoe.covering import Covering, are_apart, covering_of
from .....proof.arguments.horseshoe.witness import HorseshoeWitness
from .....proof.shared.return_map.links import Passage
from .....proof.shared.return_map.maps import ReturnMap
from .....proof.shared.witness import checking
from .....search.arguments.horseshoe.graphs.graph import Graph
from .....search.numerics.arrays import Array
from .....search.orbits.space import Space
from .....system.equations import Equations
from .witnesses import graph_witness

_THIN = 0.03


class Trials:
    """`model` is a witness on the same level, and `pace` what the two properties were earlier."""

    def __init__(
        self,
        equations: Equations,
        model: HorseshoeWitness,
        space: Space,
        pace: tuple[float, float] | None = None,
    ) -> None:
        self.equations, self._model, self._space = equations, model, space
        self._links, (self._worked, self._waited) = (1, pace) if pace else (0, (0.0, 0.0))

    @property
    def seconds_worked(self) -> float:
        """The processor's time for a link, on average so far. 0 before the first."""
        return self._worked / max(1, self._links)

    @property
    def seconds_waited(self) -> float:
        """The same by the clock."""
        return self._waited / max(1, self._links)

    def measured(self, graph: Graph, probe: float) -> Graph:
        """With the roughness of each new link, found on boxes of about this radius. It is infinite
        for a link that cannot be enclosed."""
        roughness = graph.roughness.copy()
        for radius in (probe, probe / 100):
            if len(rows := np.flatnonzero(np.isnan(roughness).any(axis=1))):
                roughness[rows] = self._roughness(graph.with_links(rows), radius)
        return replace(graph, roughness=np.nan_to_num(roughness, nan=np.inf, posinf=np.inf))

    def _roughness(self, graph: Graph, radius: float) -> Array:
        graph = graph.with_boxes(np.union1d(graph.sources, graph.targets))
        along_x = self._widths(graph, radius, radius * _THIN)
        along_y = self._widths(graph, radius * _THIN, radius)
        found = np.column_stack([along_x[:, 0], along_x[:, 1] + along_y[:, 0], along_y[:, 1]])
        return graph.in_own_order(found) / radius

    def _widths(self, graph: Graph, radius: float, thickness: float) -> Array:
        """For boxes of this size, the errors of each link's derivatives along X and along Y, in
        the units of the space."""
        ones, widths = np.ones(len(graph.centres)), np.full((len(graph), 2), np.nan)
        witness = graph_witness(self._model, self._space, graph, radius * ones, thickness * ones)
        radii = np.r_[radius, np.full(self._space.freedom - 1, thickness)]
        with checking(witness):
            for row, (_, passage) in zip(widths, self._passages(witness), strict=True):
                if passage is not None:
                    errors = (passage.derivative - passage.derivative.midpoint()).magnitudes()
                    unscaled = np.array(errors.tolist(), float) * radii[:, None] / radii
                    row[:] = unscaled[:, 0].max(), unscaled[:, 1:].sum(axis=1).max()
        return widths

    def verdicts(self, witness: HorseshoeWitness) -> list[bool]:
        """Whether each link covers its target, and is apart from the earlier ones that do."""
        holds: list[bool] = []
        kept: list[list[Covering]] = [[] for _ in witness.boxes]
        with checking(witness):
            for source, passage in self._passages(witness):
                holds.append(False)
                with suppress(NotShown):
                    if passage is not None:
                        covering = covering_of(passage, witness.expanding)
                        covering.check()
                        if all(are_apart(covering, other) for other in kept[source]):
                            kept[source].append(covering)
                            holds[-1] = True
        return holds

    def _passages(self, witness: HorseshoeWitness) -> Iterator[tuple[int, Passage | None]]:
        maps = ReturnMap(self.equations, witness, None)
        for source, leaving in enumerate(witness.links):
            for link in leaving:
                worked, waited, passage = time.thread_time(), time.monotonic(), None
                with suppress(NotShown):
                    passage = maps.passage(maps.link(link, source))
                self._links += 1
                self._worked += time.thread_time() - worked
                self._waited += time.monotonic() - waited
                yield source, passage
