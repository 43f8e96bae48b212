"""Which variables are angles, and their periods."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...system.exact.graph import ancestors
from ..arrays import Array, Random, complex_normal, largest
from ..flow.float_system import FloatSystem

_MULTIPLES = range(1, 13)
_PERIODS = [
    *((2 * k * np.pi, f"{2 * k}*pi") for k in _MULTIPLES),
    *((2j * k * np.pi, f"{2 * k}*pi*i") for k in _MULTIPLES),
    *((float(k), str(k)) for k in (*_MULTIPLES, 360)),
]
"""Multiples of 2π come first: a shorter period would weaken the statement."""


@dataclass(frozen=True)
class Angles:
    periods: Array
    """Zero for a variable that is no angle."""
    texts: dict[int, str]

    def turns(self, differences: Array) -> Array:
        """The whole numbers of periods nearest to differences of points or states."""
        periods = self.periods
        ratio = differences[..., : len(periods)] / np.where(periods == 0, np.inf, periods)
        return np.rint(np.nan_to_num(ratio.real).clip(-1e6, 1e6)).astype(int)

    def reduced(self, differences: Array) -> Array:
        """The differences, less their nearest whole periods."""
        result = differences.astype(complex)
        result[..., : len(self.periods)] -= self.turns(differences) * self.periods
        return result


def sample_points(system: FloatSystem, random: Random, count: int) -> Array:
    """Generic points near the real ones, where roots are on their principal branch."""
    shape = (count, system.dimension)
    points = random.uniform(0.3, 1.3, shape) + 0.2 * complex_normal(random, *shape)
    return points * system.scales[: system.dimension]


def agree(left: Array, right: Array) -> Array:
    """Whether sample values agree, each column on its own scale; over the last two axes."""
    size = np.abs(left).max(axis=-2, keepdims=True) + np.abs(right).max(axis=-2, keepdims=True)
    return largest((left - right) / (size + 1e-300), 2) < 1e-9


def find_angles(system: FloatSystem) -> Angles:
    equations = system.equations
    energy = [] if equations.hamiltonian is None else [equations.hamiltonian]
    radicands = [sheet.radicand for sheet in equations.sheets.items]
    functions = [*equations.field, *energy, *radicands]
    inside = 0
    for node in ancestors(functions):
        inside |= node.support if node.op in ("exp", "sin", "cos") else 0
    states = system.lift(sample_points(system, np.random.default_rng(0), 4))
    values = system.evaluate(functions, states)
    periods, texts = np.zeros(system.dimension, complex), {}
    for k, variable in enumerate(equations.variables):
        for period, text in _PERIODS if variable.support & inside else []:
            moved = states + period * np.eye(system.size)[k]
            if agree(values, system.evaluate(functions, moved)):
                periods[k], texts[k] = period, text
                break
    return Angles(periods, texts)
