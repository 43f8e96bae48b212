"""Derives the theorem, and compares it with the certificate's and the first verifier's."""

import os
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .context import Context
from .discs import MP, Disc
from .ranges import sample_range
from .shape import Json, read_certificate
from .spelling import INVISIBLE, spelled, tokens
from .theorem import Theorem, establish
from .verdicts import Refuted, Undecided, require

# The entries of a claim that the first verifier prints.
_PRINTED = (
    "claims",
    "energy",
    "further_integrals_at_most",
    "galois_dimension_at_least",
    "galois_group",
    "almost_all_parameters",
)


@dataclass(frozen=True)
class Opinion:
    verdict: Literal["agrees", "disagrees", "undecided"]
    reason: str


def _entry(claim: Json, key: str) -> Json:
    """An entry, up to the spelling of its expressions and the order of a table."""

    def spelling(value: Json) -> Json:
        if isinstance(value, list):
            return list(map(spelling, value))
        if not isinstance(value, str):
            return repr(value)
        return spelled(" ".join(tokens(value))).replace(INVISIBLE, "*")

    value = claim.get(key)
    if value is None or value == []:
        return None
    if key in ("periods", "subspace") and isinstance(value, list):
        return sorted(spelling(value), key=repr)
    return spelling(value)


def _compare_claims(mine: Json, theirs: Json, keys: list[str], whose: str) -> None:
    for key in keys:
        message = f"claim: {whose} has {key!a} as {theirs.get(key)!a}, not {mine.get(key)!a}"
        require(_entry(mine, key) == _entry(theirs, key), message)


def _meet(mine: Json, theirs: Json) -> bool:
    if isinstance(mine, Disc):
        re, im, rad = (Fraction(theirs[part]) for part in ("re", "im", "rad"))
        return rad >= 0 and mine.meets(Disc.of(re, im).widened(float(rad)))
    return len(mine) == len(theirs) and all(map(_meet, mine, theirs))


def _meet_in_any_order(mine: Json, theirs: Json) -> bool:
    meets = [[_meet(disc, ball) for ball in theirs] for disc in mine]
    return all(map(any, meets)) and all(any(row[k] for row in meets) for k in range(len(theirs)))


def _compare_enclosures(enclosures: Json, results: Json, whose: str) -> None:
    for key, mine in enclosures.items():
        if key == "times":
            cycles = results.get("horseshoe", {}).get("cycles", [])
            met = _meet(mine, [cycle["time"] for cycle in cycles])
        elif key in ("monodromy", "normal_part"):
            met = _meet(mine, [loop[key] for loop in results["loops"]])
        elif key == "sheets":  # Equal radicands that are written differently are one sheet here.
            met = _meet_in_any_order(mine, results[key])
        elif key == "eigenvalue_moduli":
            met = all(map(_meet_in_any_order, mine, results[key]))
        else:
            met = _meet(mine, results[key])
        require(met, f"enclosures: {whose} and this checker's are disjoint in {key}")


def _compare(file: Json, theorem: Theorem, first: Json) -> str:
    """Says what was compared."""
    claim, enclosures = theorem
    if "claim" in file:
        _compare_claims(claim, file["claim"], [*claim, *file["claim"]], "the certificate")
    if "results" in file:
        _compare_enclosures(enclosures, file["results"], "the stored ones")
    if first is not None:
        proved = first.get("verdict") == "proved"
        require(proved, "the proof passes this checker, but not the first verifier")
        _compare_claims(claim, first, list(_PRINTED), "the first verifier")
        try:
            _compare_enclosures(enclosures, first, "the first verifier's")
        except (LookupError, TypeError, ValueError, AttributeError):
            raise Undecided("the first verifier's enclosures cannot be read") from None

    derived = " and ".join(f"{name!r}" for name in claim["claims"])
    said = f"It derives {derived}"
    if "claim" in file or first is not None:
        said += ", with the same claim"
    if "results" in file:
        said += ", and its enclosures overlap the "
        said += "stored ones" if first is None else "first verifier's"
    if "range" in file:
        return (
            f"{said}, at one value of each piece. That is all: it checks neither "
            "the other values nor the wording of the statement."
        )
    return f"{said}. It does not check the wording of the statement."


def second_opinion(
    text: str,
    first: dict[str, Any] | None = None,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Opinion:
    """Checks a certificate's JSON text. `first` is the output of `ziglin verify --json` for it."""
    context = Context(jobs or os.cpu_count() or 1, progress or (lambda line: None))
    try:
        file = read_certificate(text)
        if "range" in file:
            theorem = sample_range(file, context)
        else:
            theorem = establish(file["system"], file["witness"], file["version"], context)
        return Opinion("agrees", _compare(file, theorem, first))
    except Refuted as error:
        return Opinion("disagrees", f"It rejects this: {error}.")
    except Undecided as error:
        return Opinion("undecided", f"It could not get past this: {error}.")
    except BrokenExecutor:
        raise
    except (ArithmeticError, RuntimeError, MemoryError, MP.NoConvergence) as error:
        return Opinion("undecided", f"Its arithmetic gave out, with {type(error).__name__}.")
