"""Small certificates of horseshoes, and edits of them."""

import json

from certificate.samples import VERSIONS


def stored(kind):
    """A fresh copy of "real-horseshoe" (Duffing), "level-horseshoe" or "complex-horseshoe"."""
    return json.loads((VERSIONS / "2" / f"{kind}.json").read_text(encoding="utf-8"))
