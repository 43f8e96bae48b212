"""Forgeries round a field that is extended by continuity."""

import json
from pathlib import Path

import pytest

from ziglin_rigorous import verify

KEY = "extended_by_continuity"
PROOF = Path(__file__).parents[2] / "proofs" / "rectified-oscillator-orbit.json"


@pytest.fixture
def document():
    """Without the digests, which a forger would make anew."""
    stored = json.loads(PROOF.read_text(encoding="utf-8"))
    return {key: entry for key, entry in stored.items() if key not in ("statement", "claim")}


def outcome(document):
    result = verify(document, jobs=1)
    return result.failed or result.verdict


def test_the_setting_and_the_conclusion_say_so(document):
    result = verify(document, jobs=1)
    assert result.statement.count("extended by continuity") == 2 and result.to_json()[KEY]


def test_the_key_needs_its_sentence(document):
    del document["setting"][KEY]
    assert outcome(document) == "claim"


def test_without_the_key_no_link_crosses(document):
    del document["setting"][KEY], document["witness"][KEY]
    assert outcome(document) == "transport"


@pytest.mark.parametrize("miss", ["1e-7", "1e-70"])
def test_a_near_miss_is_a_pole(document, miss):
    field = document["system"]["vector_field"]
    field[1] = field[1].replace("exp(", f"exp({miss} + ")
    assert outcome(document) == "transport"


def circle(rate, subspace):
    """The unit circle attracts in the plane, and z′ is the rate."""
    bounds = {"period": ["6.28", "6.29"]}
    field = ["x*(1 - x^2 - y^2) - y", "y*(1 - x^2 - y^2) + x", rate]
    return {
        "format": "ziglin-certificate",
        "version": 3,
        "system": {"variables": ["x", "y", "z"], "vector_field": field},
        "setting": {"subspace": [["z", subspace]], KEY: True},
        "conclusions": [{"kind": "periodic orbit", **bounds}],
        "witness": {
            "argument": "orbit",
            "real": True,
            KEY: True,
            "subspace": {"z": subspace},
            "boxes": [
                {
                    "centre": f"1, 0, {subspace}",
                    "frame": ["1, 0, 0", "0, 1, 0", "0, 0, 1"],
                    "radii": "1e-12, 1e-9",
                }
            ],
            "cycle": [{"to": 0, "vertices": "6.283185307179586476925", "slack": "1e-10"}],
            "state_bits": 70,
            "matrix_bits": 40,
            **bounds,
        },
    }


def test_a_box_may_lie_on_the_zero():
    assert outcome(circle("(1 - z)*y/(exp(y) - 1)", "1")) == "proved"


def test_a_plane_on_which_the_field_is_0_over_0_is_not_taken_for_invariant():
    """As written, the rate has the factor 0 on the plane z = 0. Its limit there is 1e-40."""
    assert outcome(circle("1e-40*z/(exp(z) - 1)", "0")) == "witness"


def test_nor_is_one_on_which_that_is_hidden_from_the_identities():
    u = "(z - 1 + log(4) - 2*log(2))"
    assert outcome(circle(f"(1 - z)*{u}/(exp({u}) - 1)", "1")) == "extension"


def test_an_extension_says_nothing_of_nearby_parameter_values():
    """The new term is 0 at the given value. At any other, it has a pole that the orbits meet."""
    document = json.loads(PROOF.with_name("rossler-chaos.json").read_text(encoding="utf-8"))
    del document["statement"], document["claim"]
    system, witness = document["system"], document["witness"]
    system["parameters"]["offset"] = "0"
    system["vector_field"][0] += " + (x + offset)/(exp(x) - 1) - x/(exp(x) - 1)"
    witness[KEY] = document["setting"][KEY] = True
    witness["almost_all_parameters"] = ["offset"]
    document["conclusions"] = [{"kind": "almost all parameters", "parameters": ["offset"]}]
    assert outcome(document) == "almost all parameters"
