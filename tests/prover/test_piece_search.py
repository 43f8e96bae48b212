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
def proved():
    """A piece below the integrable value 6, and its outcome."""
    piece = Fraction(47, 8), Fraction(95, 16)
    job = PieceJob(System.example("henon-heiles").to_dict(), 0, Goal(), "lambda", piece, piece)
    return job, PieceAttempt(job)()[0]


@pytest.mark.parametrize(
    ("change", "searches"),
    [({}, 0), ({"is_last": True}, 1), ({"failures": 4}, 1), ({"hints": ()}, 1)],
)
def test_a_piece_whose_loops_serve_one_half_is_mostly_split_without_a_search(
    monkeypatch, proved, change, searches
):
    calls, (job, outcome) = [], proved
    monkeypatch.setattr(piece_task, "search_near", lambda *given: calls.append(given) or [])
    monkeypatch.setattr(piece_task, "assess", lambda *_: None)
    job = replace(job, interval=(job.interval[0], Fraction(6)), hints=outcome.hints, failures=1)
    assert PieceAttempt(replace(job, **change))()[0].piece is None and len(calls) == searches


def test_a_plain_proof_on_a_curve_takes_rough_enclosures(proved):
    assert proved[1].piece["witness"]["state_bits"] < 50
