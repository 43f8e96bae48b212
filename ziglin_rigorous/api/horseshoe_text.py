"""A horseshoe, as the terminal shows it."""

from __future__ import annotations

from ..certificate.orbits import EnclosedHorseshoe
from .conversions import ball_text


def horseshoe_lines(horseshoe: EnclosedHorseshoe) -> list[str]:
    centre = zip(horseshoe.variables, horseshoe.cycles[0].links[0].start, strict=True)
    lines = [
        f"Two {'real' if horseshoe.real else 'complex'} cycles each stretch one box across itself. "
        "Its centre:",
        *(f"  {name} = {ball_text(x)}" for name, x in centre),
    ]
    for name, cycle in zip("AB", horseshoe.cycles, strict=True):
        count = len(cycle.links)
        lines.append(
            f"Cycle {name} has {count} link{'s' * (count > 1)}, and takes the time "
            f"{ball_text(cycle.time, 6)}."
        )
    return lines
