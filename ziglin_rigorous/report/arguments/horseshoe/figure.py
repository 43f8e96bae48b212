"""The figure of a horseshoe's cycles or graph, with its caption."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ....explore.section.cycles import paths_of, section_through, view_of
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.numbers import decimal_parts
from ....proof.shared.return_map.level import Level
from ....search.numerics.arrays import segments
from ....search.numerics.float_system import FloatSystem
from ....search.numerics.tracer import Tracer
from ...content.subject import Subject
from ...typesetting.blocks import Block, Figure, Prose
from ...typesetting.prose import prose
from .picture import draw_links, draw_real_cycles, draw_time_paths

_FARTHEST = 1e100
_MOST_LINKS, _POINTS_ON_A_LINK = 600, 40


def horseshoe_figure(
    subject: Subject, witness: HorseshoeWitness, which: Prose, parameter: Fraction | None = None
) -> list[Block]:
    """On a range, `parameter` is the middle of the piece. No figure if floats cannot draw it."""
    paths = [[[0j, *_middles(x.vertices)] for x in xs] for xs in witness.cycles or witness.links]
    centres = [np.array(_middles(box.centre)) for box in witness.boxes]
    numbers = np.concatenate([*centres, *(path for links in paths for path in links)])
    if not np.abs(numbers).max() < _FARTHEST:
        return []
    if witness.links:
        return _graph_figure(subject, witness, which, parameter) if witness.real else []
    if not witness.real:
        caption = prose(
            "{which} in complex time, each from $t = 0$. An open dot marks the end of a link. It "
            "is the solution that returns, and not the time. The axes have different scales.",
            which=which,
        )
        return [Figure(draw_time_paths(paths), caption)]
    cycles = []
    for links, times in zip(witness.cycles, paths, strict=True):
        sources = [0, *(link.to for link in links[:-1])]
        cycles.append([(centres[k].real, t[-1].real) for k, t in zip(sources, times, strict=True)])
    with np.errstate(all="ignore"):
        value = None if parameter is None else float(parameter)
        level = Level(subject.equations, witness)
        tracer = Tracer(FloatSystem(level.flow, value))
        orbits = paths_of(tracer, cycles)
        if min(map(len, orbits)) < 2:
            return []
        levels = dict.fromkeys(level.constraints, 0.0)
        section = section_through(tracer, levels, cycles, orbits)
        drawing = draw_real_cycles(view_of(tracer, orbits), section)
    among = ""
    if section is not None:
        among = "on a Poincaré section"
        if section[0].dimension > 2:
            among += f" (a projection from {section[0].dimension} dimensions)"
        if section[0].basins:
            among += ", where tinted starts leave, with a hue for each exit"
        among += ", and "
    caption = prose(
        "{which} {among}as curves. The square marks box 0, which is far too small to see; where "
        "cycle B follows cycle A, it is hidden. The figure is in floating point, and is no part of "
        "the proof.",
        which=which,
        among=among,
    )
    return [Figure(drawing, caption)]


def _graph_figure(
    subject: Subject, witness: HorseshoeWitness, which: Prose, parameter: Fraction | None
) -> list[Block]:
    every = [(witness.boxes[k], link) for k, links in enumerate(witness.links) for link in links]
    chosen = np.linspace(0, len(every) - 1, min(len(every), _MOST_LINKS)).astype(int)
    centres = np.array([_middles(every[k][0].centre) for k in chosen])
    times = [_middles(every[k][1].vertices)[-1].real for k in chosen]
    with np.errstate(all="ignore"):
        value = None if parameter is None else float(parameter)
        system = FloatSystem(Level(subject.equations, witness).flow, value)
        starts = system.lift(centres).repeat(_POINTS_ON_A_LINK, axis=0)
        steps = segments(np.outer(times, np.linspace(0, 1, _POINTS_ON_A_LINK)).ravel())
        curves = system.flow(starts, steps).ends.real.reshape(len(chosen), _POINTS_ON_A_LINK, -1)
        if not np.isfinite(curves).all():
            return []
        drawing = draw_links(view_of(Tracer(system), list(curves)))
    caption = prose(
        "{which} with {links} as curves. The square marks box 0, and one link from it is red. The "
        "figure is in floating point, and is no part of the proof.",
        which=which,
        links="its links" if len(chosen) == len(every) else f"{len(chosen)} of its links",
    )
    return [Figure(drawing, caption)]


def _middles(row: str) -> list[complex]:
    """The constant term of each entry, which is its value in the middle of a piece."""
    parts = [decimal_parts(entry.split()[0]) for entry in row.split(",")]
    return [complex(a, b) if max(abs(a), abs(b)) < _FARTHEST else _FARTHEST for a, b in parts]
