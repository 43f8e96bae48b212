"""The passages of many links, which other processes may enclose. They decide nothing else: every
test on a passage is made where it was asked for."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from ....errors import Rejected, require
from ....system.equations import Equations
from ..sharing import Share
from ..witness import checking
from .links import Passage
from .maps import ReturnMap
from .rows import EnclosedLink
from .witness import Link

_MOST_TASKS = 128
"""Each carries the whole witness."""

Answer = tuple[bytes, list[Passage], Rejected | None]
"""The mark of its task; the passages up to the first link that fails; and that failure."""


@dataclass(frozen=True)
class LinkTask:
    subject: bytes
    """All that a ReturnMap is made from."""
    links: tuple[tuple[int, Link], ...]
    """Each with its source."""

    @property
    def mark(self) -> bytes:
        return hashlib.sha256(self.subject + repr(self.links).encode()).digest()


def passages_of(
    maps: ReturnMap, links: Sequence[EnclosedLink], share: Share | None
) -> Iterator[Passage]:
    """`maps.passage` of each link in turn. Raises Rejected when it comes to one that fails."""
    if share is None:
        yield from map(maps.passage, links)
        return
    equations, size = maps.equations, len(links) // _MOST_TASKS + 1
    system = equations.description, equations.varying, not equations.graph.cancels_minors
    subject = pickle.dumps((system, maps.witness, maps.domain))
    written = tuple((link.source, link.written) for link in links)
    tasks = [LinkTask(subject, written[k : k + size]) for k in range(0, len(links), size)]
    answers = share(partial(_answer, maps), enclose_links, tasks)
    for task, (mark, passages, failure) in zip(tasks, answers, strict=True):
        is_whole = failure is not None or len(passages) == len(task.links)
        require(mark == task.mark and is_whole, "transport", "a worker answered another question")
        yield from passages
        if failure is not None:
            raise failure


def enclose_links(task: LinkTask) -> Answer:
    return _answer(_maps_of(task.subject), task)


@lru_cache(maxsize=1)
def _maps_of(subject: bytes) -> ReturnMap:
    (description, varying, as_released), witness, domain = pickle.loads(subject)
    equations = Equations(description, varying, as_released=as_released)
    with checking(witness):
        return ReturnMap(equations, witness, domain)


def _answer(maps: ReturnMap, task: LinkTask) -> Answer:
    passages = []
    try:
        with checking(maps.witness):
            for source, link in task.links:
                passages.append(maps.passage(maps.link(link, source)))
    except Rejected as failure:
        return task.mark, passages, failure
    return task.mark, passages, None
