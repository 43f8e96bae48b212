"""Transport in units of the state's own sizes, against a closed form."""

import pytest
from enclosure.sampling import column, polygon
from flint import acb, arb

from ziglin_rigorous.enclosure.field import Accuracy, Field
from ziglin_rigorous.enclosure.transport import transport
from ziglin_rigorous.enclosure.units import units_for
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations

SMALL, LARGE = arb(10) ** -8, arb(10) ** 8


def field_in_units(*rates):
    equations = Equations(describe({"variables": ["x", "y"], "vector_field": [*rates]}))
    field = Field(equations, Accuracy.of(40, 30))
    field.units = units_for(field.dynamics, [SMALL, LARGE])
    return field


def test_each_entry_is_right_and_narrow_on_its_own_scale():
    """With u = 1e8·x and v = y/1e8, it is u' = u² and v' = u."""
    with precision(128):
        field = field_in_units("10^8*x^2", "10^16*x")
        start = column([acb(SMALL), acb(LARGE)])
        arrival = transport(field, start, start, polygon(0, 0.5))
        found = [*arrival.centre.range().entries(), *arrival.state.range().entries()]
        found += arrival.matrix.range().entries()
        state = [2 * SMALL, LARGE * (1 + arb(2).log())]
        truth = [*state, *state, arb(4), arb(0), LARGE / SMALL, arb(1)]
        sizes = [SMALL, LARGE, SMALL, LARGE, 1, SMALL / LARGE, LARGE / SMALL, 1]
        for ball, value, size in zip(found, truth, sizes, strict=True):
            assert ball.overlaps(acb(value)) and ball.rad() < 1e-6 * size


def test_a_denominator_that_cancels_still_stops_the_path():
    with precision(128), pytest.raises(NoEnclosure):
        field = field_in_units("1/10^8", "y*(10^8*x - 2)/(10^8*x - 2)")
        start = column([acb(SMALL), acb(LARGE)])
        transport(field, start, start, polygon(0, 2))


def test_sizes_that_are_close_get_no_units():
    assert units_for(field_in_units("y", "x").dynamics, [arb(1), arb(500)]) is None
