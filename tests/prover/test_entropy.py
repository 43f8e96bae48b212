"""From two cycles to a graph."""

import pickle
from functools import cache
from unittest.mock import patch

import pytest
from certificate.samples import shipped

from ziglin_rigorous import InputError, System, prove, verify
from ziglin_rigorous.proof.arguments.horseshoe.argument import HORSESHOE
from ziglin_rigorous.prover import delivery
from ziglin_rigorous.prover.arguments.horseshoe.graphs import growing
from ziglin_rigorous.prover.arguments.horseshoe.graphs.plan import Graphs
from ziglin_rigorous.prover.arguments.horseshoe.graphs.stage import Grown, Stage
from ziglin_rigorous.prover.arguments.horseshoe.graphs.witnesses import weighted
from ziglin_rigorous.prover.goal import Goal
from ziglin_rigorous.prover.strategy import Job
from ziglin_rigorous.system.equations import Equations

GOAL = Goal(chaos=True, entropy=True)


def first_stage(name, seconds=1e6):
    plain = shipped(name)
    return Stage(Job(plain["system"], 0, GOAL), plain["witness"], 5.0, 0.15, seconds=seconds)


@cache
def small_graph(name):
    with patch.object(growing, "_FIRST_LINKS", 25 if name == "duffing-chaos" else 60):
        stage = pickle.loads(pickle.dumps(first_stage(name)))  # As it travels to a worker.
        return pickle.loads(pickle.dumps(stage())).document


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("duffing-chaos", 0.08),
        pytest.param("lorenz-chaos", 0.16, marks=pytest.mark.slow),
        pytest.param("henon-heiles-classical-chaos-1-6", 0.025, marks=pytest.mark.slow),
    ],
)
def test_a_small_graph_proves_the_same_with_more_entropy(name, least):
    document, plain = small_graph(name), shipped(name)
    result = verify(document, jobs=1)
    assert result.verdict == "proved" and float(result.horseshoe.entropy) > least
    assert result.horseshoe.graph.branching_boxes > 1
    assert document["setting"] == plain["setting"] | {"graph": True}
    assert document["conclusions"][1:] == plain["conclusions"][1:]
    assert "passes_near" in document["conclusions"][0]


def test_a_stage_without_time_begins_no_round():
    outcome = first_stage("duffing-chaos", seconds=0)()
    assert outcome.is_cut_short and outcome.document is None and outcome.entropy == 0


def test_what_is_left_when_a_link_fails_is_a_certificate_with_less_entropy():
    document = small_graph("duffing-chaos")
    witness = HORSESHOE.read(document["witness"])
    sources = [k for k, leaving in enumerate(witness.links) for _ in leaving]
    failing = next(k for k in range(len(sources)) if sources[k] == sources[k + 1])
    rest = weighted(witness, [k != failing for k in range(len(sources))])
    assert 0 < float(rest.entropy) < float(witness.entropy)
    assert sum(map(len, rest.links)) < len(sources)
    HORSESHOE.establish(Equations(document["system"]), rest)
    assert weighted(witness, [False for _ in sources]) is None


def grown(entropy, document=None, is_cut_short=False):
    return Grown({"times": []}, 10, entropy, is_cut_short, document, (0.01, 0.01))


def plan_for(name):
    plain = shipped(name)
    return Graphs(Job(plain["system"], 0, GOAL), plain, 1e6)


def test_a_graph_is_given_up_when_it_falls_behind_or_no_longer_gains():
    plan, stages = plan_for("duffing-chaos"), []
    entropies = {5: [1, 2, 3, 3.01], 10: [0.5, 1], 3: [0]}
    while task := plan.next_task():
        stages.append((task.effort, task.number))
        plan.settle(task, grown(entropies[task.effort][task.number]))
    assert stages == [(5, 0), (10, 0), (3, 0), (5, 1), (10, 1), (5, 2), (5, 3)]
    assert plan.is_finished() and "no graph" in plan.remark(False)


def test_only_a_larger_entropy_is_offered_and_the_largest_first():
    plan = plan_for("duffing-chaos")
    for text in ("0.05", "0.0445", "0.1"):
        document = {"witness": {"entropy": text}}
        plan.settle(plan.next_task(), grown(float(text), document, is_cut_short=True))
    assert [x["witness"]["entropy"] for x in plan.documents()] == ["0.1", "0.05"]
    assert plan.is_finished() and "--budget" in plan.remark(True)


def test_several_expanding_directions_are_left_as_they_are():
    plan = plan_for("hyperchaotic-rossler-chaos")
    assert plan.next_task() is None and "several expanding" in plan.remark(False)


def test_a_false_graph_does_not_replace_the_verified_certificate(tmp_path, monkeypatch):
    plain, true = shipped("duffing-chaos"), shipped("duffing-entropy")
    false = shipped("duffing-entropy", {"witness/entropy": "9"})
    means = delivery.Means(tmp_path / "a.json", 1e6, 0, 1, None, lambda _: None)
    monkeypatch.setattr(delivery, "_run", lambda *_: None)
    for offered, kept in (([false], plain), ([false, true], true)):
        monkeypatch.setattr(Graphs, "documents", lambda _, offered=offered: offered)
        result = delivery.Delivery(delivery.Attempt(), delivery.verified(plain))
        delivery._improve(result, Equations(plain["system"]), GOAL, means, 1e12)
        assert result.proof[0] == kept and means.output.exists() == (kept is true)


@pytest.mark.parametrize("more", [{"count": True}, {"range": ("r", 27, 29)}])
def test_entropy_goes_with_neither_a_count_nor_a_range(more):
    with pytest.raises(InputError, match="--entropy"):
        prove(System.example("lorenz"), entropy=True, **more)


@pytest.mark.slow
def test_the_command_writes_a_graph_and_stops_when_it_is_full(ziglin, monkeypatch):
    monkeypatch.setattr(growing, "_MOST_LINKS", 30)
    run = ziglin("prove", "duffing", "--entropy", "--jobs", 1, "-o", "a.json", "--json")
    found = ziglin("verify", "a.json", "--json").json["horseshoe"]
    assert run.status == 0 and run.json["horseshoe"] == found
    assert found["graph"]["links"] <= 30 and float(found["entropy"]) > 0.09
