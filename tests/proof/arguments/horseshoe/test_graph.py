import json
from copy import deepcopy
from fractions import Fraction

import pytest
from certificate.samples import shipped, upgraded
from proof.arguments.horseshoe.graphs import as_graph
from proof.arguments.horseshoe.saddle import SYSTEM, opened, table
from proof.arguments.horseshoe.traps import no_past
from proof.cases import rejected

from ziglin_rigorous import verify
from ziglin_rigorous.certificate.verifier import verify_document
from ziglin_rigorous.enclosure.field import ParameterInterval
from ziglin_rigorous.proof.arguments.horseshoe.argument import HORSESHOE
from ziglin_rigorous.proof.arguments.horseshoe.graph import check_shape, check_weights
from ziglin_rigorous.proof.shared.numbers import decimal_ball
from ziglin_rigorous.proof.shared.return_map.witness import Link
from ziglin_rigorous.proof.shared.setting import Setting, common_setting
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations


def duffing():
    document = shipped("duffing-chaos")
    return upgraded(document | {"witness": as_graph(document["witness"])})


def test_two_cycles_prove_as_much_when_written_as_a_graph():
    graph, cycles = duffing(), shipped("duffing-chaos")
    result = verify(graph)
    assert result.verdict == "proved" and graph["conclusions"] == cycles["conclusions"]
    assert graph["setting"] == cycles["setting"] | {"graph": True}
    assert "walk in the graph" in result.statement and "cycles" not in result.statement
    found, boxes = result.to_json()["horseshoe"], len(graph["witness"]["boxes"])
    counts = [found["graph"][key] for key in ("boxes", "links", "branching_boxes")]
    assert counts == [boxes, boxes + 1, 1] and found["cycles"] == []
    json.dumps(found)


def test_a_complex_graph_has_no_weights():
    document = no_past()
    graph = upgraded(document | {"witness": as_graph(document["witness"])})
    assert verify(graph).verdict == "proved"
    graph["witness"]["weights"] = ["1"]
    assert verify(graph).failed == "entropy"


def twice(box, link):
    return lambda w: w["links"][box].append(deepcopy(w["links"][box][link]))


def through_a_copy(witness):
    """A second link along the same orbits, to a box with another number."""
    link = witness["links"][-2][0]
    for key in ("boxes", "links", "weights"):
        witness[key].append(deepcopy(witness[key][link["to"]]))
    witness["links"][-3].append(link | {"to": len(witness["boxes"]) - 1})


def unreached(witness):
    for key in ("boxes", "links", "weights"):
        witness[key].append(deepcopy(witness[key][-1]))


EDITS = {
    "the first link twice": (twice(0, 0), "graph", "both links from box 0"),
    "the last link twice": (twice(-1, 0), "graph", "both links"),
    "one orbit through two boxes": (through_a_copy, "graph", "both links"),
    "a box that is never reached": (unreached, "graph", "from box 0 to some box"),
    "a bad last link": (lambda w: w["links"][-1][0].update(slack="1e-30"), "landing", "slack"),
    "a bad second link": (lambda w: w["links"][0][1].update(slack="1e-30"), "landing", "slack"),
    "a link to nowhere": (lambda w: w["links"][1][0].update(to=3000), "witness", "not listed"),
    "a box without links": (lambda w: w["links"].pop(), "witness", "one list for each box"),
    "cycles too": (lambda w: w.update(cycles=[w["links"][0]] * 2), "witness", "either"),
    "more entropy": (lambda w: w.update(entropy="0.0446"), "entropy", "too long"),
    "entropy 0": (lambda w: w.update(entropy="0"), "entropy", "not positive"),
    "no weights": (lambda w: w.pop("weights"), "entropy", "weights go with"),
    "too few weights": (lambda w: w["weights"].pop(), "entropy", "one weight for each box"),
    "a weight of 0": (lambda w: w.update(weights=["0", *w["weights"][1:]]), "entropy", "positive"),
    "a false period": (lambda w: w["periods"].update(x="1"), "period", ""),
    "a false corollary": (
        lambda w: w.update(almost_all_parameters=["omega"]),
        "almost all parameters",
        "",
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edited_graph_is_rejected(name):
    edit, hypothesis, reason = EDITS[name]
    document = duffing()
    edit(document["witness"])
    with rejected(hypothesis, reason):
        verify_document(document)


def test_two_cycles_have_no_weights():
    with rejected("entropy", "weights go with"):
        verify_document(shipped("duffing-chaos", {"witness/weights": ["1"]}))


def test_a_graph_must_say_that_it_is_one():
    with rejected("claim", "'graph'"):
        verify_document(shipped("duffing-chaos", {"witness": duffing()["witness"]}))


def test_a_range_is_not_part_graph_and_part_cycles():
    with rejected("claim", "differ in 'graph'"):
        common_setting(Equations(describe(SYSTEM)), [Setting(), Setting(graph=True)])


@pytest.mark.parametrize(
    ("targets", "reason"),
    [
        ([[0]], "one cycle"),
        ([[1], [2], [0]], "one cycle"),
        ([[0, 1], [1]], "from some box to box 0"),
        ([[0, 0], [0]], "from box 0 to some box"),
        ([[0, 0], [1, 1]], "from box 0 to some box"),
        ([[0, 0]], None),
        ([[1], [2], [0, 1]], None),
    ],
)
def test_a_graph_is_strongly_connected_and_branches(targets, reason):
    links = [[Link(to, "1", "1") for to in leaving] for leaving in targets]
    if reason is None:
        check_shape(links, len(links))
    else:
        with rejected("graph", reason):
            check_shape(links, len(links))


@pytest.mark.parametrize(
    ("vertices", "true", "false"), [("0.9", "0.4812", "0.4813"), ("1.4 0.5", "0.2406", "0.2407")]
)
def test_the_golden_mean_graph_has_its_entropy_for_the_longest_times(vertices, true, false):
    """With its slack, each link takes up to T = 1 or 2, so the entropy is log(1.618034)/T."""
    links = [[{"to": to, "vertices": vertices, "slack": "0.1"} for to in x] for x in ([0, 1], [0])]
    witness = table() | {"links": links}
    piece = ParameterInterval(Fraction(0), Fraction(2), 3)
    with opened(witness, SYSTEM | {"parameters": {"k": "1"}}, piece) as maps:
        typed = HORSESHOE.read(witness).links
        read = [[maps.link(x, k) for x in leaving] for k, leaving in enumerate(typed)]
        check_weights(read, ["1.618034", "1"], decimal_ball(true).real)
        with rejected("entropy", "too long"):
            check_weights(read, ["1.618034", "1"], decimal_ball(false).real)
        with rejected("entropy", "from box 1"):
            check_weights(read, ["1", "1"], decimal_ball(true).real)
