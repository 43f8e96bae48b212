"""Both parsers and both integrators on the same random systems.

ZIGLIN_DIFFERENTIAL=N runs N seeds of each form in the slow tests.
"""

import os
import random
from fractions import Fraction

import pytest

import ziglin_rigorous as first
from ziglin_rigorous.referee.discs import ZERO, Disc
from ziglin_rigorous.referee.flow import Accuracy, Start, Transport
from ziglin_rigorous.referee.matrices import identity
from ziglin_rigorous.referee.structure import field_tape
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.values import complex_decimal
from ziglin_rigorous.referee.verdicts import Refuted, Undecided

SEEDS = int(os.environ.get("ZIGLIN_DIFFERENTIAL", "6"))
CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
FUNCTIONS = ["exp", "log", "ln", "sqrt", "cbrt"] * 3 + [
    before + name + after for before in ("", "a") for name in CIRCULAR for after in ("", "h")
]
NUMBERS = ["2", "3", "0.25", ".5", "1e-1", "pi", "π", "i", "(1.5i)", "(2/3)", "½", "k", "lambda"]
POWERS = ["^2", "**3", "²", "^-1", "^(1/2)", "^(-3/2)", "^(2/3)", "^k", "^n", "^2^-1", "^1/2"]


def expression(rng, names, depth):
    """Brackets are left out at random, so that precedence is tested too."""
    if depth == 0:
        return rng.choice(names * 8 + NUMBERS)
    a, b = expression(rng, names, depth - 1), expression(rng, names, rng.randrange(depth))
    sign = rng.choice(["+", " - ", "−", "*", "×", "/", "*-"])
    return rng.choice(
        [
            f"{a}{sign}{b}",
            f"({a}){sign}({b})",
            f"-({a} + {b}){rng.choice(POWERS)}",
            f"{rng.choice(FUNCTIONS)}({a} + {rng.choice(names)}/7)",
        ]
    )


def random_system(rng, form):
    def e(names, depth=2):
        return "(" + expression(rng, names.split(), depth) + ")"

    forms = {
        "field": {"variables": ["x", "y"], "vector_field": [e("x y d", 3), e("x y", 3)]},
        "forced": {"variables": ["x"], "time": "t", "vector_field": [f"{e('x t d')} + t"]},
        "hamiltonian": {
            "coordinates": ["x", "θ"],
            "momenta": ["p", "q₁"],
            "hamiltonian": f"p^2 + {e('x theta p d')}*q1 + {e('x θ')}",
        },
        "lagrangian": {
            "coordinates": ["x", "y", "z"],
            "lagrangian": f"x'^2*{e('x y', 1)} + x'*z' + y'^2 + z'^2*(4 + d) + y'*{e('x y', 1)}",
            "cyclic": {"z": "k"},
        },
        "metric": {
            "coordinates": ["t", "x"],
            "metric": f"-{e('x t', 1)}*dt^2 + dt*dx/3 + {e('x d', 1)}*dx^2",
        },
        "brackets": {
            "variables": ["x", "y", "z"],
            "brackets": ["{x, y} = -z", "{z, y} = k*x", "{z, x} = -y"],
            "hamiltonian": f"{e('x y z d')} + x*z",
        },
        "equations": {
            "time": "t",
            "equations": [f"y' + x'' = {e('x y t')} + x^2", f"y'*(3 + d) - x'' = x'*{e('x y', 1)}"],
        },
        "linear": {"time": "t", "equations": [f"(t - {rng.randint(2, 9)})*x'' + k*x' = x/(t + λ)"]},
    }
    parameters = {"λ": rng.choice(["2", "sqrt(2)", "(-8)^(1/3)"]), "k": "λ/3", "n": "3"}
    return forms[form] | {"parameters": parameters, "definitions": {"d": e("x", 1)}}


def point(rng, size):
    return f"{rng.uniform(-size, size):.3f}{rng.uniform(-size, size):+.3f}i"


def by_the_second(table, start, path):
    system = System(table)
    tape, path = field_tape(system), list(map(complex_decimal, path))
    skip = 0 if system.matrix is None else 1
    centre = list(map(complex_decimal, start))[: len(system.names)]
    centre = [path[0]] + [ZERO] * len(system.matrix) if skip else centre
    n = len(centre)
    begin = Start(centre, identity(n), [0.0] * n, tape.run(centre, None)[1])
    end = Transport(tape, begin, path, 0.0, Accuracy(50, 50))
    matrix = [z for row in end.derivative(identity(n))[skip:] for z in row[skip:]]
    return system.names, matrix if skip else end.centre + matrix


def by_the_first(table, start, path):
    system = first.System(**table)
    linear = system.variables == ["t"]
    start = None if linear else start[: len(system.variables)]
    end = first.transport(system, start, path, digits=12).to_json()
    balls = ([] if linear else end["state"]) + [z for row in end["matrix"] for z in row]
    discs = [Disc.of(Fraction(z["re"]), Fraction(z["im"])).widened(float(z["rad"])) for z in balls]
    return system.variables, discs


def compare(form, seed):
    """True if both gave enclosures. They then overlap, and are narrow."""
    rng = random.Random(f"{form} {seed}")
    table = random_system(rng, form)
    start, path = [point(rng, 1) for _ in range(4)], ["0", point(rng, 0.1), point(rng, 0.1)]
    try:
        names, theirs = by_the_first(table, start, path)
    except first.NoEnclosure:
        return False
    except first.InputError as error:
        try:
            by_the_second(table, start, path)
        except (Refuted, Undecided):
            return False
        pytest.fail(f"only the first refuses {table}: {error}")
    own_names, mine = by_the_second(table, start, path)
    assert len(own_names) == len(names), table
    for a, b in zip(mine, theirs, strict=True):
        assert a.meets(b), (table, start, path, a, b)
        assert a.rad < 1e-9 * max(z.upper() for z in mine), (table, start, path)
    return True


FORMS = ["field", "forced", "hamiltonian", "lagrangian", "metric", "brackets", "equations", "linear"]


@pytest.mark.parametrize("form", FORMS)
def test_one_system_of_each_form(form):
    assert any(compare(form, seed) for seed in range(3))


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_many_systems(form):
    compared = [compare(form, seed) for seed in range(3, 3 + SEEDS)]
    assert sum(compared) >= SEEDS / 2
