"""Certificates that were once issued verify for good. Never regenerate these files."""

import pytest
from certificate.samples import VERSIONS, sample, verify_as_text

from ziglin_rigorous.certificate import verifier
from ziglin_rigorous.certificate.document import VERSION, read_document
from ziglin_rigorous.certificate.verifier import verify_document
from ziglin_rigorous.errors import Rejected


def test_every_version_keeps_each_kind():
    for version in range(1, VERSION + 1):
        kinds = {path.stem for path in (VERSIONS / str(version)).glob("*.json")}
        assert kinds >= {"reversor", "curve", "polygon", "range"}


@pytest.mark.parametrize("path", sorted(VERSIONS.glob("*/*.json")), ids=lambda p: str(p.parts[-2:]))
def test_a_stored_certificate_verifies(path):
    document = read_document(path)
    assert document["version"] == int(path.parent.name)
    assert verify_document(document).statement == document["statement"]


def backwards(value):
    if isinstance(value, dict):
        return {key: backwards(value[key]) for key in reversed(value)}
    return list(map(backwards, value)) if isinstance(value, list) else value


@pytest.mark.parametrize("name", ["duffing-chaos", "henon-heiles"])
def test_a_tool_may_reorder_the_keys_if_no_parameter_uses_another(name):
    document = read_document(VERSIONS.parents[2] / "proofs" / f"{name}.json")
    assert verify_as_text(backwards(document)).statement == document["statement"]


def test_a_first_version_witness_that_left_too_little_room_gets_more_bits():
    document = sample("reversor", {"witness/state_bits": lambda bits: bits - 20})
    assert verify_as_text(document).statement == document["statement"]


@pytest.mark.parametrize(
    ("version", "hypothesis", "tries"), [(1, "closure", 2), (1, "period", 1), (2, "closure", 1)]
)
def test_no_other_rejection_gets_a_second_try(monkeypatch, version, hypothesis, tries):
    tried = []

    def refuse(document, _):
        tried.append(document)
        raise Rejected(hypothesis, "no")

    monkeypatch.setattr(verifier, "_verify", refuse)
    with pytest.raises(Rejected, match=hypothesis):
        verify_document(read_document(VERSIONS / str(version) / "curve.json"))
    assert len(tried) == tries
