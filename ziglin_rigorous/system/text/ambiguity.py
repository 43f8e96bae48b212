"""Refuses text that has a meaning for the parser and could have another for a reader."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate

from ...errors import InputError, quoted
from .tokens import INVISIBLE_TIMES, WORD, Token, located, normal_name, spelled_out

GREEK_WORDS = sorted(set(map(spelled_out, "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ")))
_ESCAPES = {"\n": "n", "\t": "t", "\r": "r", "\f": "f", "\v": "v"}
"""The white space that TOML, JSON or Python makes of a backslash and a letter."""
AFTER_ESCAPE = re.compile(rf"([{''.join(_ESCAPES)}])(\w+)")
_SUBSCRIPT_LETTER = re.compile("[ₐ-ₜᵢ-ᵥⱼ]")
_INVISIBLE = re.compile("[\u200b\u2060\u2061\ufeff]*")
_RAISED_POINTS = "·⋅∙"
_FRACTION_SLASH = "⁄"


def as_latex(match: re.Match[str]) -> str | None:
    """For a match of AFTER_ESCAPE: nu_1, if the author may have typed \\nu_1."""
    name = _ESCAPES[match[1]] + match[2]
    return name if name.startswith(tuple(GREEK_WORDS)) else None


def check_names(declared: Collection[str], texts: Iterable[str]) -> None:
    """The names and the expressions of one system, both as they were typed."""
    texts = list(texts)
    known = set(map(normal_name, declared))
    for name in declared:
        if (match := AFTER_ESCAPE.match(name)) and (latex := as_latex(match)):
            raise InputError(f"LaTeX is not read: write the name {quoted(latex)} with no backslash")
    spelled = set(map(spelled_out, known))
    for match in (match for text in texts for match in AFTER_ESCAPE.finditer(text)):
        if (latex := as_latex(match)) and spelled_out(normal_name(latex)) in spelled:
            raise InputError(
                f"{quoted(match[0])} could be {quoted(latex)}, or white space and "
                f"{quoted(match[2])}. Drop the backslash, or put a space before the name."
            )
    used = {word for text in texts for word in WORD.findall(text)}
    words: dict[str, set[str]] = {}
    for word in (*map(str.strip, declared), *used):
        words.setdefault(spelled_out(normal_name(word)), set()).add(word)
    for spelling, variants in words.items():
        for pun in sorted(filter(is_pun, variants)):
            forms = set(map(normal_name, variants))
            shared = len(forms) > 1
            if (shared or spelling in ("pi", "i")) and not forms <= known:
                rival = min(forms - {normal_name(pun)}, default=spelling)
            elif (shared or spelling == "pi") and spelling in used:
                rival = spelling
            else:
                continue
            raise InputError(
                f"{quoted(pun)} and {quoted(rival)} would be read as one, since both are spelled "
                f"{quoted(spelling)}. Give {quoted(pun)} another name, such as one with a _."
            )


def is_pun(word: str) -> bool:
    """Whether it spells a Greek letter, or i, by accident: pᵢ spells pi, and bη spells beta."""
    if word.isascii():
        return False
    parts = [spelled_out(normal_name(letter)) for letter in word]
    starts, whole = list(accumulate(map(len, parts), initial=0)), "".join(parts)
    for first in range(len(word)):
        for greek in GREEK_WORDS:
            end = starts[first] + len(greek)
            if whole.startswith(greek, starts[first]) and end in starts:
                span = word[first : starts.index(end)]
                if _SUBSCRIPT_LETTER.search(span) or 1 < len(span) < len(greek):
                    return True
    return word == "ᵢ"


def check_operators(text: str, tokens: Sequence[Token], names: Collection[str]) -> None:
    """Typeset operators that also join their neighbours into one number or one name."""
    for k in range(1, len(tokens) - 2):
        left, sign, right, after = tokens[k - 1 : k + 3]
        typed = text[sign.start : sign.end]
        gaps = text[left.end : sign.start] + text[sign.end : right.start]
        if not _INVISIBLE.fullmatch(gaps):
            continue
        a, b = left.text, right.text
        raised = after.kind in ("^", "raised")
        advice = ""
        if typed in _RAISED_POINTS and left.kind == right.kind == "number":
            if a.isdigit() and "." not in b and not (b == "10" and raised):
                advice = f"Write {a}.{b} or {a}*{b}."
        elif typed == _FRACTION_SLASH and right.kind == "number":
            bound = operator_before(tokens, k - 1) in ("^", "/")
            if left.kind == "raised" or (left.kind == "number" and (bound or raised)):
                advice = f"Write ({a}/{b}) for a fraction, or use / for a division."
        elif typed == INVISIBLE_TIMES:
            digits = left.kind == "number" and right.kind in ("number", "fraction")
            exponent = left.kind == "number" and re.fullmatch("[eE][0-9]*", b)
            in_power = raised or operator_before(tokens, k - 1) == "^"
            suffix = left.kind == "number" and b in ("i", "j", "I") and in_power
            if digits or exponent or suffix or spelled_out(a + b) in names:
                advice = "An invisible product sign stands here. Write * or remove it."
        if advice:
            raise located(text, sign.start, f"ambiguous. {advice}")


def operator_before(tokens: Sequence[Token], position: int) -> str:
    """The kind of the token that precedes this one and its signs."""
    position -= 1
    while tokens[position].kind in ("+", "-"):
        position -= 1
    return tokens[position].kind
