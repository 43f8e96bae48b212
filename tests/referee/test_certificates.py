"""The second checker on true certificates of each kind, on edited ones and on the forgeries."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ziglin_rigorous import verify
from ziglin_rigorous.referee import second_opinion

ROOT = Path(__file__).parents[2]
VERSIONS = ROOT / "tests" / "certificate" / "versions"
OWN = Path(__file__).parent / "certificates"
FORGERIES = sorted((ROOT / "tests" / "forgeries").glob("*.json"))
MISREAD = sorted((ROOT / "tests" / "input" / "misread").glob("*.json"))


def opinion_on(certificate, first=None):
    return second_opinion(json.dumps(certificate), first, jobs=1)


def load(name):
    path = VERSIONS / f"{name}.json" if "/" in name else OWN / f"{name}.json"
    return json.loads(path.read_text("utf-8"))


QUICK = ["1/curve", "1/polygon", "2/reversor", "2/range", "real-horseshoe", "level", "algebra"]
SLOW = ["1/range", "1/reversor", "2/curve", "2/polygon", "complex-horseshoe", "branch"]


@pytest.mark.parametrize("name", QUICK + [pytest.param(n, marks=pytest.mark.slow) for n in SLOW])
def test_it_agrees_with_the_first_verifier(name):
    certificate = load(name)
    opinion = opinion_on(certificate, verify(certificate, jobs=1).to_json())
    assert opinion.verdict == "agrees", opinion.reason
    assert ("one value of each" in opinion.reason) == ("range" in name)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["henon-heiles", "double-pendulum", "euler-poisson", "quintic"])
def test_it_agrees_on_published_proofs_with_two_processes(name):
    lines = []
    text = (ROOT / "proofs" / f"{name}.json").read_text("utf-8")
    assert second_opinion(text, jobs=2, progress=lines.append).verdict == "agrees"
    assert "path 2 of 2" in lines


# None is out of scope. Those on a range are false at the value that is checked, too.
@pytest.mark.parametrize("path", FORGERIES + MISREAD, ids=lambda path: path.stem)
def test_it_agrees_with_no_forgery(path):
    opinion = second_opinion(path.read_text("utf-8"), jobs=1)
    assert opinion.verdict != "agrees"
    assert "enclosures:" not in opinion.reason, "only the stored results gave it away"


BALL = {"re": "1234", "im": "0", "rad": "1"}
EDITS = [
    ("2/curve", "witness.surprise", 1, "disagrees", "format"),
    ("2/curve", "witness.subspace.x", "1", "disagrees", "invariant subspace"),
    ("2/curve", "witness.subspace.x", "y^2", "disagrees", "not affine"),
    ("2/curve", "witness.periods", {"y": "2*pi"}, "disagrees", "period"),
    ("2/curve", "witness.invariants", ["x"], "disagrees", "first integral"),
    ("2/curve", "witness.integrals", ["x"], "disagrees", "k − 1 integrals"),
    ("2/curve", "witness.block", {"y": "0"}, "disagrees", "invariant block"),
    ("2/curve", "witness.start.y", "0.64000001-0.53i", "undecided", "closure"),
    ("2/curve", "witness.words", [[1], [1, 1]], "undecided", "commute"),
    ("2/curve", "witness.pivots", ["y", "x"], "undecided", "normal part"),
    ("2/curve", "system.energy", "1", "disagrees", "level"),
    ("2/curve", "claim.claims", ["not integrable", "chaos"], "disagrees", "claim"),
    ("2/curve", "claim.galois_group", "SL(2)", "disagrees", "claim"),
    ("2/curve", "results.loops.1.monodromy.0.0", BALL, "disagrees", "disjoint"),
    ("2/reversor", "witness.reversor", ["q1", "-q2", "p1", "-p2"], "disagrees", "reversor"),
    ("2/reversor", "witness.fixed_set.p1", "1", "disagrees", "fixed set"),
    ("2/reversor", "system.parameters.A", "0.2500000001", "undecided", "closure"),
    ("2/polygon", "system.matrix.0.0", "sin(t)", "disagrees", "not rational"),
    ("2/polygon", "witness.paths.0.vertices", ["0.6i", "-0.6i"], "undecided", "transport"),
    ("2/range", "range.covered.0.1", "13/25", "disagrees", "cover"),
    ("level", "system.energy", "1/7", "undecided", "level"),
    ("algebra", "witness.algebra.basis", [1, 2, 1], "undecided", "dimension"),
    ("algebra", "witness.algebra.orbit.elements", [1, 1], "undecided", "count"),
    ("algebra", "witness.algebra.trace", [1, 1, 2], "undecided", "trace"),
    ("algebra", "witness.almost_all_parameters", ["x"], "disagrees", "almost all"),
    ("real-horseshoe", "witness.entropy", "0.2", "disagrees", "entropy"),
    ("real-horseshoe", "witness.cycles.0.0.slack", "1e-12", "undecided", "landing"),
    ("real-horseshoe", "witness.boxes.1.radii", "1e-2, 4.47e-06", "undecided", "expansion"),
    ("real-horseshoe", "witness.boxes.1.radii", "1.12e-06, 1e-8", "undecided", "contraction"),
    ("real-horseshoe", "system.parameters.beta", "0.3+1e-40*i", "undecided", "real"),
    ("real-horseshoe", "system.parameters.omega", "1.5", "disagrees", "period"),
    ("real-horseshoe", "witness.almost_all_parameters", ["omega"], "disagrees", "period"),
    ("complex-horseshoe", "system.energy", "1/7", "undecided", "level"),
]


@pytest.mark.parametrize(("name", "place", "value", "verdict", "reason"), EDITS)
def test_an_edit_fails_at_its_hypothesis(name, place, value, verdict, reason):
    certificate = table = load(name)
    *outer, last = (int(key) if key.isdigit() else key for key in place.split("."))
    for key in outer:
        table = table[key]
    table[last] = value
    opinion = opinion_on(certificate)
    assert (opinion.verdict, reason in opinion.reason) == (verdict, True), opinion.reason


def test_one_cycle_twice_is_no_horseshoe():
    certificate = load("real-horseshoe")
    cycles = certificate["witness"]["cycles"]
    cycles[1] = cycles[0]
    assert "first links may overlap" in opinion_on(certificate).reason


def test_the_first_verifier_is_compared_in_claim_and_enclosures():
    certificate = load("1/polygon")
    first = verify(certificate, jobs=1).to_json()
    for edit in ({"base_point": [BALL]}, {"galois_group": "SL(2)"}, {"verdict": "rejected"}):
        assert opinion_on(certificate, first | edit).verdict == "disagrees"


@pytest.mark.parametrize(
    "text",
    ["", "[]", '{"version": 2, "version": 2}', "[" * 100_000, '{"version": 3}', "1" * 9000],
    ids=range(6),
)
def test_what_is_no_certificate_is_rejected(text):
    assert second_opinion(text).verdict == "disagrees"


def test_it_runs_copied_out_alone(tmp_path):
    shutil.copytree(ROOT / "ziglin_rigorous" / "referee", tmp_path / "referee")
    hidden = ["flint", "ziglin_rigorous", "numpy", "scipy", "numba", "jsonschema", "gmpy2"]
    program = (
        f"import runpy, sys; sys.modules.update(dict.fromkeys({hidden}));"
        "runpy.run_module('referee', run_name='__main__')"
    )
    command = [sys.executable, "-c", program, VERSIONS / "2" / "curve.json", "--jobs", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout[:7]) == (0, "agrees:"), done.stderr
    assert "path 1 of 2" in done.stderr
