"""Finds the affine continuous symmetries of a system, and its integrals of degree 1 and 2.

With constant brackets the flow of such an integral is affine, and every affine symmetry that keeps
the brackets and H is one. Call these functions at the precision `relations.BITS`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np
from flint import acb
from scipy.linalg import expm

from ...system.reduction import Symmetry
from ..numerics.angles import find_angles
from ..numerics.arrays import Array, largest
from ..numerics.float_system import FloatSystem
from .relations import combination_text, generic_points, related, relations, rounded

_SPARE_POINTS = 8


def _no_angles(system: FloatSystem) -> list[int]:
    """A polynomial in an angle has no meaning on the circle."""
    return list(np.flatnonzero(find_angles(system).periods.real == 0))


@lru_cache(maxsize=4)
def polynomial_integrals(system: FloatSystem, degree: int) -> tuple[str, ...]:
    """A basis of the integrals of at most this degree, which is 1 or 2."""
    places, names = _no_angles(system), [*system.equations.names, ""]
    # The variable after the last is the constant 1.
    pairs = list(combinations_with_replacement(places, 2)) if degree == 2 else []
    pairs += [(k, system.dimension) for k in places]
    if not pairs:
        return ()
    points = generic_points(system, len(pairs) + _SPARE_POINTS)
    ones = np.full((len(points), 1), acb(1))
    rates = np.hstack([system.velocity(system.lift(points)), 0 * ones])
    points = np.hstack([points, ones])
    # Doubles show which terms occur at all. In a large system they are few.
    (left, right), x, v = np.array(pairs).T, rounded(points), rounded(rates)
    sums = x[:, left] * v[:, right] + x[:, right] * v[:, left]
    used = related(sums * (np.abs(sums) > 1e-14 * np.abs(x[:, left] * v[:, right])))
    left, right, rows = left[used], right[used], slice(len(used) + _SPARE_POINTS)
    columns = points[rows, left] * rates[rows, right] + points[rows, right] * rates[rows, left]
    terms = [
        f"{names[i]}^2" if i == j else f"{names[i]}*{names[j]}".removesuffix("*")
        for i, j in zip(left, right, strict=True)
    ]
    found = relations(columns) if len(used) else []
    return tuple(text for vector in found if (text := combination_text(vector, terms)))


@dataclass(frozen=True)
class LinearMotion:
    """The linear functions whose motion is linear by itself, such as a centre of mass and its
    momentum. Each array has a row for each, of coefficients of the variables and of 1."""

    functions: Array
    rates: Array

    @property
    def oscillates(self) -> bool:
        """Or grows; otherwise it is uniform."""
        matrix = rounded(self.rates[:, :-1]) @ np.linalg.pinv(rounded(self.functions[:, :-1]))
        return bool(np.abs(matrix @ matrix).max() > 1e-9 * np.abs(matrix).max() ** 2)


def linear_motion(system: FloatSystem) -> LinearMotion:
    """Starts from all linear functions, and keeps those whose rates are among the kept ones."""
    size = system.dimension
    points = generic_points(system, 2 * size + _SPARE_POINTS)
    velocities = system.velocity(system.lift(points))
    extended = np.column_stack([points, np.full(len(points), acb(1))])
    unit = np.eye(size + 1, dtype=int) * acb(1)
    functions = unit[_no_angles(system)]
    while len(functions):
        count, targets = len(functions), np.vstack([functions, unit[-1]])
        columns = np.hstack([velocities @ functions[:, :size].T, -extended @ targets.T])
        found = np.array(relations(columns), object).reshape(-1, 2 * count + 1)
        functions = found[:, :count] @ functions
        if len(found) >= count:
            return LinearMotion(functions, found[:, count:] @ targets)
    return LinearMotion(functions, functions)


def affine_fields(system: FloatSystem) -> list[Symmetry]:
    """Fields g = Ax + b that commute with f, for a system without brackets. Only rotations and
    phases are kept: a system is often integrable by functions of a variable that drifts."""
    size, names, places = system.dimension, system.equations.names, _no_angles(system)
    points = generic_points(system, size + _SPARE_POINTS)
    states = system.lift(points)
    ones = np.full((len(points), 1), acb(1))
    values = np.hstack([points[:, places], ones])
    rates = np.hstack([system.velocity(states)[:, places], 0 * ones])
    # The bracket of f with the field that has the function j as its component i.
    columns = system.gradients(system.equations.field, states)[..., None] * values[:, None, None]
    columns[:, range(size), range(size)] -= rates[:, None]
    terms, fields = [*(names[k] for k in places), ""], []
    for vector in relations(columns.reshape(len(points) * size, -1)):
        texts = [combination_text(row, terms) for row in vector.reshape(size, -1)]
        if None not in texts and _is_bounded(rounded(vector).reshape(size, -1)[places]):
            fields.append(Symmetry(components=tuple(map(str, texts))))
    return fields


def _is_bounded(rows: Array) -> bool:
    """Whether the flow of the affine field with the rows (A, b) is."""
    matrix = np.vstack([rows, np.zeros(rows.shape[1])])
    speed = np.abs(np.linalg.eigvals(matrix)).max() or 1.0
    early, late = (largest(expm(matrix * time / speed), 2) for time in (1e2, 1e6))
    return bool(late < 100 * early)
