"""From text to tokens: the spellings of docs/systems.md, and the texts with two readings."""

import re
import unicodedata

from .verdicts import require

_IN_ORDER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK_NAMES = _IN_ORDER.split()
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_SPELLED = str.maketrans(dict(zip(_GREEK, GREEK_NAMES, strict=True)))
_SIGNS = str.maketrans(
    dict.fromkeys("−–", "-")
    | dict.fromkeys("·⋅∙×", "*")
    | dict.fromkeys("÷⁄", "/")
    | {"′": "'", "’": "'", "″": "''", "‴": "'''", "⁗": "''''"}
    | dict.fromkeys("\u200b\u2060\ufeff", " ")
)
INVISIBLE = "\u2062"  # a product sign
NAME = rf"[A-Za-z_{_GREEK}][A-Za-z0-9_{_GREEK}]*'*"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[ijI]?"
_TOKEN = re.compile(rf"{NUMBER}|{NAME}|\*\*|[-+*/^()={INVISIBLE}]")
_RAISED = "[⁺⁻]?[⁰¹²³⁴-⁹]+"
_POWER = rf"(\^|\*\*|{_RAISED})"
_TWO_READINGS = re.compile(
    rf"(?<![\w.])(?<![0-9.][eE][-+])[0-9]+[·⋅∙](?!10{_POWER})[0-9]+(?![0-9.])"
    rf"|(\^|\*\*|[/÷⁄])\s*[-−–+]?{NUMBER}⁄[0-9.]|{_RAISED}⁄[0-9.]"
    rf"|(?<![\w.]){NUMBER}⁄{NUMBER}\s*{_POWER}"
    r"|[⁰¹²³⁴-⁹]\s*(\^|\*\*|[⁺⁻])|([A-Za-z]\s*|[0-9.]\u2062)[¼-¾⅐-⅞]"
)


def _plain_letter(letter: str) -> str:
    """Subscripts, italics and variant letters. Any other stays, and is then refused."""
    styled = unicodedata.decomposition(letter).startswith(("<sub>", "<font>"))
    return unicodedata.normalize("NFKC", letter) if styled or letter in "ϕϑϵϱϰµ\u2126" else letter


def plain(text: str) -> str:
    return "".join(map(_plain_letter, text)).translate(_SIGNS)


def spelled(name: str) -> str:
    """With its Greek letters written out."""
    return plain(name).translate(_SPELLED)


def tokens(text: str) -> list[str]:
    require(len(text) <= 50_000, "an expression is too long")
    require(not _TWO_READINGS.search(text), f"{text[:60]!a} can be read two ways")

    def expanded(match: re.Match[str]) -> str:
        return f"({unicodedata.normalize('NFKC', match[0])})"

    text = re.sub(_RAISED, lambda match: "^" + expanded(match), text)
    text = plain(re.sub("[¼-¾⅐-⅞]", expanded, text))
    stray = _TOKEN.sub("", text).strip()
    require(not stray, f"{stray[:1]!a} is not allowed in an expression")
    return ["^" if token == "**" else token for token in _TOKEN.findall(text)]
