"""Centred models, and the steps that use them, against closed forms."""

from itertools import product

import pytest
from enclosure.flows import FLOWS, Flow, field_of
from enclosure.sampling import Sampler, column, contains, contains_matrix, mp, polygon, width
from enclosure.test_step import (
    WITHOUT_SHEETS,
    check_step,
    constant_guess,
    good_guess,
    prove,
    spoiled,
)
from flint import acb, acb_mat, acb_poly, arb, arb_poly
from product.references import ROOT

from ziglin_rigorous import verify
from ziglin_rigorous.enclosure.centred import centred, mean_bounds
from ziglin_rigorous.enclosure.exprel import exprel_model
from ziglin_rigorous.enclosure.field import Accuracy, Centring, Field
from ziglin_rigorous.enclosure.model_algebra import ModelAlgebra
from ziglin_rigorous.enclosure.transport import transport
from ziglin_rigorous.enclosure.variations import approximate_variations
from ziglin_rigorous.errors import NoEnclosure


@pytest.fixture(params=[True, False], ids=["f and the matrix", "the matrix alone"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(Field, "has_long_formulas", request.param)


def accuracy(bits, order):
    return Accuracy(bits, bits, order, Centring.ALWAYS)


def test_the_change_of_variable_and_the_mean():
    assert centred(arb_poly([1, 2, 4])).coeffs() == [3, 3, 1]
    means = mean_bounds(acb_poly([-2, 6j, 9 + 12j, 0, arb(0, 5)]), (1, 3))
    assert [round(float(mean), 6) for mean in means] == [2, 8, 1]


FUNCTIONS = {
    "inverse": (ModelAlgebra.inverse, lambda u: 1 / u),
    "exp": (ModelAlgebra.exp, mp.exp),
    "sin": (lambda algebra, u: algebra.sin_cos(u)[0], mp.sin),
    "cos": (lambda algebra, u: algebra.sin_cos(u)[1], mp.cos),
    "square": (lambda algebra, u: algebra.multiply(u, u), lambda u: u * u),
}


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("order", [1, 2, 3, 4, 9])
def test_a_function_holds_at_negative_times_too(name, order):
    enclosed, exact = FUNCTIONS[name]
    algebra = ModelAlgebra(order, 50, centred=True)
    # The last two are small on [0, 1], and large at −1.
    for terms in ([1, 0.25], [1, 0.25j], [1, 0.125, -0.125], [1, 0.125j, -0.125j]):
        result = enclosed(algebra, acb_poly(terms))
        for time in (-1, -0.5, 1):
            assert contains(result(acb(time)), exact(mp.polyval(terms[::-1], time)))
            assert width(result(acb(time))) < 6 * 0.55**order


@pytest.mark.parametrize("bits", [0, 3, 8])
def test_the_tail_of_exprel_holds_at_negative_times_too(bits):
    # The argument is 0 at both ends of [0, 1], and 1 at −1.
    algebra, value = ModelAlgebra(30, bits, centred=True), acb_poly([0, -0.5, 0.5])
    value = algebra.multiply(value, algebra.multiply(value, value))
    result = exprel_model(algebra, value, acb(0), arb(2) ** -bits)
    assert contains(result(acb(-1)), mp.e - 1)


def test_a_denominator_may_not_vanish_in_the_first_half_of_the_step():
    with pytest.raises(NoEnclosure):
        ModelAlgebra(6, 50, centred=True).inverse(acb_poly([0.5, 0.5]))


def test_models_with_a_parameter_are_never_centred():
    with pytest.raises(ValueError, match="parameter"):
        ModelAlgebra(6, 50, parametric=True, centred=True)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("order", "row"),
    [(2, [arb(1)]), (5, [arb(1)]), (12, [arb(1, 0.125)]), (12, [arb(1), arb(0, 0.125)])],
)
def test_the_mean_residual_is_nearly_attained(order, row, sign):
    slope = [c * sign for c in row]
    algebra = ModelAlgebra(order, 50, real=True, centred=True)
    found = approximate_variations(algebra, 1, [((0, 0), arb_poly(slope))])
    terms = [(mp.mpf(sign) / 2) ** k / mp.factorial(k) for k in reversed(range(order))]

    def residual(time):
        value, rate = mp.polyval(terms, time, derivative=True)
        spread = sum(float(c.rad()) * abs(time) ** k for k, c in enumerate(row))
        return (abs(sign * value - 2 * rate) + spread * abs(value)) / mp.polyval(terms, -1)

    with mp.workdps(15):
        mean = mp.quad(residual, [-1, 0, 1]) / 2
    assert mean * (1 - 1e-9) < float((found.low[0] + found.high)[0, 0]) < 1.5 * mean
    assert contains(found.end.range()[0, 0], mp.polyval(terms, 1) / mp.polyval(terms, -1))


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("name", WITHOUT_SHEETS)
@pytest.mark.parametrize(
    ("order", "size", "spread", "noise", "widest"),
    [
        (20, 0.03, 0, 0, 1e-15),
        (3, 0.1, 0, 0, 0.3),
        (6, 0.15, 1e-2, 0, 0.3),
        (12, 0.05, 0, 1e-3, 0.02),
    ],
)
@pytest.mark.parametrize("real", [False, True])
def test_a_step_contains_the_flow(real, name, order, size, spread, noise, widest):
    flow, sampler = FLOWS[name], Sampler(f"{name} {order}")
    field = field_of(flow.components, accuracy(70, order))
    start, time = [1 + sampler.number(0.1) for _ in flow.components], sampler.number(size)
    if real:
        start, time = [x.real for x in start], time.real
    guess = spoiled(good_guess(field, column(start), column([time]), real), sampler, noise, real)
    step = prove(field, column(start), spread, column([time]), guess, real)
    check_step(step, flow, sampler, start, spread, lambda _: time, real)
    assert max(width(step.error), width(step.matrix.range())) < widest


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("orders", [(-1, 0), (1, 6), (6, 1), (2, 2), (3, 4), (9, 9)])
@pytest.mark.parametrize("sign", [1, -1])
def test_any_orders_give_bounds_where_nothing_cancels(orders, sign):
    flows = [
        (["x"], 0.5, lambda t, x: [x * mp.exp(t)]),
        (["1", "x*y"], 0.25, lambda t, x, y: [x + t, y * mp.exp(x * t + t * t / 2)]),
        (["1", "x^3"], 0.5, lambda t, x, y: [x + t, y + ((x + t) ** 4 - x**4) / 4]),
        (["x^2"], 0.0625, lambda t, x: [x / (1 - x * t)]),
    ]
    for (components, time, solution), spread in product(flows, [0, 0.125]):
        field, flow = field_of(components, accuracy(70, 6)), Flow(components, solution)
        start, length = column([1] * field.size), column([sign * time])
        guess = good_guess(field, start, length, True)._replace(orders=orders)
        step = prove(field, start, spread, length, guess, True)
        point, matrix = [1 + spread] * field.size, step.matrix.range()
        end = step.end.range() + step.error + matrix * acb_mat([[spread]] * field.size)
        assert contains_matrix(end, flow.state(sign * time, point))
        assert contains_matrix(matrix, flow.matrix(sign * time, point))


@pytest.mark.usefixtures("either_way")
def test_a_defect_that_does_not_grow_is_the_error_itself():
    step = prove(field_of(["3"], accuracy(70, 8)), column([1]), 0, column([1]), constant_guess(1))
    assert 3 <= width(step.error) < 3.001


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize(("bits", "radius", "widest"), [(100, 0, 1e-25), (40, 1e-6, 1e-3)])
def test_transport_contains_the_flow(name, bits, radius, widest):
    flow, sampler = FLOWS[name], Sampler(name)
    field = field_of(flow.components, Accuracy.of(bits, bits, Centring.ALWAYS))
    start, ends = [1 + sampler.number(0.1) for _ in flow.components], [0.3j, 0.3]
    box = column(start, radius)
    states = field.lift(column(start), box)
    arrival = transport(field, *states, polygon(0, *ends), arb(radius) if radius else None)
    point, time = list(sampler.matrix_in(box)), mp.mpf(0.3) + radius
    assert contains_matrix(arrival.state.select(range(len(start))).range(), flow.state(time, point))
    assert contains_matrix(arrival.matrix.range(), flow.matrix(time, point))
    assert width(arrival.matrix.range()) < widest


@pytest.mark.usefixtures("either_way")
def test_no_step_passes_through_a_pole():
    start = column([1])
    with pytest.raises(NoEnclosure):
        transport(field_of(["x^2"], accuracy(30, 12)), start, start, polygon(0, 2))


def test_loops_that_centred_models_cannot_show_are_checked_with_plain_ones(monkeypatch):
    calls = []

    def refuse(*parts):
        calls.append(parts)
        raise NoEnclosure("too wide")

    monkeypatch.setattr(Field, "has_long_formulas", True)
    monkeypatch.setattr("ziglin_rigorous.enclosure.variations._from_the_middle", refuse)
    assert verify(ROOT / "proofs" / "henon-heiles.json").verified and calls
