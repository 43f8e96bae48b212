"""Which 0/0 are taken out of a field, and that what is left is the same function."""

import pytest
from flint import acb

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations
from ziglin_rigorous.system.exact.constants import enclose_constants


def equations_of(rate, varying=None):
    table = {"variables": ["x", "y"], "vector_field": [rate, "1"], "parameters": {"a": "2"}}
    return Equations(describe(table), varying)


def values(equations, nodes, *point):
    """Raises InputError if a guard or a node is undefined there."""
    known = dict(zip(equations.state + equations.parameter, map(acb, point), strict=True))
    return enclose_constants([*nodes, *equations.guards], known)[: len(nodes)]


@pytest.fixture(autouse=True)
def _precise():
    with precision(200):
        yield


@pytest.mark.parametrize(
    ("rate", "zero", "limit"),
    [
        ("x/(exp(x) - 1)", 0, "1"),
        ("0.1*(25 + x)/(1 - exp(-0.1*x - 2.5))", -25, "1"),
        ("(-2.5 - 0.1*x)/(exp(-(x + 25)/10) - 1)*y", -25, "3"),
        ("(x - 1)/(exp(x)*exp(-1) - 1)", 1, "1"),
        ("(x - 1)/(exp(x) - exp(1))", 1, "exp(-1)"),
        ("x/(1 - 1/exp(x))", 0, "1"),
        ("x/(pi*exp(x/sqrt(2)) - pi)", 0, "sqrt(2)/pi"),
        ("x/(2^x - 1)", 0, "1/log(2)"),
        ("x/(exp(x)^2 - 1)", 0, "1/2"),
        ("x/(exp(i*x) - 1)", 0, "-i"),
        ("x*(exp(x) - 1)^-1", 0, "1"),
        ("x^2*exp(x)/(exp(x) - 1)^2", 0, "1"),
        ("x/(y*(exp(x) - 1))", 0, "1/3"),
        ("x/(exp(x/y) - 1)", 0, "3"),
        ("x/(exp(x*y) - 1)", 0, "1/3"),
        ("x^2/(exp(x^2) - 1)", 0, "1"),
        ("(x^2 - y - 1)/(1 - exp(2*y + 2 - 2*x^2))", 2, "1/2"),
        ("sin(x)/(exp(a*sin(x)) - 1)", 0, "1/2"),
        ("x*(y - 2*exp(-x))/(1 - exp(-x))", 0, "1"),
        ("(exp(x) - 1)/x", 0, "1"),
        ("sinh(2*x)/x", 0, "2"),
        ("x/sinh(x) + x*coth(x) + tanh(x)/x", 0, "3"),
        ("1/(1 + (exp(x) - 1)/x)", 0, "1/2"),
        ("(exp(x^2/(exp(x) - 1)) - 1)/x", 0, "1"),
    ],
)
def test_a_quotient_takes_its_limit_and_keeps_its_other_values(rate, zero, limit):
    written = equations_of(rate)
    extended = written.extended
    with pytest.raises(InputError):
        values(written, written.field, zero, 3)
    value, *_ = values(extended, [extended.field[0], *extended.state_jacobian[0]], zero, 3)
    assert abs(value - enclose_constants([written.parse_constant(limit, "")])[0]) < 1e-50
    elsewhere = [
        values(x, [x.field[0], *x.state_jacobian[0]], acb(0.7, 0.2), 1.3)
        for x in (written, extended)
    ]
    assert all(abs(a - b) < 1e-50 for a, b in zip(*elsewhere, strict=True))


@pytest.mark.parametrize(
    "rate",
    [
        "(25 + x)/(1 - exp(-0.1*x - 2.5000001))",
        "(25 + x)/(1 - exp(-0.1*x - 2.5 - 1e-200))",
        "x/(1 + 1e-200 - exp(x))",
        "x/(exp(x) + 1)",
        "y/(exp(x) - 1)",
        "(x + 2*pi*i)/(exp(x) - 1)",
        "x/(y*exp(x) - 1)",
        "1/(x*(exp(x) - 1))",
        "exp(x)*x/x",
    ],
)
def test_any_other_quotient_stays_as_written(rate):
    equations = equations_of(rate)
    reciprocals = list(equations.graph.reciprocals)
    assert equations.extended is equations
    assert list(equations.graph.reciprocals) == reciprocals


@pytest.mark.parametrize(
    ("rate", "x", "y"),
    [
        ("x/(exp(x) - 1)^2", 0, 1),
        ("x/(exp(x^2) - 1)", 0, 1),
        ("(x + 1)/(exp(x + 1) - 1) + 1/(exp(x + 1) - 1)", -1, 1),
        ("(exp(x) - 1)/x + 1/x", 0, 1),
        ("(exp(x) - 1)/x^2", 0, 1),
        ("x/(exp(x*y) - 1)", 1, 0),
        ("x/(exp(x/y) - 1)", 1, 0),
        ("x/(exp(x) - 1)*y/y", 1, 0),
        ("x/(1/y)/(exp(x) - 1)", 1, 0),
        ("x/(exp(x) - 1) + 0/y", 1, 0),
        ("x/(exp(x) - 1)", "turn", 1),
        ("(exp(x) - 1)/x + 0/(exp(x) - 1)", "turn", 1),
    ],
)
def test_the_other_zeros_of_a_denominator_stay_barred(rate, x, y):
    extended = equations_of(rate).extended
    assert extended.removable_zeros
    with pytest.raises(InputError):
        values(extended, [], acb(0, 2) * acb.pi() if x == "turn" else x, y)


def test_a_radicand_stays_barred_where_it_has_cancelled():
    extended = equations_of("(exp(x) - 1)/x + 0*sqrt(x)").extended
    assert extended.removable_zeros
    with pytest.raises(InputError):
        values(extended, [], 0, 1, 0)


def test_on_a_range_the_zeros_must_agree_at_every_value():
    assert equations_of("(x + a)/(exp(x + 2) - 1)").extended.removable_zeros
    assert not equations_of("(x + a)/(exp(x + 2) - 1)", "a").extended.removable_zeros
    extended = equations_of("(x + a)/(exp(a*x + a^2) - 1)", "a").extended
    assert abs(values(extended, extended.field, -4, 0, 4)[0] - 0.25) < 1e-50
    with pytest.raises(InputError):
        values(extended, [], 1, 0, 0)


@pytest.mark.parametrize(
    "table",
    [
        {"coordinates": ["x"], "momenta": ["p"], "hamiltonian": "p^2/2 + x/(exp(x) - 1)"},
        {"coordinates": ["x"], "lagrangian": "x'^2/2 - x/(exp(x) - 1)"},
        {"time": "t", "equations": ["2*x'' = x/(exp(x) - 1)"]},
    ],
)
def test_other_forms_are_extended_too(table):
    extended = Equations(describe(table)).extended
    velocity, force = values(extended, extended.field, 0, 3)
    assert velocity == 3 and abs(force - 0.5) < 1e-50


def test_a_ratio_that_holds_a_root_keeps_the_values():
    written = equations_of("(x + 1)/(exp(x*sqrt(y) + sqrt(y)) - 1)")
    extended = written.extended
    own, other = (values(e, e.field, 0.5, 4, 2)[0] for e in (written, extended))
    assert own.overlaps(other) and values(extended, extended.field, -1, 4, 2)[0].contains(0.5)
