"""A drawing as SVG, on its own white card so that it also reads on a dark page."""

from __future__ import annotations

from ..pictures.drawing import FONT_SIZE, PAPER, Area, Dot, Drawing, Label, Line, Shape, Strokes
from .mathml import html_text

_PIXELS_PER_POINT = 1.8


def svg(drawing: Drawing) -> str:
    width, height = drawing.width, drawing.height
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" '
            f'viewBox="0 {-height:.1f} {width:.1f} {height:.1f}" '
            f'width="{width * _PIXELS_PER_POINT:.0f}" height="{height * _PIXELS_PER_POINT:.0f}" '
            f'font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" '
            'stroke-linejoin="round" stroke-linecap="round">',
            f"<title>{html_text(drawing.description)}</title>",
            f'<rect y="{-height:.1f}" width="{width:.1f}" height="{height:.1f}" rx="5" '
            f'fill="{PAPER}"/>',
            *map(_shape, drawing.shapes),
            "</svg>",
        ]
    )


def _points(points: list[complex]) -> str:
    return " ".join(f"{z.real:.2f},{-z.imag:.2f}" for z in points)


def _stroke(start: complex, end: complex) -> str:
    onward = "h0" if start == end else f"L{end.real:.1f} {-end.imag:.1f}"
    return f"M{start.real:.1f} {-start.imag:.1f}{onward}"


def _shape(shape: Shape) -> str:
    match shape:
        case Line(points, colour, width, dashed):
            dashes = ' stroke-dasharray="3 3"' if dashed else ""
            return (
                f'<polyline points="{_points(points)}" fill="none" stroke="{colour}" '
                f'stroke-width="{width:g}"{dashes}/>'
            )
        case Strokes(segments, colour, width):
            moves = "".join(_stroke(start, end) for start, end in segments)
            return f'<path d="{moves}" stroke="{colour}" stroke-width="{width:g}"/>'
        case Area(corners, colour):
            return f'<polygon points="{_points(corners)}" fill="{colour}"/>'
        case Dot(centre, radius, outline, fill):
            return (
                f'<circle cx="{centre.real:.2f}" cy="{-centre.imag:.2f}" r="{radius:g}" '
                f'stroke="{outline}" fill="{fill}"/>'
            )
        case Label(position, text, anchor, colour):
            return (
                f'<text x="{position.real:.2f}" y="{0.35 * FONT_SIZE - position.imag:.2f}" '
                f'text-anchor="{anchor}" fill="{colour}">{html_text(text)}</text>'
            )
