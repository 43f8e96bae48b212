"""Small true certificates, and a way to edit them."""

import json
from pathlib import Path

from ziglin_rigorous.referee import second_opinion

ROOT = Path(__file__).parents[2]
VERSIONS = ROOT / "tests" / "certificate" / "versions"
FORGERIES = ROOT / "tests" / "forgeries"
OWN = Path(__file__).parent / "certificates"


def load(name):
    """`2/curve` is a stored file of that version, and a bare name is one of this folder's."""
    return read(VERSIONS / f"{name}.json" if "/" in name else OWN / f"{name}.json")


def read(path):
    return json.loads(path.read_text("utf-8"))


def edited(certificate, changes):
    """Each key is a place, such as `witness.paths.0`. The value None removes the entry."""
    for place, value in changes.items():
        table = certificate
        *outer, last = (int(key) if key.isdigit() else key for key in place.split("."))
        for key in outer:
            table = table[key]
        if value is None:
            del table[last]
        else:
            table[last] = value
    return certificate


def opinion_on(certificate, first=None):
    return second_opinion(json.dumps(certificate), first, jobs=1)
