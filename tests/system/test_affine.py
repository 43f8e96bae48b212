import pytest
from system.reference import field

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.affine import AffineMap, Subspace, identical
from ziglin_rigorous.system.equations import Equations


def nodes(equations, *texts):
    return [equations.parse(text, "test") for text in texts]


def test_parts_and_actions_of_a_map():
    e = field()
    affine = AffineMap(e, nodes(e, "2*y+1", "3*(x-z)", "pi-z"))
    assert [[n.value for n in row] for row in affine.linear] == [[0, 2, 0], [3, 0, -3], [0, 0, -1]]
    assert affine.offset == nodes(e, "1", "0", "pi")
    assert affine.push_forward(nodes(e, "1", "10", "100")) == nodes(e, "20", "-297", "-100")
    assert identical(e, affine.pull_back(nodes(e, "x*y")), nodes(e, "3*(2*y+1)*(x-z)"))


def test_preserved_functions_and_fixed_points():
    e = field()
    affine = AffineMap(e, nodes(e, "y", "x", "pi-z"))
    assert affine.preserves(nodes(e, "x*y", "sin(z)"))
    assert not affine.preserves(nodes(e, "x*y", "cos(z)"))
    assert affine.fixes(nodes(e, "x", "x", "pi/2"))
    assert not affine.fixes(nodes(e, "x", "x", "0"))


@pytest.mark.parametrize(
    ("image", "problem"),
    [("x*y", "not affine"), ("x*sqrt(z)", "not affine"), ("x+sqrt(z)", "more than the variables")],
)
def test_other_maps_are_refused(image, problem):
    e = field("sqrt(z)")
    with pytest.raises(InputError, match=problem):
        AffineMap(e, nodes(e, image, "y", "z"))


def test_a_map_may_not_follow_the_parameter():
    e = Equations({"variables": ["x"], "vector_field": ["a"], "parameters": {"a": "1"}}, "a")
    with pytest.raises(InputError, match="more than the variables"):
        AffineMap(e, nodes(e, "x+a"))


def test_a_hidden_undefined_term_does_not_change_a_map():
    """The term's denominator is 0 in the normal form, where it would absorb x."""
    e = field("sqrt((x+1)^2)")
    term = "1/(sqrt((x+1)^2)-x-1)/(sqrt((x+1)^2)+x+1)"
    affine = AffineMap(e, nodes(e, f"(x+{term})-{term}", "y", "z"))
    assert affine.images == e.variables
    assert not identical(e, affine.pull_back(e.variables[:1]), [e.graph.zero])


def test_the_constants_of_a_map_must_exist():
    e = field()
    undefined = e.graph.inverse(e.parse("sqrt(2*sqrt(2)^2)-2", "test"))
    x, y, z = e.variables
    for image in (x + undefined, x * undefined):
        with pytest.raises(InputError, match="undefined"):
            AffineMap(e, [image, y, z])


def test_a_subspace_is_a_projection():
    e = field()
    plane = Subspace(e, {"y": e.parse("2*x+1", "test")})
    assert plane.free == [0, 2]
    assert plane.images == nodes(e, "x", "2*x+1", "z")
    left, right = nodes(e, "y^2"), nodes(e, "4*x*(x+1)+1")
    assert identical(e, left, right, plane)
    assert not identical(e, left, right)


@pytest.mark.parametrize(
    ("bound", "problem"),
    [({"w": "0"}, "not a variable"), ({"x": "y", "y": "0"}, "free"), ({"x": "2*x"}, "free")],
)
def test_malformed_subspaces_are_refused(bound, problem):
    e = field()
    with pytest.raises(InputError, match=problem):
        Subspace(e, {name: e.parse(text, name) for name, text in bound.items()})
