"""What a message offers for an unknown word. A near word is often another system: m1 for m2, tan
for atan. So a word is offered only where it means the same."""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import SequenceMatcher

from ...errors import printable, quoted

_SYNONYMS = {
    "sine": "sin",
    "cosine": "cos",
    "tangent": "tan",
    "tg": "tan",
    "ctg": "cot",
    "cosec": "csc",
    "arctg": "atan",
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "params": "parameters",
    "coords": "coordinates",
    "vars": "variables",
    "momentum": "momenta",
    "velocity": "velocities",
}
_SHORTEST_WITH_A_SLIP = 5


def listing(known: Collection[str]) -> str:
    return f"Known: {', '.join(map(printable, sorted(known)[:40])) or 'none'}."


def function_hint(word: str, known: Collection[str]) -> str:
    if base := re.fullmatch("log_?([0-9]+)", word):
        return f"Write log(x)/log({base[1]})."
    same = _SYNONYMS.get(word.lower(), word.lower())
    if same in known:
        return f"Did you mean {quoted(same)}?"
    return listing([name for name in known if not name.startswith("ar")])


def slip_hint(word: str, known: Collection[str]) -> str | None:
    """For keys and titles: the only known word that is one letter away, with the same digits."""
    word = _SYNONYMS.get(word.lower(), word.lower()[:100])

    def is_near(other: str) -> bool:
        shared = sum(block.size for block in SequenceMatcher(a=word, b=other).get_matching_blocks())
        slips = max(len(word), len(other)) - shared
        same_digits = re.sub(r"\D", "", word) == re.sub(r"\D", "", other)
        return same_digits and slips <= (len(other) >= _SHORTEST_WITH_A_SLIP)

    near = list(filter(is_near, known))
    return f"Did you mean {quoted(near[0])}?" if len(near) == 1 else None
