"""Any text as ASCII that pdflatex prints, and never obeys."""

from __future__ import annotations

import unicodedata

from ...errors import printable
from ...system.text.tokens import spelled_out

_PLAIN = " .,;:()/+-=!?@*"
_MARKS = {
    "'": "'",
    "%": r"\%",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
}
_LETTERS = {"ß": r"{\ss}", "ø": r"{\o}", "Ø": r"{\O}", "æ": r"{\ae}", "Æ": r"{\AE}"}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030b\u030c", "`'^~=u\"Hv", strict=True)
)
GREEK = {
    **{letter: "\\" + spelled_out(letter) for letter in "αβγδζηθικλμνξπρστυχψωΓΔΘΛΞΠΣΥΦΨΩ"},
    "ε": r"\varepsilon",
    "φ": r"\varphi",
    "ς": r"\varsigma",
}


def latex_text(text: str) -> str:
    """A character that the standard fonts lack is printed as its code point, as in [U+0416]."""
    return "".join(map(_character, printable(text)))


def _character(character: str) -> str:
    if character in _PLAIN or (character.isascii() and character.isalnum()):
        return character
    if character in _MARKS:
        return _MARKS[character]
    if character.isascii():
        # Only the upright typewriter font has all of ASCII in its place.
        return rf"{{\normalfont\ttfamily\symbol{{{ord(character)}}}}}"
    if character in GREEK:
        return f"${GREEK[character]}$"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return rf"\{_ACCENTS[accents[0]]}{{{letter}}}"
    spelled = rf"\allowbreak{{\normalfont\ttfamily[U+{ord(character):04X}]}}"
    return _LETTERS.get(character, spelled)
