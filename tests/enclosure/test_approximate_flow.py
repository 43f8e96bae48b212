"""The unvalidated integrator, against closed forms."""

from fractions import Fraction

import pytest
from enclosure.flows import FLOWS, field_of
from enclosure.sampling import column, midpoint, mp
from flint import acb

from ziglin_rigorous.enclosure.field import ParameterInterval
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.guessing.flow import approximate_flow, approximate_flow_with_matrix
from ziglin_rigorous.system.context import precision


def distance(balls, exact):
    return max(abs(midpoint(ball) - x) for ball, x in zip(balls, exact, strict=False))


@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize(("bits", "turn"), [(30, 0), (40, 1j), (60, 0), (110, 1j), (180, 0)])
def test_the_flow_and_its_matrix_have_the_bits_asked_for(name, bits, turn):
    flow, end = FLOWS[name], 0.5 + turn / 8
    start = [1 + (k + turn) / 16 for k in range(len(flow.components))]
    with precision(256):
        field = field_of(flow.components)
        state = field.lift(column(start))[0].range().entries()
        # The lift is only as sharp as the field's accuracy.
        if name in ("root", "logarithm"):
            state[1] = state[0].sqrt() if name == "root" else state[0].log()
    arguments = field.equations, state, [acb(0), acb(turn / 4), acb(end)], bits
    alone, (ends, matrix) = approximate_flow(*arguments), approximate_flow_with_matrix(*arguments)
    assert alone == ends and all(x.imag.is_zero() for x in ends) == (not turn)
    assert distance(ends, flow.state(end, start)) < 2.0 ** (4 - bits)
    assert distance(matrix.entries(), flow.matrix(end, start)) < 2.0 ** (6 - min(bits, 40))


def test_the_parameter_takes_the_value_given():
    interval = ParameterInterval(Fraction(0), Fraction(1), 2)
    equations = field_of(["(a^2 + sin(a))*x - a", "a - x"], interval=interval).equations
    ends = approximate_flow(equations, [acb(1), acb(0)], [acb(0), acb(1)], 80, acb(0.5))
    rate = mp.mpf(0.25) + mp.sin(0.5)
    assert distance(ends, [(1 - 0.5 / rate) * mp.exp(rate) + 0.5 / rate]) < 1e-22
    with pytest.raises(ValueError, match="parameter"):
        approximate_flow(equations, [acb(1), acb(0)], [acb(0), acb(1)], 80)


@pytest.mark.parametrize("exponent", [-3000, -1060, 0, 1020, 3000])
def test_sizes_beyond_the_range_of_doubles(exponent):
    (end,) = approximate_flow(field_of(["x"]).equations, [acb(2) ** exponent], [acb(0), acb(9)], 60)
    assert abs(midpoint(end) / mp.ldexp(mp.exp(9), exponent) - 1) < 1e-16


def test_a_series_with_gaps_is_not_taken_for_a_polynomial():
    equations = field_of(["1", "5*x^4*y"]).equations
    for bits in range(50, 64, 3):
        ends = approximate_flow(equations, [acb(0), acb(1)], [acb(0), acb(1)], bits)
        assert distance(ends, [1, mp.e]) < 1e-13


@pytest.mark.parametrize(("component", "start"), [("x^2", 1), ("1/x", 0), ("-1/x", 1)])
def test_a_singularity_is_reported(component, start):
    with pytest.raises(NoEnclosure):
        approximate_flow(field_of([component]).equations, [acb(start)], [acb(0), acb(2)], 40)


@pytest.mark.parametrize("bits", [150, 400])
def test_many_bits_of_an_entire_solution(bits):
    equations = field_of(["x*(1 - x^2 - y^2) - y", "y*(1 - x^2 - y^2) + x"]).equations
    end, _ = approximate_flow(equations, [acb(1), acb(0)], [acb(0), acb(7)], bits)
    with precision(600):
        assert abs(end - acb(7).cos()).real < 2.0 ** (12 - bits)
