"""Certificates that were once issued verify for good. Never regenerate these files."""

import pytest
from certificate.samples import VERSIONS, sample, shipped, stored, verify_as_text
from proof.cases import rejected

from ziglin_rigorous import verify
from ziglin_rigorous.certificate import verifier
from ziglin_rigorous.certificate.document import VERSION, read_document
from ziglin_rigorous.certificate.verifier import verify_document
from ziglin_rigorous.errors import NotShown, Rejected

FIRST_KINDS = {"reversor", "curve", "polygon", "range", "untied"}
KINDS = {
    1: FIRST_KINDS,
    2: FIRST_KINDS
    | {"roots", "count", "almost-all", "level", "linear-algebra", "brackets", "metric", "forced"}
    | {"real-horseshoe", "complex-horseshoe", "level-horseshoe", "three-freedoms", "chaos-range"}
    | {"imaginary-period", "single-pulse", "unperiodic-integral"},
}
CAVEATS = {
    "1/untied": "does not tie",
    "2/imaginary-period": "of q is not real",
    "2/single-pulse": "of t is not real",
    "2/unperiodic-integral": "the declared integral y*exp(x) lacks the period",
}


@pytest.mark.parametrize("version", range(1, VERSION))
def test_every_earlier_version_keeps_each_kind(version):
    assert {path.stem for path in (VERSIONS / str(version)).glob("*.json")} >= KINDS[version]


@pytest.mark.parametrize(
    "name", sorted(f"{path.parent.name}/{path.stem}" for path in VERSIONS.glob("*/*.json"))
)
def test_a_stored_certificate_verifies_and_keeps_its_statement_and_claim(name):
    document = stored(name)
    assert name.startswith(f"{document['version']}/")
    result = verify(document, jobs=1)
    table = result.to_json()
    assert result.verdict == "proved"
    assert table["statement"] == result.statement == document["statement"]
    assert CAVEATS[name] in result.reason if name in CAVEATS else not result.reason
    claim = document.get("claim", {"claims": ["not integrable"]})
    for key in claim.keys() - {"argument", "subspace", "real_point", "base_state"}:
        assert table[key] == claim[key]
    bounds = {"entropy", "further_integrals_at_most", "galois_dimension_at_least", "galois_group"}
    assert "claim" not in document or bounds & table.keys() == bounds & claim.keys()


@pytest.mark.parametrize("name", ["1/curve", "2/curve", "2/real-horseshoe"])
@pytest.mark.parametrize("changes", [{"system/periods": {}}, {"system/integrals": ["x = 0"]}])
def test_an_earlier_version_cannot_name_periods_or_levels_in_its_system(name, changes):
    with rejected("system", "need format version 3"):
        verify_as_text(stored(name, changes))


def backwards(value):
    if isinstance(value, dict):
        return {key: backwards(value[key]) for key in reversed(value)}
    return list(map(backwards, value)) if isinstance(value, list) else value


@pytest.mark.parametrize(
    "document", [shipped("duffing-chaos"), shipped("henon-heiles"), stored("2/real-horseshoe")]
)
def test_a_tool_may_reorder_the_keys_if_no_parameter_uses_another(document):
    assert verify(backwards(document)).statement == verify(document).statement


def test_a_first_version_witness_that_left_too_little_room_gets_more_bits():
    document = sample("reversor", {"witness/state_bits": lambda bits: bits - 20})
    assert verify_as_text(document).summary["statement"] == document["statement"]


@pytest.mark.parametrize(
    ("version", "failure", "tries"), [(1, NotShown, 2), (1, Rejected, 1), (2, NotShown, 1)]
)
def test_no_other_rejection_gets_a_second_try(monkeypatch, version, failure, tries):
    tried = []

    def refuse(document, *_):
        tried.append(document)
        raise failure("closure", "no")

    monkeypatch.setattr(verifier, "_verify", refuse)
    with pytest.raises(Rejected, match="closure"):
        verify_document(read_document(VERSIONS / str(version) / "curve.json"))
    assert len(tried) == tries
