"""Each function has its principal value, and is real where it should be."""

import pytest
from flint import acb
from system.reference import close, evaluate, field, mp, state

from ziglin_rigorous import System, transport
from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.exact.constants import enclose_constants
from ziglin_rigorous.system.exact.functions import ALIASES, FUNCTIONS

REAL_AT = {"acosh": "3", "asec": "-3", "acsc": "-3", "acoth": "-3", "log": "3", "asech": "0.3"}
REAL_AT |= {"sqrt": "3", "cbrt": "3"}
NAMES = [name for name in FUNCTIONS if name not in ALIASES]


@pytest.mark.parametrize("name", NAMES)
def test_values_and_derivatives_agree_with_mpmath_in_every_quadrant(name):
    equations, function = field(f"{name}(x)", variables="x"), getattr(mp, name)
    (slope,) = equations.gradient(equations.field[0])
    for z in (r * mp.mpc(a, b) for r in (0.25, 3) for a in (1, -1) for b in (0.5, -0.5)):
        at = state(equations, [z])
        assert close(evaluate(equations.field[0], at), function(z))
        assert close(evaluate(slope, at), mp.diff(function, z), 20)


@pytest.mark.parametrize("name", NAMES)
def test_a_function_is_real_on_its_real_domain(name):
    text = REAL_AT.get(name, "-0.3")
    with precision(200):
        (ball,) = enclose_constants(field(f"{name}({text})").field[:1])
    assert ball.imag.is_zero()
    assert close(mp.mpf(ball.real.mid().str(50, radius=False)), getattr(mp, name)(mp.mpf(text)))

    equations = field(f"{name}(x)", variables="x")
    at = state(equations, [mp.mpf(text)])
    for sheet in equations.sheets.items:
        radicand = evaluate(sheet.radicand, at)
        if sheet.angle_of is None:
            assert radicand.imag == 0 < radicand.real
        else:
            assert evaluate(sheet.angle_of, at).imag == 0
            assert close(abs(radicand), 1)
    balls = enclose_constants(equations.written_constants(equations.field))
    assert all(ball.imag.is_zero() for ball in balls)


@pytest.mark.parametrize(
    "text", ["i*atan(x)", "asin(i*x)", "atan(x) + asin(2)", "x*sqrt(-atan(1))"]
)
def test_the_users_complex_constants_stay_in_sight(text):
    equations = field(text)
    balls = enclose_constants(equations.written_constants(equations.field))
    assert not all(ball.imag.is_zero() for ball in balls)


@pytest.mark.parametrize(("name", "text"), [("atan", "-2i"), ("atan", "1+2i"), ("asin", "2")])
def test_a_constant_argument_gives_what_a_variable_does(name, text):
    equations = field(f"{name}(x)", f"{name}({text})", variables="x y")
    at = state(equations, [complex(text.replace("i", "j")), 0])
    (ball,) = enclose_constants(equations.field[1:])
    assert abs(complex(ball) - complex(evaluate(equations.field[0], at))) < 1e-14


def test_labels_name_the_variable_of_the_sheet():
    equations = field("arctan(x) + arcsin(y) + arsinh(z) + acoth(x) + acosh(y+z)")
    at = state(equations)
    for sheet in equations.sheets.items:
        assert close(evaluate(equations.parse(sheet.label, "label"), at), at[sheet.variable])
    assert field("atan(x)", variables="x i").sheets.items[0].label == "2*sqrt(-1)*atan(x)"


@pytest.mark.parametrize("text", ["cbrt(-8)", "cbrt(1+i)", "0*atan(i)", "0*atanh(1)", "csc(0)"])
def test_constants_with_no_value_or_two(text):
    with pytest.raises(InputError, match=r"ambiguous|undefined|zero"):
        field(text)


def test_the_flow_carries_an_inverse_function():
    system = System(time="t", variables=["x"], vector_field=["atan(t) + cbrt(0) + asin(0)"])
    end = transport(system, [0, 0], [0, 1], digits=20).state[0]
    with precision(128):
        assert (end - acb.pi() / 4 + acb(2).log() / 2).abs_upper() < 1e-19
