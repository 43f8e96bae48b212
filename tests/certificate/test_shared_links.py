"""Links that other processes enclose give the verdict, and the very balls, of one process."""

import json
import pickle
from concurrent.futures import BrokenExecutor
from dataclasses import replace

import pytest
from certificate.samples import PROOFS, shipped, stored
from flint import acb, acb_mat, arb

from ziglin_rigorous import InputError
from ziglin_rigorous.certificate.verifier import verify_document
from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.enclosure.packing import packed
from ziglin_rigorous.errors import Rejected
from ziglin_rigorous.executors.executor import IN_THIS_PROCESS
from ziglin_rigorous.system.context import precision

FORGERIES = PROOFS.parent / "tests" / "forgeries"


def elsewhere(_, function, tasks):
    """As a worker: from the task alone, and with its answer sent as bytes."""
    for task in tasks:
        yield pickle.loads(pickle.dumps(function(pickle.loads(pickle.dumps(task)))))


def bits(answer):
    return [(x.value.__getstate__(), x.derivative.__getstate__()) for x in answer[1]]


@pytest.mark.parametrize(
    "document",
    [shipped("duffing-entropy"), shipped("rectified-oscillator-orbit"), stored("2/real-horseshoe")],
    ids=["graph", "orbit", "released"],
)
def test_a_worker_has_the_same_balls_whichever_links_it_gets(document):
    compared = []

    def share(here, function, tasks):
        theirs = list(elsewhere(None, function, tasks[::-2]))
        compared.extend(zip(theirs, map(here, tasks[::-2]), strict=True))
        return map(here, tasks)

    verify_document(document, share=share)
    assert compared and all(bits(a) and bits(a) == bits(b) for a, b in compared)


def failure(document, share):
    with pytest.raises(Rejected) as caught:
        verify_document(document, share=share)
    return type(caught.value), str(caught.value)


@pytest.mark.parametrize(
    "changes",
    [
        {"witness/cycles/1/2/slack": "1e-30", "witness/cycles/1/4/slack": "1e-30"},
        {"witness/boxes/3/radii": "1, 1"},
        {"witness/boxes/3/radii": "1"},
        {"witness/boxes/3/radii": lambda text: "1e-25," + text.partition(",")[2]},
    ],
)
def test_the_first_failure_is_the_same(changes):
    document = shipped("lorenz-chaos", changes)
    assert failure(document, elsewhere) == failure(document, None)


@pytest.mark.parametrize("name", ["one-cycle-twice", "graph-with-one-orbit-twice", "negative-time"])
def test_a_forgery_fails_alike(name):
    document = json.loads((FORGERIES / f"{name}.json").read_text("utf-8"))
    assert failure(document, elsewhere) == failure(document, None)


def test_an_answer_for_another_link_or_witness_is_refused():
    honest = []

    def recording(here, _, tasks):
        honest.extend(map(here, tasks))
        return honest

    verify_document(shipped("duffing-entropy"), share=recording)
    forged = shipped("duffing-entropy", {"witness/links/0/0/slack": "1e-30"})
    other_box = shipped("duffing-entropy", {"witness/boxes/2/radii": "1, 1"})
    for document, answers in [
        (forged, honest),
        (other_box, honest),
        (shipped("duffing-entropy"), honest[::-1]),
        (shipped("duffing-entropy"), [(mark, [], None) for mark, _, _ in honest]),
    ]:
        assert "another question" in failure(document, lambda *_, x=answers: x)[1]


def test_a_fault_of_the_cluster_is_no_verdict():
    def refuse(*_):
        raise InputError("the worker has another version")

    with pytest.raises(BrokenExecutor, match="another version"):
        verify_document(
            shipped("lorenz-chaos"), share=replace(IN_THIS_PROCESS, submit=refuse).share
        )


def test_balls_travel_bit_for_bit_at_any_precision():
    with precision(300):
        third = arb(1) / 3
        balls = [third, -third * 2**-4000, arb(0), arb(0, 1), third + arb(0, 1e-7), arb(2) ** 99]
        model = MatrixModel([acb_mat(3, 2, [acb(x, -x) for x in balls]), acb_mat(3, 2)])
    with precision(10):
        terms = pickle.loads(pickle.dumps(model)).terms
    assert list(map(packed, terms)) == list(map(packed, model.terms))
    with precision(300):
        assert terms[0].contains(model.terms[0]) and model.terms[0].contains(terms[0])


def test_an_infinite_ball_stays_unbounded():
    model = MatrixModel([acb_mat([[arb(0, "inf"), arb("nan")]])])
    assert not any(z.is_finite() for z in pickle.loads(pickle.dumps(model)).terms[0].entries())
