"""What the check of a horseshoe has enclosed."""

from __future__ import annotations

from dataclasses import dataclass

from flint import acb

from .covering import Covering


@dataclass(frozen=True)
class CheckedLink:
    source: int
    target: int
    start: list[acb]
    """The centre of its box."""
    path: list[acb]
    covering: Covering


@dataclass(frozen=True)
class CheckedCycle:
    time: acb
    """Contains the time of every passage."""
    links: list[CheckedLink]


@dataclass(frozen=True)
class CheckedGraph:
    links: list[list[CheckedLink]]
    """Those from each box."""


Evidence = list[CheckedCycle] | CheckedGraph
