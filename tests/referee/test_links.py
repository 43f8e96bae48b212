"""The last try at a link, which cuts a real box into parts."""

import math

import pytest

from ziglin_rigorous.referee.boxes import Level
from ziglin_rigorous.referee.context import Context
from ziglin_rigorous.referee.discs import Disc
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.verdicts import Undecided, show

# It is x′ = x², in a formula that discs overestimate. From |x| ≤ 0.01, in the time 1, the slope of
# the map lies between 1.01⁻² and 0.99⁻².
SYSTEM = {"variables": ["x", "t"], "vector_field": ["2*(x + 1)^2 - x^2 - 4*x - 2", "1"]}


def slope_within(width, real):
    boxes = [{"centre": f"0, {t}", "frame": ["1, 0", "0, 1"], "radii": "0.01"} for t in (0, 1)]
    witness = {"real": real, "boxes": boxes, "state_bits": 40, "matrix_bits": 30}
    level = Level(System(SYSTEM), witness, Context())
    boxes = level.boxes()
    link = level.link("the link", boxes[0], {"to": 1, "vertices": "1", "slack": "1e-6"}, boxes)

    def test(phi):
        [[slope]] = phi.derivative
        show(slope.rad < width, "too wide")
        return slope

    return level.follow([link], test)[0]


def test_the_parts_of_a_real_box_give_nearly_the_true_range():
    slope = slope_within(0.025, real=True)
    assert all(slope.meets(Disc.of(math.pow(1 - x, -2))) for x in (-0.01, 0.01))
    with pytest.raises(Undecided, match="too wide, at the link"):
        slope_within(0.02, real=True)


def test_a_complex_box_is_not_cut_since_the_parts_would_not_cover_it():
    with pytest.raises(Undecided, match="too wide"):
        slope_within(0.025, real=False)
