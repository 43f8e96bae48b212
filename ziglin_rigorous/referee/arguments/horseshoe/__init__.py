"""Horseshoes: the shape of their witness, and how their enclosures are compared."""

from ...argument import Argument
from ...boxes import BOX, LEVEL, LEVEL_IN_VERSION_3, LINK
from ...shape import POSITIVE, SHARED, Json, Many
from ...values import meets_printed
from .checks import Horseshoe

_WITNESS = {
    "argument": "horseshoe",
    "entropy?": POSITIVE,
    "expanding": range(1, 31),
    **SHARED,
}


def _with_cycles(most: int) -> Json:
    cycles = Many(list, Many(list, LINK, most, 1), 2, 2)
    return _WITNESS | {"boxes": Many(list, BOX, most, 1), "cycles": cycles}


_WITH_GRAPH = _WITNESS | {
    "boxes": Many(list, BOX, 4000, 1),
    "links": Many(list, Many(list, LINK, 32, 1), 4000, 1),
    "weights?": Many(list, POSITIVE, 4000, 1),
}


def _overlaps(times: Json, results: Json) -> dict[str, bool]:
    cycles = results.get("horseshoe", {}).get("cycles", [])
    return {"times": meets_printed(times, [cycle["time"] for cycle in cycles])}


HORSESHOE = Argument(
    "horseshoe",
    "horseshoe",
    {
        2: [_with_cycles(2000) | LEVEL],
        3: [_with_cycles(4000) | LEVEL_IN_VERSION_3, _WITH_GRAPH | LEVEL_IN_VERSION_3],
    },
    [],
    Horseshoe,
    _overlaps,
)
