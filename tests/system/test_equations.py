import pytest
import sympy
from system.reference import POINT, close, evaluate, field, state, sympy_value

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.equations import Equations
from ziglin_rigorous.system.exact.graph import partial_derivatives

NAMES = "x y z u v w"
GENERIC = "x*y**2*u**3*w + exp(x*v+2*z*u)/(3+y*w) + z**2*v**2*sin(y+5*u)"


def hamiltonian(text, names=NAMES, varying=None, **table):
    names = names.split()
    half = len(names) // 2
    description = {"coordinates": names[:half], "momenta": names[half:], "hamiltonian": text}
    return Equations(description | table, varying)


def test_the_field_and_its_jacobian_agree_with_sympy():
    equations, symbols = hamiltonian(GENERIC), sympy.symbols(NAMES)
    gradient = [sympy.sympify(GENERIC).diff(symbol) for symbol in symbols]
    expected = gradient[3:] + [-entry for entry in gradient[:3]]
    values = state(equations)
    for component, row, f in zip(equations.field, equations.state_jacobian, expected, strict=True):
        assert close(evaluate(component, values), sympy_value(f, NAMES))
        for entry, symbol in zip(row, symbols, strict=True):
            assert close(evaluate(entry, values), sympy_value(f.diff(symbol), NAMES))


def test_the_hessian_is_computed_once():
    rows = hamiltonian(GENERIC).state_jacobian
    for i in range(3):
        for j in range(3):
            assert rows[i][3 + j] is rows[j][3 + i]
            assert rows[3 + i][j] is rows[3 + j][i]
            assert rows[3 + i][3 + j] is -rows[j][i]


@pytest.mark.parametrize(
    "build",
    [
        lambda: hamiltonian("u^2*x+sqrt(x+u)*log(x)", "x u"),
        lambda: field("x*y^2", "x^3+y", variables="x y"),
    ],
)
def test_other_jacobians_have_no_symmetry(build):
    equations = build()
    for component, row in zip(equations.state_field, equations.state_jacobian, strict=True):
        assert row == partial_derivatives(component, equations.state)


def test_sheets_move_with_the_flow():
    equations = field("y", "sqrt(x*y)", "log(x)")
    found = [evaluate(node, state(equations)) for node in equations.state_field[3:]]
    assert close(found[0], sympy_value("(y*y+x*sqrt(x*y))/(2*sqrt(x*y))"))
    assert close(found[1], sympy_value("y/x"))


@pytest.mark.parametrize(
    ("text", "denominator"),
    [
        ("0/x", "x"),
        ("1/x-1/x", "x"),
        ("(1/x)^0", "x"),
        ("x^-2", "x"),
        ("0*tan(x)", "cos(x)"),
        ("0*cot(x)", "sin(x)"),
        ("0*tanh(x)", "exp(x)+exp(-x)"),
        ("0*sqrt(x+1)", "x+1"),
        ("0*log(x+1)", "x+1"),
        ("0/sqrt(x)", "sqrt(x)"),
        ("0/(a+1)", "a+1"),
        ("1/pi", "pi"),
    ],
)
@pytest.mark.parametrize("form", ["hamiltonian", "lagrangian", "vector_field"])
def test_guards_cover_every_reciprocal_in_the_text(form, text, denominator):
    description = {
        "hamiltonian": {"coordinates": ["x"], "momenta": ["u"], form: f"u^2+{text}"},
        "lagrangian": {"coordinates": ["x"], "velocities": ["u"], form: f"u^2+{text}"},
        "vector_field": {"variables": ["x"], form: [text]},
    }[form]
    equations = Equations(description | {"parameters": {"a": "1"}}, "a")
    assert equations.parse(denominator, "test") in [guard.args[0] for guard in equations.guards]
    assert len(equations.program(equations.guards).outputs) == len(equations.guards)


def test_guards_cover_parameters_but_not_hints():
    table = {"parameters": {"a": "1", "b": "0/a"}, "integrals": ["1/u"]}
    equations = hamiltonian("u^2", "x u", "a", **table)
    assert [guard.args[0] for guard in equations.guards] == equations.parameter


@pytest.mark.parametrize("text", ["x/sin(pi)", "log(sqrt(2)^2-2)", "0/(i*i+1)", "0*log(sin(pi))"])
def test_undefined_constants_are_refused_even_if_unused(text):
    with pytest.raises(InputError, match="undefined"):
        hamiltonian(f"u^2+{text}", "x u")


def test_later_expressions_need_defined_constants_too():
    equations = field()
    for _ in range(2):
        with pytest.raises(InputError, match=r"^period: a constant is undefined"):
            equations.parse("1/(sqrt(2*sqrt(2)^2)-2)", "period")


def test_parameters():
    parameters = {"a": "2", "b": "a^2+1", "c": "7"}
    assert hamiltonian("b*u", "x u", parameters=parameters).field[0].value == 5
    equations = hamiltonian("b*u", "x u", "a", parameters=parameters)
    assert [name for name in "abc" if equations.scope[name].is_constant] == ["c"]
    assert evaluate(equations.field[0], {equations.parameter[0]: 3}) == 10
    assert equations.program(equations.field).input_count == 3


@pytest.mark.parametrize(("names", "parameters"), [("x x", {}), ("x u", {"u": "1"})])
def test_a_name_is_declared_once(names, parameters):
    with pytest.raises(InputError, match="declared twice"):
        hamiltonian("x", names, parameters=parameters)


def test_a_linear_system_carries_its_time():
    equations = Equations({"time": "t", "matrix": [["1/t", "2"], ["t", "exp(1)"]]})
    assert equations.names == ["t", "y[1]", "y[2]"]
    for node, text in zip(equations.field, ["1", "y/x+2*z", "x*y+E*z"], strict=True):
        assert close(evaluate(node, state(equations, POINT)), sympy_value(text))


def test_conservation():
    equations = hamiltonian("(u^2+v^2)/2-1/sqrt(x^2+y^2)", "x y u v")
    x, y, u, v = equations.variables
    assert equations.is_conserved(equations.hamiltonian)
    assert equations.is_conserved(equations.parse("v*(x*v-y*u)-x/sqrt(x^2+y^2)", "Lenz"))
    assert not equations.is_conserved(x * v + y * u)
    assert not equations.is_conserved(v)
    assert equations.is_conserved(v, {y: equations.graph.zero})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2*pi", "no declared name"),
        ("x", "no declared name"),
        ("1+0/sin(4*i*i+4)", "undefined|zero"),
    ],
)
def test_a_period_means_the_same_to_the_reader_and_the_verifier(text, message):
    equations = hamiltonian("u^2+pi*x", "x u", parameters={"pi": "3"})
    assert equations.parse_without_names("6", "a period").value == 6
    with pytest.raises(InputError, match=message):
        equations.parse_without_names(text, "a period")
