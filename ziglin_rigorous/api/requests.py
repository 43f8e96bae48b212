"""The options of `prove` that say which theorem is wanted."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import Any

from ..errors import InputError, InputWarning, quoted
from ..proof.shared.cover import Interval
from ..prover.goal import Goal
from ..system.context import precision
from ..system.description import Description, declared_names, describe, parameter_named
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants
from ..system.rational_matrix import RationalMatrix
from ..system.text.parser import parse_rational
from .lists import state_entries
from .numbers import as_text

Range = tuple[Any, Any, Any]

_FIRST_PIECES = 4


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
    description: Description,
    chaos: bool,
    near: str | Sequence[Any] | None,
    count: bool,
    expanding: int | None = None,
    entropy: bool = False,
) -> Goal:
    equations, chaos = Equations(description), chaos or entropy
    if entropy and (count or equations.is_linear):
        raise InputError("--entropy needs a nonlinear system, and does not go with --count")
    if equations.is_linear and (chaos or near is not None):
        raise InputError("--chaos and --near need a nonlinear system; this one is linear")
    if chaos and count:
        raise InputError("--count needs exact loops, and --chaos a horseshoe: ask for one of them")
    if expanding is not None:
        if not isinstance(expanding, Integral) or isinstance(expanding, bool) or expanding < 1:
            raise InputError("expanding: expected a whole number, 1 or more")
        if equations.is_linear:
            raise InputError("--expanding needs a nonlinear system; this one is linear")
        expanding = int(expanding)
    point = None if near is None else real_state(equations, near)
    return Goal(chaos, count, point, expanding, entropy)


def equations_on(description: Description, interval: Range | None) -> Equations:
    name = None if interval is None else parameter_named(description, as_text(interval[0]))
    return Equations(description, name)


def checked_interval(interval: Range) -> Interval:
    _, low, high = interval
    ends = parse_rational(as_text(low), "range"), parse_rational(as_text(high), "range")
    if ends[0] >= ends[1]:
        kind = "empty" if ends[0] == ends[1] else "reversed"
        raise InputError(f"range: {ends[0]}:{ends[1]} is {kind}; the low end must come first")
    if max(abs(n) for end in ends for n in end.as_integer_ratio()) > 10**30:
        raise InputError("range: its ends pass the limit of 30 digits")
    return ends


def checked_pieces(pieces: int | None, interval: Range | None) -> int:
    if pieces is None:
        return _FIRST_PIECES
    if interval is None:
        warnings.warn("pieces: it has no effect without a range", InputWarning, stacklevel=3)
    elif not 1 <= pieces <= 512:
        raise InputError("pieces: expected a number from 1 to 512")
    return pieces


def check_real_motion(equations: Equations, asker: str = "--chaos") -> None:
    """Refuses what the check of a real witness is sure to reject."""
    levels = [integral.level for integral in equations.declared_integrals]
    for nodes, problem in (
        ([equations.energy], "the energy is not a real number"),
        (levels, "the level of an integral is not a real number"),
        ([*equations.field, equations.energy_function], "the equations have complex constants"),
    ):
        constants = equations.written_constants(node for node in nodes if node is not None)
        with precision(128):
            if any(ball.imag != 0 for ball in enclose_constants(constants)):
                raise InputError(f"{asker} is about the real motion, but {problem}")


def why_monodromy_says_nothing(equations: Equations) -> str:
    """For a linear equation whose monodromy group has one generator at most. Otherwise empty."""
    if not equations.is_linear:
        return ""
    try:
        count = sum(factor.degree for factor in RationalMatrix(equations).guards)
    except InputError:  # The search says what is wrong.
        return ""
    if count > 1:
        return ""
    return (
        f"This equation is linear, with {'only one' if count else 'no'} finite singularity. So its "
        "monodromy group is abelian, and says nothing: a proof needs loops round two "
        "singularities.\nAt an irregular singularity, such as infinity in Airy's equation, the "
        "Galois group can be larger through the Stokes phenomenon, which is not supported."
    )


def real_state(equations: Equations, near: str | Sequence[Any]) -> tuple[str, ...]:
    texts = [as_text(x).strip() for x in state_entries(near, equations.names, "near")]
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
