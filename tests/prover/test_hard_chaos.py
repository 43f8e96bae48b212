"""Kinds of chaos that a plain search misses. No test gives a hint."""

import re

import pytest
from benchmarks.catalogue import FLOWS
from prover.rescaling import randomly_rescaled
from prover.rounds import first_document, natural, notes_of, run_round, system_file

from ziglin_rigorous import System
from ziglin_rigorous.prover.explanation import explanation

slow = pytest.mark.slow
NOSE_HOOVER = System(variables=list("xyz"), vector_field=["y", "y*z - x", "1 - y^2"])
RESCALED = [
    *("Lorenz", "Duffing"),
    *(pytest.param(x, marks=slow) for x in ("Rossler", "Thomas", "HastingsPowell", "Chen")),
    *(pytest.param(x, marks=slow) for x in ("SprottE", "HyperLu", "CaTwoPlus", "DoubleGyre")),
]


def flow(name):
    return System.from_file(FLOWS / f"{name}.toml")


def proved(system, rounds=2):
    """A round returns only what the verifier has accepted."""
    document = first_document(system, range(rounds), chaos=True)
    assert document and document["conclusions"][0]["kind"] == "chaos"


@pytest.mark.parametrize("name", RESCALED)
def test_units_do_not_matter(name):
    proved(randomly_rescaled(flow(name), list(name.encode())), 1)


@slow
@pytest.mark.parametrize(
    "system",
    [
        pytest.param(system_file("food-chain"), id="a small basin"),
        pytest.param(system_file("bubble"), id="SI units"),
        pytest.param(flow("MooreSpiegel"), id="a weakly unstable short orbit"),
        pytest.param(flow("ExcitableCell"), id="a lap that contracts by e^-32"),
        pytest.param(flow("LiuChen"), id="stretching that a lap undoes"),
        pytest.param(flow("JerkCircuit"), id="a negligible term"),
        pytest.param(NOSE_HOOVER, id="among tori"),
    ],
)
def test_it_is_proved(system):
    proved(system)


@slow
def test_a_layer_whose_separatrices_cross_at_a_few_millionths():
    document = first_document(natural("(x^2 + y^2)/2 + x^2*y^2", energy="1/4"), [0], chaos=True)
    radii = [float(box["radii"].split(",")[0]) for box in document["witness"]["boxes"]]
    assert min(radii) < 1e-14


@slow
def test_coinciding_separatrices_show_no_splitting_at_any_depth():
    """Round 1 looks beyond doubles."""
    integrable = System.example("henon-heiles-sawada-kotera").to_dict() | {"energy": "1/10"}
    attempt = run_round(integrable, 1, chaos=True)
    counts = notes_of(attempt).counts
    assert counts["unstable orbits"] and not counts["excursions"] and not attempt.document


def test_regular_motion_is_called_so_and_no_energy_is_offered():
    cycle = System(variables=list("xyz"), vector_field=["y", "(1 - x^2)*y - x", "x - z"])
    text = explanation(run_round(cycle, chaos=True))
    assert "looks regular" in text and "--near" in text and "--energy" not in text


def test_escaping_motion_is_called_so_and_an_energy_is_offered():
    text = explanation(run_round(natural("x^3 + x*y^2/5 + x - y^4", energy="1"), chaos=True))
    assert "escape" in text and "regular" not in text and "--energy" in text


def test_unproved_chaos_is_called_so_with_its_exponent_and_a_point():
    """An integral that is not declared leaves no orbit hyperbolic. Lorenz's exponent is 0.906."""
    field = ["10*(y - x)", "28*x - y - x*z", "x*y - 8*z/3", "0"]
    text = explanation(run_round(System(variables=list("xyzw"), vector_field=field), chaos=True))
    found = re.search(r"looks chaotic.*through (\S+) has a Lyapunov exponent near (\S+)\.", text)
    x, _, z, _ = map(float, found[1].split(","))
    assert abs(x) < 20 and 1 < z < 50 and float(found[2]) == pytest.approx(0.906, abs=0.05)
    assert "regular" not in text and "--energy" not in text
