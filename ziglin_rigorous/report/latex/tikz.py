"""A drawing as TikZ, with no library and no named colour that could clash with a paper's own."""

from __future__ import annotations

from ..pictures.drawing import Area, Dot, Drawing, Label, Line, Shape
from .latex_text import latex_text

_ANCHORS = {"start": "mid west", "middle": "mid", "end": "mid east"}
_POINTS_IN_A_LINE = 6


def tikz(drawing: Drawing) -> str:
    return "\n".join(
        [
            r"\begin{tikzpicture}[x=1pt, y=1pt, line join=round, line cap=round, inner sep=0pt,",
            r"  font=\normalfont\footnotesize]",
            rf"\useasboundingbox (0,0) rectangle ({drawing.width:.1f},{drawing.height:.1f});",
            *map(_shape, drawing.shapes),
            r"\end{tikzpicture}",
        ]
    )


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _path(points: list[complex]) -> str:
    texts = [f"({z.real:.2f},{z.imag:.2f})" for z in points]
    starts = range(0, len(texts), _POINTS_IN_A_LINE)
    return " --\n  ".join(" -- ".join(texts[k : k + _POINTS_IN_A_LINE]) for k in starts)


def _shape(shape: Shape) -> str:
    match shape:
        case Line(points, colour, width, dashed):
            style = f"draw={_colour(colour)}, line width={width:g}pt" + ", dashed" * dashed
            return rf"\draw[{style}] {_path(points)};"
        case Area(corners, colour):
            return rf"\fill[fill={_colour(colour)}] {_path(corners)} -- cycle;"
        case Dot(centre, radius, outline, fill):
            style = f"draw={_colour(outline)}, fill={_colour(fill)}, line width=1pt"
            return rf"\filldraw[{style}] {_path([centre])} circle ({radius:g});"
        case Label(position, text, anchor, colour):
            style = f"anchor={_ANCHORS[anchor]}, text={_colour(colour)}"
            return rf"\node[{style}] at {_path([position])} {{{latex_text(text)}}};"
