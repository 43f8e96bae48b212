import random

import pytest
from system.reference import POINT, close, evaluate, field, mp, random_text, state

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system import limits
from ziglin_rigorous.system.exact.identities import all_zero, vanish_when_expanded
from ziglin_rigorous.system.exact.shapes import Shapes, Unsettled

IDENTITIES = [
    ("(x+y)^3", "x^3+3*x^2*y+3*x*y^2+y^3"),
    ("1/x+1/y", "(x+y)/(x*y)"),
    ("(x^2-y^2)/(x-y)", "x+y"),
    ("1/(2*x+4)^2-1/(x+2)", "(-4*x-7)/(4*x^2+16*x+16)"),
    ("1/(1+1/x)", "x/(x+1)"),
    ("1/(3*x^2*y+6*x^3)", "1/x/x/(y+2*x)/3"),
    ("i*i", "-1"),
    ("1/(x+i)", "(x-i)/(x^2+1)"),
    ("sin(x)^2", "1-cos(x)^2"),
    ("sin(x+y)", "sin(x)*cos(y)+cos(x)*sin(y)"),
    ("cos(3*x)", "4*cos(x)^3-3*cos(x)"),
    ("tan(x/2)", "sin(x)/(1+cos(x))"),
    ("sin(x+2*pi)", "sin(x)"),
    ("sin(x-pi)", "-sin(x)"),
    ("sin(x+pi/2)", "cos(x)"),
    ("cos(x+3*pi/2)", "sin(x)"),
    ("cos(x+pi/3)", "cos(x)/2-sqrt(3)*sin(x)/2"),
    ("sin(pi/4)", "1/sqrt(2)"),
    ("sin(pi/12)", "(sqrt(6)-sqrt(2))/4"),
    ("sin(x+pi/5)", "-sin(x-4*pi/5)"),
    ("exp(2*pi*i/7)^7", "1"),
    ("cos(i*x)", "cosh(x)"),
    ("exp(i*x)", "cos(x)+i*sin(x)"),
    ("tanh(x+i*pi)", "tanh(x)"),
    ("exp(x)", "exp(x/2)*exp(x/3)*exp(x/6)"),
    ("exp(x/4)*exp(x/6)", "exp(5*x/12)"),
    ("exp(x+1)", "exp(x)*exp(1/2)^2"),
    ("exp(sqrt(3)*x-y)*exp(y)", "exp(3*x*sqrt(3)/3)"),
    ("exp(0.123456789012345*x)*exp(x)", "exp(1.123456789012345*x)"),
    ("exp(-1000000007*x)*exp(1000000008*x)", "exp(x)"),
    ("exp(1/x)*exp(2/x)", "exp(3/x)"),
    ("exp(sin(x+2*pi))", "exp(sin(x))"),
    ("sqrt(2)*sqrt(3)", "sqrt(6)"),
    ("sqrt(8/27)", "2*sqrt(6)/9"),
    ("sqrt(-1)", "i"),
    ("sqrt(-2)*sqrt(-3)", "-sqrt(6)"),
    ("(-8)^(1/3)", "1+i*sqrt(3)"),
    ("((-3)^(1/5))^5", "-3"),
    ("2^(1/3)*4^(1/3)", "2"),
    ("(1/12)^(1/3)", "18^(1/3)/6"),
    ("sqrt(2^64+1)^2", "2^64+1"),
    ("sqrt(1+sqrt(2))^4", "3+2*sqrt(2)"),
    ("sqrt(x^2+y)^3", "(x^2+y)*sqrt(x^2+y)"),
    ("1/sqrt(x)", "sqrt(x)/x"),
    ("(x^(1/3))^3", "x"),
    ("sqrt(1+sqrt(x))^4", "1+x+2*sqrt(x)"),
    ("sqrt(1+exp(x))^2", "1+exp(x/2)^2"),
    ("log(x)*(1+y)", "log(x)+y*log(x)"),
]
FALSE = [
    ("sin(x+pi)", "sin(x)"),
    ("sin(x/2+pi)", "sin(x/2)"),
    ("sin(x+6.283185307179586476925286766559)", "sin(x)"),
    ("sin(pi*x+1)", "sin(x+1)"),
    ("exp(x+2*pi)", "exp(x)"),
    ("exp(2*i)", "1"),
    ("exp(2*pi*i*x)", "1"),
    ("exp(2*pi*i/x)", "1"),
    ("exp(1/x)", "exp(1/y)"),
    ("exp(1/x)", "exp(1/x^2)"),
    ("exp(x/2)", "exp(x/3)"),
    ("exp(x)", "exp(x/2)"),
    ("exp(x)*exp(x/2)", "exp(x)^2"),
    ("exp(i*pi/5)", "exp(i*pi/7)"),
    ("exp(i*pi/5)^5", "1"),
    ("sqrt(2)", "1.4142135623730950488016887242"),
    ("sqrt(2)", "2^(1/3)"),
    ("sqrt(-2)*sqrt(-3)", "sqrt(6)"),
    ("(-8)^(1/3)", "-2"),
    ("sqrt(-1)", "-i"),
    ("sqrt(1+i)", "sqrt(1-i)"),
    ("sqrt(1+i)", "(1+i)^(1/3)"),
    ("sqrt((1-sqrt(2))^2)", "1-sqrt(2)"),
    ("sqrt(x^2)", "x"),
    ("sqrt(x)*sqrt(y)", "sqrt(x*y)"),
    ("sqrt(x*(y+1))", "sqrt(x*y+x)"),
    ("sqrt(1/x)^2", "1"),
    ("log(x*y)", "log(x)+log(y)"),
    ("log(exp(x))", "x"),
    ("log(x)", "x"),
    ("log(2)", "log(3)"),
    ("1/(x+1)", "1/(x+2)"),
    ("1/(2*x+2)", "1/(x+1)"),
]


def roots_of(sheets):
    return {s.variable: (s.degree, s.radicand) for s in sheets.items if s.degree}


def expanded(node, sheets):
    return vanish_when_expanded([node], roots_of(sheets))


def by_shape(node, sheets):
    return not Shapes(roots_of(sheets), 1).of(node)


def by_longer_shape(node, sheets):
    return not Shapes(roots_of(sheets), 64).of(node)


METHODS = [expanded, by_shape, by_longer_shape]
"""Each is tried alone, since in `all_zero` a counterexample would hide its mistakes."""


def shown_by(left, right):
    equations = field(f"({left})-({right})")
    return [method for method in METHODS if method(equations.field[0], equations.sheets)]


def holds(left, right, **images):
    equations = field(f"({left})-({right})")
    substitution = {equations.scope[k]: equations.parse(v, k) for k, v in images.items()}
    return all_zero(equations.field, equations.sheets, substitution)


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_identities_hold_and_their_neighbours_do_not(left, right):
    equations = field(left, right)
    assert close(*(evaluate(node, state(equations)) for node in equations.field[:2]))
    assert holds(left, right)
    assert expanded in shown_by(left, right)
    for other in (f"({right})*(1+1e-99)", f"-({right})"):
        assert not holds(left, other)
        assert not shown_by(left, other)


@pytest.mark.parametrize(("left", "right"), FALSE)
def test_false_identities_are_refused(left, right):
    """Some are true on one sheet, but not on all."""
    assert not holds(left, right)
    assert not shown_by(left, right)


def test_every_expression_must_vanish():
    equations = field("i*i+1", "x")
    assert not all_zero(equations.field, equations.sheets)
    assert all_zero([], equations.sheets)


def test_a_substitution_reaches_the_radicands():
    assert holds("sqrt(x+y)^2", "y", x="0")
    assert not holds("sqrt(x+y)^2", "y", x="1")
    assert holds("sin(x)", "1", x="pi/2")


def test_a_denominator_that_vanishes_is_an_error():
    with pytest.raises(InputError, match="identically zero"):
        holds("x/(sin(x)^2+cos(x)^2-1)", "0")


def with_algebraic(coefficients, text):
    equations = field()
    graph = equations.graph
    number = graph.node("algebraic", value=(coefficients, graph.one))
    x = equations.variables[0]
    return all_zero([text(number, x, graph.rational)], equations.sheets)


def test_an_algebraic_number_satisfies_its_polynomial_only():
    cubic = (-5, -1, 0, 2)
    assert with_algebraic(cubic, lambda a, x, n: (n(2) * a**3 - a - n(5)) * x)
    assert with_algebraic(cubic, lambda a, x, n: n(5) / a - n(2) * a**2 + n(1))
    assert not with_algebraic(cubic, lambda a, x, n: n(2) - a**2 - n(5) * a**3)
    assert not with_algebraic(cubic, lambda a, x, n: a**3 - n(3))


@pytest.mark.parametrize("coefficients", [(1, 0), (0, 0), (7, 0, 0)])
def test_a_constant_polynomial_proves_nothing(coefficients):
    with pytest.raises(InputError, match="not constant"):
        with_algebraic(coefficients, lambda a, x, n: a * x + x * x)


def random_pair(rng):
    """Two sides that are equal for about half of the choices."""
    pick = rng.choice
    a, b = (random_text(rng, 2, ("sin", "exp", "sqrt", "log")) for _ in range(2))
    u, v = (pick(["2", "3", "-2", "-3", "6", "-1", "(1/2)", "(-8/3)", "12"]) for _ in range(2))
    n, k = pick([1, 2, 3, 4, 5, 6, 12]), rng.randint(-12, 12)
    f, g, sign = pick(["sin", "cos"]), pick(["sin", "cos"]), pick("+-")
    return pick(
        [
            (f"{f}({a}+{k}*pi/{pick([1, 2, n])})", f"{sign}{g}({a})"),
            (f"{f}({a}+{b})", f"{f}({a})*cos({b}){sign}{g}({a})*sin({b})"),
            (f"exp({a}/{n})^{pick([n, n, 2])}*exp({k}*pi*i)", f"{sign}exp({a})"),
            (f"({u})^(1/{n})*({v})^(1/{n})", f"(({u})*({v}))^(1/{n})"),
            (f"({u})^({k}/{n})", f"{sign}(({u})^{k})^(1/{n})"),
            (f"exp({k}*pi*i/{n})", f"{sign}(-1)^({k}/{n})"),
            (f"sqrt({a})^3", f"{sign}{a}*sqrt({pick([a, b])})"),
            (f"1/{a}{sign}1/(2+{b})", f"(2+{b}+{a})/({a}*(2+{b}))"),
        ]
    )


@pytest.mark.parametrize("method", METHODS)
def test_what_is_accepted_vanishes_on_random_sheets(method):
    rng, accepted, refused = random.Random(0), 0, 0
    for _ in range(300):
        left, right = random_pair(rng)
        try:
            equations = field(left, right)
        except InputError:  # The text divides by 0.
            continue
        if not method(equations.field[0] - equations.field[1], equations.sheets):
            refused += 1
            continue
        accepted += 1
        values = dict(zip(equations.variables, rng.sample(POINT, 3), strict=True))
        for sheet in equations.sheets.items:
            log = mp.log(evaluate(sheet.radicand, values)) + 2j * mp.pi * rng.randrange(6)
            values[sheet.variable] = mp.exp(log / sheet.degree) if sheet.degree else log
        assert close(*(evaluate(node, values) for node in equations.field[:2])), (left, right)
    assert min(accepted, refused) > 40


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(x+y+pi+sin(x))^999", "-(-sin(x+2*pi)-pi-y-x)^999"),
        ("(2*x*y+2*x*z)^50/x^49", "2^50*x*(z+y)^50"),
        ("(1/x+1/y)^40*(x*y)^40", "(x+y)^40"),
        ("sqrt(x+y)^7/(x+y)^4", "1/sqrt(x+y)"),
        ("sqrt(2*sqrt(x+1))^4", "4*sqrt(x+1)^2"),
        ("((1+pi)^(1/3))^4", "(1+pi)^(1/3)*((1+pi)^(1/3))^3"),
        ("sqrt(pi)^3", "pi*sqrt(pi)"),
        ("cos(x+pi/2)^9*sin(pi-y)", "-sin(x)^9*sin(y)"),
        ("exp(x/2+7*pi*i/3)*exp(x/2+pi*i)", "-exp(x+pi*i/3)"),
        ("exp(x+14*pi*i/3)", "i*exp(x+pi*i/6)"),
        ("cos(sqrt(2)*(x+2*pi/sqrt(2)))", "cos(sqrt(2)*x)"),
        ("cos(y*(x+2*pi/y))", "cos(y*x)"),
    ],
)
def test_a_shape_needs_no_expansion(left, right):
    equations = field(f"({left})-({right})", f"({left})+({right})")
    assert [by_shape(node, equations.sheets) for node in equations.field[:2]] == [True, False]


@pytest.mark.parametrize("rate", ["1+y", "1+sqrt(2)", "sqrt(1+y^2)", "y/(2+z)"])
def test_a_period_may_divide_by_the_frequency(rate):
    for angle in (f"({rate})*(x+2*pi/({rate}))", f"(x+2*pi/({rate}))*({rate})"):
        assert holds(f"cos({angle})", f"cos(({rate})*x)")
        assert not shown_by(f"cos({angle}/2)", f"cos(({rate})*x/2)")


def test_a_shape_has_the_value_of_its_expression():
    rng = random.Random(1)
    for _ in range(30):
        a, b = (random_text(rng, 3, ("sin", "cos", "exp", "sqrt")) for _ in range(2))
        left, right = f"({a}+1)*({b}-2)/(7+{a})", f"-(2-{b})/(14+2*{a})*(2+2*{a})"
        assert by_shape in shown_by(left, right)
        assert not shown_by(left, f"{right}+x/10^90")


def test_a_false_identity_is_refuted_without_expanding_it():
    assert not holds("(x+y+pi+sin(x))^999*log(x)", "sqrt(z)")


def test_shapes_give_way_to_the_normal_form_at_their_limit(monkeypatch):
    monkeypatch.setattr(limits, "SHAPE_WORK", 50)
    equations = field("(x+y)^9-(-x-y)^8*x-(x+y)^8*y")
    with pytest.raises(Unsettled):
        by_shape(equations.field[0], equations.sheets)
    assert all_zero(equations.field, equations.sheets)


def test_nested_roots_cannot_make_a_huge_number():
    equations = field("sqrt(sqrt(sqrt(7^300*x)^999)^999)^999")
    with pytest.raises(Unsettled):
        by_shape(equations.field[0], equations.sheets)
