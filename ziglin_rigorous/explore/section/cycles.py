"""Given periodic orbits in floating point, and the section round them, for a picture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, NoSection
from ...search.numerics.arrays import Array, padded, segments
from ...search.numerics.float_system import FINE
from ...search.numerics.tracer import Tracer
from ...system.exact.graph import Node
from .portrait import portrait
from .summary import SectionData, summarised
from .surfaces import choose_view

Cycle = Sequence[tuple[Array, float]]
"""The start and the time of each link. An unstable orbit cannot be followed in one piece."""

_POINTS_IN_A_STEP, _MOST_POINTS = 8, 600


@dataclass(frozen=True)
class View:
    """Each cycle as a curve in two variables."""

    axes: list[str]
    periods: list[float]
    curves: list[Array]
    is_configuration: bool


def paths_of(tracer: Tracer, cycles: Sequence[Cycle]) -> list[Array]:
    """Closely spaced states along each cycle, closer where the motion is fast."""
    system, paths = tracer.system, []
    for cycle in cycles:
        parts = []
        for point, time in cycle:
            start = system.lift(point[None].astype(complex))
            steps = np.linspace(0, time, _MOST_POINTS // 20)
            if not tracer.obstacle:
                steps = tracer.follow(start, None, _MOST_POINTS, _MOST_POINTS).times[0]
            knots = np.append(steps[steps < time], time)
            count = min(_POINTS_IN_A_STEP * len(knots), _MOST_POINTS)
            times = np.interp(np.linspace(0, len(knots) - 1, count), range(len(knots)), knots)
            parts.append(system.flow(start.repeat(count, axis=0), segments(times), FINE).ends.real)
        states = np.vstack(parts)
        paths.append(states[np.isfinite(states).all(axis=1)])
    return paths


def view_of(tracer: Tracer, paths: Sequence[Array]) -> View:
    axes, equations = list(choose_view(tracer, np.vstack(paths))), tracer.system.equations
    return View(
        [equations.names[k] for k in axes],
        tracer.roles.periods[axes].tolist(),
        [path[:, axes] for path in paths],
        equations.hamiltonian is not None and bool(tracer.is_position[axes].all()),
    )


def section_through(
    tracer: Tracer, levels: Mapping[Node, float], cycles: Sequence[Cycle], paths: Sequence[Array]
) -> tuple[SectionData, list[Array]] | None:
    """A section on a surface that the cycles cross, and their points on it."""
    if tracer.obstacle:
        return None
    rows = padded([np.arange(len(path)) for path in paths]).real.astype(int)
    featured = np.array([path[row] for path, row in zip(paths, rows, strict=True)])
    try:
        found = portrait(tracer, levels, cycles[0][0][0], np.random.default_rng(0), featured)
    except (NoSection, InputError):
        return None
    marks = []
    for cycle in cycles:
        points, times = map(np.array, zip(*cycle, strict=True))
        starts = tracer.system.lift(points.astype(complex))
        tracks = found.plane.surface.follow(starts, 200, 10 * _MOST_POINTS)
        marks.append(found.plane.project(tracks.states[tracks.times < 1.000001 * times[:, None]]))
    return summarised(found), marks
