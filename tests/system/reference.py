"""Independent values for the tests of `system`: mpmath on graphs, and SymPy on text."""

import mpmath
import sympy

from ziglin_rigorous.system.equations import Equations
from ziglin_rigorous.system.exact.graph import ancestors

mp = mpmath.mp.clone()
mp.dps = 60
POINT = [mp.mpc(a, b) / 17 for a, b in [(5, 3), (11, -2), (7, 4), (-3, 8), (9, 1), (2, -6)]]
_OPERATIONS = {
    "i": lambda: mp.j,
    "pi": lambda: +mp.pi,
    "add": lambda a, b: a + b,
    "mul": lambda a, b: a * b,
    "inverse": lambda a: 1 / a,
    **{name: getattr(mp, name) for name in ("exp", "log", "sin", "cos", "asin", "atan")},
}


def field(*texts, variables="x y z", **table):
    """A vector field that starts with these components."""
    names = variables.split()
    components = [*texts, *["0"] * (len(names) - len(texts))]
    return Equations({"variables": names, "vector_field": components, **table})


def evaluate(node, values):
    known = dict(values)
    for each in ancestors([node], known):
        args = [known[arg] for arg in each.args]
        if each.op == "rational":
            known[each] = mp.mpf(each.value.numerator) / each.value.denominator
        elif each.op == "root":
            known[each] = mp.root(args[0], each.value)
        else:
            known[each] = _OPERATIONS[each.op](*args)
    return known[node]


def state(equations, point=POINT):
    """The variables at the point, and the principal values of the sheets there."""
    values = dict(zip(equations.variables, point, strict=False))
    for sheet in equations.sheets.items:
        radicand = evaluate(sheet.radicand, values)
        values[sheet.variable] = (
            mp.root(radicand, sheet.degree) if sheet.degree else mp.log(radicand)
        )
    return values


def value(text, **table):
    equations = field(text, **table)
    return evaluate(equations.field[0], state(equations))


def sympy_value(expression, names="x y z"):
    """At POINT, with no use of the package."""
    symbols = sympy.symbols(names, seq=True)
    with mpmath.workdps(60):
        function = sympy.lambdify(symbols, sympy.sympify(expression), "mpmath")
        return mp.mpc(function(*map(mpmath.mpc, POINT[: len(symbols)])))


def close(a, b, digits=40):
    return abs(a - b) <= mp.mpf(10) ** -digits * max(1, abs(a), abs(b))


def random_text(rng, depth, functions=("sin", "cos", "exp", "tan", "sinh", "cosh", "tanh")):
    """An expression that SymPy reads too. Arguments and denominators are never constant."""
    if depth == 0:
        return rng.choice(["x", "y", "z", "(x/2)", "(-3*y)", "(z+I)", "(x+pi/3)", "(y-2/7)"])
    a, b = (random_text(rng, rng.randrange(depth), functions) for _ in range(2))
    shapes = [f"({a}+{b})", f"({a}-2*{b})", f"({a}*{b})", f"({a}/(3+{b}))", f"({a}**2)"]
    return rng.choice([*shapes, *[f"{rng.choice(functions)}({a})"] * 3])
