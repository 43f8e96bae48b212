"""Each operation contains mpmath's value at exact points of its arguments, and is narrow."""

import operator

import pytest
from enclosure.sampling import Sampler, contains, midpoint, mp, square, value_at, width
from flint import acb, acb_poly, arb

from ziglin_rigorous.enclosure.balls import UNIT_TIME
from ziglin_rigorous.enclosure.model_algebra import ModelAlgebra, at_end, centre_of
from ziglin_rigorous.enclosure.taylor_model import ParametricModel, shortened, split_bound, terms_of
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system.context import precision

NAN = acb(arb("nan"), arb("nan"))
BINARY = [operator.add, operator.sub, operator.mul]
FUNCTIONS = {
    "inverse": (ModelAlgebra.inverse, lambda z: 1 / z),
    "exp": (ModelAlgebra.exp, mp.exp),
    "sin": (lambda algebra, x: algebra.sin_cos(x)[0], mp.sin),
    "cos": (lambda algebra, x: algebra.sin_cos(x)[1], mp.cos),
    "log": (lambda algebra, x: algebra.log(x, centre_of(x)), mp.log),
}


def line(constant, slope):
    return acb_poly([constant, slope])


def check(sampler, result, reference, arguments, widest, bits=128):
    for _ in range(6):
        time, parameter = sampler.time(), sampler.coordinate()
        exact = reference(*(sampler.value_in(model, time, parameter) for model in arguments))
        with precision(max(bits, 400)):
            ball = value_at(result, time, parameter)
        assert contains(ball, exact)
        assert width(ball) <= widest


@pytest.mark.parametrize("operation", BINARY)
@pytest.mark.parametrize("terms", [(1, 1), (1, 3), (3, 1), (2, 2), (4, 3)])
def test_arithmetic(operation, terms):
    sampler = Sampler(str(terms))
    for order, radius, bits in [(1, 0, 128), (2, 1e-3, 128), (3, 0, 10), (5, 1e-9, 53)]:
        with precision(bits):
            models = [sampler.taylor_model(order, n, radius, decay=0.1) for n in terms]
            result = shortened(operation(*(ParametricModel(terms_of(m)) for m in models)), order)
        dropped = 20 * 0.1 ** min(order, max(terms) if min(terms) > 1 else order)
        check(sampler, result, operation, models, dropped + 50 * (radius + 2.0**-bits))
        assert all(term.length() <= order for term in terms_of(result))


def test_a_product_of_pure_powers_is_all_remainder():
    for model in (ParametricModel([acb_poly([]), acb_poly([1])]), line(0, 1)):
        product = ModelAlgebra(2, 30).multiply(model, model)
        assert all(contains(value_at(product, x, x), x * x) for x in (0, 0.5, 1))
        assert width(product(UNIT_TIME)) < 1.001


@pytest.mark.parametrize("terms", [1, 3])
def test_a_split_bound_holds_and_is_sharp_for_positive_terms(terms):
    model = ParametricModel([acb_poly([1, 2, 4, 8])] * terms)
    assert [round(float(x), 5) for x in split_bound(model, 2)] == [3 * terms, 12 * terms]


def test_dropped_powers_of_the_parameter_keep_their_dependence_on_time():
    model = ParametricModel([acb_poly([]), acb_poly([0, 1])])
    assert contains(value_at(model * model, 1, 1), 1)


@pytest.mark.parametrize("operation", [operator.add, operator.mul])
@pytest.mark.parametrize("terms", [1, 3])
def test_arithmetic_with_a_ball(operation, terms):
    sampler = Sampler(terms)
    model, ball = sampler.taylor_model(4, terms, 1e-6), square(sampler.number(), 1e-6)
    result = operation(model, ball)
    check(sampler, result, lambda z: operation(z, sampler.point_in(ball)), [model], 1e-4)


@pytest.mark.parametrize("terms", [1, 3])
@pytest.mark.parametrize("order", [1, 2, 5, 6])
def test_truncation(terms, order):
    sampler = Sampler(order)
    model = sampler.taylor_model(6, terms)
    short = shortened(model, order)
    check(sampler, short, operator.pos, [model], 4 * 0.5**order)
    assert all(term.length() <= order for term in terms_of(short))


@pytest.mark.parametrize("terms", [1, 3])
def test_range_end_and_derivative(terms):
    sampler = Sampler(terms)
    for _ in range(20):
        model = sampler.taylor_model(4, terms)
        time, parameter = sampler.time(), sampler.coordinate()
        assert contains(model(UNIT_TIME), sampler.value_in(model, time, parameter))
        assert width(model(UNIT_TIME)) < 3
        end = at_end([model]).at(acb(parameter))[0, 0]
        assert contains(end, sampler.value_in(model, 1, parameter))
        step = mp.mpf(10) ** -40
        ahead, behind = (sampler.value_in(model, time + h, parameter) for h in (step, -step))
        slope = value_at(model.derivative(), time, parameter)
        assert contains(slope, (ahead - behind) / (2 * step))
        assert max(width(end), width(slope)) < 1e-30


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize(
    ("order", "terms", "radius", "bits", "decay", "widest"),
    [
        (12, 1, 0, 100, 0.02, 1e-17),
        (7, 7, 0, 100, 0.01, 1e-11),
        (7, 1, 1e-8, 100, 0.02, 1e-5),
        (8, 1, 0, 6, 0.1, 0.3),
        (2, 2, 1e-3, 20, 0.1, 0.5),
        (1, 1, 1e-2, 3, 0.1, 1.5),
    ],
)
@pytest.mark.parametrize("real", [False, True])
def test_functions(real, name, order, terms, radius, bits, decay, widest):
    function, reference = FUNCTIONS[name]
    sampler = Sampler(f"{name} {order}")
    for _ in range(3):
        model = sampler.taylor_model(
            order, terms, radius, centre=1.5 + 0.5j, size=0.5, decay=decay, real=real
        )
        result = function(ModelAlgebra(order, bits, real, terms > 1), model)
        check(sampler, result, reference, [model], widest)
        assert isinstance(result(UNIT_TIME), arb) == real


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "log"])
@pytest.mark.parametrize("slope", [0.05, 0.3, 0.7, 0.3j, 0.7j])
def test_a_short_series_is_held_by_its_tail_bound(name, slope):
    """With no term past the order and no rounding to speak of, only the tail covers the error."""
    function, reference = FUNCTIONS[name]
    for centre in (1,) if name == "log" else (0, 1):
        model = ParametricModel([acb_poly(c) for c in [[centre], [slope]] + [[]] * 30])
        for bits in (-3, 1, 4, 8, 14):
            result = function(ModelAlgebra(1, bits, parametric=True), model)
            for s in (-1, 1):
                ball = value_at(result, 0, s)
                assert contains(ball, reference(centre + mp.mpc(slope) * s))
                assert width(ball) < 16 * 2.0**-bits


@pytest.mark.parametrize("name", ["exp", "sin", "cos"])
@pytest.mark.parametrize("slope", [0.5, 3, -3, 0.5j, 3j, -3j])
@pytest.mark.parametrize("order", [2, 3, 4, 7])
@pytest.mark.parametrize("cap", [1, 2, 200])
def test_a_series_in_time_is_held_by_its_residual(monkeypatch, cap, order, name, slope):
    monkeypatch.setattr("ziglin_rigorous.system.limits.ORDER", cap - 1)
    function, reference = FUNCTIONS[name]
    for centre in (0, mp.pi / 2):
        with precision(128):
            result = function(ModelAlgebra(order, 60), line(float(centre), slope))
        for time in (0, 0.25, 1):
            ball = value_at(result, time, 0)
            assert contains(ball, reference(float(centre) + mp.mpc(slope) * time))
        assert width(ball) < (5 * 0.5**order if cap > order and abs(slope) < 1 else 1e4)


@pytest.mark.parametrize("model", [line(arb(0.5, 0.125), -0.25), line(0.25, -0.2), line(4, -3)])
@pytest.mark.parametrize("order", [2, 3])
def test_a_short_inverse_is_held_by_its_error_bound(model, order):
    result = ModelAlgebra(order, 50).inverse(model)
    check(Sampler(order), result, lambda z: 1 / z, [model], 30)
    assert contains(value_at(result, 1, 0), 1 / midpoint(model(1) - model[0].rad()))


def test_real_arithmetic_refuses_a_complex_number():
    with pytest.raises(ValueError, match="real"):
        ModelAlgebra(4, 30, real=True).scalar(acb(1, arb(0, 1e-30)))


@pytest.mark.parametrize("size", [0.1, 0.5, 0.9])
def test_a_crude_inverse_is_held_by_its_error_bound(size):
    result = ModelAlgebra(1, 50).inverse(acb_poly([arb(1, size)]))(UNIT_TIME)
    assert contains(result, 1 / (1 - mp.mpf(size)))
    assert width(result) < 1.001 * size / (1 - size)


@pytest.mark.parametrize(
    "model",
    [
        line(0, 1),
        line(1, -1),
        line(1, -2),
        line(square(1, 2), 0),
        line(NAN, 0),
        line(acb(arb("inf")), 0),
        line(acb(arb("nan"), 1), 1),
        line(1, NAN),
        ParametricModel([acb_poly([1]), acb_poly([1.5])]),
    ],
)
@pytest.mark.parametrize("name", ["inverse", "log"])
def test_a_value_that_may_vanish_is_refused(name, model):
    with pytest.raises(NoEnclosure, match="may vanish"):
        FUNCTIONS[name][0](ModelAlgebra(4, 30, parametric=len(terms_of(model)) > 1), model)


@pytest.mark.parametrize("slope", [acb(9), NAN])
@pytest.mark.parametrize("name", ["exp", "sin"])
def test_a_wild_argument_is_refused(name, slope):
    with pytest.raises(NoEnclosure, match="varies too much"):
        FUNCTIONS[name][0](ModelAlgebra(4, 30), line(0, slope))


@pytest.mark.parametrize(("imaginary", "turns"), [(0, 1), (1e-30, 1), (-1e-30, 1), (-1e-3, -1)])
def test_the_logarithm_is_continuous_across_the_negative_axis(imaginary, turns):
    """Arb's own logarithm would jump by 2πi inside this model."""
    model = line(complex(-2, imaginary), -0.25j)
    result = ModelAlgebra(30, 60).log(model, centre_of(model))
    for time in (0, 0.5, 1):
        ball = value_at(result, time, 0)
        exact = mp.log(-midpoint(value_at(model, time, 0))) + turns * mp.pi * 1j
        assert contains(ball, exact)
        assert width(ball) < 1e-15


def test_a_ball_round_zero_can_be_squared():
    """`arb(0, 1) ** 2` is NaN."""
    model = line(arb(0, 1), 0)
    assert contains((model * model)(UNIT_TIME), 1)


def test_a_short_series_cap_costs_width_and_not_truth(monkeypatch):
    """Past `ctx.cap`, the coefficients of a series read as exact zeros."""
    monkeypatch.setattr("ziglin_rigorous.system.limits.ORDER", 2)
    model = line(1, -0.25)
    with precision(128):
        ball = value_at(ModelAlgebra(30, 100).inverse(model), 1, 0)
    assert contains(ball, mp.mpf(4) / 3)
    assert 1e-3 < width(ball) < 0.1


def test_dropped_powers_may_cancel_at_one_end_only():
    nothing, one = acb_poly([]), acb_poly([1])
    product = ParametricModel([nothing, one, -one]) * ParametricModel([nothing, nothing, one])
    assert contains(value_at(product, 0, -1), -2)


def test_a_guess_of_zero_inverts_nothing(monkeypatch):
    monkeypatch.setattr(ModelAlgebra, "_approximate_inverse", lambda *_: line(0, 0))
    with pytest.raises(NoEnclosure, match="may vanish"):
        ModelAlgebra(4, 30).inverse(line(0, 0))


def test_bounds_hold_inside_the_step_where_the_ends_show_nothing():
    arch, algebra = acb_poly([0, 0.25, -0.25]), ModelAlgebra(40, 60, parametric=True)
    assert split_bound(arch, 1)[1] >= 0.25
    model = ParametricModel([acb_poly([1]), arch])
    for name in ("exp", "log"):
        function, reference = FUNCTIONS[name]
        assert contains(value_at(function(algebra, model), 0.5, 1), reference(mp.mpf(1.0625)))
    with pytest.raises(NoEnclosure, match="varies too much"):
        algebra.exp(ParametricModel([arch * 200]))
