"""The options of `prove` that say which theorem is wanted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..certificate.document import Document
from ..errors import InputError, quoted
from ..prover.goal import Goal
from ..system.context import precision
from ..system.description import Description, declared_names, describe
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants
from .numbers import as_text

Range = tuple[Any, Any, Any]


def at_energy(
    description: Description, energy: Any, interval: Range | None
) -> tuple[Description, Range | None]:
    """A range of energies is a range of one more parameter, whose value is the level."""
    if energy is None:
        return description, interval
    if Equations(description).energy_function is None:
        raise InputError(
            "energy: this system has no Hamiltonian that is conserved, so it has no energy. Leave "
            "the option out; --near chooses the levels of declared integrals."
        )
    is_list = isinstance(energy, list | tuple)
    ends = [as_text(end) for end in energy] if is_list else as_text(energy).split(":")
    if len(ends) == 1 and not is_list:
        return describe(description | {"energy": ends[0]}), interval
    if len(ends) != 2:
        raise InputError(f"energy: expected E or LOW:HIGH, not {quoted(':'.join(ends))}")
    if interval is not None:
        raise InputError("only one of the energy and a parameter can have a range")
    texts = str(list(description.values()))
    names = ["E", "E0", *(f"E{'_' * k}level" for k in range(1, 40))]
    name = next(n for n in names if n not in texts and n not in declared_names(description))
    parameters = description.get("parameters", {}) | {name: ends[0]}
    return describe(description | {"parameters": parameters, "energy": name}), (
        name,
        ends[0],
        ends[1],
    )


def goal_of(
    description: Description, chaos: bool, near: str | Sequence[Any] | None, count: bool
) -> Goal:
    equations = Equations(description)
    if equations.form == "matrix" and (chaos or near is not None):
        raise InputError("--chaos and --near need a nonlinear system; this one is linear")
    if chaos and count:
        raise InputError("--count needs exact loops, and --chaos a horseshoe: ask for one of them")
    return Goal(chaos, count, None if near is None else real_state(equations, near))


def real_state(equations: Equations, near: str | Sequence[Any]) -> tuple[str, ...]:
    texts = [as_text(x).strip() for x in (near.split(",") if isinstance(near, str) else near)]
    if len(texts) != len(equations.names):
        raise InputError(
            f"near: it needs {len(equations.names)} numbers, for {', '.join(equations.names)}; "
            f"it has {len(texts)}"
        )
    with precision(128):
        balls = enclose_constants(equations.parse_constant(text, "near") for text in texts)
    if not all(ball.imag.is_zero() and abs(ball) < 1e100 for ball in balls):
        raise InputError("near: it must be a real state, with entries below 1e100")
    return tuple(texts)


def answers(document: Document, description: Description, goal: Goal) -> bool:
    """Whether a worker's certificate is about what was asked. It may choose a level left open."""
    system, witness = document.get("system"), document.get("witness")
    if not (isinstance(system, dict) and isinstance(witness, dict) and goal.admits(witness)):
        return False
    if "energy" not in description and "argument" in witness:
        system = {key: value for key, value in system.items() if key != "energy"}
    return bool(system == description)
