"""The symmetries of systems with far too many signed permutations to try each."""

from itertools import pairwise

import numpy as np
import pytest

from ziglin_rigorous import System
from ziglin_rigorous.search.numerics.angles import find_angles
from ziglin_rigorous.search.numerics.float_system import FloatSystem
from ziglin_rigorous.search.symmetries.along_axes import axis_reversors, axis_subspaces
from ziglin_rigorous.system.equations import Equations

COUNT = 16
PLACES = [f"q{k}" for k in range(COUNT)]


def chain(places, spring="({0})^2/2 + ({0})^3/3 + ({0})^4/4"):
    momenta = [f"p{k}" for k in range(COUNT)]
    terms = [f"{p}^2/2" for p in momenta]
    terms += [spring.format(f"{b} - {a}") for a, b in pairwise(places)]
    system = System(coordinates=PLACES, momenta=momenta, hamiltonian=" + ".join(terms))
    floats = FloatSystem(Equations(system.to_dict()))
    return floats, find_angles(floats)


@pytest.mark.parametrize("order", [range(COUNT), np.random.default_rng(0).permutation(COUNT)])
def test_a_chain_with_fixed_ends_has_its_mirror_in_any_order_of_the_variables(order):
    mirror = np.zeros((COUNT, COUNT))
    mirror[order, order[::-1]] = -1
    found = axis_reversors(*chain(["0", *(PLACES[k] for k in order), "0"]))
    assert [m.linear[:COUNT, :COUNT].tolist() for m in found] == [
        np.eye(COUNT).tolist(),
        mirror.tolist(),
    ]


def test_a_ring_has_each_reflection_and_its_waves_of_lengths_one_two_and_four():
    system, angles = chain([*PLACES, PLACES[0]])
    assert len(axis_reversors(system, angles)) == COUNT + 2  # With the identity and a half turn.
    waves = {tuple(m.basis[:COUNT, 0].real) for m in axis_subspaces(system, angles, 2)}
    assert waves == {(1,) * 16, (1, -1) * 8, (1, 0, -1, 0) * 4, (0, 1, 0, -1) * 4}


def test_a_chain_of_rotors_has_its_mirror():
    found = axis_reversors(*chain(["0", *PLACES, "0"], "1 - cos({0}) + sin({0})^3"))
    assert any(np.array_equal(m.linear[:COUNT, :COUNT], -np.eye(COUNT)[::-1]) for m in found)
