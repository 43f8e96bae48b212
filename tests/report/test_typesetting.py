from xml.etree import ElementTree

import pytest

from ziglin_rigorous.report.html.mathml import mathml
from ziglin_rigorous.report.latex.latex_math import latex_math
from ziglin_rigorous.report.typesetting.expressions import typeset
from ziglin_rigorous.report.typesetting.formula import WIDEST, chunks, width
from ziglin_rigorous.report.typesetting.notation import symbols

NAMES = ["a", "b", "c", "x", "px", "th", "q1", "lambda", "θ", "p_beta1"]


def latex(text, names=NAMES):
    source = latex_math(typeset(text, symbols(names)), breaks=False)
    return source.replace(r"\,", "").replace(" ", "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a/b*c", r"\frac{a}{b}c"),
        ("a/b/c", r"\frac{a}{bc}"),
        ("a*b/(c + 1)", r"\frac{ab}{c+1}"),
        ("a/(b/c)", r"\frac{a}{\frac{b}{c}}"),
        ("a - (b - c)", "a-(b-c)"),
        ("a - -b", "a-(-b)"),
        ("a*-b", "a(-b)"),
        ("-(a + b)/c", r"-\frac{a+b}{c}"),
        ("-x^2", "-x^{2}"),
        ("(-x)^2", "(-x)^{2}"),
        ("x^a^b", "x^{a^{b}}"),
        ("(x^a)^b", "(x^{a})^{b}"),
        ("x**(-3/2)", "x^{-3/2}"),
        ("x⁻² · ½", r"x^{-2}\cdot\frac{1}{2}"),
        ("2*3", r"2\cdot3"),
        ("2*(1/2)", r"2\left(\frac{1}{2}\right)"),
        ("1.5e-7^2", r"(1.5\times10^{-7})^{2}"),
        ("2.5j + I*pi", r"2.5\mathrm{i}+\mathrm{i}\pi"),
        ("sin(x)^2", r"\mathrm{sin}^{2}(x)"),
        ("sin(x)^-1", r"(\mathrm{sin}(x))^{-1}"),
        ("sqrt(a + b)", r"\sqrt{a+b}"),
        ("q₁^2*λ*theta", r"q_{1}^{2}\lambda\theta"),
        ("px + p_beta1", r"p_{x}+p_{\beta_{1}}"),
        ("a*th", r"a\cdot\mathit{th}"),
    ],
)
def test_an_expression_keeps_its_meaning(text, expected):
    assert latex(text) == expected


def test_a_declared_name_wins_and_looks_unlike_the_constant():
    assert latex("i*I", ["i"]) == r"i\mathrm{i}"
    assert latex("sin*pi", ["sin", "pi"]) == r"\mathit{sin}\cdot\mathrm{pi}"


def test_different_names_look_different():
    names = ["q1", "q_1", "theta", "θ", "x", "px", "p_x"]
    assert len({latex(name, names) for name in names}) == len(names)


@pytest.mark.parametrize(
    "text",
    [
        f"({' + '.join(['a*x^2'] * 40)})/({' - '.join(['b'] * 40)})",
        f"sqrt({' + '.join(['x'] * 40)})",
        f"x^({' + '.join(['a'] * 40)})",
        "*".join(["x"] * 300),
        "9" * 1000,
        "1/(1 + " * 98 + "x" + ")" * 98,
        "x^" * 98 + "x",
        "sin(" * 98 + "x" + ")" * 98,
    ],
    ids=["fraction", "root", "exponent", "product", "number", "continued", "tower", "calls"],
)
def test_a_long_expression_can_break_into_lines(text):
    formula = typeset(text, symbols(NAMES))
    assert max(map(width, chunks(formula))) < 1.2 * WIDEST
    markup = ElementTree.fromstring(f"<p>{mathml(formula).replace('<wbr>', '')}</p>")
    printed = "".join(markup.itertext())
    assert [printed.count(c) for c in "abx9"] == [text.count(c) for c in "abx9"]


def test_a_sign_is_never_taken_for_a_product():
    formula = typeset(f"-({'+'.join('a' * 12)})/b", symbols(NAMES))
    assert "cdot" not in latex_math(formula)


def test_a_product_that_may_break_shows_its_sign():
    runs = chunks(typeset("*".join(["(a + b + c)"] * 9), symbols(NAMES)))
    assert len(runs) > 1
    assert all(run[-1].text == "·" for run in runs[:-1])
