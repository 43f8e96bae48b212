"""The hypotheses on a graph of boxes and links that need no transport."""

from __future__ import annotations

from collections.abc import Sequence

from flint import arb

from ....errors import InputError, require
from ...shared.numbers import decimal_ball
from ...shared.return_map.rows import EnclosedLink, duration
from ...shared.return_map.witness import Link


def check_shape(links: Sequence[Sequence[Link]], boxes: int) -> None:
    """Walks lead from each box to every other, and the graph is more than one cycle."""
    if len(links) != boxes:
        raise InputError("'links' needs one list for each box")
    targets = [[link.to for link in leaving] for leaving in links]
    if any(target >= boxes for leaving in targets for target in leaving):
        raise InputError("a link leads to a box that is not listed")
    sources: list[list[int]] = [[] for _ in links]
    for source, leaving in enumerate(targets):
        for target in leaving:
            sources[target].append(source)
    require(_reaches_all(targets), "graph", "no walk leads from box 0 to some box")
    require(_reaches_all(sources), "graph", "no walk leads from some box to box 0")
    require(max(map(len, targets)) > 1, "graph", "no box has two links, so it is one cycle")


def _reaches_all(neighbours: Sequence[Sequence[int]]) -> bool:
    seen, pending = {0}, [0]
    while pending:
        new = set(neighbours[pending.pop()]) - seen
        seen |= new
        pending += new
    return len(seen) == len(neighbours)


def check_weights(links: Sequence[Sequence[EnclosedLink]], texts: Sequence[str], rate: arb) -> None:
    """Each box's weight v is positive, and less than the sum of exp(−rate·T)·v over its links,
    where T is any time that the link may take and v is the weight of its target."""
    require(len(texts) == len(links), "entropy", "it needs one weight for each box")
    weights = [decimal_ball(text).real for text in texts]
    require(all(weight > 0 for weight in weights), "entropy", "a weight is not positive")
    for index, leaving in enumerate(links):
        terms = ((-rate * duration([x]).real).exp() * weights[x.target] for x in leaving)
        reason = f"the links from box {index} take too long for this bound and these weights"
        require(sum(terms, arb(0)) > weights[index], "entropy", reason)
