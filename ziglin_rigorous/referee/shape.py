"""Shapes of JSON values, in which this package gives its own account of the schemas."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

Json = Any


class Many(NamedTuple):
    """A list, or a table with any keys, of between `least` and `most` entries of one shape."""

    kind: Any
    entry: Any
    most: int
    least: int = 0


# A shape is True, a type, a pattern, a range of integers, a `Many`, a list of alternatives, or a
# table in which the optional keys end in "?".
TEXT = r"(?s).{0,50000}"
DECIMAL = r"-?[0-9]{1,1000}(\.[0-9]{1,1000})?(e[-+]?[0-9]{1,4})?"
POSITIVE = r"[0-9]{1,60}(\.[0-9]{1,60})?(e[-+]?[0-9]{1,3})?"
BOUNDS = Many(list, r"-?[0-9]{1,400}(\.[0-9]{1,400})?(e[-+]?[0-9]{1,3})?", 2, 2)
COMPLEX = rf"-?{POSITIVE}([-+]{POSITIVE}i)?"
TEXTS, TABLE = Many(list, TEXT, 32), Many(dict, TEXT, 32)
TURNS = Many(dict, range(-1000, 1001), 32)
BALLS = Many(list, {"re": DECIMAL, "im": DECIMAL, "rad": DECIMAL}, 2001)
BITS = {"state_bits": range(16, 1025), "matrix_bits": range(16, 1025)}
BRANCH = [
    {"real_point": TEXTS, "path": Many(list, Many(list, COMPLEX, 32, 1), 16)},
    {"base_state": Many(list, COMPLEX, 64, 1)},
]
SHARED = {"branch?": BRANCH, "almost_all_parameters?": Many(list, TEXT, 200)}
VALUE = [TEXT, int, Decimal]


def fits(value: Json, shape: Any) -> bool:
    if shape is True:
        return value is True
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
