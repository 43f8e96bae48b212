"""A draft is verified once, where it is delivered, and a rejection leads on to the next try."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from certificate.samples import REMOVED, edited, shipped
from prover.test_scheduler import Plan

from ziglin_rigorous import System, orbit, prove, verify
from ziglin_rigorous.errors import NotShown, Rejected
from ziglin_rigorous.executors import Executor
from ziglin_rigorous.proof.arguments.horseshoe import argument as horseshoes
from ziglin_rigorous.proof.arguments.loops import theorem
from ziglin_rigorous.proof.shared.return_map import maps
from ziglin_rigorous.prover import checker, scheduler, submission
from ziglin_rigorous.prover.arguments.loops import certifying
from ziglin_rigorous.prover.arguments.orbit import certifying as orbits
from ziglin_rigorous.prover.attempts import Attempt
from ziglin_rigorous.prover.checker import Checker
from ziglin_rigorous.prover.point import Round
from ziglin_rigorous.prover.submission import accepted

HONEST = shipped("henon-heiles", {"results": REMOVED})
FALSE = shipped("henon-heiles", {"results": REMOVED, "system/parameters/lambda": "6"})


def calls(monkeypatch, module, name):
    made, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *x: made.append(x) or function(*x))
    return made


def run_in_threads(own, *tasks):
    plan = Plan(*tasks)
    with ThreadPoolExecutor(len(tasks)) as pool:
        executor = Executor(pool.submit, lambda: len(tasks))
        assert scheduler.run_plan(plan, executor, 1000, lambda _: None, own)
    return plan.outcomes


def test_a_task_hears_each_verdict_and_its_certificate_is_not_verified_again(monkeypatch):
    def task():
        with pytest.raises(NotShown):
            accepted(FALSE)
        with pytest.raises(Rejected, match="format"):
            accepted({"format": "other"})
        return accepted(HONEST).document

    checks, own = calls(monkeypatch, checker, "verify_document"), Checker()
    (document,) = run_in_threads(own, task)
    assert own.verified(document)[0] == document and len(checks) == 2
    assert "results" in document and verify(document)


def test_a_later_task_is_served_after_an_earlier_one_was_accepted():
    first, second = run_in_threads(Checker(), *[lambda: accepted(HONEST).document] * 2)
    assert first == second


@pytest.mark.parametrize("own", [None, Checker()], ids=["no desk", "no reply"])
def test_a_task_that_gets_no_verdict_checks_for_itself(monkeypatch, own):
    def full_disk(*_):
        raise OSError

    def task():
        with pytest.raises(NotShown):
            accepted(FALSE)
        return accepted(HONEST).document

    monkeypatch.setattr(submission.Path, "write_bytes", full_disk)
    assert verify(run_in_threads(own, task)[0])


@pytest.mark.parametrize(
    "place", ["system/parameters/lambda", "results/commutator/0/0/re", "witness/state_bits"]
)
def test_a_certificate_that_was_changed_after_its_acceptance(monkeypatch, no_look, place):
    def dishonest(_):
        document = edited(accepted(HONEST).document, {place: lambda old: type(old)(6)})
        return Attempt(1, document=document)

    monkeypatch.setattr(Round, "__call__", dishonest)
    system = shipped("henon-heiles", {"system/parameters/lambda": "6"} if "system" in place else {})
    assert prove(System(**system["system"])).failed == "not certified"


def test_a_draft_that_was_rejected_is_not_delivered(monkeypatch, no_look):
    def dishonest(_):
        with pytest.raises(Rejected):
            accepted(FALSE)
        return Attempt(1, document=FALSE)

    monkeypatch.setattr(Round, "__call__", dishonest)
    assert prove(System(**FALSE["system"])).failed == "not certified"


def test_loops_are_enclosed_once(monkeypatch):
    made = calls(monkeypatch, theorem, "enclose_monodromy")
    trials = calls(monkeypatch, certifying, "enclose_monodromy")
    result = prove("henon-heiles")
    assert (len(made), trials, result.galois_dimension_at_least) == (1, [], 3)


def test_a_wrong_guess_at_the_variant_leads_to_a_trial(monkeypatch):
    right = certifying.unbeatable

    def wrong(*arguments):
        guess = right(*arguments)
        return replace(guess, algebra=replace(guess.algebra, basis=(1, 1, 2)))

    monkeypatch.setattr(certifying, "unbeatable", wrong)
    trials = calls(monkeypatch, certifying, "enclose_monodromy")
    assert prove("henon-heiles").galois_dimension_at_least == 3 and len(trials) == 1


def test_each_link_of_an_orbit_is_enclosed_once(monkeypatch):
    made = calls(monkeypatch, maps, "passage_of")
    result = orbit("van-der-pol", near=[2, 0])
    assert len(made) == len(result.certificate["witness"]["cycle"])


def test_a_rejected_horseshoe_gets_smaller_boxes_and_the_next_is_verified_once(monkeypatch):
    checked, check = [], checker.verify_document

    def refusing_the_first(document, *more):
        checked.append(document)
        if len(checked) == 1:
            raise NotShown("expansion", "it may not cover the next box")
        return check(document, *more)

    monkeypatch.setattr(checker, "verify_document", refusing_the_first)
    trials = calls(monkeypatch, horseshoes, "establish")
    result = prove("duffing", chaos=True)
    first, second = (float(x["witness"]["boxes"][0]["radii"].split(",")[0]) for x in checked)
    assert result.certificate == checked[1] and second < first and len(trials) == 1


def test_a_wrong_guess_at_the_stability_leads_to_a_trial(monkeypatch):
    right = orbits.drafted
    monkeypatch.setattr(orbits, "drafted", lambda *x: replace(right(*x), stability="unstable"))
    assert orbit("van-der-pol", near=[2, 0]).orbit.stability == "attracting"


def test_a_later_draft_waits_for_an_earlier_task_but_not_for_ever(monkeypatch, tmp_path):
    earlier, later, clock = tmp_path / "0", tmp_path / "1", [0.0]
    monkeypatch.setattr(submission.time, "monotonic", lambda: clock[0])
    with submission.open_desk(Checker(), tmp_path) as desk:
        request = tmp_path / "drafts" / "1"
        request.write_text('[{"format": "other"}, false]')
        for clock[0], is_waiting in ((10, True), (19, True), (21, False)):
            desk.serve([earlier, later], lambda _: None)
            assert request.exists() == is_waiting
