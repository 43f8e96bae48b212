"""The entropy of a graph, and how much each box and link adds to it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, identity
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from ....numerics.arrays import Array
from .graph import Graph

_BISECTIONS = 28


@dataclass(frozen=True)
class Weights:
    """At the entropy h, the matrix of the links' exp(−h·T) has the eigenvalue 1. `past` and
    `future` are its left and right eigenvectors."""

    entropy: float
    past: Array
    future: Array

    def gains(self, sources: Array, times: Array, targets: Array) -> Array:
        """What links add to the entropy, to first order. For those of the graph, it is how often
        the measure of maximal entropy takes them."""
        return self.past[sources] * np.exp(-self.entropy * times) * self.future[targets]

    def of_links(self, graph: Graph) -> Array:
        return self.gains(graph.sources, graph.times, graph.targets)


def weights_of(graph: Graph) -> Weights:
    """For a strongly connected graph. A single cycle gets an entropy just above 0."""
    ones = np.ones(len(graph.centres))

    def factored(rate: float) -> SuperLU:
        try:
            return splu((identity(len(ones)) - graph.matrix(np.exp(-rate * graph.times))).tocsc())
        except RuntimeError as error:  # SciPy's word for a singular matrix.
            raise ArithmeticError(str(error)) from None

    def is_above(rate: float) -> bool:
        """Only then does the geometric series of the matrix converge."""
        return bool((factored(rate).solve(ones) > 0).all())

    low, high = 0.0, 1 / graph.times.sum()
    while not is_above(high):
        low, high = high, 4 * high
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_above(middle) else (middle, high)
    factors = factored(high)
    past, future = (factors.solve(factors.solve(ones, side), side) for side in "TN")
    future /= future.max()
    total = Weights(high, past, future).of_links(graph) @ graph.times
    return Weights(float(high), past / total, future)


def pruned(graph: Graph, most: int) -> Graph:
    """Without the stretches between junctions that add the least entropy for their links."""
    while len(graph) > most:
        count = len(graph.centres)
        entering, leaving = (
            np.bincount(x, minlength=count) for x in (graph.targets, graph.sources)
        )
        # Links meet in the boxes that are no junctions. Elsewhere each has ends of its own.
        is_plain, own = (entering == 1) & (leaving == 1), count + np.arange(len(graph))
        tails, heads = (np.where(is_plain[x], x, own) for x in (graph.sources, graph.targets))
        joints = csr_array((np.ones(len(graph)), (tails, heads)), shape=(own[-1] + 1,) * 2)
        stretches = connected_components(joints, directed=False)[1][tails]
        worth = weights_of(graph).of_links(graph) / np.bincount(stretches)[stretches]
        # In small portions, as the loss of one stretch makes its rivals worth more.
        portion = min(len(graph) - most, 1 + len(graph) // 25)
        rest = graph.with_links(~np.isin(stretches, stretches[np.argsort(worth)[:portion]]))
        if not len(core := rest.core()):
            break
        graph = rest.with_boxes(core)
    return graph
