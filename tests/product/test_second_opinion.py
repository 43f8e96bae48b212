import pytest
from certificate.samples import VERSIONS
from product.references import ROOT

from ziglin_rigorous import referee, verify

PROOF = VERSIONS / "2" / "reversor.json"


def test_two_checkers_agree(ziglin):
    run = ziglin("verify", "--second-opinion", "--jobs", 1, PROOF, "--json")
    assert (run.status, run.json["second_opinion"]) == (0, "agrees")
    assert "second_opinion" not in ziglin("verify", PROOF, "--json").json


@pytest.mark.parametrize("verdict", ["disagrees", "undecided"])
def test_anything_but_agreement_fails(ziglin, monkeypatch, verdict):
    monkeypatch.setattr(referee, "second_opinion", lambda *_: referee.Opinion(verdict, "Why."))
    run = ziglin("verify", "--second-opinion", PROOF)
    assert run.status == 1 and "PROVED" not in run.out and f"{verdict}. Why." in run.out
    assert not verify(PROOF, second_opinion=True)
    both = ziglin("verify", "--second-opinion", "--json", PROOF, PROOF)
    assert (both.status, both.json["second_opinion"]) == (1, verdict)


def test_a_rejected_file_gets_no_agreement():
    result = verify(ROOT / "tests/forgeries/negative-time.json", second_opinion=True)
    assert (result.verdict, result.second_opinion) == ("rejected", "undecided")
