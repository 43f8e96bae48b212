"""How names look: q1 is q₁, theta is θ, and no two names look alike."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ...system.text.tokens import spelled_out
from .formula import Box, Digits, Formula, Letters, Scripts, Sign

_GREEK = {spelled_out(letter): letter for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"}
_LONGEST = 64
PI = Letters("π")


def symbols(names: Iterable[str]) -> dict[str, Box]:
    """Names that would look like one another, or like the number π, keep their own spelling."""
    names = set(names)
    declared = {name.rstrip("'") for name in names}
    pretty = {name: _symbol(name, declared) for name in declared}
    uses = Counter([PI, *pretty.values()])
    plain = {
        name: box if uses[box] == 1 else Letters(name[:_LONGEST], "upright")
        for name, box in pretty.items()
    }
    return {name: primed(plain[name.rstrip("'")], name.count("'")) for name in names}


def primed(box: Box, order: int = 1) -> Box:
    if not order:
        return box
    scripts = box if isinstance(box, Scripts) else Scripts(box)
    return Scripts(scripts.base, scripts.below, (*scripts.above, *[Sign("′")] * order))


def differential(box: Box) -> Formula:
    return (Letters("d", "upright"), box)


def plain_name(name: str) -> str:
    """For a label in a picture, where there is no room for a long name."""
    return _GREEK.get(name, name if len(name) <= 16 else name[:15] + "…")


def _symbol(name: str, declared: set[str]) -> Box:
    name = name[:_LONGEST]
    if match := re.fullmatch(r"([^_]+)_([^_]+)", name):
        return Scripts(_letters(match[1]), below=(_indexed(match[2]),))
    if name.startswith("p") and name[1:] in declared and name not in _GREEK:
        return Scripts(Letters("p"), below=(_indexed(name[1:]),))
    return _indexed(name)


def _indexed(name: str) -> Box:
    if re.fullmatch("[0-9]+", name):
        return Digits(name)
    if match := re.fullmatch(r"([^0-9_]+)([0-9]+)", name):
        return Scripts(_letters(match[1]), below=(Digits(match[2]),))
    return _letters(name)


def _letters(word: str) -> Letters:
    return Letters(_GREEK.get(word, word))
