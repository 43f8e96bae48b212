"""The bounds that the prover reaches on systems whose integrals are known."""

import copy
from fractions import Fraction
from functools import cache

import pytest
from integrable.changes import in_random_coordinates
from prover.rounds import first_document, natural

from ziglin_rigorous import System, verify
from ziglin_rigorous.certificate.pieces import PIECE_HOLDS, check_piece
from ziglin_rigorous.prover import checker
from ziglin_rigorous.prover.arguments.loops import certifying
from ziglin_rigorous.prover.arguments.loops.piece_task import run_piece
from ziglin_rigorous.prover.attempts import Notes
from ziglin_rigorous.prover.goal import Goal
from ziglin_rigorous.prover.strategy import PieceJob

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

QUARTIC = "(x^4 + y^4)/4 + x^2*y^2"
BESIDE_AN_OSCILLATOR = natural(f"{QUARTIC} + z^2/6", "xyz")


def counted(system, rounds=1, **more):
    document = first_document(system.to_dict() | more, range(rounds), count=True)
    assert document["witness"]["argument"] == "loops"
    return document


@cache
def beside_an_oscillator():
    return counted(BESIDE_AN_OSCILLATOR)


def test_a_free_oscillator_keeps_its_integral():
    claim = verify(beside_an_oscillator())
    assert (claim.further_integrals_at_most, claim.galois_dimension_at_least) == (1, 4)
    assert claim.galois_group is None
    assert "at most 1" in claim.statement


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_it_keeps_it_in_mixed_coordinates(seed):
    document = counted(in_random_coordinates(BESIDE_AN_OSCILLATOR, seed), 5)
    assert verify(document).further_integrals_at_most == 1


@pytest.mark.slow
def test_two_free_oscillators_keep_two_integrals():
    document = counted(natural(f"{QUARTIC} + z^2/6 + w^2/10", "xyzw"))
    assert verify(document).further_integrals_at_most in (2, 3)


def test_a_declared_integral_is_not_counted():
    document = counted(BESIDE_AN_OSCILLATOR, 2, integrals=["pz^2 + z^2/3"])
    assert document["claim"]["further_integrals_at_most"] == 1 - len(
        document["witness"].get("invariants", [])
    )


def test_a_level_of_three_degrees_of_freedom():
    claim = verify(counted(System.example("yang-mills-3d"), energy="1"))
    assert (claim.energy, claim.further_integrals_at_most) == ("1", 0)


def test_a_level_of_two_degrees_of_freedom():
    document = counted(System.example("henon-heiles-classical"), energy="1/8")
    assert document["claim"]["energy"] == "1/8"
    assert document["claim"]["galois_group"] == "SL(2)"


@pytest.mark.parametrize(
    ("key", "value"),
    [("galois_dimension_at_least", 5), ("further_integrals_at_most", 0), ("galois_group", "Sp(4)")],
)
def test_a_stronger_claim_is_rejected_by_name(key, value):
    document = copy.deepcopy(beside_an_oscillator())
    document["claim"][key] = value
    result = verify(document)
    assert result.failed == "claim" and key in result.reason


def test_a_padded_witness_is_rejected_by_name():
    for name, path in (
        ("dimension", lambda a: a["basis"]),
        ("count", lambda a: a["orbit"]["elements"]),
    ):
        document = copy.deepcopy(beside_an_oscillator())
        numbers = path(document["witness"]["algebra"])
        numbers.append(numbers[0])
        result = verify(document)
        assert result.failed == name and "may be dependent" in result.reason


@pytest.mark.slow
def test_a_range_of_levels():
    system = natural(QUARTIC, parameters={"E": "1"}).to_dict() | {"energy": "E"}
    whole = Fraction(1), Fraction(101, 100)
    piece = run_piece(PieceJob(system, 0, Goal(), "E", whole, whole), Notes()).piece
    assert check_piece((system, "E", piece)) == PIECE_HOLDS
    assert check_piece((system | {"energy": "E + 1e-9"}, "E", piece)).hypothesis == "level"


def test_results_too_wide_to_store_call_for_more_precision(monkeypatch):
    """At the first precision the criterion passes, but the stored discs would say too little."""
    monkeypatch.setattr(certifying, "_PRECISIONS", ((60, 16), (84, 54)))
    refusals, check = [], checker.check_stored_results

    def watched(results, enclosures):
        refusals.append(True)
        check(results, enclosures)
        refusals[-1] = False

    monkeypatch.setattr(checker, "check_stored_results", watched)
    assert verify(counted(natural(QUARTIC)))
    assert refusals == [True, False]
