"""Chooses a surface that the orbits cross often, and two axes to draw it on."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from ...search.numerics.angles import agree, sample_points
from ...search.numerics.arrays import Array, shortened
from ...search.numerics.tracer import Tracer
from .cuts import Cut

_PLAIN, _SYMMETRIC, _STROBOSCOPIC = 1.3, 2.0, 1e3
"""Preferences for the value 0, for a plane of symmetry, and for the phase of a forcing."""


def choose_surface(tracer: Tracer, paths: Array, are_cycles: bool = False) -> Cut | None:
    """`paths` holds closely spaced states of each orbit, padded with NaN. Cycles are best shown
    on a surface that they cross in many different places."""
    best, chosen = 0.0, None
    for surface, preference in _candidates(tracer, paths):
        crosses = surface.crosses(paths)
        counts = crosses.sum(axis=1)
        # An orbit that misses the surface is absent from the picture, which is the worst fault.
        score = preference * counts.mean() ** 0.5 * (counts > 0.1 * counts.mean()).mean() ** 4
        if are_cycles and counts.all():
            score = preference * _places(tracer, paths, crosses) ** 0.5
        elif are_cycles:
            score *= 1e-6
        if score > 1.1 * best:
            best, chosen = score, surface
    return chosen


def _places(tracer: Tracer, paths: Array, crosses: Array) -> int:
    """How many of the crossings lie well apart."""
    states, periods = paths[..., : tracer.system.dimension], tracer.roles.periods
    widths = np.where(periods > 0, periods, np.ptp(states, axis=(0, 1))) + 1e-300
    left, count = (states[:, :-1][crosses] / widths)[:, tracer.roles.is_free], 0
    is_angle = periods[tracer.roles.is_free] > 0
    while len(left):
        offsets = left - left[0]
        left = left[np.abs(offsets - np.rint(offsets) * is_angle).max(axis=1, initial=0) > 0.08]
        count += 1
    return count


def _candidates(tracer: Tracer, paths: Array) -> Iterator[tuple[Cut, float]]:
    system, roles = tracer.system, tracer.roles
    for k in range(system.dimension):
        if roles.is_clock[k] and roles.periods[k]:
            rate = system.velocity(paths[np.isfinite(paths).all(axis=-1)][0])[k].real
            yield Cut.along(tracer, k, 0.0, 1 if rate > 0 else -1), _STROBOSCOPIC
        if not roles.is_free[k]:
            continue
        # On a surface of constant momentum, the energy does not fix the state.
        weight = 1.0 if tracer.is_position[k] else 0.01
        values = {0.0: _SYMMETRIC if _is_mirror(tracer, k) else _PLAIN}
        low, *middle, high = np.nanquantile(paths[..., k], [0.05, 0.5, 0.3, 0.7, 0.95])
        if roles.periods[k]:
            half_turn = float(roles.periods[k]) / 2
            values[half_turn] = _SYMMETRIC if _is_mirror(tracer, k) else 1.0
        for value in middle if high > low else []:
            values.setdefault(float(f"{shortened(value, (high - low) / 4):.12g}"), 1.0)
        for (value, preference), sign in itertools.product(values.items(), (1, -1)):
            yield Cut.along(tracer, k, value, sign), weight * preference


def _is_mirror(tracer: Tracer, k: int) -> bool:
    """Whether H is even in this coordinate, together with its momentum or with all the others."""
    system = tracer.system
    half, energy = system.dimension // 2, system.equations.hamiltonian
    if energy is None or k >= half:
        return False
    points = sample_points(system, np.random.default_rng(0), 4)
    signs = np.ones((3, system.dimension))
    signs[1:, k] = signs[1, half + k] = signs[2, half:] = -1
    signs[2, half + k] = 1
    plain, *mirrored = system.evaluate([energy], system.lift(points * signs[:, None]))
    return any(agree(plain, values) for values in mirrored)


def on_one_side(tracer: Tracer, paths: Array) -> Array:
    """Keeps the positive side of a plane that no orbit crosses, if the other side is its mirror
    image, or if the equations are singular on it, as for a radius."""
    for k in np.flatnonzero(tracer.roles.is_free).tolist():
        above, below = (paths[..., k] > 0).any(axis=1), (paths[..., k] < 0).any(axis=1)
        on_plane = paths[np.isfinite(paths).all(axis=-1)][:1, : tracer.system.dimension] + 0j
        on_plane[:, k] = 0
        is_singular = not np.isfinite(tracer.system.velocity(tracer.system.lift(on_plane))).all()
        is_split = above.any() and not (above & below).any() and not tracer.roles.periods[k]
        if is_split and (is_singular or _is_mirror(tracer, k)):
            paths = paths[above]
    return paths


def choose_axes(tracer: Tracer, surface: Cut, crossings: Array) -> tuple[int, int]:
    """A coordinate with its momentum if there is one, and else the pair that spreads the points."""
    size, roles = tracer.system.dimension, tracer.roles
    others = [k for k in range(size) if k != surface.coordinate]
    others.sort(key=lambda k: (not roles.is_free[k], k))
    pairs = list(itertools.combinations(others[: max(2, roles.is_free[others].sum())], 2))
    if tracer.system.equations.hamiltonian is not None:
        pairs = [(a, b) for a, b in pairs if b - a == size // 2] or pairs
    return _best_pair(tracer, pairs, crossings)


def choose_view(tracer: Tracer, states: Array) -> tuple[int, int]:
    """Two variables in which whole orbits are best seen; coordinates, if there are two."""
    is_free = tracer.roles.is_free
    kinds = (is_free & tracer.is_position, is_free, np.ones_like(is_free))
    usable = next(np.flatnonzero(kind).tolist() for kind in kinds if kind.sum() > 1)
    return _best_pair(tracer, list(itertools.combinations(usable, 2)), states)


def _best_pair(tracer: Tracer, pairs: list[tuple[int, int]], states: Array) -> tuple[int, int]:
    size, roles = tracer.system.dimension, tracer.roles
    low, high = np.quantile(states[:, :size], [0.01, 0.99], axis=0)
    widths = np.maximum(high - low, 1e-9 * tracer.system.scales[:size])
    points = (states[:: 1 + len(states) // 600, :size] - low) / widths * roles.is_free
    merits = np.array([_merit(points, list(pair)) for pair in pairs])
    return pairs[np.argmax(merits >= 0.8 * merits.max())]


def _merit(points: Array, pair: list[int]) -> float:
    """High if the points spread out on these axes, and distant ones do not fall together."""
    flat = points[:, pair]
    distances = np.abs(flat[:, None] - flat).sum(axis=-1)
    neighbours = (distances + np.diag(np.full(len(flat), np.inf))).argmin(axis=1)
    is_faithful = np.abs(points - points[neighbours]).max(axis=1) < 0.25
    return float(len(np.unique(np.rint(20 * flat), axis=0)) * (0.1 + is_faithful.mean()) ** 3)
