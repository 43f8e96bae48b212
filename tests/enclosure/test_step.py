"""`validate` must be right whatever approximation it is handed."""

from fractions import Fraction
from itertools import product

import pytest
from enclosure.flows import FLOWS, Flow, field_of
from enclosure.sampling import Sampler, column, contains, contains_matrix, mp, width
from flint import acb, acb_mat, acb_poly, arb, arb_mat

from ziglin_rigorous.enclosure.balls import UNIT_TIME
from ziglin_rigorous.enclosure.field import Accuracy, ParameterInterval
from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.enclosure.step import _accumulated, lipschitz_bound, validate
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.guessing.approximation import Approximation, Approximator

WITHOUT_SHEETS = ["rotation", "riccati", "exponential", "trigonometric", "reciprocal"]


def prove(field, start, spread, length, guess, real=False):
    rates = field.rates(field.programs, real, field.terms > 1)
    return validate(rates, start, arb_mat([[spread]] * field.size), length, guess)


def good_guess(field, start, length, real=False):
    bits, order = field.accuracy.state_bits, field.accuracy.order
    approximator = Approximator(field.programs.velocity, bits, order, real, field.terms)
    inputs = [entry for model in (start, *field.parameter, length) for entry in model.entries()]
    growth = arb_mat([[1 + (i == j) for i in range(field.size)] for j in range(field.size)])
    return Approximation(approximator.expand(inputs).increments(arb(1)), growth)


def constant_guess(growth, size=1):
    return Approximation([[[]]] * size, arb_mat(size, size, [growth] * size**2))


def spoiled(guess, sampler, size, real=False):
    def noisy(terms):
        noise = [sampler.number(size) for _ in terms[:2]]
        return [c + (z.real if real else z) for c, z in zip(terms, noise, strict=False)] + terms[2:]

    return guess._replace(increments=[list(map(noisy, entry)) for entry in guess.increments])


def check_step(step, flow, sampler, start, spread, time_at, real=False):
    for _ in range(3):
        parameter = sampler.coordinate()
        moves = [spread * sampler.choice([1, -1] if real else [1, -1, 1j, -1j]) for _ in start]
        point = [mp.mpc(x) + d for x, d in zip(start, moves, strict=True)]
        matrix = step.matrix.at(acb(parameter))
        end = step.end.at(acb(parameter)) + step.error + matrix * acb_mat([[d] for d in moves])
        assert contains_matrix(end, flow.state(time_at(parameter), point))
        assert contains_matrix(matrix, flow.matrix(time_at(parameter), point))


@pytest.mark.parametrize("name", WITHOUT_SHEETS)
@pytest.mark.parametrize(
    ("order", "size", "spread", "noise", "terms", "widest"),
    [
        (20, 0.03, 0, 0, 1, 1e-15),
        (20, 0.03, 1e-4, 0, 1, 1e-3),
        (3, 0.1, 0, 0, 1, 0.3),
        (6, 0.15, 1e-2, 0, 1, 0.3),
        (12, 0.05, 0, 1e-3, 1, 0.02),
        (12, 0.05, 1e-3, 2e-2, 1, 0.5),
        (10, 0.05, 0, 0, 5, 1e-6),
        (4, 0.05, 1e-3, 1e-3, 2, 0.1),
    ],
)
@pytest.mark.parametrize("real", [False, True])
def test_a_step_contains_the_flow(real, name, order, size, spread, noise, terms, widest):
    flow, sampler = FLOWS[name], Sampler(f"{name} {order} {noise}")
    interval = ParameterInterval(Fraction(7, 8), Fraction(9, 8), terms) if terms > 1 else None
    field = field_of(flow.components, Accuracy(70, 70, order), interval=interval)
    start, time = [1 + sampler.number(0.1) for _ in flow.components], sampler.number(size)
    if real:
        start, time = [x.real for x in start], time.real
    guess = spoiled(good_guess(field, column(start), column([time]), real), sampler, noise, real)
    step = prove(field, column(start), spread, column([time]), guess, real)
    swing = mp.mpf(terms > 1) / 8
    check_step(step, flow, sampler, start, spread, lambda s: time * (1 + swing * s), real)
    assert step.matrix.is_real() == real or not (real or spread)
    assert max(width(step.error), width(step.matrix.at(acb(1)))) < widest


@pytest.mark.parametrize("name", WITHOUT_SHEETS)
def test_a_wild_guess_is_refused_or_enclosed(name):
    flow, sampler, outcomes = FLOWS[name], Sampler(name), set()
    field = field_of(flow.components, Accuracy(30, 30, 5))
    for _ in range(25):
        start, time = [1 + sampler.number(0.1) for _ in flow.components], sampler.number(0.2)
        spread, noise = sampler.choice([0, 0.05]), sampler.choice([0, 0.02, 1, 9])
        guess = spoiled(good_guess(field, column(start), column([time])), sampler, noise)
        guess = guess._replace(growth=guess.growth * sampler.choice([0.01, 0.5, 1, 2]))
        try:
            step = prove(field, column(start), spread, column([time]), guess)
        except NoEnclosure:
            outcomes.add("refused")
        else:
            outcomes.add("enclosed")
            check_step(step, flow, sampler, start, spread, lambda _, time=time: time)
    assert outcomes == ({"enclosed"} if name == "rotation" else {"refused", "enclosed"})


def test_errors_grow_with_the_flow():
    """For x' = x the constant guess has the defect 1, and the true error is e − 1."""
    step = prove(field_of(["x"]), column([1]), 0, column([1]), constant_guess(3))
    for ball in (step.end.range() + step.error, step.matrix.range()):
        assert contains_matrix(ball, [mp.e])
        assert width(ball) < 2.72


@pytest.mark.parametrize(("start", "spread"), [(0, 1), (1, 0), (1, 1)])
@pytest.mark.parametrize(("first", "last"), [(1.01, 2.7), (0.99, 3)])
def test_a_tube_that_the_solution_leaves_is_refused(monkeypatch, start, spread, first, last):
    monkeypatch.setattr(
        "ziglin_rigorous.enclosure.step.choose_tube",
        lambda _, need: (need * first, need * (last - first)),
    )
    with pytest.raises(NoEnclosure, match="tube"):
        prove(field_of(["x"]), column([start]), spread, column([1]), constant_guess(1))


@pytest.mark.parametrize("growth", [0, -1, 0.01, 1, 100, arb("nan"), arb("inf")])
def test_no_tube_carries_a_step_through_a_pole(growth):
    with pytest.raises(NoEnclosure):
        prove(field_of(["x^2"]), column([1]), 0, column([1.5]), constant_guess(growth))


def test_a_guess_of_nan_is_refused():
    field, start, length = field_of(["x^2", "1"]), column([1, 1]), column([0.1])
    guess = good_guess(field, start, length)._replace(increments=[[[arb("nan")]]] * 2)
    with pytest.raises(NoEnclosure, match="not finite"):
        prove(field, start, 0, length, guess)


def test_the_rounding_of_an_exact_step_is_kept():
    length = 2.0**-150
    guess = constant_guess(1)._replace(increments=[[[length]]])
    step = prove(field_of(["1"]), column([1]), 0, column([length]), guess)
    assert contains_matrix(step.end.range(), [1])
    assert contains_matrix(step.error, [length])
    assert width(step.error) < 1e-35


@pytest.mark.parametrize("name", WITHOUT_SHEETS)
def test_a_standstill_covers_every_length_in_a_ball(name):
    flow, sampler = FLOWS[name], Sampler(name)
    field, start = field_of(flow.components), [1 + sampler.number(0.1) for _ in flow.components]
    lengths = column([0], 1e-3)
    step = prove(field, column(start), 0, lengths, constant_guess(1, field.size))
    check_step(step, flow, sampler, start, 0, lambda s: 1e-3 * mp.mpc(s, 1))
    assert width(step.error) < 1e-2


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("order", [1, 2, 3, 6])
@pytest.mark.parametrize("terms", [1, 2, 3])
def test_the_bounds_hold_where_every_term_is_positive(real, order, terms):
    """Nothing cancels for these systems, so each bound is nearly attained at the far corner."""
    interval = ParameterInterval(Fraction(1, 2), Fraction(3, 2), terms) if terms > 1 else None
    speed = mp.mpf(1.5 if interval else 1)
    flows = [
        (["a*x"], 1, lambda t, x: [x * mp.exp(t)]),
        (["a", "a*x*y"], 0.5, lambda t, x, y: [x + t, y * mp.exp(x * t + t * t / 2)]),
        (["a", "a*x^3"], 0.5, lambda t, x, y: [x + t, y + ((x + t) ** 4 - x**4) / 4]),
        (["a*x^2"], 0.0625, lambda t, x: [x / (1 - x * t)]),
    ]
    for (components, time, solution), spread in product(flows, [0, 0.125]):
        field = field_of(components, Accuracy(70, 70, order), interval=interval)
        start, flow = [1] * field.size, Flow(components, solution)
        guess = good_guess(
            field_of(components, Accuracy(70, 70, max(2, order)), interval=interval),
            column(start),
            column([time]),
            real,
        )
        step = prove(
            field,
            column(start),
            spread,
            column([time]),
            guess._replace(growth=guess.growth * 3),
            real,
        )
        point, matrix = [1 + spread] * field.size, step.matrix.at(acb(1))
        end = step.end.at(acb(1)) + step.error + matrix * acb_mat([[spread]] * field.size)
        assert contains_matrix(end, flow.state(time * speed, point))
        assert contains_matrix(matrix, flow.matrix(time * speed, point))


def test_a_contracting_diagonal_does_not_inflate_errors_or_shrink_them():
    field, start, length = field_of(["-x"]), column([1]), column([2])
    step = prove(field, start, 0, length, constant_guess(1))
    assert 2 <= width(step.error) < 2.01
    assert contains_matrix(step.matrix.range(), [mp.exp(-2)])


def test_the_tube_widens_with_the_solutions_in_it():
    """Ξ for x' = y², y' = y depends on the deviation of y late in the step."""
    field, start = field_of(["y^2", "y"]), MatrixModel([acb_mat(2, 1)])
    step = prove(
        field,
        start,
        1,
        column([2]),
        constant_guess(0)._replace(increments=[[[]]] * 2, growth=arb_mat([[1, 300], [0, 8]])),
        real=True,
    )
    assert contains(step.matrix.range()[0, 1], mp.exp(4) - 1)


def test_the_weights_of_the_errors_are_the_integrals():
    """∫(τ + 7·(1 − τ))·(2 + 60·τ³) dτ = 8 + 33."""
    total = _accumulated(arb_mat([[7]]), [(0, arb_mat([[2]])), (3, arb_mat([[60]]))])
    assert total[0, 0] == 41


def test_the_lipschitz_bound_holds_at_the_start_of_the_step_too():
    falling = acb_poly([1, -1])
    slopes = [((0, 0), falling), ((0, 1), falling * 1j), ((1, 1), falling * 1j)]
    bounds = lipschitz_bound(2, slopes, UNIT_TIME)
    assert [round(float(x), 6) for x in bounds.entries()] == [1, 1, 0, 0]
