"""Reads the JSON text, and checks it against this package's own account of the schemas."""

import json
from decimal import Decimal

from .arguments import ARGUMENTS
from .shape import TEXT, Json, Many, fits
from .verdicts import Refuted, require, show

FILE_BYTES, PIECE_BYTES, PIECE_VALUES = 1_000_000_000, 8_000_000, 60_000
_INTERVAL = Many(list, r"-?[0-9]{1,100}(/[1-9][0-9]{0,99})?", 2, 2)
_SHORT = r"(?s).{0,1000}"
_HEADS: dict[int, Json] = {
    1: {"statement": str},
    2: {"statement": str, "claim": dict},
    3: {"statement?": str, "claim?": dict, "setting": dict, "conclusions": Many(list, dict, 32, 1)},
}


def _leaves(value: Json, depth: int = 0) -> list[Json]:
    if not isinstance(value, dict | list):
        return [value]
    require(depth < 16, "format: the file is nested too deeply")
    entries = value.values() if isinstance(value, dict) else value
    return [leaf for entry in entries for leaf in _leaves(entry, depth + 1)]


def _table(pairs: list[tuple[str, Json]]) -> Json:
    require(len(dict(pairs)) == len(pairs), "format: a key is repeated")
    return dict(pairs)


def _pieces(file: Json) -> list[Json]:
    """Those of its range, or else the file itself. It need not fit the schema."""
    table = file.get("range") if isinstance(file, dict) else None
    pieces = table.get("pieces") if isinstance(table, dict) else None
    return pieces if isinstance(pieces, list) else [file]


def _require_known_arguments(file: Json) -> None:
    """Of an argument that this checker lacks, it cannot say that the file is wrong."""
    for part in _pieces(file):
        witness = part.get("witness") if isinstance(part, dict) else None
        if isinstance(witness, dict) and isinstance(name := witness.get("argument"), str):
            known = any(name == argument.name for argument in ARGUMENTS)
            show(known, f"it does not know the argument {name[:60]!a}")


def read_certificate(text: str) -> Json:
    size = len(text.encode(errors="replace"))
    require(
        size <= (FILE_BYTES if '"pieces"' in text else PIECE_BYTES), "format: the file is too long"
    )
    try:
        file = json.loads(text.lstrip("\ufeff"), object_pairs_hook=_table, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        raise Refuted("format: the file is not JSON") from None
    pieces = max(1, len(_pieces(file)))
    require(size <= PIECE_BYTES * pieces, "format: the file is too long")
    require(len(_leaves(file)) <= PIECE_VALUES * pieces, "format: the file has too many values")
    known = isinstance(file, dict) and fits(file.get("version"), range(1, 4))
    require(known, "format: the file is no certificate of version 1, 2 or 3")

    version = file["version"]
    head = {"format": "ziglin-certificate", "version": int, "system": dict} | _HEADS[version]
    bodies: list[Json] = []
    for argument in ARGUMENTS:
        results = "results" if argument.results and version < 3 else "results?"
        bodies.append({"witness": argument.witnesses.get(version, []), results: argument.results})
    witness = [body["witness"] for body in bodies]
    piece: Json = {"interval": _INTERVAL, "terms": range(2, 33), "witness": witness}
    interval = {
        "parameter": TEXT,
        "interval": _INTERVAL,
        "covered": Many(list, _INTERVAL, 2000, 1),
        "gaps": Many(list, _INTERVAL, 2001),
        "pieces": Many(list, piece, 2000, 1),
    }
    bodies.append({"range": interval})
    if version == 3:
        piece = piece | {"entry?": Many(list, range(1, 33), 2, 2), "energy?": _SHORT}
        integrable = Many(list, {"value": _SHORT, "witness": witness}, 32)
        classification = {"pieces": Many(list, piece, 2000, 1), "integrable": integrable}
        bodies.append({"range": interval | classification})
        _require_known_arguments(file)
    require(any(fits(file, head | body) for body in bodies), "format: it does not fit the schema")
    table = file.get("range", {"pieces": [file]})
    for part in table["pieces"] + table.get("integrable", []):
        leaves = _leaves(part["witness"] | {"boxes": []})
        length = sum(len(leaf) for leaf in leaves if isinstance(leaf, str))
        require(length <= 256_000, "format: a witness is too long")
    return file
