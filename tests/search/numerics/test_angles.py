"""Periods that the coefficients inside exp, sin and cos give."""

import numpy as np
import pytest

from ziglin_rigorous.search.numerics.angles import find_angles
from ziglin_rigorous.search.numerics.float_system import FloatSystem
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations


def forced(force, omega, varying=None):
    table = {
        "variables": ["x", "v", "t"],
        "vector_field": ["v", f"-x^3 - delta*v + {force}", "1"],
        "parameters": {"omega": omega, "delta": "0.6"},
    }
    return FloatSystem(Equations(describe(table), varying), varying and float(omega))


@pytest.mark.parametrize(
    ("force", "omega", "period"),
    [
        ("cos(omega*t)", "1", "2*pi"),
        ("cos(omega*t)", "2", "2*pi"),
        ("cos(omega*t)", "1.2", "2*pi/omega"),
        ("cos(omega*t/2) + sin(omega*t/3 + 1)", "1.2", "12*pi/omega"),
        ("sin(2*pi*t/omega)", "1.7", "omega"),
        ("exp(omega*t)", "1.2", "2*pi*i/omega"),
        ("sin(x*cos(omega*t))", "1.2", "2*pi/omega"),
        ("cos(sqrt(3)*t)", "1", "2*pi/sqrt(3)"),
        ("cos(omega*t) + cos(t)", "sqrt(2)", None),
        ("cos(omega*t^2)", "1.2", None),
    ],
)
def test_the_period_of_a_force(force, omega, period):
    system = forced(force, omega)
    assert find_angles(system).texts.get(2) == period


def test_the_period_of_a_family_follows_its_parameter():
    system = forced("cos(omega*t)", "1", "omega")
    angles = find_angles(system)
    assert angles.texts == {2: "2*pi/omega"}
    assert angles.at(system.at(4)).periods[2] == pytest.approx(np.pi / 2)


def test_a_round_period_of_many_waves_gives_way_to_the_least():
    system = forced("cos(omega*t)", "1000")
    assert find_angles(system).texts == {2: "2*pi"}
    assert find_angles(system, 8).texts == {2: "2*pi/omega"}
