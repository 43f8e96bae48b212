import pytest
from flint import acb, arb

from ziglin_rigorous.errors import InputError, NoEnclosure
from ziglin_rigorous.system import singularities as module
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.equations import Equations


def found(text, *parameter):
    description = {"time": "t", "matrix": [[text]], "parameters": {"a": "1"}}
    with precision(128):
        return module.singularities(Equations(description, "a" if parameter else None), parameter)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t^2+1/pi", []),
        ("1/(t*(1-t))", [0, 1]),
        ("1/(t^2+1)^3", [-1j, 1j]),
        ("1/(t-i)^2+1/(t^2+1)", [-1j, 1j]),
        ("1/(t^2-2*i)", [-1 - 1j, 1 + 1j]),
        ("1/(2*t-1)+1/(t+3)", [-3, 0.5]),
        ("t/t+0/(t-2)", [0, 2]),
        ("1/(1+1/t)", [-1, 0]),
        ("1/(pi*t^2-4*pi)", [-2, 2]),
        ("1/(t-sqrt(2)^4)", [4]),
    ],
)
def test_each_singularity_has_one_narrow_ball(text, expected):
    balls = found(text)
    assert len(balls) == len(expected)
    for ball, point in zip(balls, expected, strict=True):
        assert ball.contains(acb(point))
        assert ball.rad() < 1e-15


def test_the_parameter_takes_the_given_value():
    (ball,) = found("1/(a*t-a^3)+1/a", 3)
    assert ball.contains(9)
    with pytest.raises(InputError, match="function of the varying parameter"):
        found("1/(t-exp(a))", 3)


def test_a_hidden_double_zero_gets_one_ball():
    (ball,) = found("1/(t^2-2*sqrt(2)*t+2)")
    with precision(256):
        assert ball.contains(acb(2).sqrt()) and ball.rad() < 1e-12


@pytest.mark.parametrize("power", [1, 2])
def test_a_leading_coefficient_that_may_vanish_is_reported(power):
    with pytest.raises(NoEnclosure, match="cannot be isolated"):
        found(f"1/((sqrt(2)^2-2)*t^{power}+1)")


def test_merging_loses_no_ball(monkeypatch):
    """The last ball meets the second, and only their union meets the first."""
    balls = [acb(arb(2, 1.5), arb(2, 0.5)), acb(arb(2, 2), arb(0, 0.1)), acb(0, arb(1, 1))]
    monkeypatch.setattr(module, "_roots", lambda _: balls)
    (merged,) = found("1/t")
    assert all(merged.contains(ball) for ball in balls)
