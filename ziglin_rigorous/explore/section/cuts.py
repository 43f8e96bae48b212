"""The plane of a section in phase space: how it is read, and where orbits cross it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm

import numpy as np

from ...errors import InputError, quoted
from ...search.numerics.arrays import Array
from ...search.numerics.float_system import FloatSystem, finite_values
from ...search.numerics.tracer import Surface, Tracer, Tracks
from ...system.equations import Equations
from ...system.exact.graph import Node, substitute
from ...system.exact.identities import all_zero

_MOST_SHEETS = 24
"""Of a plane through several angles, within one turn."""


@dataclass(frozen=True)
class Cut:
    """`normal`·x passes `value`, rising if `sign` is 1 and falling if it is −1."""

    tracer: Tracer
    normal: tuple[float, ...]
    value: float
    sign: int

    @staticmethod
    def along(tracer: Tracer, coordinate: int, value: float, sign: int) -> Cut:
        return Cut(tracer, tuple(np.eye(tracer.system.dimension)[coordinate].tolist()), value, sign)

    @property
    def is_oblique(self) -> bool:
        return bool(np.count_nonzero(self.normal) > 1)

    @cached_property
    def coordinate(self) -> int:
        """The variable that the plane determines from the others."""
        weights = np.abs(self.normal) * self.tracer.system.scales[: len(self.normal)]
        return int(np.argmax(weights * np.where(self.tracer.roles.is_free, 1, 1e-9)))

    @cached_property
    def period(self) -> float:
        """Of the left side, if its variables are angles whose turns have a common measure."""
        turns = (np.abs(self.normal) * self.tracer.roles.periods)[np.flatnonzero(self.normal)]
        if not turns.all():
            return 0.0
        ratios = [Fraction(x).limit_denominator(_MOST_SHEETS) for x in turns / turns.min()]
        if not np.allclose(np.array(ratios, float), turns / turns.min(), rtol=1e-12, atol=0):
            return 0.0
        return float(turns.min() / lcm(*(ratio.denominator for ratio in ratios)))

    def left_side(self, vectors: Array) -> Array:
        used = np.flatnonzero(self.normal)
        return vectors[..., used].real @ np.array(self.normal)[used]

    def crosses(self, paths: Array) -> Array:
        """For each pair of neighbours among closely spaced states."""
        heights = self.sign * (self.left_side(paths) - self.value)
        rises = np.diff(heights)
        if self.period:
            heights = heights % self.period - self.period
            rises = rises - self.period * np.rint(rises / self.period)
        return (heights[:, :-1] < 0) & (heights[:, :-1] + rises >= 0)

    def onto(self, points: Array) -> Array:
        """Moved along the determined variable."""
        points = points.copy()
        if self.is_oblique:
            points[:, self.coordinate] -= self._heights(points) / self.normal[self.coordinate]
        else:
            points[:, self.coordinate] = self.value
        return points

    def follow(self, states: Array, count: int, steps: int) -> Tracks:
        """Up to `count` crossings within `steps` steps. A start on the plane is no crossing."""
        if not self.is_oblique:
            surface = Surface(self.coordinate, self.value, self.sign)
            return self.tracer.follow(states, surface, count, steps)
        size, heights = len(self.normal), self._heights(states)
        rounding = 1e-13 * (np.abs(states[:, :size]) @ np.abs(self.normal))
        tracks = _with_height(self.tracer, self.normal, self.period).follow(
            np.insert(states, size, np.where(np.abs(heights) > rounding, heights, 0), axis=1),
            Surface(size, 0.0, self.sign),
            count,
            steps,
        )
        states, ends = (np.delete(x, size, axis=-1) for x in (tracks.states, tracks.ends))
        return replace(tracks, states=states, ends=ends)

    def _heights(self, states: Array) -> Array:
        heights = self.left_side(states) - self.value
        return heights - self.period * np.rint(heights / self.period) if self.period else heights


def left_side_text(
    normal: Sequence[float], names: Sequence[str], spell: Callable[[str], str] = str
) -> str:
    text = ""
    for factor, name in zip(normal, names, strict=True):
        if factor:
            term = spell(name) if abs(factor) == 1 else f"{abs(factor):.7g}*{spell(name)}"
            text += f" - {term}" if factor < 0 else f" + {term}"
    return text.removeprefix(" + ").strip()


def read_plane(equations: Equations, text: str) -> tuple[tuple[float, ...], float, int]:
    """The normal, the value and the sign of a Cut, on which left − right rises through 0."""
    sides = text.split("=") if isinstance(text, str) else []
    if len(sides) != 2 or not all(side.strip() for side in sides):
        raise InputError(f'plane: expected one equation, such as "{equations.names[0]} = 0"')
    left, right = (equations.parse(side, "plane") for side in sides)
    slopes = equations.gradient(left - right)
    curvatures = [entry for slope in slopes for entry in equations.gradient(slope)]
    origin = dict.fromkeys(equations.variables, equations.graph.zero)
    is_affine = all_zero(curvatures, equations.sheets)
    parts = substitute([*slopes, right - left], origin) if is_affine else []
    if not parts or not all(part.is_constant for part in parts):
        raise InputError(
            f"plane: {quoted(text)} is not affine. Each term must be a constant, or a constant "
            "times one variable."
        )
    parts = [equations.graph.zero if all_zero([x], equations.sheets) else x for x in parts]
    numbers = np.array(finite_values(parts, "plane"))
    if (np.abs(numbers.imag) > 1e-14 * np.abs(numbers)).any():
        raise InputError(f"plane: {quoted(text)} has a coefficient that is not real")
    normal, value = numbers.real[:-1], numbers.real[-1]
    if not normal.any():
        raise InputError(f"plane: {quoted(text)} depends on no variable")
    first = normal[np.flatnonzero(normal)[0]]
    unit = first if np.count_nonzero(normal) == 1 else np.sign(first)
    return tuple((normal / unit + 0.0).tolist()), float(value / unit) + 0.0, int(np.sign(unit))


def linear_function(equations: Equations, normal: Sequence[float], vector: Sequence[Node]) -> Node:
    factors = [equations.parse_without_names(repr(factor), "plane") for factor in normal]
    return equations.graph.dot(factors, vector)


class _WithHeight(Equations):
    """One more variable, which no other feels: the height above a plane."""

    def __init__(self, plain: Equations, normal: Sequence[float]) -> None:
        vars(self).update(
            (name, value)
            for name, value in vars(plain).items()
            if not isinstance(getattr(Equations, name, None), cached_property)
        )
        self._full, self.form = plain.full, "vector_field"
        self.hamiltonian = self.poisson_tensor = None
        size = len(normal)
        self.names = [*plain.names, "height"]
        self.variables = [*plain.variables, plain.graph.variable("height")]
        self.field = [*plain.field, linear_function(plain, normal, plain.field)]
        self.state = self.variables + plain.state[size:]
        self.state_field = self.field + plain.state_field[size:]

    @property
    def full(self) -> Equations:
        return self._full


@lru_cache(maxsize=1)
def _with_height(plain: Tracer, normal: tuple[float, ...], period: float) -> Tracer:
    """The compiled loop watches one variable, so the height becomes one."""
    system, size = FloatSystem(_WithHeight(plain.system.equations.extended, normal)), len(normal)
    scales = plain.system.scales
    system.scales = np.insert(scales, size, np.abs(normal) @ scales[:size])
    system.time_scale = plain.system.time_scale
    tracer = Tracer(system)
    tracer.roles = replace(tracer.roles, periods=np.append(plain.roles.periods, period))
    return tracer
