"""The part of a surface that a picture shows, and the states behind its points."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...search.numerics.arrays import Array, Random, largest
from ...search.numerics.newton import Correction, newton
from ...search.numerics.tracer import Tracer
from ...system.exact.graph import Node
from .cuts import Cut

_NEWTON_STEPS = 12
_MOST_GUIDES = 150
_DRIFT = 3e-7


@dataclass(frozen=True)
class Plane:
    tracer: Tracer
    levels: Mapping[Node, float]
    surface: Cut
    axes: tuple[int, int]

    @property
    def periods(self) -> Array:
        return self.tracer.roles.periods[list(self.axes)]

    def project(self, states: Array) -> Array:
        """Angles are brought to within half a period of 0."""
        points, periods = states[..., self.axes], self.periods
        return points - periods * np.rint(points / np.where(periods, periods, np.inf))

    def window(self, states: Array, keeps_tails: Array) -> Array:
        """Two corners round the points, without a thin and distant tail unless the variable keeps
        its tails."""
        least, low, high, most = np.quantile(self.project(states), [0, 0.15, 0.85, 1], axis=0)
        bulk = np.where(keeps_tails[list(self.axes)], np.inf, high - low)
        low = np.where(least < low - 1.5 * bulk, low - 0.5 * bulk, least)
        high = np.where(most > high + 1.5 * bulk, high + 0.5 * bulk, most)
        sizes = self.tracer.system.scales[list(self.axes)] + np.abs(high)
        margin = np.where(high - low < 1e-6 * sizes, sizes / 2, 0.04 * (high - low))
        is_round = (self.periods > 0) & (high - low > 0.9 * self.periods)
        whole = np.outer([-0.5, 0.5], self.periods)
        return np.where(is_round, whole, [low - margin, high + margin])

    def is_on_level(self, states: Array, tolerance: float = _DRIFT) -> Array:
        system, functions = self.tracer.system, list(self.levels)
        errors = system.evaluate(functions, states) - list(self.levels.values())
        slopes = np.abs(system.gradients(functions, states)) @ system.scales[: system.dimension]
        return (largest(errors / (slopes + 1e-300)) < tolerance) & np.isfinite(largest(states))

    def cover(self, window: Array, guides: Array, random: Random, count: int) -> Array:
        """States on the surface and the level, on a grid over the window. Each is solved for
        from the nearest of the `guides`, which are such states, and so lies on the same sheet."""
        guides = random.permutation(guides)[:_MOST_GUIDES]
        across = int(np.sqrt(count))
        # The grid is shifted, so that no start lies on a line of symmetry.
        cells = np.indices((across, across)).reshape(2, -1).T + random.uniform(0.2, 0.8, 2)
        targets = window[0] + cells / across * (window[1] - window[0])
        here, there = (
            points / (window[1] - window[0]) for points in (targets, self.project(guides))
        )
        states = self._above(
            targets, guides[((there**2).sum(axis=1) - 2 * here @ there.T).argmin(axis=1)]
        )
        # Near the edge of the level, Newton's method can jump to the sheet that crosses backward.
        failed = np.isnan(states[:, 0])
        states[failed] = self._above(targets[failed], random.choice(guides, failed.sum()))
        return states[np.isfinite(states[:, 0])]

    def _above(self, targets: Array, guesses: Array) -> Array:
        """The states with these points in the picture; NaN where none is found."""
        system, size = self.tracer.system, self.tracer.system.dimension
        points = guesses[:, :size].copy()
        points[:, self.axes] = targets
        points, bound = self.surface.onto(points), self.surface.coordinate
        # The columns are the steps along the variables that keep to the plane.
        moves = np.eye(size)
        moves[bound] -= np.array(self.surface.normal) / self.surface.normal[bound]
        freedom = system.scales[:size].copy()
        freedom[[*self.axes, bound]] = 0
        functions = list(self.levels)

        def correct(points: Array, _: Array) -> Correction:
            states = system.lift(points.astype(complex))
            errors = system.evaluate(functions, states).real - list(self.levels.values())
            slopes = np.nan_to_num(
                system.gradients(functions, states).real @ moves * freedom, False, 0, 0, 0
            )
            steps = -(_pseudoinverse(slopes) @ errors[..., None])[..., 0]
            return Correction(freedom * steps @ moves.T, largest(steps))

        if functions:
            points, _ = newton(points, correct, tolerance=1e-13, iterations=_NEWTON_STEPS)
        states = system.lift(points.astype(complex))
        rates = self.surface.left_side(system.velocity(states))
        usable = (largest(states.imag) == 0) & (self.surface.sign * rates > 0)
        return np.where((usable & self.is_on_level(states, 1e-9))[:, None], states.real, np.nan)


def _pseudoinverse(rows: Array) -> Array:
    """One level is the common case, and needs no singular values."""
    if rows.shape[1] > 1:
        return np.linalg.pinv(rows)
    return (rows / ((rows**2).sum(axis=-1, keepdims=True) + 1e-300)).swapaxes(1, 2)
