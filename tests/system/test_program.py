import random
from types import SimpleNamespace

import pytest
from system.reference import POINT, close, evaluate, field, mp, random_text, sympy_value

NUMBERS = SimpleNamespace(
    constant=mp.mpc, inverse=lambda x: 1 / x, exp=mp.exp, sin_cos=lambda x: (mp.sin(x), mp.cos(x))
)


def run(equations, algebra=NUMBERS):
    program = equations.program(equations.field)
    return program.bind(algebra, [evaluate(c, {}) for c in program.constants])(POINT[:3])


def operations(*texts):
    equations = field(*texts)
    return [instruction.op for instruction in equations.program(equations.field).instructions]


@pytest.mark.parametrize("seed", range(15))
def test_the_program_agrees_with_sympy(seed):
    rng = random.Random(seed)
    texts = [random_text(rng, 5) for _ in range(3)]
    for found, text in zip(run(field(*texts)), texts, strict=True):
        assert close(found, sympy_value(text))


@pytest.mark.parametrize(
    "text", ["x-y", "y-x", "1-x", "x-1", "x-2*y", "x+y*z", "-x", "x", "pi-i*x"]
)
def test_signs_and_operand_order(text):
    assert close(run(field(text))[0], sympy_value(text.replace("i*", "I*")))


def test_work_is_shared():
    assert operations("x-y") == ["sub"]
    assert operations("sin(x)", "cos(x)") == ["sin_cos", "sin", "cos"]
    assert operations("x*y", "y*x") == ["mul"]


def test_constants_are_folded_and_stand_on_the_right():
    equations = field("(sqrt(2)+pi)*x")
    program = equations.program(equations.field[:1])
    assert [node.op for node in program.constants] == ["add"]
    assert program.instructions == [("mul", 0, 3)]
    assert (program.input_count, program.outputs) == (3, [4])


def test_a_constant_is_never_subtracted():
    """A Taylor model can add a scalar, but subtracts only another model."""
    assert "sub" not in operations("x-pi", "y-sqrt(2)", "z-2*pi")


def test_a_constant_output_becomes_a_value():
    tagging = SimpleNamespace(constant=lambda scalar: ("value", scalar))
    assert run(field("2", "y"), tagging) == [("value", 2), POINT[1], ("value", 0)]
