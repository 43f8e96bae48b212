"""Both parsers and both integrators on the same random systems.

ZIGLIN_DIFFERENTIAL=N runs N seeds of each form in the slow tests, and 100 N random texts.
"""

import os
import random
from fractions import Fraction
from unittest import mock

import pytest

import ziglin_rigorous as first
from ziglin_rigorous.referee import flow
from ziglin_rigorous.referee.branch import Sheets
from ziglin_rigorous.referee.discs import ZERO, Disc
from ziglin_rigorous.referee.flow import Start, Transport
from ziglin_rigorous.referee.matrices import identity
from ziglin_rigorous.referee.pace import Accuracy
from ziglin_rigorous.referee.removable import Extension
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.values import complex_decimal
from ziglin_rigorous.referee.verdicts import Refuted, Undecided

# A forced system starts at a random time, and not at that of the path.
pytestmark = pytest.mark.filterwarnings("ignore:the start has t")

SEEDS = int(os.environ.get("ZIGLIN_DIFFERENTIAL", "3"))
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


def random_systems(rng):
    def e(names, depth=2):
        return "(" + expression(rng, names.split(), depth) + ")"

    def rational():
        return f"({rng.choice(NUMBERS)} + t^{rng.randrange(3)})/({rng.randint(2, 9)} - λ*t/3)"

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
        "null metric": {
            "coordinates": ["u", "x", "v"],
            "metric": [[rng.choice(["0", "x"]), 0, "2 + d"], [0, e("x u", 1), 0], ["2 + d", 0, 0]],
            "cyclic": {"v": "k"},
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
        "linear": {"time": "t", "equations": [f"{rational()}*x'' + k*x' = x*{rational()}"]},
    }
    parameters = {"λ": rng.choice(["2", "sqrt(2)", "(-8)^(1/3)"]), "k": "λ/3", "n": "3"}
    shared = {"parameters": parameters, "definitions": {"d": "g(k, x + 1)", "g(s, x)": e("x s", 1)}}
    matrix = {"time": "t", "matrix": [[rational(), rational()] for _ in range(2)]}
    return {form: table | shared for form, table in forms.items()} | {
        "matrix": matrix | {"parameters": parameters}
    }


FORMS = list(random_systems(random.Random(0)))


def point(rng, size):
    return f"{rng.uniform(-size, size):.3f}{rng.uniform(-size, size):+.3f}i"


def by_the_second(table, start, path, bits=50):
    """The end state and the matrix in one list, and the roots and logarithms in another."""
    system = System(table)
    tape, path = Extension(system).tape, list(map(complex_decimal, path))
    skip = 0 if system.matrix is None else 1
    centre = list(map(complex_decimal, start))[: len(system.names)]
    centre = [path[0]] + [ZERO] * len(system.matrix) if skip else centre
    n = len(centre)
    begin = Start(centre, identity(n), [0.0] * n, tape.run(centre, None)[1])
    with mock.patch.object(flow, "STEPS", 300):
        end = Transport(tape, begin, path, 0.0, Accuracy(bits, bits))
    matrix = [z for row in end.derivative(identity(n))[skip:] for z in row[skip:]]
    [sheets] = Sheets(system).tape.results(end.centre, end.angles)
    return matrix if skip else end.centre + matrix, sheets


def by_the_first(table, start, path):
    def discs(balls):
        return [Disc.of(*map(Fraction, (z["re"], z["im"]))).widened(float(z["rad"])) for z in balls]

    system = first.System(**table)
    linear = system.variables == ["t"]
    start = None if linear else start[: len(system.variables)]
    end = first.transport(system, start, path, digits=12).to_json()
    balls = ([] if linear else end["state"]) + [z for row in end["matrix"] for z in row]
    return discs(balls), discs(end["sheets"])


def is_narrow(discs):
    return max(z.rad for z in discs) < 1e-9 * max(z.upper() for z in discs)


def compare(table, start, path):
    """True if both gave enclosures. They then overlap, and are narrow."""
    case, refusal = (table, start, path), None
    try:
        mine, sheets = by_the_second(*case)
        if not is_narrow(mine):  # The first adds bits by itself.
            mine, sheets = by_the_second(*case, bits=110)
    except (Refuted, Undecided) as error:
        # Near a singularity either may take minutes. The second's numbers end at 1e150.
        if str(error) in ("transport: too many steps", "a number is too large"):
            return False
        refusal = error
    try:
        theirs, their_sheets = by_the_first(*case)
    except first.NoEnclosure:
        return False
    except first.InputError as error:
        assert refusal, f"only the first refuses {case}: {error}"
        return False
    assert not refusal, f"only the second refuses {case}: {refusal}"
    for a, b in zip(mine, theirs, strict=True):
        assert a.meets(b), (case, a, b)
    assert is_narrow(mine), (case, mine)
    assert all(any(map(z.meets, their_sheets)) for z in sheets), (case, sheets, their_sheets)
    for k, z in enumerate(their_sheets):
        if not any(map(z.meets, sheets)):  # To the second, sqrt(x + 2 - x) is a constant.
            elsewhere = by_the_first(table, ["0.31+0.17i"] * len(start), path)[1]
            assert z.meets(elsewhere[k]), (case, sheets, their_sheets)
    return True


def compare_system(form, seed):
    rng = random.Random(f"{form} {seed}")
    start, path = [point(rng, 1) for _ in range(4)], ["0", point(rng, 0.1), point(rng, 0.1)]
    return compare(random_systems(rng)[form], start, path)


OPERANDS = ["x", "2", "3", "10", "0", "1.5", ".5", "2.", "1e1", "2e-1", "2i", "3j", "½", "x₁", "𝑥"]
OPERANDS += ["e", "i", "I", "pi", "π", "θ", "theta", "(x)", "(-8)", "sqrt(2)", "arsinh(x)", "x²"]
OPERANDS += ["2I", "2J", "1E1", "1", "a", "p"]
JOINTS = [*"++--**//^^", "**", "−", "–", "·", "⋅", "×", "÷", "⁄", "\u2062", " ", "", "^-", "*-"]
JOINTS += ["⁻¹+", "³/", "\u00a0+", "\u200b*", "\n+", "'+", ",", "*(", ")*", "*cbrt"]
JOINTS += ["∗", "* - ", "-\n", " -\n- ", " − − ", "×10", "*10-", "×10 - ", "××"]


def compare_text(seed):
    """Short texts in unusual spellings, of which many are malformed or can be read two ways."""
    rng = random.Random(seed)
    text = rng.choice(["", "", "-"]) + rng.choice(OPERANDS)
    for _ in range(rng.randint(1, 2)):
        text += rng.choice(JOINTS) + rng.choice(OPERANDS)
    names = ["x1", "θ", *rng.sample(["e", "E", "i", "I", "e1", "j", "pi", "theta", "a", "p"], 3)]
    parameters = {name: f"{k}/7" for k, name in enumerate(names, 2)}
    table = {"variables": ["x"], "vector_field": [text], "parameters": parameters}
    return compare(table, ["0.7+0.2i"], ["0", "1e-6"])


@pytest.mark.parametrize("form", FORMS)
def test_one_system_of_each_form(form):
    assert any(compare_system(form, seed) for seed in range(3))


@pytest.mark.parametrize("text", [".5\u2062i", "sqrt(x + 2 - x)"])
def test_a_text_on_which_they_once_differed(text):
    assert compare({"variables": ["x"], "vector_field": [text]}, ["0.7+0.2i"], ["0", "0.1"])


@pytest.mark.parametrize(
    "rate", ["x/(1 - exp(-x))", "sinh(x)/x", "1/(2 + x*y/(exp(x*y/4) - 1))", "x*coth(x)"]
)
def test_both_cross_a_removable_singularity(rate):
    table = {"variables": ["x", "y"], "vector_field": [rate, "x - y"]}
    assert compare(table, ["-0.1", "1"], ["0", "0.5"])


def test_some_texts():
    assert 20 < sum(map(compare_text, range(100))) < 80


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_many_systems(form):
    assert sum(compare_system(form, seed) for seed in range(3, 3 + SEEDS)) >= SEEDS / 2


@pytest.mark.slow
def test_many_texts():
    assert sum(map(compare_text, range(100, 100 + 100 * SEEDS))) >= 20 * SEEDS
