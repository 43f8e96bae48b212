"""What a search that found no horseshoe has seen of the real motion, and what to try next."""

from __future__ import annotations

from collections.abc import Sequence

from ...attempts import Notes
from ...strategy import Diagnosis

_SIGHTS = {
    "chaotic": "The motion looks chaotic, but that is not proved",
    "regular": "The motion that was sampled looks regular",
    "escaping": "The orbits that were sampled escape, or meet a singularity",
}
"""The most telling first."""
_HAS_ENERGY = "levels of an energy"


def note_motion(
    notes: Notes, kind: str, place: str, exponent: float, point: Sequence[float] | None
) -> None:
    """`place` names the level, and the last two belong to a chaotic orbit."""
    sentence = f"{_SIGHTS[kind]}."
    if point is not None:
        start = ",".join(f"{x:.8g}" for x in point)
        sentence += (
            f" The orbit through {start}{place} has a Lyapunov exponent near {exponent:.2g}."
        )
    notes.findings[kind] = sentence


def note_energy(notes: Notes) -> None:
    notes.counts[_HAS_ENERGY] += 1


def sight(notes: Notes) -> list[str]:
    """At most one sentence, and none if only complex orbits were tried."""
    return [notes.findings[kind] for kind in _SIGHTS if kind in notes.findings][:1]


def lacks_hyperbolic_orbits(notes: Notes) -> bool:
    """Amid chaos, as where a first integral is not declared."""
    found = notes.counts["unstable orbits"] + notes.counts["unwanted orbits"]
    return "chaotic" in notes.findings and not found


def diagnosis_of(notes: Notes) -> Diagnosis:
    if notes.counts["unstable orbits"]:
        stage = "no horseshoe"
        finding = "Found unstable periodic orbits, but no orbit that leaves one and crosses back."
    elif notes.counts["unwanted orbits"]:
        return Diagnosis(
            "no unstable orbit",
            "Found unstable periodic orbits, but none with that number of expanding directions.",
            "Try without --expanding, or a larger --budget.",
        )
    else:
        stage, finding = "no unstable orbit", "Found no hyperbolic periodic orbit."
    return Diagnosis(stage, finding, _advice(notes))


def _advice(notes: Notes) -> str:
    if "chaotic" in notes.findings:
        advice = "Try a larger --budget, another --seed, or --near with that point."
        if lacks_hyperbolic_orbits(notes):
            advice += " A first integral that is not declared leaves no orbit hyperbolic."
        return advice
    advice = (
        "`ziglin section` draws the real motion. If you know of chaos, give --near a point in it."
    )
    if notes.counts[_HAS_ENERGY]:
        advice += " Another --energy asks about another level."
    return advice
