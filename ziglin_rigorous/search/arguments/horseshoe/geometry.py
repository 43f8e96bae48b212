"""The numbers of a horseshoe's boxes and links, in floating point."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...numerics.arrays import Array, largest, padded, segments
from ...numerics.float_system import FINE
from ...numerics.newton import Correction, newton
from ...orbits.bundles import Orbit
from ...orbits.space import Space
from .layout import Layout

_SPARE_SLACK = 0.05
"""As a share of the first box."""


@dataclass(frozen=True)
class Geometry:
    """Boxes are numbered from the first on, cycle by cycle, and so are links."""

    centres: Array
    frames: Array
    """[box, variable, column]: the expanding and contracting directions, the flow, the level."""
    radii: Array
    targets: list[list[int]]
    paths: list[Array]
    slacks: Array
    turns: Array
    expanding: int


def geometry_of(
    space: Space,
    orbits: list[Orbit],
    layout: Layout,
    like: Geometry | None = None,
    scale: float = 1.0,
) -> Geometry:
    """`like` is the geometry at a nearby parameter value, whose choices are then kept, while the
    boxes are stretched by `scale`."""
    places, radii, targets, paths = [(orbits[0], layout.phase)], [layout.cycles[0].radii[0]], [], []
    for orbit, cycle in zip(orbits, layout.cycles, strict=True):
        inner, count = cycle.stops[1:-1], len(orbit.chain)
        targets.append([*range(len(places), len(places) + len(inner)), 0])
        places += [(orbit, stop % count) for stop in inner]
        radii += list(cycle.radii[1:-1])
        for first, last in pairwise(cycle.stops):
            paths.append(np.r_[0, np.cumsum(orbit.chain.times[np.arange(first, last) % count])])
    states = np.array([orbit.chain.nodes[k] for orbit, k in places])
    frames = np.array([_frame(orbit, k) for orbit, k in places])
    if like is not None:
        frames = _aligned(frames, like.frames / space.units[:, None], like.expanding, space.freedom)
        frames[..., : space.freedom] *= scale
        size = len(space.units)
        states[:, :size] = like.centres + space.angles.reduced(states[:, :size] - like.centres)
    sources, ends = (
        [k for cycle in cycles for k in cycle]
        for cycles in ([[0, *t[:-1]] for t in targets], targets)
    )
    paths = _straightened(space, states[sources], paths, like)

    normals = np.linalg.inv(frames)[ends, space.freedom]
    arrivals = space.system.flow(states[sources], padded(paths), FINE).ends

    def correct(delays: Array, rows: Array) -> Correction:
        later = space.system.flow(arrivals[rows], segments(delays), FINE).ends
        lags = (normals[rows] * space.difference(later, states[ends][rows])).sum(axis=1)
        return Correction(-lags / (normals[rows] * space.velocity(later)).sum(axis=1), abs(lags))

    delays, _ = newton(np.zeros(len(paths), complex), correct, tolerance=1e-13, iterations=3)
    paths = [np.r_[path[:-1], path[-1] + delay] for path, delay in zip(paths, delays, strict=True)]
    flight, matrices = space.system.flow_with_tangents(states[sources], padded(paths))
    speeds = (normals * space.velocity(flight.ends)).sum(axis=1)
    matrices = matrices * space.units / space.units[:, None]
    starts = frames[sources, :, : space.freedom] * np.array(radii)[sources, None]
    reach = np.abs(matrices) @ np.abs(starts).sum(axis=2, keepdims=True)
    shears = np.abs(normals[:, None] @ matrices @ starts).sum(axis=(1, 2))
    # A complex disc is enclosed in a square, and so is its product with a complex number.
    slacks = ((1.6 if space.real else 2.8) * shears + 0.3 * largest(reach, 2)) / np.abs(speeds)
    # Slack costs little, while the errors of a link may far pass its smallest box.
    slacks += _SPARE_SLACK * layout.size / np.abs(speeds)
    # The verifier sees an end as a box along the axes, which the polydisc of w must hold.
    reach = reach + (slacks[:, None] * np.abs(space.velocity(flight.ends)))[..., None]
    # No end has any height on a level that is flat along the axes, but a radius must be positive.
    heights = np.outer(np.min(radii, axis=1), np.ones(len(space.region.functions)))
    np.maximum.at(
        heights,
        ends,
        8 * (np.abs(np.linalg.inv(frames)[ends, space.freedom + 1 :]) @ reach)[..., 0],
    )
    return Geometry(
        states[:, : len(space.units)],
        frames * space.units[:, None],
        np.hstack([radii, heights]),
        targets,
        paths,
        slacks,
        space.angles.turns(flight.ends - states[ends]),
        orbits[0].expanding,
    )


def _frame(orbit: Orbit, node: int) -> Array:
    lifts = orbit.legs.lifts[node]
    columns = [orbit.legs.bases[node] @ orbit.frames[node], orbit.legs.normals[node][:, None]]
    return np.hstack([*columns, lifts / np.linalg.norm(lifts, axis=0)])


def _aligned(frames: Array, model: Array, split: int, freedom: int) -> Array:
    """The model's directions, projected on the same bundles here: they vary smoothly."""
    parts = []
    for part in (slice(split), slice(split, freedom)):
        basis = frames[..., part]
        parts.append(basis @ basis.conj().swapaxes(1, 2) @ model[..., part])
    return np.concatenate([*parts, model[..., freedom:]], axis=-1)


def _straightened(
    space: Space, starts: Array, paths: list[Array], like: Geometry | None
) -> list[Array]:
    """One segment for each path, unless a singularity lies between the two."""
    if like is not None:
        return [np.r_[old[:-1], new[-1]] for old, new in zip(like.paths, paths, strict=True)]
    ends = np.array([path[-1] for path in paths])
    bent, direct = (
        space.system.flow(starts, rows, FINE) for rows in (padded(paths), segments(ends))
    )
    same = largest((bent.ends - direct.ends) / space.system.scales) < 1e-8
    same &= direct.efforts < bent.efforts + np.array([len(path) for path in paths]) / 2
    return [
        path[[0, -1]] if ok or space.real else path for path, ok in zip(paths, same, strict=True)
    ]
