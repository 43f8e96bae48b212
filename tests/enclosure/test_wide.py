from fractions import Fraction

import pytest
from enclosure.flows import FLOWS, field_of
from enclosure.sampling import Sampler, column, contains_matrix, polygon, width
from flint import acb

from ziglin_rigorous.enclosure.field import Accuracy, ParameterInterval
from ziglin_rigorous.enclosure.wide import transport_wide


@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize("radius", [1e-8, 1e-3])
def test_a_wide_box_spreads_like_the_flow(name, radius):
    flow, sampler = FLOWS[name], Sampler(f"{name} {radius}")
    field = field_of(flow.components, Accuracy.of(40, 30))
    box = column([1 + sampler.number(0.1) for _ in flow.components], radius)
    time = sampler.number(0.3)
    state, matrix = transport_wide(field, field.lift(box)[0], polygon(0, time))
    for _ in range(4):
        point = list(sampler.matrix_in(box))
        assert contains_matrix(state.select(range(len(point))).range(), flow.state(time, point))
        assert contains_matrix(matrix.range(), flow.matrix(time, point))
    assert max(width(state.range()), width(matrix.range())) < 10 * radius


def test_the_parameter_may_vary():
    flow, interval = FLOWS["riccati"], ParameterInterval(Fraction(7, 8), Fraction(1), 4)
    field = field_of(flow.components, Accuracy.of(24, 24), interval=interval)
    _, matrix = transport_wide(field, column([1, 1]), polygon(0, 0.25))
    assert contains_matrix(matrix.at(acb(1)), flow.matrix(0.25, [1, 1]))
    assert width(matrix.at(acb(1))) < 1e-3
