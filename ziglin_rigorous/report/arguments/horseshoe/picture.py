"""A horseshoe's two cycles on a Poincaré section, as curves, or in complex time; or its graph."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....explore.section.cycles import View
from ....explore.section.summary import SectionData
from ....search.numerics.arrays import Array
from ...pictures.curves import (
    COLUMN,
    HEIGHT,
    axes_of,
    axis_name,
    curves_of,
    panel_at,
    placed,
    window_round,
    wrapped,
)
from ...pictures.drawing import (
    INK,
    PAPER,
    Dot,
    Drawing,
    Label,
    Line,
    Shape,
    Strokes,
)
from ...pictures.panel import Panel

_CYCLE_COLOURS = ("#c1121f", "#12263f")
_CYCLE_STYLES = list(zip(_CYCLE_COLOURS, (1.3, 0.55), strict=True))
_ORBIT_COLOURS = {"chaotic": "#f2b389", "regular": "#6fa8dc"}
_BASIN_COLOURS = (
    ("#eceef2", "#d3d8e0"),
    ("#e6d8ee", "#cbaedc"),
    ("#d3ebdc", "#a3d3b6"),
    ("#f8ebc7", "#ecd08a"),
    ("#f7d9e8", "#edaecd"),
    ("#ebdecf", "#d6bb9b"),
)
_DOT, _MOST_DOTS = 1.0, 9_000
_CHARACTER_WIDTH = 4.6


def draw_real_cycles(view: View, section: tuple[SectionData, list[Array]] | None) -> Drawing:
    shapes: list[Shape] = []
    keys = [(f"cycle {name}", colour) for name, colour in zip("AB", _CYCLE_COLOURS, strict=True)]
    if section is not None:
        shapes += _section(*section)
        kinds = {orbit.kind for orbit in section[0].orbits}
        keys += [(f"{kind} orbits", c) for kind, c in _ORBIT_COLOURS.items() if kind in kinds]
    columns = 1 + (section is not None)
    shapes += [*curves_of(view, columns - 1, _CYCLE_STYLES), *_legend(keys, columns * COLUMN)]
    return Drawing(columns * COLUMN, HEIGHT, "the two cycles", shapes)


def draw_links(view: View) -> Drawing:
    styles = [(_CYCLE_COLOURS[0], 0.9)] + [(_CYCLE_COLOURS[1], 0.25)] * (len(view.curves) - 1)
    return Drawing(COLUMN, HEIGHT, "the links of the graph", curves_of(view, 0, styles))


def draw_time_paths(cycles: Sequence[Sequence[Sequence[complex]]]) -> Drawing:
    """`cycles` has the vertices of each link, from time 0."""
    shapes: list[Shape] = []
    for column, (links, colour) in enumerate(zip(cycles, _CYCLE_COLOURS, strict=True)):
        times, boxes = [0j], [0j]
        for vertices in links:
            times += [boxes[-1] + vertex for vertex in vertices[1:]]
            boxes.append(times[-1])
        points = np.column_stack([np.real(times), np.imag(times)])
        panel = panel_at(window_round(points), column)
        shapes += panel.axes(f"cycle {'AB'[column]}", "Re t", "Im t")
        shapes.append(Line([panel.place(time) for time in times], colour, 1.3))
        shapes += [Dot(panel.place(time), 1.7, colour, PAPER) for time in boxes[1:]]
        shapes.append(Dot(panel.place(0), 2.2, colour, colour))
    return Drawing(2 * COLUMN, HEIGHT, "the two cycles in complex time", shapes)


def _section(section: SectionData, marks: list[Array]) -> list[Shape]:
    """The window grows to hold the cycles, unless it already spans the period of an angle."""
    periods = np.array(section.periods)
    is_whole = np.isclose(section.window[1] - section.window[0], periods)
    periods *= is_whole & (not section.basins)
    # The picture is cut open where no mark is.
    middles = np.outer([0, 0.5, 0.25, -0.25], periods)
    reaches = [
        np.abs(wrapped(np.vstack(marks), x, periods) - x).max(axis=0, initial=0) for x in middles
    ]
    middle = middles[np.argmin(np.round(reaches, 2), axis=0), [0, 1]]
    own, marks = section.window + middle, [wrapped(points, middle, periods) for points in marks]
    wider = window_round(np.vstack([own.mean(axis=0), *marks]))
    both = [np.minimum(own[0], wider[0]), np.maximum(own[1], wider[1])]
    panel = panel_at(np.where(is_whole, own, both), 0)
    shapes = _basins(panel, section)
    for kind, colour in _ORBIT_COLOURS.items():
        if orbits := [orbit.points for orbit in section.orbits if orbit.kind == kind]:
            shapes.append(_dust(panel, wrapped(np.vstack(orbits), middle, periods), colour))
    shapes += [Dot(z, 3.6, _CYCLE_COLOURS[1], PAPER) for z in placed(panel, marks[1])]
    for z in placed(panel, marks[0]):
        shapes.append(Dot(z, 1.8, _CYCLE_COLOURS[0], _CYCLE_COLOURS[0]))
    title = f"section {section.surface_text(axis_name)}"
    return [*shapes, *axes_of(panel, title, section)]


def _dust(panel: Panel, points: Array, colour: str) -> Strokes:
    """Points that would print as one are drawn once, which keeps the file small."""
    places = np.array([z for z in placed(panel, points) if panel.holds(z)], complex)
    distinct = np.unique(np.round(places / (0.6 * _DOT)), return_index=True)[1]
    kept = places[np.random.default_rng(0).permutation(distinct)[:_MOST_DOTS]]
    return Strokes([(z, z) for z in kept.tolist()], colour, _DOT * (1 if len(kept) > 30 else 4))


def _basins(panel: Panel, section: SectionData) -> list[Shape]:
    """Darker where an orbit crosses the surface again before it leaves."""
    shapes: list[Shape] = []
    for basin, colours in zip(section.basins, _BASIN_COLOURS, strict=False):
        cell = (section.window[1] - section.window[0]) / int(np.sqrt(section.cells))
        width = round(1.25 * (panel.place(cell[0]) - panel.place(0)).real, 2)
        for rows, colour in zip((basin.returns == 0, basin.returns > 0), colours, strict=True):
            if rows.any():
                shapes.append(Strokes(_runs(panel, basin.points[rows], cell), colour, width))
    return shapes


def _runs(panel: Panel, points: Array, cell: Array) -> list[tuple[complex, complex]]:
    """The unbroken stretches in each column of a grid."""
    places = placed(panel, points)
    is_next = (np.rint(np.diff(points, axis=0) / cell) == [0, 1]).all(axis=1)
    firsts, lasts = (np.flatnonzero(~np.insert(is_next, k, False)) for k in (0, len(is_next)))
    return [(places[a], places[b]) for a, b in zip(firsts, lasts, strict=True)]


def _legend(keys: list[tuple[str, str]], width: float) -> list[Shape]:
    lengths = [len(text) * _CHARACTER_WIDTH + 26 for text, _ in keys]
    place = complex((width - sum(lengths)) / 2 + 18, 11)
    shapes: list[Shape] = []
    for (text, colour), length in zip(keys, lengths, strict=True):
        fill = PAPER if colour == _CYCLE_COLOURS[1] else colour
        shapes += [Dot(place, 2.4, colour, fill), Label(place + 7, text, "start", INK)]
        place += length
    return shapes
