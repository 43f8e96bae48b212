import json

import pytest
from certificate.samples import sample
from jsonschema import Draft202012Validator
from proof.cases import rejected

from ziglin_rigorous.certificate.document import (
    SCHEMA_PATH,
    check_schema,
    format_document,
    parse_document,
)
from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system import limits


def with_entry(text):
    return f'{{"format": "ziglin-certificate", "version": 1, "entry": {text}}}'


def test_the_schema_is_a_valid_json_schema():
    schema = json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))
    assert schema["$schema"] == Draft202012Validator.META_SCHEMA["$id"]
    Draft202012Validator.check_schema(schema)


@pytest.mark.parametrize("name", ["reversor", "range"])
def test_a_written_document_reads_back(name):
    assert parse_document(format_document(sample(name))) == sample(name)


def test_a_written_document_has_one_short_item_or_one_ball_to_a_line():
    ball = {"re": "1" * 60, "im": "2" * 60, "rad": "1"}
    lines = format_document({"ball": ball, "words": [[1], [2]]}).splitlines()
    assert lines == ["{", f'  "ball": {json.dumps(ball)},', '  "words": [[1], [2]]', "}"]


def test_an_unknown_key_at_the_top_is_placed():
    with rejected("format", "at the top level: unknown key"):
        check_schema(sample("curve", {"remark": "also proves more"}))


MALFORMED = {
    "truncated": (with_entry("1")[:-1], "not valid JSON"),
    "list": ("[]", "not a certificate"),
    "other format": ('{"format": "other", "version": 1}', "not a certificate"),
    "later version": ('{"format": "ziglin-certificate", "version": 999}', "unknown"),
    "version true": ('{"format": "ziglin-certificate", "version": true}', "version"),
    "repeated key": (with_entry('{"a": 1, "a": 2}'), "twice"),
    "surrogate": (with_entry(r'["\ud800"]'), "surrogate"),
    "surrogate key": (with_entry(r'{"\ud800": 1}'), "surrogate"),
    "deep": (with_entry("[" * 20 + "]" * 20), "nested past"),
    "very deep": (with_entry("[" * 20_000 + "]" * 20_000), "nest"),
    "long integer": (with_entry("9" * 5000), "limit"),
    "many values": (with_entry(str([0] * limits.CERTIFICATE_VALUES)), "values"),
}


@pytest.mark.parametrize("name", MALFORMED)
def test_malformed_text_is_refused(name):
    text, message = MALFORMED[name]
    with pytest.raises(InputError, match=message):
        parse_document(text)


def test_a_long_text_is_refused():
    with pytest.raises(InputError, match="bytes"):
        parse_document(with_entry("1") + " " * limits.CERTIFICATE_BYTES)


@pytest.mark.parametrize(
    "changes",
    [
        {"witness/state_bits": 10**6},
        {"witness/state_bits": True},
        {"witness/words": [[1]]},
        {"witness/words/0": []},
        {"witness/closure": "overlap"},
        {"witness/paths/0/turns": {"y": "1/2"}},
    ],
)
def test_a_document_outside_the_schema(changes):
    with rejected("format", ""):
        check_schema(sample("curve", changes))


@pytest.mark.parametrize(("name", "holder"), [("curve", ""), ("range", "range/pieces/2/")])
def test_a_witness_with_too_much_text(name, holder):
    with rejected("format", "more text"):
        check_schema(sample(name, {f"{holder}witness/paths/0/vertices": ["1" * 1000] * 300}))
