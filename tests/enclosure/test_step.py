"""`validate` must be right whatever approximation it is handed."""

from dataclasses import replace
from fractions import Fraction

import pytest
from enclosure.flows import FLOWS, field_of
from enclosure.sampling import Sampler, column, contains_matrix, mp, width
from flint import acb, acb_mat, acb_poly, arb, arb_mat

from ziglin_rigorous.enclosure.field import Accuracy, ParameterInterval
from ziglin_rigorous.enclosure.step import standstill, validate
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.guessing.approximation import Approximation, Approximator

WITHOUT_SHEETS = ["rotation", "riccati", "exponential", "trigonometric", "reciprocal"]


def good_guess(field, start, length):
    expansion = Approximator(field).expand(start, length)
    return expansion.approximation(acb(1), expansion.growth(acb(1)) * 2)


def constant_guess(growth):
    return Approximation([[acb_poly([])]], [[acb_poly([])]], arb_mat([[growth]]))


def spoiled(guess, sampler, size):
    def noisy(entries):
        return [
            [term + acb_poly([sampler.number(size) for _ in range(2)]) for term in entry]
            for entry in entries
        ]

    return replace(guess, state=noisy(guess.state), matrix=noisy(guess.matrix))


def check_step(step, flow, sampler, start, spread, time_at):
    for _ in range(3):
        parameter = sampler.coordinate()
        moves = [spread * sampler.choice([1, -1, 1j, -1j]) for _ in start]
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
def test_a_step_contains_the_flow(name, order, size, spread, noise, terms, widest):
    flow, sampler = FLOWS[name], Sampler(f"{name} {order} {noise}")
    interval = ParameterInterval(Fraction(7, 8), Fraction(9, 8), terms) if terms > 1 else None
    field = field_of(flow.components, Accuracy(70, 70, order), interval=interval)
    start, time = [1 + sampler.number(0.1) for _ in flow.components], sampler.number(size)
    guess = spoiled(good_guess(field, column(start), column([time])), sampler, noise)
    spreads = arb_mat([[spread]] * field.size)
    step = validate(field, column(start), spreads, column([time]), guess)
    swing = mp.mpf(terms > 1) / 8
    check_step(step, flow, sampler, start, spread, lambda s: time * (1 + swing * s))
    assert max(width(step.error), width(step.matrix.at(acb(1)))) < widest


@pytest.mark.parametrize("name", WITHOUT_SHEETS)
def test_a_wild_guess_is_refused_or_enclosed(name):
    flow, sampler, outcomes = FLOWS[name], Sampler(name), set()
    field = field_of(flow.components, Accuracy(30, 30, 5))
    for _ in range(25):
        start, time = [1 + sampler.number(0.1) for _ in flow.components], sampler.number(0.2)
        spread, noise = sampler.choice([0, 0.05]), sampler.choice([0, 0.02, 1])
        guess = spoiled(good_guess(field, column(start), column([time])), sampler, noise)
        guess = replace(guess, growth=guess.growth * sampler.choice([0.01, 0.5, 1, 2]))
        try:
            step = validate(
                field, column(start), arb_mat([[spread]] * field.size), column([time]), guess
            )
        except NoEnclosure:
            outcomes.add("refused")
        else:
            outcomes.add("enclosed")
            check_step(step, flow, sampler, start, spread, lambda _, time=time: time)
    assert outcomes == {"refused", "enclosed"}


def test_errors_grow_with_the_flow():
    """For x' = x the constant guess has the defect 1, and the true error is e − 1."""
    step = validate(field_of(["x"]), column([1]), arb_mat([[0]]), column([1]), constant_guess(3))
    for ball in (step.end.range() + step.error, step.matrix.range()):
        assert contains_matrix(ball, [mp.e])
        assert width(ball) < 2.72


@pytest.mark.parametrize(("start", "spread"), [(0, 1), (1, 0), (1, 1)])
def test_a_tube_that_the_solution_leaves_is_refused(start, spread):
    with pytest.raises(NoEnclosure, match="tube"):
        validate(
            field_of(["x"]), column([start]), arb_mat([[spread]]), column([1]), constant_guess(1)
        )


@pytest.mark.parametrize("growth", [0, -1, 0.01, 1, 100, arb("nan"), arb("inf")])
def test_no_tube_carries_a_step_through_a_pole(growth):
    with pytest.raises(NoEnclosure):
        validate(
            field_of(["x^2"]), column([1]), arb_mat([[0]]), column([1.5]), constant_guess(growth)
        )


def test_a_guess_of_nan_is_refused():
    field, start, length = field_of(["x^2", "1"]), column([1, 1]), column([0.1])
    guess = replace(good_guess(field, start, length), state=[[acb_poly([arb("nan")])]] * 2)
    with pytest.raises(NoEnclosure, match="not finite"):
        validate(field, start, arb_mat(2, 1), length, guess)


def test_the_rounding_of_an_exact_step_is_kept():
    length = 2.0**-150
    guess = replace(constant_guess(1), state=[[acb_poly([length])]])
    step = validate(field_of(["1"]), column([1]), arb_mat([[0]]), column([length]), guess)
    assert contains_matrix(step.end.range(), [1])
    assert contains_matrix(step.error, [length])
    assert width(step.error) < 1e-35


@pytest.mark.parametrize("name", WITHOUT_SHEETS)
def test_a_standstill_covers_every_length_in_a_ball(name):
    flow, sampler = FLOWS[name], Sampler(name)
    field, start = field_of(flow.components), [1 + sampler.number(0.1) for _ in flow.components]
    lengths = column([0], 1e-3)
    guess = standstill(field, column(start), lengths.range()[0, 0])
    step = validate(field, column(start), arb_mat(field.size, 1), lengths, guess)
    check_step(step, flow, sampler, start, 0, lambda s: 1e-3 * mp.mpc(s, 1))
    assert width(step.error) < 1e-2
