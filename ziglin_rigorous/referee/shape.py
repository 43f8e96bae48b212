"""Reads the JSON text, and checks it against this package's own account of the schemas."""

import json
import re
from decimal import Decimal
from typing import Any, NamedTuple

from .verdicts import Refuted, require

Json = Any
FILE_BYTES = 8_000_000


class Many(NamedTuple):
    """A list, or a table with any keys, of between `least` and `most` entries of one shape."""

    kind: Any
    entry: Any
    most: int
    least: int = 0


# A shape is a type, a pattern, a range of integers, a `Many`, a list of alternatives, or a table in
# which the optional keys end in "?".
_TEXT = r"(?s).{0,50000}"
_DECIMAL = r"-?[0-9]{1,1000}(\.[0-9]{1,1000})?(e[-+]?[0-9]{1,4})?"
_POSITIVE = r"[0-9]{1,60}(\.[0-9]{1,60})?(e[-+]?[0-9]{1,3})?"
_COMPLEX = rf"-?{_POSITIVE}([-+]{_POSITIVE}i)?"
_INTERVAL = Many(list, r"-?[0-9]{1,100}(/[1-9][0-9]{0,99})?", 2, 2)
_TEXTS, _TABLE = Many(list, _TEXT, 32), Many(dict, _TEXT, 32)
_NUMBER = [_TEXT, Many(list, _TEXT, 32, 1)]
_TURNS = Many(dict, range(-1000, 1001), 32)
_WORD = Many(list, range(-8, 9), 16, 1)
_ELEMENT = range(1, 257)
_BALLS = Many(list, {"re": _DECIMAL, "im": _DECIMAL, "rad": _DECIMAL}, 2001)
_MATRIX = Many(list, _BALLS, 32, 1)
_BITS = {"state_bits": range(16, 1025), "matrix_bits": range(16, 1025)}
_BRANCH = [
    {"real_point": _TEXTS, "path": Many(list, Many(list, _COMPLEX, 32, 1), 16)},
    {"base_state": Many(list, _COMPLEX, 64, 1)},
]
_POLYGON = _BITS | {
    "closure": "polygon",
    "start": Many(dict, _NUMBER, 32),
    "paths": Many(list, {"vertices": Many(list, _NUMBER, 1000, 1), "turns?": _TURNS}, 8, 2),
    "pivots": _TEXTS,
    "words": Many(list, _WORD, 2, 2),
}
_ORBIT = _POLYGON | {
    "numbers?": Many(
        dict, {"polynomial": Many(list, range(-(10**30), 10**30 + 1), 25, 2), "near": _TEXT}, 8
    ),
    "periods?": _TABLE,
    "subspace?": _TABLE,
    "radius": _DECIMAL,
    "block?": _TABLE,
    "invariants?": _TEXTS,
}
_CLOSURES: list[dict[str, Any]] = [
    _POLYGON | {"no_common_eigenvector?": bool},
    _ORBIT | {"closure": "reversor", "reversor": _TEXTS, "fixed_set": _TABLE},
    _ORBIT | {"closure": "curve", "coordinate": _TEXT, "integrals?": _TEXTS},
]
_ALGEBRA = {
    "elements?": Many(
        list,
        [
            {"word": _WORD},
            {"conjugate": _ELEMENT, "by": _WORD},
            {"bracket": Many(list, _ELEMENT, 2, 2)},
        ],
        254,
    ),
    "basis?": Many(list, _ELEMENT, 256, 1),
    "trace?": Many(list, _ELEMENT, 3, 3),
    "orbit?": {"vector": Many(list, _COMPLEX, 32, 2), "elements": Many(list, _ELEMENT, 256, 1)},
}
_SHARED = {"branch?": _BRANCH, "almost_all_parameters?": Many(list, _TEXT, 200)}
_LINK = {"to": range(2000), "vertices": _TEXT, "slack": _POSITIVE, "turns?": _TURNS}
_HORSESHOE = {
    "argument": "horseshoe",
    "real": bool,
    "entropy?": _POSITIVE,
    "periods?": _TABLE,
    "subspace?": _TABLE,
    "levels?": Many(list, {"integral": _TEXT, "value": _TEXT}, 32),
    "expanding": range(1, 31),
    "boxes": Many(list, {"centre": _TEXT, "frame": _TEXTS, "radii": _TEXT}, 2000, 1),
    "cycles": Many(list, Many(list, _LINK, 2000, 1), 2, 2),
}
_WITNESSES = {
    1: _CLOSURES,
    2: [
        _CLOSURES[0] | {"algebra?": _ALGEBRA},
        _CLOSURES[1] | _SHARED | {"algebra?": _ALGEBRA},
        _CLOSURES[2]
        | _SHARED
        | {"algebra?": _ALGEBRA, "level?": {"variable": _TEXT, "radius": _DECIMAL}},
        _HORSESHOE | _BITS | _SHARED,
    ],
}
_RESULTS = {
    "variables": _TEXTS,
    "base_point": _BALLS,
    "sheets": _BALLS,
    "loops": Many(list, {"path": _BALLS, "monodromy": _MATRIX, "normal_part": _MATRIX}, 8, 2),
    "commutator": _MATRIX,
    "eigenvalue_moduli": Many(list, _BALLS, 2, 2),
}
VALUE = [_TEXT, int, Decimal]


def fits(value: Json, shape: Any) -> bool:
    if isinstance(shape, type):
        return type(value) is shape
    if isinstance(shape, str):
        return isinstance(value, str) and bool(re.fullmatch(shape, value))
    if isinstance(shape, range):
        return type(value) is int and value in shape
    if isinstance(shape, list):
        return any(fits(value, alternative) for alternative in shape)
    if isinstance(shape, Many):
        if not isinstance(value, shape.kind) or not shape.least <= len(value) <= shape.most:
            return False
        entries = value.values() if shape.kind is dict else value
        return all(fits(entry, shape.entry) for entry in entries)
    keys = {key.rstrip("?"): entry for key, entry in shape.items()}
    return (
        isinstance(value, dict)
        and all(key in value for key in shape if not key.endswith("?"))
        and all(key in keys and fits(entry, keys[key]) for key, entry in value.items())
    )


def _leaves(value: Json, depth: int = 0) -> list[Json]:
    if not isinstance(value, dict | list):
        return [value]
    require(depth < 16, "format: the file is nested too deeply")
    entries = value.values() if isinstance(value, dict) else value
    return [leaf for entry in entries for leaf in _leaves(entry, depth + 1)]


def _table(pairs: list[tuple[str, Json]]) -> Json:
    require(len(dict(pairs)) == len(pairs), "format: a key is repeated")
    return dict(pairs)


def read_certificate(text: str) -> Json:
    require(len(text.encode(errors="replace")) <= FILE_BYTES, "format: the file is too long")
    try:
        file = json.loads(text.lstrip("\ufeff"), object_pairs_hook=_table, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        raise Refuted("format: the file is not JSON") from None
    require(len(_leaves(file)) <= 60_000, "format: the file has too many values")
    known = isinstance(file, dict) and fits(file.get("version"), range(1, 3))
    require(known, "format: the file is no certificate of version 1 or 2")

    witness = _WITNESSES[file["version"]]
    head = {"format": "ziglin-certificate", "version": int, "statement": str, "system": dict}
    head |= {"claim": dict} if file["version"] == 2 else {}
    piece = {"interval": _INTERVAL, "terms": range(2, 33), "witness": witness}
    interval = {
        "parameter": _TEXT,
        "interval": _INTERVAL,
        "covered": Many(list, _INTERVAL, 2000, 1),
        "gaps": Many(list, _INTERVAL, 2001),
        "pieces": Many(list, piece, 2000, 1),
    }
    bodies: list[Json] = [{"range": interval}, {"witness": witness[:3], "results": _RESULTS}]
    bodies.append({"witness": witness[3:]})
    require(any(fits(file, head | body) for body in bodies), "format: it does not fit the schema")
    for part in file["range"]["pieces"] if "range" in file else [file]:
        length = sum(len(leaf) for leaf in _leaves(part["witness"]) if isinstance(leaf, str))
        require(length <= 256_000, "format: a witness is too long")
    return file
