import pytest
import sympy
from system.reference import close, evaluate, field, state, sympy_value

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.exact.graph import partial_derivatives

NESTED = "sqrt(x+log(y+sqrt(x*z)))*(y+z)**(2/3)+sqrt(x*z)"


def test_the_chain_rule_runs_through_nested_sheets():
    equations = field(NESTED)
    for slope, name in zip(equations.gradient(equations.field[0]), "xyz", strict=True):
        expected = sympy.sympify(NESTED).diff(name)
        assert close(evaluate(slope, state(equations)), sympy_value(expected))


def test_relations_vanish():
    equations = field(NESTED)
    assert [sheet.degree for sheet in equations.sheets.items] == [2, None, 2, 3]
    for sheet in equations.sheets.items:
        assert close(evaluate(sheet.relation, state(equations)), 0)
        assert not close(evaluate(sheet.relation, state(equations) | {sheet.variable: 5}), 0)


def test_partial_derivatives_hold_a_sheet_fixed():
    equations = field("sqrt(x)")
    assert partial_derivatives(equations.field[0], equations.variables)[0].is_zero


def test_a_root_is_shared_only_with_the_same_radicand_and_degree():
    equations = field("sqrt(x+y) + (y+x)^(-3/2) + (x+y)^(1/3) + sqrt(z) + sqrt(2) + log(3)")
    assert [sheet.degree for sheet in equations.sheets.items] == [2, 3, 2]


def test_no_sheet_is_added_once_the_equations_stand():
    equations = field("sqrt(x)")
    assert equations.parse("x^(1/2)", "hint") is equations.field[0]
    with pytest.raises(InputError, match="does not occur in the equations"):
        equations.parse("sqrt(y)", "hint")
