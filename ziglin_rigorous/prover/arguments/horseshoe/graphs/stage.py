"""One stage in the growth of a graph, as a task for a worker."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .....certificate.document import Document
from ....attempts import Notes
from ....strategy import Job


@dataclass(frozen=True)
class Grown:
    """What one stage hands to the next."""

    arrays: dict[str, Any]
    """The fields of the graph. As plain arrays, they need no import of the search."""
    horizon: int
    entropy: float
    """In floating point."""
    is_cut_short: bool
    """By the budget."""
    document: Document | None
    seconds_for_a_link: tuple[float, float]
    """In ball arithmetic: the processor's, and the clock's."""


@dataclass(frozen=True)
class Stage:
    job: Job
    """Its system is that of the certificate with two cycles."""
    witness: dict[str, Any]
    """Of that certificate."""
    effort: float
    """The number of the integrator's steps in a link."""
    distortion: float
    """The share of a link's expansion that may go to the errors of its enclosure."""
    number: int = 0
    earlier: Grown | None = None
    proved: float = 0.0
    """The best entropy so far, below which a graph is not worth a check."""
    seconds: float = 0.0
    """Within these, both its own check and the last one must end."""

    def __call__(self) -> Grown:
        import numpy as np

        from .growing import grown

        with np.errstate(all="ignore"), Notes().trying():
            return grown(self)
        return Grown({}, 0, 0.0, False, None, (0.0, 0.0))
