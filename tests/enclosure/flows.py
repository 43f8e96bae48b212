"""Systems whose flows are known in closed form, with one parameter a."""

from collections.abc import Callable
from typing import NamedTuple

from enclosure.sampling import mp

from ziglin_rigorous.enclosure.field import Accuracy, Field
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations


def field_of(components, accuracy=None, a="1", interval=None, real=False):
    names = list("xyz"[: len(components)])
    table = {"variables": names, "vector_field": components, "parameters": {"a": a}}
    equations = Equations(describe(table), "a" if interval else None)
    return Field(equations, accuracy or Accuracy.of(60, 50), interval, real=real)


class Flow(NamedTuple):
    """`solution(a·t, *start)` holds for |a·t| < 0.55 and starts within 0.2 of 1."""

    components: list[str]
    solution: Callable

    def state(self, time, start):
        return mp.matrix(self.solution(mp.mpc(time), *map(mp.mpc, start)))

    def matrix(self, time, start):
        """Central differences, whose error is far below that of any enclosure."""
        size, step = len(start), mp.mpf(10) ** -40
        start, result = mp.matrix(start), mp.zeros(size)
        for k in range(size):
            move = mp.eye(size)[:, k] * step
            result[:, k] = self.state(time, start + move) - self.state(time, start - move)
        return result / (2 * step)


FLOWS = {
    "rotation": Flow(
        ["3*a*y", "-3*a*x"],
        lambda t, x, y: [
            x * mp.cos(3 * t) + y * mp.sin(3 * t),
            y * mp.cos(3 * t) - x * mp.sin(3 * t),
        ],
    ),
    "riccati": Flow(["a*x^2", "a*x*y"], lambda t, x, y: [x / (1 - x * t), y / (1 - x * t)]),
    "exponential": Flow(["a*exp(-x)"], lambda t, x: [mp.log(mp.exp(x) + t)]),
    "trigonometric": Flow(
        ["a", "a*y*cos(x)", "a*sin(x)"],
        lambda t, x, y, z: [
            x + t,
            y * mp.exp(mp.sin(x + t) - mp.sin(x)),
            z + mp.cos(x) - mp.cos(x + t),
        ],
    ),
    "reciprocal": Flow(["a/(3*x)"], lambda t, x: [mp.sqrt(x**2 + 2 * t / 3)]),
    "root": Flow(["a*sqrt(x)"], lambda t, x: [(mp.sqrt(x) + t / 2) ** 2]),
    "logarithm": Flow(["a*x*log(x)"], lambda t, x: [mp.exp(mp.log(x) * mp.exp(t))]),
}
