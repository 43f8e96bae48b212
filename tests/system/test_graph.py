import random
from fractions import Fraction
from unittest.mock import MagicMock

import pytest
import sympy
from system.reference import POINT, close, evaluate, field, mp, random_text, state, sympy_value

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.exact.graph import Graph, ancestors, partial_derivatives, substitute


@pytest.mark.parametrize("seed", range(30))
def test_values_and_total_derivatives_agree_with_sympy(seed):
    rng = random.Random(seed)
    functions = ("sin", "cos", "exp", "tan", "tanh", "sqrt", "log")
    text = "+".join(random_text(rng, 4, functions) for _ in range(2))
    equations, expected = field(text), sympy.sympify(text)
    node, values = equations.field[0], state(equations)
    assert close(evaluate(node, values), sympy_value(expected))
    for slope, name in zip(equations.gradient(node), "xyz", strict=True):
        assert close(evaluate(slope, values), sympy_value(expected.diff(name)))


@pytest.mark.parametrize("seed", range(10))
def test_substitution_is_simultaneous_composition(seed):
    rng = random.Random(seed)
    equations = field(random_text(rng, 5) + "+x/y+sin(z)*sqrt(2)", "y+1", "x*z")
    x, y, _ = equations.variables
    node, *images = equations.field
    (composed,) = substitute([node], dict(zip((x, y), images, strict=True)))
    moved = [POINT[1] + 1, POINT[0] * POINT[2], POINT[2]]
    assert close(evaluate(composed, state(equations)), evaluate(node, state(equations, moved)))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("x*y", "y*x"),
        ("x+y", "y+x"),
        ("2*x+3*x", "5*x"),
        ("x-x", "0"),
        ("0*x+1*y", "y"),
        ("(2*x)*(3*y)", "6*(x*y)"),
        ("2*x-2*y", "-2*(y-x)"),
        ("1/(2*x)", "(1/x)/2"),
        ("sin(-x)", "-sin(x)"),
        ("cos(-x/2)", "cos(x/2)"),
    ],
)
def test_equal_expressions_are_one_node(left, right):
    first, second, _ = field(left, right).field
    assert first is second


def test_powers():
    graph = Graph()
    x = graph.variable("x")
    for exponent in range(-7, 8):
        assert close(evaluate(x**exponent, {x: POINT[0]}), POINT[0] ** exponent)


def test_rational_arithmetic_never_uses_floats():
    graph = Graph()
    x, y = graph.variable("x"), graph.variable("y")
    node = graph.one / (graph.rational(3) * (x - y))
    rationals = [each.value for each in ancestors([node]) if each.op == "rational"]
    assert rationals == [-1, Fraction(1, 3)]


def test_a_quotient_is_not_cancelled():
    equations = field("x/x")
    assert equations.field[0] is not equations.graph.one
    with pytest.raises(InputError, match="division by zero"):
        substitute(equations.field, {equations.variables[0]: equations.graph.zero})


def test_variables_with_one_label_differ():
    graph = Graph()
    a, b = graph.variable("x"), graph.variable("x")
    assert (a.support, b.support, (a * b).support, graph.pi.support) == (1, 2, 3, 0)
    assert partial_derivatives(a * b, [b, a, a]) == [a, b, b]


def test_ancestors_come_in_order_and_stop_where_told():
    graph = Graph()
    x, y = graph.variable("x"), graph.variable("y")
    product = x * y
    total = product + y
    assert ancestors([total]) == [x, y, product, total]
    assert ancestors([total, product], {product}) == [y, total]


def test_sums_and_dot_products():
    graph = Graph()
    numbers = [graph.rational(n) for n in (2, 3, 5)]
    assert (graph.sum(numbers).value, graph.dot(numbers, numbers).value) == (10, 38)
    assert evaluate(graph.sum([]), {}) == mp.zero


def test_a_shared_node_is_visited_once():
    """There are 2⁸ ways down to the variable."""
    graph, done = Graph(), MagicMock()
    node = graph.variable("x")
    for _ in range(8):
        node = graph.node("mul", node, node)
    assert len(ancestors([node], done)) == done.__contains__.call_count == 9
