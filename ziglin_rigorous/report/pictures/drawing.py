"""A picture as plain shapes, which svg.py and tikz.py write out.

A position is x + iy in points, with y upward.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

INK, FAINT_INK, GRID, PAPER = "#1f2430", "#667085", "#e4e7ec", "#ffffff"
FONT_SIZE = 9


@dataclass(frozen=True)
class Line:
    points: list[complex]
    colour: str
    width: float
    dashed: bool = False


@dataclass(frozen=True)
class Strokes:
    """Thousands of segments with round ends. One of length 0 is a dot."""

    segments: list[tuple[complex, complex]]
    colour: str
    width: float


@dataclass(frozen=True)
class Area:
    corners: list[complex]
    colour: str


@dataclass(frozen=True)
class Dot:
    centre: complex
    radius: float
    outline: str
    fill: str


@dataclass(frozen=True)
class Label:
    """Its position is at the middle of the text's height."""

    position: complex
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = FAINT_INK


Shape = Line | Strokes | Area | Dot | Label


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    description: str
    shapes: list[Shape] = field(default_factory=list)


def box_corners(low: complex, high: complex) -> list[complex]:
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def tick_step(span: float, most: float) -> float:
    """The least of 1, 2 and 5 times a power of ten that divides the span into few enough parts."""
    decade = 10.0 ** math.floor(math.log10(span / most))
    return next(k * decade for k in (1, 2, 5, 10, 20) if span / (k * decade) <= most)


def ticks(low: float, high: float, step: float) -> list[tuple[float, str]]:
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(k * step, f"{k * step:.12g}".replace("-", "−")) for k in multiples]
