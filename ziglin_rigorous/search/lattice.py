"""Salnikov's algorithm in floating point: a lasso round each point of a lattice in complex time."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from .angles import Angles, find_angles
from .arrays import Array, largest, padded, segments
from .branch_points import circle, descend, turns_until_return
from .float_system import FINE, FloatSystem

_TRIVIAL = 1e-6
_MOST_COMPARED = 12


@dataclass(frozen=True)
class Lattice:
    """The points origin + j·δ₁ + k·δ₂·i in a rectangle, each with a circle of radius ε."""

    origin: complex
    half_width: float
    half_height: float
    delta1: float
    delta2: float
    epsilon: float
    most_turns: int

    def points(self) -> Array:
        columns, rows = (
            step * np.arange(-int(half / step + 1e-9), int(half / step + 1e-9) + 1)
            for half, step in ((self.half_width, self.delta1), (self.half_height, self.delta2))
        )
        return self.origin + (columns[:, None] + 1j * rows).ravel()


@dataclass(frozen=True)
class Lasso:
    point: complex
    kind: str
    """trivial, returning, not returning, or blocked (by a singularity on the path)."""
    turns: int
    path: Array
    """The way out and one turn."""
    matrix: Array | None

    @property
    def is_generator(self) -> bool:
        return self.matrix is not None and not _is_identity(self.matrix)


@dataclass(frozen=True)
class BranchPoint:
    time: complex
    order: int | None
    """None if the state does not come back."""


@dataclass(frozen=True)
class Scan:
    lassos: list[Lasso]
    branch_points: list[BranchPoint]
    commutators: list[tuple[complex, complex, Array]]
    """For pairs of returning lassos, those whose matrix is not the identity first."""


def _is_identity(matrix: Array) -> bool:
    return bool(largest(matrix - np.eye(len(matrix)), 2) < _TRIVIAL)


def scan(system: FloatSystem, state: Array, lattice: Lattice) -> Scan:
    angles, points, origin = find_angles(system), lattice.points(), lattice.origin
    entries = points - 1j * lattice.epsilon * np.where(points.imag >= origin.imag, 1, -1)
    legs = np.column_stack([np.full(len(points), origin), points.real + 1j * origin.imag, entries])
    rings, starts = circle(entries, points), np.tile(state, (len(points), 1))
    arrived = system.flow(starts, legs, FINE).ends
    turns = turns_until_return(system, angles, arrived, rings, lattice.most_turns)

    closed = np.flatnonzero(turns > 0)
    loops = [np.r_[legs[k], np.tile(rings[k], turns[k]), legs[k, ::-1]] for k in closed]
    matrices = dict(zip(closed.tolist(), _matrices(system, starts[closed], loops), strict=True))
    lassos = []
    for k, point in enumerate(points):
        matrix = matrices.get(k)
        kind = "blocked" if turns[k] < 0 else "not returning" if matrix is None else "returning"
        if matrix is not None and turns[k] == 1 and _is_identity(matrix):
            kind = "trivial"
        path = np.r_[legs[k], rings[k]]
        lassos.append(Lasso(complex(point), kind, max(0, int(turns[k])), path, matrix))

    branching = np.array([x.kind in ("returning", "not returning") for x in lassos])
    found = _refine(
        system, angles, arrived[branching], rings[branching], points[branching], lattice
    )
    returning = [lasso for lasso in lassos if lasso.kind == "returning"]
    returning.sort(key=lambda lasso: (not lasso.is_generator, abs(lasso.point - origin)))
    commutators = [
        (a.point, b.point, a.matrix @ b.matrix - b.matrix @ a.matrix)
        for a, b in combinations(returning[:_MOST_COMPARED], 2)
        if a.matrix is not None and b.matrix is not None
    ]
    return Scan(lassos, found, commutators)


def _matrices(system: FloatSystem, starts: Array, loops: list[Array]) -> list[Array]:
    matrices: Array = (
        system.flow_with_tangents(starts, padded(loops), step_limit=10**4)[1] if loops else []
    )
    first = int(system.equations.form == "matrix")
    return [matrix[first:, first:] for matrix in matrices]


def _refine(
    system: FloatSystem,
    angles: Angles,
    states: Array,
    rings: Array,
    centres: Array,
    lattice: Lattice,
) -> list[BranchPoint]:
    """Descends from several places on each ring, and keeps the singularities inside it."""
    found: list[BranchPoint] = []
    for corner in range(0, rings.shape[1] - 1, 3):
        on_ring = system.flow(states, rings[:, [0, *range(corner + 1)]], FINE).ends
        near, times, _ = descend(system, on_ring, rings[:, corner], lattice.epsilon / 30)
        places = descend(system, near, times, lattice.epsilon * 1e-6)[2]
        inside = np.abs(places - centres) < lattice.epsilon
        small_rings = circle(times[inside], places[inside])
        orders = turns_until_return(system, angles, near[inside], small_rings, lattice.most_turns)
        for place, order in zip(places[inside], orders, strict=True):
            known = any(abs(place - other.time) < lattice.epsilon * 1e-3 for other in found)
            if not known and order >= 0:
                found.append(BranchPoint(complex(place), int(order) or None))
    return sorted(
        found, key=lambda point: (round(abs(point.time - lattice.origin), 4), -point.time.imag)
    )


def gradient_norms(
    system: FloatSystem, state: Array, lattice: Lattice, columns: int = 360
) -> Array:
    """‖Ξ‖ on a grid over the rectangle, row by row upward, along the lassos' own two legs."""
    offsets = np.linspace(-lattice.half_width, lattice.half_width, columns)
    flight, along = system.flow_with_tangents(np.tile(state, (columns, 1)), segments(offsets + 0j))
    count, halves = columns // 4, []
    for sign in (-1, 1):
        states, matrices, rows = flight.ends, along, []
        steps = segments(np.full(columns, sign * 1j * lattice.half_height / count))
        for _ in range(count):
            moved, step = system.flow_with_tangents(states, steps, tolerance=1e-9, step_limit=100)
            states, matrices = moved.ends, step @ matrices
            rows.append(matrices)
        halves.append(rows)
    return np.linalg.norm([*halves[0][::-1], along, *halves[1]], axis=(2, 3))
