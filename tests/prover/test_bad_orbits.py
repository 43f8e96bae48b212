"""One orbit on which floating point fails never ends a search."""

from fractions import Fraction
from importlib import import_module
from itertools import cycle

import numpy as np
import pytest
from prover.rounds import job_of, run_round

from ziglin_rigorous import System, prove
from ziglin_rigorous.prover.explanation import diagnosis, explanation
from ziglin_rigorous.prover.goal import Goal
from ziglin_rigorous.prover.journal import Journal
from ziglin_rigorous.prover.point import Rounds
from ziglin_rigorous.prover.ranges import Pieces
from ziglin_rigorous.prover.strategy import PieceJob

FAILURES = {
    "overflow": lambda: 10.0**400,
    "singular": lambda: np.linalg.inv(np.zeros((2, 2))),
    "nan": lambda: round(float("nan")),
}
LOOPS = ["stages_of", "search_round", "on_the_branch", "straightened", "certify"]
HORSESHOE = [
    *("round_task.check_real_motion", "finding.choose_setting", "finding.starts_in"),
    *("finding.saddles", "finding.cheap_excursion", "round_task.certify"),
]
STAGES = [f"loops.round_task.{x}" for x in LOOPS] + [f"horseshoe.{x}" for x in HORSESHOE]


def spoil(monkeypatch, stage, failure, times=1):
    """The first calls of a function fail. Returns the failures that are still to come."""
    path, name = f"ziglin_rigorous.prover.arguments.{stage}".rsplit(".", 1)
    module, left = import_module(path), [failure] * times
    function = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *x: left.pop()() if left else function(*x))
    return left


def after_one_round(system, **goal):
    rounds = Rounds(job_of(system, **goal))
    task = rounds.next_task()
    rounds.settle(task, task())
    return rounds


@pytest.mark.parametrize(("stage", "failure"), list(zip(STAGES, cycle(FAILURES), strict=False)))
def test_the_rounds_go_on_after_a_failure_at_any_stage(monkeypatch, stage, failure):
    left = spoil(monkeypatch, stage, FAILURES[failure], 99)
    chaos = stage.startswith("horseshoe")
    rounds = after_one_round(System.example("duffing" if chaos else "yang-mills-x2y2"), chaos=chaos)
    assert len(left) < 99
    if rounds.outcome().document is None:
        assert not rounds.is_finished() and rounds.next_task().number == 1
        assert "Floating point failed on" in explanation(rounds.outcome())


@pytest.mark.parametrize("failure", FAILURES)
def test_a_proof_follows(monkeypatch, failure):
    left = spoil(monkeypatch, "loops.round_task.search_round", FAILURES[failure])
    assert prove("hypergeometric") and not left


def test_a_search_that_never_began_does_not_blame_the_symmetry(monkeypatch):
    spoil(monkeypatch, "loops.round_task.stages_of", FAILURES["overflow"])
    attempt = run_round(System.example("hypergeometric"))
    assert diagnosis(attempt).stage == "floating point failed"


@pytest.mark.parametrize("stage", ["stages_of", "search_round", "interpolate", "first_that_holds"])
def test_the_halves_of_a_piece_are_tried_next(monkeypatch, stage):
    left = spoil(monkeypatch, f"loops.piece_task.{stage}", FAILURES["overflow"])
    low, middle, high = (Fraction(k, 1000) for k in (499, 500, 501))
    system = System.example("hypergeometric").to_dict()
    pieces = Pieces(PieceJob(system, 0, Goal(), "a", (low, high), (low, high)), 1, Journal(None, 0))
    task = pieces.next_task()
    pieces.settle(task, task())
    assert not left and not pieces.is_finished()
    assert [pieces.next_task().job.interval for _ in range(2)] == [(low, middle), (middle, high)]


def test_the_level_of_a_range_is_still_chosen(monkeypatch):
    left = spoil(monkeypatch, "horseshoe.piece_task.choose_setting", FAILURES["singular"])
    result = prove("henon-heiles", range=("A", 1, 2), chaos=True, near=[0, 0, 1, 0], budget=1e-9)
    assert result.failed == "out of time" and not left
