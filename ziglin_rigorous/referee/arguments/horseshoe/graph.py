"""The shape and the entropy of a graph of links: docs/arguments/horseshoe.md, under "Graphs"."""

from collections.abc import Iterable
from fractions import Fraction

from ...discs import ONE, ZERO, Disc
from ...links import Link
from ...verdicts import require, show


def _reached(count: int, arrows: Iterable[tuple[int, int]]) -> int:
    """How many boxes lie on walks from box 0."""
    following: list[list[int]] = [[] for _ in range(count)]
    for i, j in arrows:
        following[i].append(j)
    seen, waiting = {0}, [0]
    while waiting:
        new = set(following[waiting.pop()]) - seen
        seen |= new
        waiting += new
    return len(seen)


def check_shape(targets: list[list[int]], count: int) -> None:
    """`targets[i]` has the box to which each link from box i leads."""
    listed = len(targets) == count and max(map(max, targets)) < count
    require(listed, "graph: its boxes are not those that are listed")
    arrows = [(i, j) for i, row in enumerate(targets) for j in row]
    both_ways = _reached(count, arrows), _reached(count, ((j, i) for i, j in arrows))
    require(both_ways == (count, count), "graph: it is not strongly connected")
    require(len(arrows) > count, "graph: no box has two links")


def check_weights(
    targets: list[list[int]], links: list[list[Link]], weights: list[Fraction], h: Disc
) -> None:
    require(len(weights) == len(links), "entropy: there is not one weight for each box")
    require(min(weights) > 0, "entropy: a weight is not positive")
    for i, (ends, leaving) in enumerate(zip(targets, links, strict=True)):
        total = ZERO
        for j, link in zip(ends, leaving, strict=True):
            total += (-h * link.longest).exp() * Disc.of(weights[j] / weights[i])
        excess = total - ONE
        require(excess.re > 0 or excess.lower() <= 0, f"entropy: it is too large for box {i}")
        show(excess.re > 0 and excess.lower() > 0, f"entropy: it may be too large for box {i}")
