"""Real states on a level of the known integrals."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, repeat

import numpy as np

from ...system.exact.graph import Node
from .angles import find_angles, sample_points
from .arrays import Array, Random, largest, shortest_solutions
from .branches import has_positive_radicands
from .float_system import FloatSystem
from .newton import Correction, newton
from .tracer import Tracer

_ITERATIONS = 25
_OVERSAMPLING = 3
_MOST_WAVES = 8.5
"""In a period. An orbit closes only after whole periods, so long ones hide the short orbits."""
_ENOUGH = 0.03
"""The share of the states that a preferred kind needs, for the others to be dropped."""


class Region:
    """`levels` pairs each integral with its value. `near` is a real point of special interest."""

    def __init__(
        self,
        system: FloatSystem,
        levels: Sequence[tuple[Node, complex]] = (),
        near: Array | None = None,
    ) -> None:
        self.system, self.near = system, near
        self.functions = [function for function, _ in levels]
        self.values = np.array([value for _, value in levels], complex)
        self.angles = find_angles(system, _MOST_WAVES)
        self._periods = np.where(self.angles.periods.imag == 0, self.angles.periods.real, 0)
        self._scales = system.scales[: system.dimension]

    def sample(self, random: Random, count: int, spread: float = 1.0) -> Array:
        """At most `count` real states on the level, and none if it seems to have no real point.

        `spread` widens the range of sizes, or the distance from `near`.
        """
        return self.real_states(self.draw(random, _OVERSAMPLING * count, spread))[:count]

    def real_states(self, points: Array) -> Array:
        """Those on the level near the real points, where there are any."""
        states = self.project(points[has_positive_radicands(self.system, points)])
        states = states[
            has_positive_radicands(self.system, states[:, : self.system.dimension].real)
        ]
        velocities = self.system.velocity(states)
        speeds = largest(velocities)
        states = states[(largest(velocities.imag) <= 1e-13 * speeds) & np.isfinite(speeds)]
        physical = self._has_positive_mass(states)
        if self.near is None:
            physical &= (
                states[:, : len(self._periods)].real[:, self._is_radial & (self._periods == 0)] > 0
            ).all(axis=1)
        return states[physical] if physical.sum() > _ENOUGH * len(states) else states

    def draw(self, random: Random, count: int, spread: float) -> Array:
        """Real points off the level, of all sizes round the natural ones."""
        shape = (count, self.system.dimension)
        sizes = np.exp(spread * (random.normal(0, 0.8, (count, 1)) + random.normal(0, 0.4, shape)))
        points = random.normal(size=shape) * sizes * self._scales
        if self.near is not None:
            units = np.where(self._periods == 0, np.abs(self.near) / self._scales, 0)
            return self.near + points * np.maximum(units, 0.3) * 0.15 * spread
        points = np.where(self._is_radial, np.abs(points), points)
        return np.where(self._periods == 0, points, self._periods * (random.random(shape) - 0.5))

    def project(self, points: Array) -> Array:
        """The states on the level that Newton's method reaches from the points."""
        system, size = self.system, self.system.dimension
        if not self.functions:
            return system.lift(points.astype(complex))
        # Moving the momenta first keeps the positions spread out.
        first = np.where(np.arange(size) < size // 2, 0.05, 1) if self._is_canonical else 1
        preferences = chain(repeat(first, _ITERATIONS // 3), repeat(1))

        def correct(points: Array, _: Array) -> Correction:
            states = system.lift(points)
            misses = system.evaluate(self.functions, states) - self.values
            units = np.maximum(self._scales, np.abs(points) * (self._periods == 0))
            weights = units * next(preferences)
            rows = system.gradients(self.functions, states) * weights[:, None]
            steps = -shortest_solutions(rows, misses) * weights
            return Correction(steps, largest(steps / units))

        points, has_arrived = newton(
            points.astype(complex), correct, tolerance=1e-12, iterations=_ITERATIONS, longest=0.5
        )
        return system.lift(points[has_arrived])

    @cached_property
    def tracer(self) -> Tracer:
        return Tracer(self.system)

    @cached_property
    def _is_radial(self) -> Array:
        """No orbit crosses 0 where the field has a pole, and the positive side is the one meant."""
        system = self.system
        point = sample_points(system, np.random.default_rng(0), 1)
        velocities = system.velocity(system.lift(point * (1 - np.eye(system.dimension))))
        return np.isinf(largest(velocities))

    @property
    def _is_canonical(self) -> bool:
        return self.system.equations.hamiltonian is not None

    def _has_positive_mass(self, states: Array) -> Array:
        """Inside a horizon, say, the kinetic energy is not positive. Few mean such a region."""
        half = self.system.dimension // 2
        if not self._is_canonical or self.near is not None:
            return np.ones(len(states), bool)
        masses = self.system.gradients(self.system.equations.field[:half], states)[..., half:].real
        return (np.linalg.eigvalsh(np.nan_to_num(masses)) > 0).all(axis=1)
