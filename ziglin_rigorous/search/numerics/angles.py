"""Which variables are angles, and their periods."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...system.exact.graph import ancestors
from .arrays import Array, Random, complex_normal, largest
from .float_system import FloatSystem, complex_values
from .frequencies import frequencies, named_frequencies, period_text, periodic_functions

_MULTIPLES = range(1, 13)
_PERIODS: list[tuple[complex, str]] = [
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

    def at(self, system: FloatSystem) -> Angles:
        """For another member of the family, as a period may depend on the parameter."""
        periods = self.periods.copy()
        for k, text in self.texts.items():
            periods[k] = _value(system, text)
        return Angles(periods, self.texts)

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


def find_angles(system: FloatSystem, most_waves: float = np.inf) -> Angles:
    """A round period such as 2π is taken only if it holds at most so many waves of a sine."""
    functions = periodic_functions(system.equations)
    inside = 0
    for node in ancestors(functions):
        inside |= node.support if node.op in ("exp", "sin", "cos") else 0
    states = system.lift(sample_points(system, np.random.default_rng(0), 4))
    values = system.evaluate(functions, states)
    periods, texts = np.zeros(system.dimension, complex), {}
    given = system.equations.allowed_periods or {}
    for k, variable in enumerate(system.equations.variables):
        is_possible = variable.support & inside or system.equations.names[k] in given
        for period, text in _guesses(system, k, most_waves) if is_possible else []:
            moved = states + period * np.eye(system.size)[k]
            if agree(values, system.evaluate(functions, moved)):
                periods[k], texts[k] = period, text
                break
    return Angles(periods, texts)


def _guesses(system: FloatSystem, index: int, most_waves: float) -> Iterator[tuple[complex, str]]:
    equations = system.equations
    if given := (equations.allowed_periods or {}).get(equations.names[index]):
        yield _value(system, given), given
    own = frequencies(equations, index)
    # A number is a period of a whole family only by an accident at one value.
    plain = _PERIODS if all(node.is_constant for node in own) else []
    slowest = min(map(abs, complex_values(own)), default=0) if plain else 0
    plain = [x for x in plain if abs(x[0]) * slowest <= 2 * np.pi * most_waves]
    yield from plain[:1]
    for nodes, after in ((named_frequencies(equations, index), plain), (own, [])):
        guesses = []
        for text in dict.fromkeys(period_text(w, k) for k in _MULTIPLES for w in nodes):
            with suppress(InputError):
                guesses.append((_value(system, text), text))
        yield from sorted((g for g in guesses if 0 < abs(g[0]) < np.inf), key=lambda g: abs(g[0]))
        yield from after


def _value(system: FloatSystem, text: str) -> complex:
    state = system.lift(sample_points(system, np.random.default_rng(0), 1))
    return complex(system.evaluate([system.equations.parse_constant(text, "period")], state)[0, 0])
