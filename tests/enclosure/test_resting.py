"""Variables that stay exactly 0 make the programs shorter, and must change no result."""

import random

import pytest
from enclosure.flows import field_of
from enclosure.sampling import column, contains_matrix, mp, polygon, width
from flint import acb, acb_mat, acb_poly, arb

from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.enclosure.model_algebra import ModelAlgebra
from ziglin_rigorous.enclosure.transport import transport
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system.exact.constants import enclose_constants


@pytest.mark.parametrize(
    ("components", "zeros", "resting"),
    [
        (["1", "z", "-x*y"], {0, 1, 2}, {1, 2}),
        (["1", "z", "-x*y"], {1}, set()),
        (["y", "z", "1"], {0, 1, 2}, set()),
        (["1", "sin(y) + x*y", "cos(y)"], {1, 2}, {1}),
        (["1", "sin(x + y)", "exp(z)"], {1, 2}, set()),
        (["y - x", "1 - y", "0"], {0, 1, 2}, {2}),
    ],
)
def test_which_variables_rest(components, zeros, resting):
    assert field_of(components).programs.from_start(zeros).resting == resting


def _formula(chance, depth):
    if not depth:
        return chance.choice(["x", "y", "y", "z", "2", "pi"])
    form = chance.choice(
        ["({}+{})", "({}-{})", "({}-{})", "{}*{}", "sin({})", "cos({})", "exp({}/9)", "{}/(7+{}^2)"]
    )
    return form.format(f"({_formula(chance, depth - 1)})", f"({_formula(chance, depth - 1)})")


@pytest.mark.parametrize("seed", range(30))
def test_shorter_programs_give_the_same_values(seed):
    chance = random.Random(seed)
    x, y, z = (_formula(chance, 3) for _ in range(3))
    whole = field_of([x, f"z + y*({y})", f"sin(y)*({z})"]).programs
    short, point = whole.from_start({1, 2}), [acb_poly([0.75]), acb_poly([]), acb_poly([])]
    for name in ("velocity", "guarded_jacobian"):
        programs = getattr(whole, name), getattr(short, name)
        assert len(programs[1].instructions) < len(programs[0].instructions)
        values = (
            ModelAlgebra(1, 90).bind(p, enclose_constants(p.constants))(point) for p in programs
        )
        for a, b in zip(*values, strict=True):
            assert abs((a - b)(acb(1))) < 1e-20


def test_the_matrix_still_covers_the_resting_directions():
    start = column([1, 0, 0])
    arrival = transport(field_of(["x + y^2", "z*(1 + y)", "y"]), start, start, polygon(0, 1))
    cosh, sinh = mp.cosh(1), mp.sinh(1)
    assert contains_matrix(arrival.matrix.range(), [[mp.e, 0, 0], [0, cosh, sinh], [0, sinh, cosh]])
    assert width(arrival.matrix.range()) < 1e-13
    assert all(z.is_zero() for z in arrival.state.range().entries()[1:])


@pytest.mark.parametrize("is_centre", [False, True])
def test_a_variable_rests_only_if_it_is_0_for_every_start(is_centre):
    point, box = column([0, 0]), MatrixModel([acb_mat([[0], [arb(0, 1e-3)]])])
    sets = (box, point) if is_centre else (point, box)
    arrival = transport(field_of(["y^2", "y"]), *sets, polygon(0, 1))
    end = arrival.centre if is_centre else arrival.state
    assert contains_matrix(end.range(), [(mp.e**2 - 1) / 2e6, mp.e / 1000])


@pytest.mark.parametrize("rate", ["y/(x - 1)", "y^2/(x - 1)", "y/y*y"])
def test_a_denominator_counts_even_if_it_is_multiplied_by_0(rate):
    start = column([0, 0])
    with pytest.raises(NoEnclosure):
        transport(field_of(["1", rate]), start, start, polygon(0, 2))
