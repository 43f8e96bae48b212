"""A certificate as a JSON document: reading it within limits, and writing it for people."""

from __future__ import annotations

import json
import re
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match
from referencing import Registry

from ..errors import InputError, Rejected, printable, quoted, require, suggestion
from ..system import limits
from ..system.description import text_length
from ..system.text.source import read_text

Document = dict[str, Any]

FORMAT = "ziglin-certificate"
VERSION = 2
SCHEMA_PATH = Path(__file__).with_name("schema.json")
_SCHEMAS = {1: "version1/schema.json", 2: "schema.json"}
_LINE_WIDTH = 100
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_document(path: Path) -> Document:
    return parse_document(read_text(path, limits.CERTIFICATE_BYTES))


def parse_document(text: str) -> Document:
    """Raises InputError unless the text is JSON that calls itself a certificate we can read."""
    values = max(text.count(","), text.count("[") + text.count("{"))
    if len(text) > limits.CERTIFICATE_BYTES or values > limits.CERTIFICATE_VALUES:
        raise InputError(
            f"past the limit of {limits.CERTIFICATE_BYTES} bytes or "
            f"{limits.CERTIFICATE_VALUES} values"
        )
    try:
        # Floats and NaN become None, which the schema allows nowhere: numbers are exact text.
        document = json.loads(
            text, object_pairs_hook=_without_duplicates, parse_float=_no, parse_constant=_no
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error}") from None
    except (RecursionError, ValueError):
        raise InputError("nesting or an integer passes the limit") from None
    _check_values(document, 0)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'not a certificate: it lacks "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int:
        raise InputError('"version" must be a whole number, without quotes or a decimal point')
    if version not in _SCHEMAS:
        raise InputError(
            f"format version {quoted(str(version))} is unknown; this release reads versions "
            f"up to {VERSION}. A newer release may read it."
        )
    return document


def _no(_: str) -> None:
    return None


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A reader and the verifier must not see different values under one key."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} occurs twice")
        table[key] = value
    return table


def _check_values(value: object, depth: int) -> None:
    if depth > limits.FILE_NESTING:
        raise InputError(f"nested past the limit of {limits.FILE_NESTING}")
    if isinstance(value, str) and _SURROGATE.search(value):
        raise InputError(f"{quoted(value)} holds half of a surrogate pair, which is not text")
    if isinstance(value, dict | list):
        for entry in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_values(entry, depth + 1)


@cache
def _validator(reference: str) -> Draft202012Validator:
    folder = SCHEMA_PATH.parent
    names = [*_SCHEMAS.values(), "monodromy.schema.json", "horseshoe.schema.json"]
    registry: Registry[Any] = Registry().with_contents(
        (name, json.loads((folder / name).read_text(encoding="utf-8"))) for name in names
    )
    return Draft202012Validator({"$ref": reference}, registry=registry.crawl())


def matches_schema(value: Any, part: str) -> bool:
    return _validator(f"schema.json#/$defs/{part}").is_valid(value)


def witnesses_of(document: Document) -> list[Any]:
    holders = document["range"]["pieces"] if "range" in document else [document]
    return [holder["witness"] for holder in holders]


def check_schema(document: Document) -> None:
    error = next(iter(_validator(_SCHEMAS[document["version"]]).iter_errors(document)), None)
    if error is not None:
        _reject(best_match([error]))
    for witness in witnesses_of(document):
        require(
            text_length(witness) <= limits.WITNESS_CHARACTERS,
            "format",
            f"a witness has more text than the limit of {limits.WITNESS_CHARACTERS} characters",
        )


def _reject(error: Any) -> NoReturn:
    place = "/".join(map(str, error.absolute_path)) or "the top level"
    message = error.message if len(error.message) < 200 else "…" + error.message[-100:]
    message = re.sub("^None", "a float, NaN or null", message)
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        key = next(key for key in error.instance if key not in known)
        message = f"unknown key {quoted(key)}. {suggestion(key, known)}"
    raise Rejected("format", printable(f"at {place[:200]}: {message}"))


def format_document(value: object, indent: int = 0) -> str:
    """JSON with one short item to a line, so that it reads and diffs well."""
    flat = json.dumps(value, ensure_ascii=False)
    is_ball = isinstance(value, dict) and "rad" in value
    if is_ball or indent + len(flat) < _LINE_WIDTH - 20 or not isinstance(value, dict | list):
        return flat
    if isinstance(value, dict):
        items = [
            f"{json.dumps(k, ensure_ascii=False)}: {format_document(v, indent + 2)}"
            for k, v in value.items()
        ]
    else:
        items = [format_document(entry, indent + 2) for entry in value]
    margin = "\n" + " " * indent
    return f"{flat[0]}{margin}  " + f",{margin}  ".join(items) + f"{margin}{flat[-1]}"
