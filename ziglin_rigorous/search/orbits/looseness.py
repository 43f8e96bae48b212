"""How much ball arithmetic will overestimate a field, judged in floats.

A long formula with cancellations can widen a ball a million times more than its values vary, and
by how much depends on the state. So a proof should keep to the states where it is least.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..numerics.arrays import Array
from ..numerics.exprel import exprel_array
from ..numerics.float_system import complex_values
from .space import Space


@dataclass(frozen=True)
class _Ball:
    """To first order. The radius holds that of the real part, and i times that of the other."""

    centre: Array
    radius: Array

    def __add__(self, other: _Ball) -> _Ball:
        return _Ball(self.centre + other.centre, self.radius + other.radius)

    def __sub__(self, other: _Ball) -> _Ball:
        return _Ball(self.centre - other.centre, self.radius + other.radius)

    def __mul__(self, other: _Ball) -> _Ball:
        radius = self.spread(other.centre) + other.spread(self.centre)
        return _Ball(self.centre * other.centre, radius)

    def spread(self, slope: Array) -> Array:
        turned = 1j * np.conj(self.radius)
        return np.abs(slope.real) * self.radius + np.abs(slope.imag) * turned


class _BallAlgebra:
    def constant(self, scalar: Any) -> Any:
        return scalar

    def inverse(self, value: _Ball) -> _Ball:
        return _Ball(1 / value.centre, value.spread(value.centre**-2))

    def exp(self, value: _Ball) -> _Ball:
        return _Ball(np.exp(value.centre), value.spread(np.exp(value.centre)))

    def exprel(self, value: _Ball, n: _Ball) -> _Ball:
        own, slope = (exprel_array(value.centre, n.centre + k) for k in (0, 1))
        return _Ball(own, value.spread(slope))

    def sin_cos(self, value: _Ball) -> tuple[_Ball, _Ball]:
        sine, cosine = np.sin(value.centre), np.cos(value.centre)
        return _Ball(sine, value.spread(cosine)), _Ball(cosine, value.spread(sine))


def looseness(space: Space, states: Array) -> Array:
    """At each state, the width of the field's enclosure on a small ball, over its true width."""
    system = space.system
    program = system.equations.program(system.equations.extended.field)
    constants = [_Ball(x, 0j) for x in complex_values(program.constants)]
    radii = np.r_[space.units, system.scales[system.dimension :]] * (1 if space.real else 1 + 1j)
    inputs = [_Ball(x, radius) for x, radius in zip(states.T, radii, strict=True)]
    inputs += [_Ball(x, 0j) for x in system.parameter]
    balls = program.bind(_BallAlgebra(), constants)(inputs)
    widths = np.broadcast_arrays(*(np.abs(ball.radius) for ball in balls), states[:, 0].real)[:-1]
    slopes = np.abs(system.gradients(system.equations.field, states)) @ space.units
    return np.max(widths / space.units[:, None], axis=0) / np.max(slopes / space.units, axis=1)
