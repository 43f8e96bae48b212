"""The stored certificates of format version 1, and forgeries of them."""

import json
from pathlib import Path

from ziglin_rigorous.certificate.document import parse_document
from ziglin_rigorous.certificate.verifier import verify_document

VERSIONS = Path(__file__).with_name("versions")
REMOVED = object()


def sample(name, changes=None):
    """`changes` maps places such as "witness/words/0" to new values."""
    document = json.loads((VERSIONS / "1" / f"{name}.json").read_text(encoding="utf-8"))
    for place, value in (changes or {}).items():
        *parents, last = (int(key) if key.isdigit() else key for key in place.split("/"))
        holder = document
        for key in parents:
            holder = holder[key]
        if value is REMOVED:
            del holder[last]
        else:
            holder[last] = value(holder[last]) if callable(value) else value
    return document


def verify_as_text(document):
    return verify_document(parse_document(json.dumps(document)))
