"""When a piece of a range looks for new loops, and when it takes rough enclosures."""

from dataclasses import replace
from fractions import Fraction

import pytest

from ziglin_rigorous import System
from ziglin_rigorous.prover.arguments.loops import piece_task
from ziglin_rigorous.prover.goal import Goal
from ziglin_rigorous.prover.ranges import PieceAttempt
from ziglin_rigorous.prover.strategy import PieceJob


@pytest.fixture(scope="module")
def beside_six():
    """A piece that ends at the integrable value 6, with the loops that its failure leaves."""
    piece = Fraction(47, 8), Fraction(6)
    job = PieceJob(System.example("henon-heiles").to_dict(), 0, Goal(), "lambda", piece, piece)
    outcome, _ = PieceAttempt(job)()
    assert outcome.piece is None and outcome.hints
    return replace(job, hints=outcome.hints, failures=1)


@pytest.mark.parametrize(
    ("change", "searches"),
    [({}, 0), ({"is_last": True}, 1), ({"failures": 4}, 1), ({"hints": ()}, 1)],
)
def test_a_piece_whose_loops_serve_one_half_is_mostly_split_without_a_search(
    monkeypatch, beside_six, change, searches
):
    calls = []
    monkeypatch.setattr(piece_task, "search_near", lambda *given: calls.append(given) or [])
    outcome, _ = PieceAttempt(replace(beside_six, **change))()
    assert outcome.piece is None and len(calls) == searches


def test_the_other_half_is_proved_with_rough_enclosures(beside_six):
    job = replace(beside_six, interval=(Fraction(47, 8), Fraction(189, 32)))
    assert PieceAttempt(job)()[0].piece["witness"]["state_bits"] < 50
