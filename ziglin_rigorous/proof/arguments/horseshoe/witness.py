"""The witness of a horseshoe. docs/arguments/horseshoe.md describes the keys."""

from __future__ import annotations

from dataclasses import dataclass

from ...shared.return_map.witness import BoxedWitness, Link


@dataclass(frozen=True, kw_only=True)
class HorseshoeWitness(BoxedWitness):
    cycles: tuple[tuple[Link, ...], ...] = ()
    links: tuple[tuple[Link, ...], ...] = ()
    """In place of `cycles`, a graph: the links from each box."""
    weights: tuple[str, ...] = ()
    expanding: int
    entropy: str | None = None
