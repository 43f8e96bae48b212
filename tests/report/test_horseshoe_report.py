"""The account of a horseshoe, and of the branch of the roots."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from certificate.samples import upgraded
from hypothesis import given
from hypothesis import strategies as st
from proof.arguments.horseshoe.graphs import as_graph
from proof.arguments.horseshoe.traps import no_past
from report.pages import Page, account, concluding, text_of, unchecked_range
from scipy.integrate import solve_ivp

from ziglin_rigorous.certificate.document import read_document
from ziglin_rigorous.certificate.verifier import verify_document
from ziglin_rigorous.proof.conclusions.almost_all import AlmostAll
from ziglin_rigorous.proof.conclusions.chaos import Chaos, Hyperbolic
from ziglin_rigorous.proof.conclusions.not_integrable import FewIntegrals, NotIntegrable
from ziglin_rigorous.proof.shared.witness import Branch
from ziglin_rigorous.report.arguments.horseshoe import figure as horseshoe_figure
from ziglin_rigorous.report.arguments.horseshoe import proof as horseshoe_proof
from ziglin_rigorous.report.arguments.horseshoe.bounds import _towards, bounds_of
from ziglin_rigorous.report.content.subject import Subject
from ziglin_rigorous.report.latex.latex_document import latex_document

HERE = Path(__file__).parent
SAMPLES = {
    "real": HERE / "horseshoes" / "real.json",
    "range": HERE / "horseshoes" / "range.json",
    "graph": HERE.parents[1] / "proofs" / "duffing-entropy.json",
    "complex": HERE.parent / "certificate" / "versions" / "2" / "complex-horseshoe.json",
}


@cache
def sample(name):
    document = read_document(SAMPLES[name])
    return unchecked_range(document) if "range" in document else verify_document(document)


@cache
def written(name):
    return account(sample(name))


@pytest.fixture
def no_figure(monkeypatch):
    monkeypatch.setattr(horseshoe_proof, "horseshoe_figure", lambda *_: [])


def test_a_graph_has_its_own_proof_and_figure():
    text = Page(written("graph")).text
    for phrase in ("strongly connected", "Markov measure", "Abramov", "links as curves"):
        assert phrase in text
    assert "two cycles" not in text and "Bernoulli" not in text and "first cycle" not in text
    assert "Markov measure" in latex_document(written("graph"))


def test_a_range_of_graphs_lists_their_boxes_and_links():
    document = read_document(SAMPLES["range"])
    for piece in document["range"]["pieces"]:
        piece["witness"] = as_graph(piece["witness"])
    text = text_of(unchecked_range(document))
    assert "The graph at" in text and "links of A" not in text and "two cycles" not in text


def test_a_complex_graph_has_no_entropy_and_no_figure():
    document = no_past()
    text = text_of(verify_document(upgraded(document | {"witness": as_graph(document["witness"])})))
    assert "strongly connected" in text and "Markov" not in text and "as curves" not in text


def test_a_large_graph_lists_the_links_with_the_least_room(monkeypatch, no_figure):
    monkeypatch.setattr(horseshoe_proof, "_MOST_ROWS", 3)
    text = text_of(sample("graph"))
    table = text.partition("these are the 3 whose bounds are nearest to 1")[2]
    assert len(re.findall(r"\d to \d", table)) == 3


def test_a_real_horseshoe_has_its_argument_and_its_section():
    text = Page(written("real")).text
    assert text.count(sample("real").witnesses[0].entropy) == 2
    for phrase in ("Chaos and non-integrability", "section t = 0 modulo 2π", "chaotic orbits"):
        assert phrase in text
    for phrase in ("real part", "At most N words have the same start", "Bowen", "Abramov"):
        assert phrase in text
    assert "Morales" not in text and "loops" not in text


def test_a_complex_horseshoe_claims_no_chaos_and_no_past():
    text = Page(written("complex")).text
    assert "Im t" in text and "polydisc" in text and "has dimension at least 2" in text
    assert not re.search("[Cc]haos|entropy|Poincaré|same start|−∞", text)


@pytest.mark.parametrize("name", ["real", "complex"])
def test_each_lemma_is_stated_before_it_is_used(name):
    text = Page(written(name)).source
    stated = re.findall(r"<b>Lemma (\d)\.</b>", text)
    assert stated == [str(k) for k in range(1, len(stated) + 1)]
    for k in set(re.findall(r"Lemma (\S)", text)):
        assert text.index(f"<b>Lemma {k}") + len("<b>") == text.index(f"Lemma {k}")


@pytest.mark.parametrize(
    ("conclusion", "expected"),
    [
        (Hyperbolic(1, 1), []),
        (Chaos("0.01"), ["Entropy"]),
        (
            FewIntegrals(at_most=0, where="phase space"),
            ["Leading forms of integrals", "The number of integrals"],
        ),
        (
            NotIntegrable(sense="Bogoyavlensky", where="phase space"),
            ["Leading forms of integrals", "Non-integrability"],
        ),
        (
            AlmostAll(("beta",)),
            [
                "Leading forms of integrals",
                "The number of integrals",
                "Almost all parameter values",
            ],
        ),
    ],
)
@pytest.mark.usefixtures("no_figure")
def test_the_proof_has_the_parts_that_its_conclusions_need(conclusion, expected):
    alone = account(concluding(sample("real"), conclusion))
    titles = [section.title for section in alone.proof]
    assert titles[titles.index("The coding is bounded-to-one") + 1 :] == expected
    assert Page(alone).text.count("This proves conclusion 1.") == 1


@pytest.mark.usefixtures("no_figure")
def test_a_reduction_names_its_slice_and_its_field(verified, pdflatex):
    reduced = account(verified("three-rotors-chaos"))
    text = Page(reduced).text
    assert "Let f be the reduced field" in text and "p+q+r=0.269 and a=0." in text
    pdflatex(latex_document(reduced))


@pytest.mark.slow
def test_a_range_lists_its_pieces():
    text = Page(written("range")).text
    assert "covers 100%" in text and "entropy at least" in text and "configuration space" in text


@pytest.mark.parametrize("name", ["real", "complex", pytest.param("range", marks=pytest.mark.slow)])
def test_the_latex_compiles(pdflatex, name):
    pdflatex(latex_document(written(name)))


def test_the_printed_bounds_show_the_inequalities():
    (witness,) = sample("real").witnesses
    bounds = bounds_of(witness, sample("real").evidence)
    assert Fraction(bounds.gap) > Fraction(bounds.spreads) > 0
    assert list(map(len, bounds.cycles)) == list(map(len, witness.cycles))
    for link in (link for cycle in bounds.cycles for link in cycle):
        assert 0 < Fraction(link.expansion) < 1 and 0 < Fraction(link.contraction) < 1
    assert sum(math.exp(-float(witness.entropy) * float(t.real)) for t in bounds.times) > 1


@given(st.fractions(0, 10), st.fractions(0, 10))
def test_a_rounded_bound_stays_between_its_value_and_its_limit(value, limit):
    if value != limit:
        assert min(value, limit) < Fraction(_towards(value, limit)) < max(value, limit)


def test_the_mark_of_a_cycle_is_a_periodic_point(monkeypatch):
    drawn = []
    monkeypatch.setattr(horseshoe_figure, "draw_real_cycles", lambda *parts: drawn.extend(parts))
    subject = Subject(sample("real"))
    horseshoe_figure.horseshoe_figure(subject, subject.witnesses[0], [])
    _, (_, (first, second)) = drawn

    def duffing(t, state):
        x, v = state
        return v, x - x**3 - v / 4 + 0.3 * np.cos(t)

    for marks in (first, second):
        for mark in marks:
            image = solve_ivp(duffing, (0, 2 * np.pi), mark, rtol=1e-10, atol=1e-12).y[:, -1]
            assert np.abs(marks - image).max(axis=1).min() < 1e-3
    assert len(second) > len(first) > 0


def test_an_untied_branch_has_its_caveat(ziglin):
    certificate = Path(__file__).with_name("untied.json")
    assert ziglin("report", certificate, "-o", "report.html").status == 0
    page = Path("report.html").read_text(encoding="utf-8")
    assert "does not tie its roots" in page and "<code>ziglin prove</code>" in page


def test_a_tied_branch_shows_its_real_point(verified):
    proved = verified("anisotropic-kepler")
    tie = Branch(real_point=("7/3", "1", "1", "1"), path=(("1", "1", "1", "1"),))
    text = text_of(replace(proved, witnesses=[replace(proved.witnesses[0], branch=tie)]))
    assert re.search(r"each logarithm real, at\n.*73.*\n.* 2 straight segments", text)
