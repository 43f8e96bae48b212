from fractions import Fraction

import pytest
from flint import acb, arb, fmpq
from system.reference import sympy_value

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.exact.constants import enclose_constants, rational_ball
from ziglin_rigorous.system.text.parser import parse_constant


def algebraic(coefficients, near):
    target = parse_constant(near, "near")
    return target.graph.node("algebraic", value=(coefficients, target))


@pytest.mark.parametrize("bits", [30, 120])
@pytest.mark.parametrize(
    "text",
    ["1/3", "pi*I+1", "1/(1+pi)", "sqrt(-2)", "(-5)**(1/3)", "(1-I)**(1/5)", "log(-3)"]
    + [f"{name}(1/3+I)" for name in ("exp", "log", "sin", "cos")],
)
def test_balls_contain_the_principal_value_and_are_narrow(text, bits):
    expected = sympy_value(text)
    with precision(bits):
        (ball,) = enclose_constants([parse_constant(text, "test")])
    with precision(200):
        assert ball.contains(acb(str(expected.real), str(expected.imag)))
        assert ball.rad() < arb(2) ** (8 - bits)


def test_a_decimal_is_not_a_float():
    with precision(53):
        ball = rational_ball(Fraction(-2, 5))
    with precision(200):
        assert ball.contains(acb(fmpq(-2, 5)))


def test_a_ball_across_the_cut_holds_the_principal_value():
    with precision(64):
        root, log = (
            enclose_constants([parse_constant(f"{f}(exp(i*pi))", "")])[0] for f in ("sqrt", "log")
        )
    with precision(200):
        assert root.contains(acb(0, 1))
        assert log.contains(acb(0, arb.pi()))


@pytest.mark.parametrize(
    "text",
    ["1/sin(pi)", "log(sin(pi))", "exp(11400)", "exp(-exp(exp(99)))", "(exp(11000)*sin(pi))^2"],
)
def test_undefined_and_huge_constants_are_refused(text):
    with precision(64), pytest.raises(InputError, match="undefined"):
        enclose_constants([parse_constant(text, "test")])


@pytest.mark.parametrize(
    ("near", "expected"), [("0.4", 1), ("-9", -2), ("0.1+3i", 1j), ("-i", -1j)]
)
def test_an_algebraic_number_is_the_nearest_root(near, expected):
    with precision(64):
        (ball,) = enclose_constants([algebraic((-2, 1, -1, 1, 1), near)])
    assert ball.contains(acb(expected))
    assert ball.rad() < 1e-15


def test_an_algebraic_number_follows_the_precision():
    number = algebraic((-2, 0, 1), "1")
    for bits in (64, 1000):
        with precision(bits):
            (ball,) = enclose_constants([number])
            assert ball.overlaps(acb(2).sqrt())
            assert ball.rad() < arb(2) ** (8 - bits)


@pytest.mark.parametrize("coefficients", [(-1, 0, 1), (-2, 0, 1), (0, 0), (1, 0)])
def test_a_tie_or_no_root_is_refused(coefficients):
    with precision(64), pytest.raises(InputError, match="no single root"):
        enclose_constants([algebraic(coefficients, "0")])
