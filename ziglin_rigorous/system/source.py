"""Reads system files as people save and paste them."""

from __future__ import annotations

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from ..errors import InputError, printable, quoted
from . import limits
from .description import Description, describe

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("\u00a0\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u2060\ufeff\x1a", "")
    | {"−": "-"}
)
_NON_ASCII_KEY = re.compile(r"^([ \t]*)(?=\w{0,64}[^\x00-\x7f])(\w{1,64})(?=[ \t]*=)", re.MULTILINE)
_WRAPPED_STRING = re.compile(r'^(\w+[ \t]*=[ \t]*)"([^"=\n]+\n[^"=]*)"', re.MULTILINE)


def read_text(path: Path, limit: int) -> str:
    """Decodes UTF-8, UTF-16 or UTF-32. A legacy code page is refused, as it cannot be told."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"larger than the limit of {limit} bytes")
    unmarked = "utf-16-be" if data[:1] == b"\0" else "utf-16-le" if data[1:2] == b"\0" else "utf-8"
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), unmarked)
    try:
        return re.sub(r"\r+\n|\r", "\n", data.decode(encoding).lstrip("\ufeff"))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is not {encoding.upper()}. Save the file as UTF-8."
        ) from None


def read_system(path: Path) -> Description:
    return parse_system(read_text(path, limits.SYSTEM_FILE_BYTES))


def parse_system(text: str) -> Description:
    if len(text) > limits.SYSTEM_FILE_BYTES:
        raise InputError(f"larger than the limit of {limits.SYSTEM_FILE_BYTES} bytes")
    if re.search(rf"^(?:[^.=\n]*\.){{{limits.FILE_NESTING}}}[^=\n]*[=\]]", _keys(text), re.M):
        raise InputError(f"nested past the limit of {limits.FILE_NESTING}")
    try:
        return describe(_load(text))
    except tomllib.TOMLDecodeError:
        text = _NON_ASCII_KEY.sub(r'\1"\2"', text.translate(_TYPOGRAPHY))
    try:
        return describe(_load(_WRAPPED_STRING.sub(r'\1"""\2"""', text)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text)) from None


def _keys(text: str) -> str:
    """The text without its strings and comments: tomllib is quadratic in a key's dots."""
    return re.sub(r'"[^"\n]*"|#.*', "", text)


def _load(text: str) -> dict[str, Any]:
    try:
        # A float stays text, so that 0.1 is exactly 1/10.
        return tomllib.loads(text, parse_float=lambda digits: digits.replace("_", ""))
    except tomllib.TOMLDecodeError:
        raise
    except (RecursionError, ValueError):
        raise InputError("nesting or an integer passes the limit") from None


def _explain(problem: str, text: str) -> str:
    message = f"not valid TOML: {printable(problem[:200])}"
    place = re.search(r"at line (\d+)", problem)
    line = text.split("\n")[int(place[1]) - 1 if place else -1][:500]
    if comma := re.search(r"=\s*([-+]?\d+),(\d+)\s*$", line):
        return f"{message}. Decimals take a point: write {comma[1]}.{comma[2]}."
    if bare := re.fullmatch(r"\s*(\w+)\s*=\s*([^\"'\[\s][^\"]*)", line):
        fix = quoted(f'{bare[1]} = "{bare[2]}"')
        return f"{message}. An expression needs quotes: {fix}."
    return f"{message}\n    {printable(line[:100])}"
