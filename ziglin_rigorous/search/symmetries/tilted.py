"""Reversors and invariant subspaces in general position, found by solving for their coefficients.

This reaches the lines through Darboux points, reflections in tilted coordinates, and symmetries
away from the origin.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...system.context import precision
from ..numerics.angles import sample_points
from ..numerics.arrays import Array, Random, complex_normal, largest, solve_each
from ..numerics.float_system import FloatSystem, as_midpoints
from .along_axes import keeps_radicands, reversal_defect, tangency_defect, usual_speeds
from .flats import Affine

POLISHED_BITS = 640
_STARTS = 48
_MOST_KEPT = 10
_PATIENCE = 7
"""A start is dropped if so many iterations gain little."""
_WORK = 2e6
"""Operations for one iteration on all starts. Large systems get fewer starts."""

Residual = Callable[[Array], Array]
"""From unknowns on the last axis to residuals on the last axis."""
Slopes = Callable[[Array, Array], Array]
"""From rows of unknowns, and their residuals, to a Jacobian for each."""


def tilted_reversors(system: FloatSystem, random: Random, known: Sequence[Affine]) -> list[Affine]:
    size, scales = system.dimension, _binary_scales(system)
    points = sample_points(system, random, 2 * size)
    units = np.column_stack([np.outer(scales, 1 / scales), scales])

    def unpack(unknowns: Array) -> tuple[Array, Array]:
        table = unknowns.reshape(*unknowns.shape[:-1], size, size + 1) * units
        return table[..., :-1], table[..., -1]

    def residual(unknowns: Array) -> Array:
        table = unknowns.reshape(*unknowns.shape[:-1], size, size + 1)
        twice = table[..., :-1] @ table + np.eye(size + 1)[-1] * table - np.eye(size, size + 1)
        parts = [reversal_defect(system, *unpack(unknowns), points), twice]
        return np.concatenate([part.reshape(*unknowns.shape[:-1], -1) for part in parts], axis=-1)

    starts = np.zeros((_STARTS, size, size + 1))
    for k, start in enumerate(starts):
        axes, signs = np.linalg.qr(random.normal(size=(size, size)))[0], (-1.0) ** np.arange(size)
        if k % 2 and system.equations.hamiltonian is not None:
            axes = np.kron(np.eye(2), np.linalg.qr(random.normal(size=(size // 2,) * 2))[0])
            signs = np.kron([1, -1], random.choice([1, -1], size // 2))
        start[:, :-1] = axes * signs @ axes.T
    starts = _affordable(system, starts, points).astype(complex)
    found = _solve(residual, partial(_jacobians, residual), starts, unpack, known)
    return [m for m in found if keeps_radicands(system, m.rounded(), points)]


def tilted_subspaces(
    system: FloatSystem, random: Random, free: Sequence[int], known: Sequence[Affine]
) -> list[Affine]:
    """Invariant subspaces that are graphs over the given variables."""
    size, scales = system.dimension, _binary_scales(system)
    bound = [k for k in range(size) if k not in free]
    points = sample_points(system, random, 4 + 3 * len(free))
    units = np.outer(scales[bound], [*(1 / scales[list(free)]), 1])

    def unpack(unknowns: Array) -> tuple[Array, Array]:
        batch = unknowns.shape[:-1]
        table: Array = np.zeros((*batch, size, size + 1), unknowns.dtype)
        table[..., free, free] = 1
        table[(..., *np.ix_(bound, [*free, size]))] = unknowns.reshape(*batch, *units.shape) * units
        return table[..., :-1], table[..., -1]

    def residual(unknowns: Array) -> Array:
        defect = tangency_defect(system, *unpack(unknowns), points)[..., bound]
        return defect.reshape(*unknowns.shape[:-1], -1)

    def jacobians(unknowns: Array, _: Array) -> Array:
        """Differences would take one evaluation of the field for each unknown."""
        linear, offset = unpack(unknowns)
        states = system.lift(points @ linear.swapaxes(1, 2) + offset[:, None])
        across = (linear - np.eye(size))[:, None, bound]
        turning = across @ system.gradients(system.equations.field, states)[..., bound]
        ones = np.ones((len(points), 1))
        table = turning[..., None] * np.hstack([points[:, free], ones])[:, None, None]
        rates = system.velocity(states)[..., free]
        table[:, :, range(len(bound)), range(len(bound)), :-1] += rates[:, :, None]
        table *= units / speeds[:, None, None]
        return table.reshape(len(unknowns), -1, units.size)

    speeds = usual_speeds(system, points)[bound]
    starts = complex_normal(random, _STARTS, *units.shape)
    starts[::2] = 1.5 * starts[::2].real
    if system.equations.hamiltonian is not None:
        # Most starts have the shape of a Darboux plane: q and p on the same lines through 0.
        rank, half = len(free) // 2, len(bound) // 2
        for start in starts[_STARTS // 4 :]:
            slopes = np.kron(np.eye(2), start[:half, :rank])
            start[:] = np.column_stack([slopes, np.zeros(len(bound))])
    return _solve(residual, jacobians, _affordable(system, starts, points), unpack, known)


def _affordable(system: FloatSystem, starts: Array, points: Array) -> Array:
    """Rows from all over the list, which has starts of several kinds."""
    rows, equations = starts.reshape(_STARTS, -1), system.equations
    operations = len(equations.program(equations.state_field).instructions)
    count = int(np.clip(_WORK / ((operations + 1) * len(points) * rows.shape[1]), 7, _STARTS))
    return rows[np.linspace(0, _STARTS - 1, count).round().astype(int)]


def _binary_scales(system: FloatSystem) -> Array:
    """Powers of two, so that scaling by them rounds nothing."""
    return 2.0 ** np.round(np.log2(system.scales[: system.dimension]))


def _solve(
    residual: Residual,
    slopes: Slopes,
    starts: Array,
    unpack: Callable[[Array], tuple[Array, Array]],
    known: Sequence[Affine],
) -> list[Affine]:
    """The new, isolated zeros, polished so that their coefficients can be recognised."""
    seen = list(known)
    found: list[Affine] = []
    zeros = _levenberg_marquardt(residual, slopes, starts)
    for zero in sorted(zeros, key=lambda zero: np.abs(zero.imag).max() > 1e-6):
        rough = Affine(*unpack(zero))
        if len(found) < _MOST_KEPT and not any(rough.matches(other) for other in seen):
            seen.append(rough)
            jacobian = _jacobians(residual, zero[None])[0]
            if np.isfinite(jacobian).all() and np.linalg.cond(jacobian) < 1e6:
                with precision(POLISHED_BITS + 64):
                    found.append(Affine(*unpack(_polish(residual, zero, jacobian))))
    return found


def _jacobians(residual: Residual, unknowns: Array, values: Array | None = None) -> Array:
    """By central differences; or, given the values, by one-sided ones at half the cost."""
    if values is not None:
        ahead = residual(unknowns[:, None] + 1e-7 * np.eye(unknowns.shape[-1]))
        return (ahead - values[:, None]).swapaxes(1, 2) / 1e-7
    nudges = 1e-5 * np.eye(unknowns.shape[-1])
    ahead, behind = (residual(unknowns[:, None] + sign * nudges) for sign in (1, -1))
    return (ahead - behind).swapaxes(1, 2) / 2e-5


def _levenberg_marquardt(residual: Residual, slopes: Slopes, unknowns: Array) -> list[Array]:
    zeros: list[Array] = []
    damping, values = np.full(len(unknowns), 0.1), residual(unknowns)
    earlier = np.full(len(unknowns), np.inf)
    for iteration in range(1, 61):
        jacobians = slopes(unknowns, values)
        adjoint = jacobians.conj().swapaxes(1, 2)
        normal = adjoint @ jacobians + damping[:, None, None] * np.eye(unknowns.shape[1])
        trial = unknowns - solve_each(normal, (adjoint @ values[..., None])[..., 0])
        trial_values = residual(trial)
        better = np.linalg.norm(trial_values, axis=1) < np.linalg.norm(values, axis=1)
        unknowns[better], values[better] = trial[better], trial_values[better]
        damping *= np.where(better, 0.25, 8)
        solved = largest(values) < 1e-11
        zeros += list(unknowns[solved])
        alive = ~solved & (damping < 1e8) & (largest(unknowns) < 1e3)
        if iteration % _PATIENCE == 0:
            sizes = np.linalg.norm(values, axis=1)
            alive &= sizes < 0.7 * earlier
            earlier = sizes
        if not alive.any():
            break
        unknowns, values, damping = unknowns[alive], values[alive], damping[alive]
        earlier = earlier[alive]
    return zeros


def _polish(residual: Residual, zero: Array, jacobian: Array) -> Array:
    """Newton's method on Arb midpoints with the float Jacobian: about 25 bits an iteration."""
    inverse, unknowns = as_midpoints(np.linalg.pinv(jacobian)), as_midpoints(zero)
    for _ in range(POLISHED_BITS // 16):
        correction = inverse @ as_midpoints(residual(unknowns[None])[0])
        unknowns = as_midpoints(unknowns - correction)
        if not largest(correction.astype(complex)) > 2.0 ** -(POLISHED_BITS + 16):
            break
    return unknowns
