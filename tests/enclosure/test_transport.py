"""Transport against closed forms, and where it must give up."""

from contextlib import nullcontext
from fractions import Fraction

import pytest
from enclosure.flows import FLOWS, field_of
from enclosure.sampling import Sampler, column, contains_matrix, mp, polygon, width
from flint import acb, acb_mat, arb

from ziglin_rigorous.enclosure.field import Accuracy, ParameterInterval
from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.enclosure.transport import _check_pace, transport
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system.context import precision


def carry(field, start, *vertices):
    (state,) = field.lift(column(start))
    return transport(field, state, state, polygon(0, *vertices))


@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize(
    ("accuracy", "bits", "radius", "slack", "terms", "widest"),
    [
        pytest.param(Accuracy.of(90, 80), 128, 0, 0, 1, 1e-19, id="sharp"),
        pytest.param(Accuracy(16, 16, 8), 24, 0, 0, 1, 1e-2, id="low precision"),
        pytest.param(Accuracy(7, 7, 4), 64, 0, 0, 1, 0.6, id="low order"),
        pytest.param(Accuracy(6, 6, 12), 64, 0, 0, 1, 0.6, id="long steps"),
        pytest.param(Accuracy.of(40, 40), 64, 1e-5, 0, 1, 1e-3, id="box"),
        pytest.param(Accuracy.of(40, 40), 64, 0, 1e-5, 1, 1e-3, id="slack"),
        pytest.param(Accuracy.of(30, 30), 64, 1e-9, 1e-9, 5, 1e-4, id="parameter"),
        pytest.param(Accuracy.of(20, 20), 64, 0, 0, 2, 0.1, id="parameter to first order"),
    ],
)
def test_transport_contains_the_flow(name, accuracy, bits, radius, slack, terms, widest):
    flow, sampler = FLOWS[name], Sampler(f"{name} {accuracy} {radius}")
    interval = ParameterInterval(Fraction(31, 32), Fraction(33, 32), terms) if terms > 1 else None
    start = [1 + sampler.number(0.1) for _ in flow.components]
    vertices, box = [sampler.number(0.3), sampler.number(0.3)], column(start, radius)
    with precision(bits):
        field = field_of(flow.components, accuracy, interval=interval)
        states = field.lift(column(start), box)
        arrival = transport(field, *states, polygon(0, *vertices), arb(slack) if slack else None)
    for _ in range(4):
        parameter, point = sampler.coordinate(), list(sampler.matrix_in(box))
        speed = 1 + mp.mpf(parameter) * (terms > 1) / 32
        time = speed * (mp.mpc(vertices[-1]) + slack * sampler.choice([1, -1, 1j, -1j]))
        variables = range(len(start))
        for model, exact in [
            (arrival.centre.select(variables), flow.state(speed * vertices[-1], start)),
            (arrival.state.select(variables), flow.state(time, point)),
            (arrival.matrix, flow.matrix(time, point)),
        ]:
            assert contains_matrix(model.at(acb(parameter)), exact)
            assert width(model.at(acb(parameter))) < widest
    if terms == 1 and (radius or slack):
        assert width(arrival.centre.range()) < 1e-8


def test_start_and_path_may_depend_on_the_parameter():
    flow = FLOWS["riccati"]
    interval = ParameterInterval(Fraction(1), Fraction(1), 6)
    field = field_of(flow.components, Accuracy.of(30, 30), interval=interval)
    zeros = [acb(0)] * 4
    start = MatrixModel.from_entries([[acb(1), acb(0.03125), *zeros], [acb(1)]])
    end = MatrixModel.from_entries([[acb(0.25j), acb(0.015625), *zeros]])
    arrival = transport(field, start, start, [column([0]), end])
    for s in (-1, 0.5, 1):
        time, point = 0.25j + s / 64, [1 + s / 32, 1]
        assert contains_matrix(arrival.state.at(acb(s)), flow.state(time, point))
        assert contains_matrix(arrival.matrix.at(acb(s)), flow.matrix(time, point))
        assert width(arrival.matrix.at(acb(s))) < 1e-6


@pytest.mark.parametrize(("centre", "starts"), [((1, 1e-3), (1, 0)), ((1, 0), (1.001, 0))])
def test_neither_set_of_starts_need_contain_the_other(centre, starts):
    sets = [column([middle], radius) for middle, radius in (centre, starts)]
    arrival = transport(field_of(["x^2"]), *sets, polygon(0, 0.5))
    for (middle, radius), model in ((centre, arrival.centre), (starts, arrival.state)):
        point = mp.mpf(middle) + radius
        assert contains_matrix(model.range(), [point / (1 - point / 2)])
        assert width(model.range()) < 1e-2


@pytest.mark.parametrize("turns", [1, -1, 2])
@pytest.mark.parametrize("function", ["sqrt(x)", "x^(1/3)", "log(x)"])
def test_roots_and_logarithms_are_continued_round_their_branch_point(function, turns):
    side = 1j if turns > 0 else -1j
    circuit = [-1 + side, -2, -1 - side, 0] * abs(turns)
    arrival = carry(field_of(["1", function], Accuracy.of(30, 30)), [1, 0], *circuit)
    angle = 2j * mp.pi * turns
    if function == "log(x)":
        before, after, integral = 0, angle, angle
    else:
        power = mp.mpf(1) / (2 if function == "sqrt(x)" else 3)
        before, after = 1, mp.exp(angle * power)
        integral = (after - 1) / (power + 1)
    assert contains_matrix(arrival.state.range(), [1, integral, after])
    assert contains_matrix(arrival.matrix.range(), [[1, 0], [after - before, 1]])
    assert max(width(arrival.state.range()), width(arrival.matrix.range())) < 1e-5


def test_a_path_may_pass_close_to_a_pole():
    arrival = carry(field_of(["x^2"], Accuracy.of(50, 40)), [1], 1 + 0.01j, 2)
    assert contains_matrix(arrival.state.range(), [-1])
    assert width(arrival.state.range()) < 1e-8


@pytest.mark.parametrize(
    ("components", "start"),
    [(["x^2"], [1]), (["-1/(2*x)"], [1]), (["-1", "sqrt(x)"], [1, 0]), (["-1", "x/x"], [1, 0])],
)
def test_a_path_through_a_singularity_is_refused_with_the_time(components, start):
    with pytest.raises(NoEnclosure, match=r"past t = (0\.9|1)"):
        carry(field_of(components, Accuracy.of(16, 16)), start, 2)


def test_the_time_of_a_failure_counts_from_the_start_of_the_path():
    with pytest.raises(NoEnclosure, match=r"past t = (0\.9|1\+|1\.0)"):
        carry(field_of(["x^2"], Accuracy.of(16, 16)), [1], 0.5, 2)


def test_a_box_with_one_start_that_blows_up_is_refused():
    with pytest.raises(NoEnclosure):
        transport(
            field_of(["x^2"], Accuracy.of(16, 16)), column([1]), column([1], 0.3), polygon(0, 0.8)
        )


@pytest.mark.parametrize("bad", [arb("nan"), arb("inf"), arb(0, float("inf"))])
@pytest.mark.parametrize("place", ["centre", "starts", "vertex", "slack"])
def test_numbers_that_are_not_finite_are_refused(place, bad):
    def model(name):
        return MatrixModel([acb_mat([[bad if name == place else 0.25]])])

    with pytest.raises(NoEnclosure):
        transport(
            field_of(["x^2"]),
            model("centre"),
            model("starts"),
            [column([0]), model("vertex")],
            bad if place == "slack" else None,
        )


@pytest.mark.parametrize(("limit", "length"), [(50, 200), (20_000, 1e6)])
def test_a_path_of_too_many_steps_is_refused(monkeypatch, limit, length):
    monkeypatch.setattr("ziglin_rigorous.system.limits.STEPS", limit)
    with pytest.raises(NoEnclosure, match=f"limit of {limit} steps"):
        carry(field_of(["i*x"], Accuracy.of(20, 20)), [1], length)


def test_a_long_path_within_the_limit_is_followed(monkeypatch):
    monkeypatch.setattr("ziglin_rigorous.system.limits.STEPS", 700)
    arrival = carry(field_of(["i*x"], Accuracy.of(20, 20)), [1], 700)
    assert arrival.steps > 256
    assert contains_matrix(arrival.state.range(), [mp.expj(700)])
    assert width(arrival.state.range()) < 0.1


@pytest.mark.parametrize(
    ("marks", "hopeless"),
    [
        pytest.param([100, 101, 102], True, id="steady and far from the end"),
        pytest.param([100, 101, 110], False, id="speeding up"),
        pytest.param([100, 110, 111], False, id="slowing down beside a pole"),
        pytest.param([999_900, 999_901, 999_902], False, id="nearly there"),
    ],
)
def test_only_a_steady_pace_is_extrapolated(marks, hopeless):
    with pytest.raises(NoEnclosure, match="limit") if hopeless else nullcontext():
        _check_pace([Fraction(mark, 10**6) for mark in marks], 192)


@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize("terms", [1, 4])
def test_a_real_field_carries_the_real_starts_to_real_ends(name, terms):
    flow = FLOWS[name]
    interval = ParameterInterval(Fraction(63, 64), Fraction(65, 64), terms) if terms > 1 else None
    field = field_of(flow.components, Accuracy.of(45, 24), interval=interval, real=True)
    start, radius = [1.0625] * len(flow.components), 2.0**-20
    states = [
        x.widened(column([0] * field.size, radius).range()) for x in field.lift(column(start))
    ]
    arrival = transport(
        field, field.lift(column(start))[0], *states, polygon(0, 0.375), arb(radius)
    )
    assert arrival.centre.is_real() and arrival.state.is_real() and arrival.matrix.is_real()
    for sign in (1, -1):
        time = (0.375 + sign * radius) * (1 + sign * (terms > 1) / 64)
        point = [x + sign * radius for x in start]
        state, matrix = arrival.state.select(range(len(start))), arrival.matrix.at(acb(sign))
        assert contains_matrix(state.at(acb(sign)), flow.state(time, point))
        assert contains_matrix(matrix, flow.matrix(time, point)) and width(matrix) < 1e-4


def test_a_real_field_with_a_complex_constant_is_still_enclosed():
    arrival = carry(field_of(["i*x"], real=True), [1], 1)
    assert contains_matrix(arrival.state.range(), [mp.expj(1)])


def test_a_real_field_refuses_a_complex_path():
    with pytest.raises(NoEnclosure, match="not real"):
        carry(field_of(["x"], real=True), [1], 1j)


def test_the_slack_is_complex_unless_the_field_is_real():
    arrival = transport(field_of(["1"]), column([0]), column([0]), polygon(0, 1), arb(0.5))
    assert contains_matrix(arrival.state.range(), [1 + 0.5j])


@pytest.mark.parametrize("bits", [40, 100])
@pytest.mark.parametrize(
    ("components", "start", "exact"),
    [
        (["1", "z", "(x*z - y)/(x - 1)"], [2, 2, 1], [3, 3, 1]),
        (["1", "z", "(x*z - y)/(x - 1)"], [2, 0, 0], [3, 0, 0]),
        (["1", "y^2/(x - 1)^2"], [2, 1], [3, 2]),
        (["1", "y*(1 + sin(9*x)^2 + cos(9*x)^2)/2"], [2, 1], [3, mp.e]),
    ],
)
def test_a_step_is_shortened_where_the_field_is_rougher_than_the_solution(
    components, start, exact, bits
):
    arrival = carry(field_of(components, Accuracy.of(bits, bits)), start, 1)
    assert contains_matrix(arrival.state.range(), exact)
    assert max(width(arrival.state.range()), width(arrival.matrix.range())) < 2.0 ** (16 - bits)


@pytest.mark.parametrize("exponent", [-5000, -1070, 1070, 5000])
def test_sizes_beyond_the_range_of_doubles(exponent):
    start = MatrixModel([acb_mat([[acb(2) ** exponent]])])
    state = transport(field_of(["x"]), start, start, polygon(0, 3)).state.range()
    state *= acb(2) ** -exponent
    assert contains_matrix(state, [mp.exp(3)]) and width(state) < 1e-15


@pytest.mark.parametrize("component", ["sin(x)", "x^2", "exp(x)"])
@pytest.mark.parametrize("huge", [acb("1e320"), acb(0, "1e320"), acb(0, 1e5)])
def test_a_huge_start_or_time_is_refused_without_an_overflow(monkeypatch, component, huge):
    monkeypatch.setattr("ziglin_rigorous.system.limits.STEPS", 0)
    monkeypatch.setattr("ziglin_rigorous.enclosure.transport._PACE_WINDOW", 1)
    large, one = MatrixModel([acb_mat([[huge]])]), column([1 + 1j])
    with precision(1088):
        field = field_of([component, "i*y"], Accuracy(1024, 54, 40))
        for start, end in ((large, one), (one, large)):
            start = MatrixModel.from_blocks([[start], [one]])
            with pytest.raises(NoEnclosure):
                transport(field, start, start, [column([0]), end])


def test_an_equilibrium_at_the_origin_and_segments_of_any_length():
    arrival = carry(field_of(["y", "-sin(x)"]), [0, 0], 2.0**-900, 2.0**-900, 2.0**-45, 20)
    assert contains_matrix(arrival.matrix.select([0]).range(), [[mp.cos(20), mp.sin(20)]])
    assert width(arrival.matrix.range()) < 1e-12 and arrival.steps < 30
