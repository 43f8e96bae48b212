"""The part of a witness that describes boxes and links."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ....system.reduction import Symmetry
from ..witness import Witness


@dataclass(frozen=True)
class IntegralLevel:
    integral: str
    value: str


@dataclass(frozen=True, kw_only=True)
class SlicedSymmetry(Symmetry):
    slice: str
    """An affine function φ."""


@dataclass(frozen=True)
class Box:
    """Each text is a row of exact decimals."""

    centre: str
    frame: tuple[str, ...]
    radii: str


@dataclass(frozen=True)
class Link:
    to: int
    vertices: str
    slack: str
    turns: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class BoxedWitness(Witness):
    real: bool
    levels: tuple[IntegralLevel, ...] = ()
    subspace: Mapping[str, str] = field(default_factory=dict)
    reduction: tuple[SlicedSymmetry, ...] = ()
    extended_by_continuity: bool = False
    boxes: tuple[Box, ...]
