"""Horseshoes that are graphs of boxes and links."""

import pytest
from referee.samples import ROOT, edited, opinion_on, read


def sample():
    return read(ROOT / "proofs" / "duffing-entropy.json")


def test_it_agrees_on_a_graph():
    opinion = opinion_on(sample())
    assert opinion.verdict == "agrees", opinion.reason


LINKS, WEIGHTS = (sample()["witness"][key] for key in ("links", "weights"))
CYCLE = [{"to": 0, "vertices": "1", "slack": "0.1"}]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"witness.cycles": [CYCLE, CYCLE]}, "schema"),
        ({"witness.links": LINKS[:-1]}, "graph: its boxes"),
        ({"witness.links.1.0.to": len(LINKS)}, "graph: its boxes"),
        ({"witness.links.1.0.to": 1}, "graph: it is not strongly connected"),
        ({"witness.links.0.1.to": 1}, "graph: it is not strongly connected"),
        ({"witness.links.0.1": None, "witness.links.1.0.to": 2}, "graph: no box has two links"),
        ({"witness.weights": None}, "entropy: a real graph has weights"),
        ({"witness.weights": WEIGHTS[:-1]}, "entropy: there is not one weight"),
        ({"witness.weights.3": "0"}, "entropy: a weight is not positive"),
        ({"witness.weights.1": "1"}, "entropy: it is too large for box 1"),
        ({"witness.links.1.0.slack": "0.5"}, "entropy: it is too large for box 1"),
        ({"witness.entropy": "0"}, "entropy: it must be positive"),
        ({"witness.extended_by_continuity": True}, "almost all parameters: at a nearby value"),
        ({"setting.graph": None}, "the setting has 'graph'"),
    ],
)
def test_an_edit_fails_at_its_hypothesis(changes, reason):
    opinion = opinion_on(edited(sample(), changes))
    assert opinion.verdict == "disagrees" and reason in opinion.reason
