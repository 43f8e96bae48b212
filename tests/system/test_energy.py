"""The level of H, and constants that are written in the parameters."""

from fractions import Fraction

import pytest

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations

OSCILLATOR = {
    "coordinates": ["q"],
    "momenta": ["pi"],
    "hamiltonian": "pi^2 + q^2",
    "parameters": {"m": 3, "e": 2},
}


def test_the_level_is_exact_and_optional():
    assert Equations(describe(OSCILLATOR)).energy is None
    equations = Equations(describe(OSCILLATOR | {"energy": "-m^2/2"}))
    assert equations.energy.value == Fraction(-9, 2)
    assert equations.energy_function is equations.hamiltonian


def test_the_level_follows_the_varying_parameter_and_guards_its_denominator():
    equations = Equations(describe(OSCILLATOR | {"energy": "1/m"}), varying="m")
    assert equations.energy.support == equations.parameter[0].support
    assert equations.guards == [equations.energy]


@pytest.mark.parametrize("text", ["q", "2*pi", "2e-1 + m", "0/(m - 3)", "0/(sqrt(2)^2 - 2)"])
def test_a_constant_has_one_reading_and_no_variable(text):
    with pytest.raises(InputError, match=r"^level: "):
        Equations(describe(OSCILLATOR)).parse_constant(text, "level")


def test_an_energy_needs_a_hamiltonian():
    with pytest.raises(InputError, match="an energy needs a Hamiltonian"):
        describe({"variables": ["x"], "vector_field": ["x"], "energy": 1})
