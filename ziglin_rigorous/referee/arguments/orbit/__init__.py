"""Periodic orbits: the shape of their witness, and how their enclosures are compared."""

from ...argument import Argument
from ...boxes import BOX, LEVEL_IN_VERSION_3, LINK
from ...shape import BOUNDS, Json, Many
from ...values import meets_printed
from .checks import Orbit

_WITNESS = LEVEL_IN_VERSION_3 | {
    "argument": "orbit",
    "boxes": Many(list, BOX, 200, 1),
    "cycle": Many(list, LINK, 200, 1),
    "period": BOUNDS,
    "start?": Many(list, BOUNDS, 32, 1),
    "shifts?": Many(list, BOUNDS, 32, 1),
    "stability?": "attracting|unstable|linearly stable|undecided",
}


def _overlaps(mine: Json, results: Json) -> dict[str, bool]:
    theirs = results["orbit"]
    met = {key: meets_printed(mine[key], theirs[key]) for key in ("period", "start", "shifts")}
    # A Gershgorin disc need hold no multiplier, but each multiplier is in one.
    balls, discs = theirs["multipliers"], mine["multipliers"]
    return met | {"multipliers": all(any(meets_printed(z, b) for z in discs) for b in balls)}


ORBIT = Argument("orbit", "orbit", {3: [_WITNESS]}, [], Orbit, _overlaps)
