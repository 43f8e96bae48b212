"""Enclosed generators of a linear system's monodromy group."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb

from ..errors import InputError, NoEnclosure
from ..search.arrays import complex_text
from ..search.loops.spider import base_points, lassos
from ..system.context import precision
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants
from ..system.singularities import singularities
from ..system.text.parser import parse_constant
from .conversions import BallTable, ball_text, matrix_lines
from .system import System
from .transporting import check_digits, enclose

_SPARE_BITS = 56
"""A lasso passes close to singularities, out and back, and loses more than most paths."""


@dataclass(frozen=True)
class Generator:
    singularity: acb
    path: list[acb]
    matrix: acb_mat


@dataclass(frozen=True, repr=False)
class Monodromy(BallTable):
    base: acb
    generators: list[Generator]

    def _balls(self) -> dict[str, Any]:
        return {"base": self.base, "generators": [vars(x) for x in self.generators]}

    def __str__(self) -> str:
        lines = [f"Base point {_vertex(self.base)}; {len(self.generators)} finite singularities."]
        for generator in self.generators:
            lines += [
                "",
                f"Counterclockwise round {ball_text(generator.singularity, 15)}",
                f"  path: {', '.join(map(_vertex, generator.path))}",
                *matrix_lines(generator.matrix, None),
            ]
        return "\n".join(lines)


def _vertex(ball: acb) -> str:
    return complex_text(complex(ball))


def monodromy(system: System, base: str | None, digits: int) -> Monodromy:
    """Each matrix is Y(end) for Y(base) = I, on a loop that winds round one singularity alone."""
    equations = Equations(system.to_dict())
    if equations.form != "matrix":
        raise InputError("monodromy needs a linear system, with the keys 'time' and 'matrix'")
    check_digits(digits)
    with precision(256 + 7 * digits):
        poles = singularities(equations)
        points = np.array([complex(pole) for pole in poles])
        origin = parse_constant(base or complex_text(base_points(points)[0]), "base")
        (centre,) = enclose_constants([origin])
        if any(pole.overlaps(centre) for pole in poles):
            raise InputError("base: it is a singularity of the system")
        if len({*points, complex(centre)}) <= len(points):
            raise NoEnclosure("two singularities, or one and the base, agree to 16 digits")
        generators = []
        for pole, lasso in zip(poles, lassos(complex(centre), points), strict=True):
            path = [origin, *(parse_constant(complex_text(z), "path") for z in lasso[1:-1]), origin]
            vertices = enclose_constants(path)
            if any(_winding(vertices, other) != (other is pole) for other in poles):
                raise NoEnclosure("singularities lie too close together to be given a loop each")
            matrix = enclose(equations, [], path, digits, Fraction(0), _SPARE_BITS).matrix
            generators.append(Generator(pole, vertices, matrix))
    return Monodromy(centre, generators)


def _winding(vertices: list[acb], point: acb) -> int | None:
    angle = sum((((b - point) / (a - point)).arg() for a, b in pairwise(vertices)), arb(0))
    turns = (angle / (2 * arb.pi())).unique_fmpz()
    return None if turns is None else int(turns)
