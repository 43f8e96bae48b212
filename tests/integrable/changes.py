"""Random linear symplectic changes of variables, with exact entries."""

import random
import re

import sympy

from ziglin_rigorous import System


def in_random_coordinates(system, seed):
    """Composes two shears, each by a random symmetric matrix."""
    draw, names = random.Random(seed), system.variables
    half = len(names) // 2
    unit, nothing = sympy.eye(half), sympy.zeros(half)

    def symmetric():
        matrix = sympy.Matrix(half, half, lambda *_: sympy.Rational(draw.randint(-1, 1), 2))
        return matrix + matrix.T

    upper = sympy.Matrix(sympy.BlockMatrix([[unit, symmetric()], [nothing, unit]]))
    lower = sympy.Matrix(sympy.BlockMatrix([[unit, nothing], [symmetric(), unit]]))
    images = {
        name: "(" + "+".join(f"({c})*{x}" for c, x in zip(row, names, strict=True) if c) + ")"
        for name, row in zip(names, (upper * lower).tolist(), strict=True)
    }
    table = system.to_dict()
    table["hamiltonian"] = re.sub(r"\w+", lambda m: images.get(m[0], m[0]), table["hamiltonian"])
    return System(**table)
