"""Solutions from one box to another, cut into links by new boxes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Array, segments
from ....numerics.float_system import FINE, ROUGH
from ....orbits.space import Space
from .graph import Graph, flow_in_units, points_at


@dataclass(frozen=True)
class Branches:
    """Each leaves its source at the coordinate x that `offsets` has."""

    sources: Array
    offsets: Array
    times: Array
    targets: Array
    lengths: Array
    """About how many links it takes."""

    def __getitem__(self, rows: Array) -> Branches:
        return Branches(*(column[rows] for column in vars(self).values()))

    def __len__(self) -> int:
        return len(self.times)


def _paced(space: Space, states: Array, guesses: Array, effort: float) -> Array:
    """The times in which solutions take about this many steps of the integrator, or less where
    they separate fast: balls overestimate by about the square of that growth."""
    for _ in range(4):
        flight, matrices = space.system.flow_with_tangents(states, segments(guesses), None, ROUGH)
        growths = np.linalg.norm(matrices * space.units / space.units[:, None], np.inf, axis=(1, 2))
        loads = np.fmax(flight.efforts / effort, np.log(growths) / np.log(2 + 2 * effort))
        guesses = guesses / np.clip(loads, 0.4, 3) ** 0.7
    return guesses


def with_branches(space: Space, graph: Graph, branches: Branches, effort: float) -> Graph:
    starts = points_at(space, graph, branches.sources, branches.offsets)
    paths = _cut(space, starts, branches.times, branches.times / branches.lengths, effort)
    for (states, times), source, target in zip(
        paths, branches.sources, branches.targets, strict=True
    ):
        graph = _with_path(space, graph, states, times, source, target)
    return graph


def with_cycle(space: Space, graph: Graph, states: Array, times: Array, effort: float) -> Graph:
    """With one more cycle from box 0, which has these legs."""
    return _with_path(space, graph, *_recut(space, states, times, effort), 0, 0)


def _with_path(
    space: Space, graph: Graph, states: Array, times: Array, source: int, target: int
) -> Graph:
    """The graph stays as it is if a box cannot stand at one of the starts."""
    if not (np.isfinite(states).all() and space.is_principal(states).all()):
        return graph
    frames = _frames_along(space, states, times, graph.frames[source], graph.frames[target])
    boxes = len(graph.centres) + np.arange(len(times) - 1)
    sources, targets = np.r_[source, boxes], np.r_[boxes, target]
    unknown = np.full((len(times), 3), np.nan)
    return graph.extended(Graph(states[1:], frames[1:], sources, targets, times, unknown))


def _recut(space: Space, states: Array, times: Array, effort: float) -> tuple[Array, Array]:
    starts, lengths = zip(*_cut(space, states, times, times / 4, effort), strict=True)
    return np.concatenate(starts), np.concatenate(lengths)


def _cut(
    space: Space, states: Array, totals: Array, guesses: Array, effort: float
) -> list[tuple[Array, Array]]:
    """For each solution, the starts and the times of links of about this effort."""
    rows, parts = np.arange(len(states)), []
    while len(rows):
        guesses = _paced(space, states, guesses, effort)
        is_last = ~(totals > 1.3 * guesses)
        times = np.where(is_last, totals, np.minimum(guesses, totals / 2))
        parts.append((rows, states, times))
        states = space.angles.reduced(space.system.flow(states, segments(times), FINE).ends)
        goes_on = ~is_last & np.isfinite(states).all(axis=1)
        rows, states, guesses, totals = (
            x[goes_on] for x in (rows, states, guesses, totals - times)
        )
    owners, starts, lengths = map(np.concatenate, zip(*parts, strict=True))
    return [(starts[owners == k], lengths[owners == k]) for k in parts[0][0]]


def _frames_along(space: Space, states: Array, times: Array, first: Array, last: Array) -> Array:
    """At the starts of links that follow each other: X is carried forward from the frame `first`,
    and the span of Y backward from the frame `last`, in which the links end."""
    matrices, freedom = flow_in_units(space, states, times)[1], space.freedom
    normals = space.velocity(states)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    bases, lifts, _ = space.sections(states, normals)
    # The form that gives x vanishes on Y, and needs no inverse of a flow that contracts strongly.
    forms, form = np.empty((len(times), freedom)), np.linalg.inv(last)[0]
    for k in reversed(range(len(times))):
        form = form @ matrices[k]
        form = bases[k] @ (form @ bases[k]) / np.linalg.norm(form @ bases[k])
        forms[k] = form @ bases[k]
    frames, carried = np.empty(matrices.shape), first[:, :freedom]
    for k, basis in enumerate(bases):
        inside = basis.T @ carried
        across = np.linalg.qr(np.column_stack([forms[k], inside[:, 1:]]))[0][:, 1:]
        carried = basis @ np.column_stack([inside[:, 0] / np.linalg.norm(inside[:, 0]), across])
        lift = lifts[k] / np.linalg.norm(lifts[k], axis=0)
        frames[k] = np.column_stack([carried, normals[k], lift])
        carried = matrices[k] @ carried
    return frames


def cycle_graph(space: Space, states: Array, times: Array, frame: Array, effort: float) -> Graph:
    """A periodic orbit, from its legs and a frame at the first of their starts."""
    states, times = _recut(space, states, times, effort)
    boxes, frames = np.arange(len(times)), _frames_along(space, states, times, frame, frame)
    return Graph(states, frames, boxes, np.roll(boxes, -1), times, np.full((len(times), 3), np.nan))
