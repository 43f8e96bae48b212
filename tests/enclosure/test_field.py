from fractions import Fraction

import pytest
from enclosure.flows import field_of
from enclosure.sampling import Sampler, column, contains_matrix, mp, width
from flint import acb, arb

from ziglin_rigorous.enclosure.branches import lift_near
from ziglin_rigorous.enclosure.field import (
    Accuracy,
    Field,
    ParameterInterval,
    _check_off_the_cut,
    _check_principal,
    _check_starting_branch,
    constant_column,
)
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system import limits
from ziglin_rigorous.system.exact.sheets import CUT_ROTATION

AROUND_ZERO = ParameterInterval(Fraction(-1, 8), Fraction(1, 8), 4)


@pytest.mark.parametrize("bits", [16, 52, 53, 116, 1024])
def test_accuracy_leaves_guard_bits_and_respects_the_limit(bits):
    accuracy = Accuracy.of(bits, 2000)
    assert bits + 12 <= accuracy.working_bits < bits + 76
    assert 2 < accuracy.matrix_order <= accuracy.order <= limits.ORDER


@pytest.mark.parametrize("terms", [2, 5])
def test_the_parameter_runs_from_one_end_to_the_other(terms):
    model = ParameterInterval(Fraction(1, 3), Fraction(2), terms).model()
    assert len(model.terms) == terms
    for parameter, value in ((-1, mp.mpf(1) / 3), (1, 2)):
        assert contains_matrix(model.at(acb(parameter)), [value])
        assert width(model.at(acb(parameter))) < 1e-35


def test_decimals_are_exact():
    """`arb(-0.4)` excludes −2/5."""
    ball = constant_column([field_of(["x"]).equations.parse("-0.4", "test")]).range()
    assert contains_matrix(ball, [mp.mpf(-2) / 5])
    assert width(ball) < 1e-35


@pytest.mark.parametrize("seed", range(5))
def test_nested_roots_and_logarithms_are_lifted_with_their_derivatives(seed):
    sampler = Sampler(seed)
    field = field_of(["log(2 + (x*y)^(1/3))", "x"])
    box = column([1 + sampler.number(0.5), 1 + sampler.number(0.5)], 1e-6)
    (state,) = field.lift(box)
    x, y = sampler.matrix_in(box)
    root = mp.cbrt(x * y)
    slopes = [root / (3 * x), root / (3 * y)]
    for model, exact in [
        (state, [x, y, root, mp.log(2 + root)]),
        (field.velocity_at(state), [mp.log(2 + root), x]),
        (field.lift_derivative(state), [[1, 0], [0, 1], slopes, [d / (2 + root) for d in slopes]]),
    ]:
        assert contains_matrix(model.range(), exact)
        assert width(model.range()) < 1e-4


def test_points_on_both_sides_of_the_negative_axis_are_lifted_to_one_sheet():
    above, below = field_of(["sqrt(x)"]).lift(column([-4 + 1e-7j]), column([-4 - 1e-7j]))
    assert contains_matrix(above.range(), [-4 + 1e-7j, mp.sqrt(-4 + 1e-7j)])
    assert contains_matrix(below.range(), [-4 - 1e-7j, -mp.sqrt(-4 - 1e-7j)])
    assert width(below.range()) < 1e-15


def test_points_on_both_sides_of_the_cut_are_refused():
    with pytest.raises(NoEnclosure, match="may cross its branch cut"):
        field_of(["sqrt(x)"]).lift(column([-4 + 0.5j]), column([-4 - 0.5j]))


def test_a_box_round_a_branch_point_cannot_be_lifted():
    with pytest.raises(NoEnclosure):
        field_of(["sqrt(x)"]).lift(column([0.1], 0.2))


def test_a_denominator_that_cancels_must_still_be_non_zero():
    field = field_of(["x + 1/y - 1/y", "1"])
    rates = field.rates(field.programs, real=False, parametric=False)
    assert len(rates.jacobian(rates.matrix_algebra.constants(column([1, 1])), 5)) == 1
    with pytest.raises(NoEnclosure):
        rates.jacobian(rates.matrix_algebra.constants(column([1, 0])), 5)


def test_an_interval_goes_with_a_varying_parameter_and_only_with_one():
    fixed, varying = field_of(["a*x"]), field_of(["a*x"], interval=AROUND_ZERO)
    for equations, interval in [(varying.equations, None), (fixed.equations, AROUND_ZERO)]:
        with pytest.raises(ValueError, match="interval"):
            Field(equations, fixed.accuracy, interval)


@pytest.mark.parametrize(
    "text", ["sqrt(i*a - 1)", "sqrt(i*a/1e9 - 1)", "log(i*a - 1)", "sqrt(i*a - sqrt(1 + a))"]
)
def test_a_root_of_the_parameter_is_not_continued_across_its_cut(text):
    with pytest.raises(NoEnclosure, match="of the parameter may cross"):
        field_of([f"x*{text}"], interval=AROUND_ZERO).lift(column([1]))


@pytest.mark.parametrize(
    ("radicand", "value"),
    [("1 + i*a", 1 + 0.125j), ("a - 1", -0.875), ("i*(a + 1/2) - x", -1 + 0.625j)],
)
def test_a_root_that_keeps_off_its_cut_or_depends_on_the_state(radicand, value):
    (state,) = field_of([f"sqrt({radicand})"], interval=AROUND_ZERO).lift(column([1]))
    assert contains_matrix(state.at(acb(1)), [1, mp.sqrt(value)])
    assert width(state.at(acb(1))) < 1e-2


def test_a_root_of_a_root_of_the_state_may_lie_left_of_zero():
    (state,) = field_of(["sqrt(i*(a - 1/2) - sqrt(x))"], interval=AROUND_ZERO).lift(column([1]))
    assert contains_matrix(state.at(acb(-1)), [1, 1, mp.sqrt(-1 - 0.625j)])


@pytest.mark.parametrize("radicand", [acb(arb(0, 1), arb(0, 1)), acb(0, arb(0, 1))])
def test_a_radicand_must_be_certainly_off_the_cut(radicand):
    with pytest.raises(NoEnclosure, match="branch cut"):
        _check_off_the_cut(radicand)


@pytest.mark.parametrize("radicand", ["i*a - x", "i*a - sqrt(x)"])
def test_a_base_point_may_not_cross_the_cut_within_a_piece(radicand):
    with pytest.raises(NoEnclosure, match="base point may cross"):
        field_of([f"sqrt({radicand})"], interval=AROUND_ZERO).lift(column([1]))


def test_a_cube_root_of_the_parameter_needs_a_positive_radicand():
    lifted = field_of(["x*cbrt(8 + a)"], interval=AROUND_ZERO).lift(column([1]))[0]
    assert contains_matrix(lifted.at(acb(0)), [1, 2])
    with pytest.raises(NoEnclosure, match="cbrt of the parameter"):
        field_of(["x*cbrt(i + a)"], interval=AROUND_ZERO).lift(column([1]))


def test_the_starting_branch_is_turned_so_that_it_holds_the_negative_axis():
    _check_starting_branch(acb(0, arb.pi()))
    for argument in (-arb.pi(), arb.pi() + CUT_ROTATION, arb(3, 1)):
        with pytest.raises(NoEnclosure, match="base point may cross"):
            _check_starting_branch(acb(0, argument))


@pytest.mark.parametrize("argument", [arb.pi() + CUT_ROTATION / 2, arb(arb.pi(), 1e-9)])
def test_the_starting_branch_of_a_range_is_principal_too(argument):
    with pytest.raises(NoEnclosure, match="principal branch"):
        _check_principal(acb(0, argument).exp(), acb(0, argument))


@pytest.mark.parametrize(
    "radicand", ["i*a/1e7 - x", "i*(a + 1/16)/1e7 - x", "i*(sqrt(a + x) - 1)/1e7 - x"]
)
def test_a_root_that_depends_on_the_parameter_keeps_its_principal_branch(radicand):
    with pytest.raises(NoEnclosure, match="principal branch"):
        field_of([f"sqrt({radicand})"], interval=AROUND_ZERO).lift(column([1]))


def test_a_root_without_the_parameter_may_start_on_the_negative_axis():
    (state,) = field_of(["a*sqrt(1/(x - 10))"], interval=AROUND_ZERO).lift(column([1]))
    assert contains_matrix(state.at(acb(1)), [1, mp.mpc(0, 1) / 3])


def test_a_real_field_lifts_the_real_points_of_a_box_to_real_states():
    (state,) = field_of(["log(1 + sqrt(x))"], real=True).lift(column([4], 1e-3))
    assert state.is_real() and width(state.range()) < 2e-3
    for x in (4 - mp.mpf(1e-3), 4 + mp.mpf(1e-3)):
        assert contains_matrix(state.range(), [x, mp.sqrt(x), mp.log(1 + mp.sqrt(x))])


@pytest.mark.parametrize(
    ("component", "x", "reason"),
    [("sqrt(x)", -4, "positive"), ("sqrt(x + i/1e9)", 4, "positive"), ("x", 4 + 1j, "not real")],
)
def test_a_real_field_refuses_a_state_that_is_not_real(component, x, reason):
    with pytest.raises(NoEnclosure, match=reason):
        field_of([component], real=True).lift(column([x], 1e-3))


def test_a_real_field_evaluates_complex_states_and_constants_as_they_are():
    field = field_of(["1/x", "i*x"], real=True)
    first, second = ([[component]] for component in field.equations.field)
    assert contains_matrix(field.evaluate(first, column([2j, 0])).range(), [-0.5j])
    assert contains_matrix(field.evaluate(second, column([2, 0])).range(), [2j])


def test_a_state_without_its_roots_is_not_evaluated():
    with pytest.raises(ValueError, match="roots"):
        field_of(["2*sqrt(x)"]).velocity_at(column([1]))


def test_the_fields_of_one_system_share_their_programs():
    field = field_of(["x"])
    assert Field(field.equations, Accuracy.of(20, 20)).programs is field.programs


@pytest.mark.parametrize("turns", [0, 1, -1, 4])
def test_a_hint_chooses_the_branch(turns):
    logarithm = mp.log(8) + 2j * mp.pi * turns
    exact = [8, mp.exp(logarithm / 3), logarithm]
    hints = [acb(complex(value) * 1.001) for value in exact[1:]]
    state = lift_near(field_of(["x^(1/3) + log(x)"]), column([8], 1e-9), hints).range()
    assert contains_matrix(state, exact) and width(state) < 1e-8


@pytest.mark.parametrize(
    ("component", "hint"),
    [
        ("sqrt(x)", acb(1j)),
        ("sqrt(x)", acb(0)),
        ("sqrt(x)", acb(arb(1, 2))),
        ("x^(1/8)", acb(arb(1, 0.4), arb(0, 0.75))),
        ("log(x)", acb(3j)),
        ("log(x)", acb(0, arb(0, 7))),
    ],
)
def test_a_hint_between_branches_or_round_two_is_refused(component, hint):
    with pytest.raises(NoEnclosure, match="single out"):
        lift_near(field_of([component]), column([1]), [hint])


def test_a_box_is_lifted_whole_on_the_branch_of_its_hint():
    state = lift_near(field_of(["sqrt(x)"]), column([4], 0.5), [acb(-2)]).range()
    assert contains_matrix(state, [4.5, -mp.sqrt(4.5)]) and width(state) < 0.51


@pytest.mark.parametrize(("x", "hint"), [(column([1], 2), acb(1)), (column([0.5]), acb(1))])
def test_a_radicand_must_be_certainly_near_its_hint(x, hint):
    with pytest.raises(NoEnclosure, match="single out"):
        lift_near(field_of(["sqrt(x)"]), x, [hint])


@pytest.mark.parametrize("other", [column([-1]), column([0]), column([0.5], 1)])
def test_a_real_field_needs_a_positive_radicand_at_every_point(other):
    with pytest.raises(NoEnclosure, match="positive"):
        field_of(["sqrt(x)"], real=True).lift(column([1]), other)


@pytest.mark.parametrize(
    ("component", "real"), [("x/3", True), ("x + i", False), ("1/(x + i) - 1/(x + i)", False)]
)
def test_every_constant_decides_whether_a_system_is_real(component, real):
    assert field_of([component]).programs.are_real() == real


@pytest.mark.parametrize(
    ("text", "x"), [("atan(x)", -3e6), ("atan(10^7*x)", -1), ("acot(x)", -1e-7)]
)
def test_an_angle_is_principal_or_refused(text, x):
    """On the turned cut, these would be too large by π."""
    field = field_of([text])
    with pytest.raises(NoEnclosure, match="principal"):
        field.lift(column([x]))
    (state,) = field.lift(column([-x]))
    assert abs(field.velocity_at(state).range()[0, 0] - arb.pi() / 2) < 1e-6


@pytest.mark.parametrize(
    ("name", "point"),
    [
        *(("asin", 2 + 1e-8j), ("acos", -2 - 1e-8j), ("atan", -1e7)),
        *(("asinh", -1e-8 + 2j), ("acosh", -2 - 1e-8j), ("atanh", 2 - 1e-8j)),
    ],
)
def test_the_turned_cut_may_not_move_an_inverse_function(name, point):
    field = field_of([f"{name}(x)"])
    with pytest.raises(NoEnclosure, match="principal branch"):
        field.lift(column([point]))
    far = complex(point.real, point.imag * 1e5) if abs(point.real) == 2 else -point.conjugate()
    value = field.velocity_at(field.lift(column([far]))[0])
    assert contains_matrix(value.range(), [getattr(mp, name)(mp.mpc(far))])
