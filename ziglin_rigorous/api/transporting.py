"""`transport`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import acb, acb_mat

from ..enclosure.decimals import decimal_exponent
from ..enclosure.solutions import Solution
from ..enclosure.starts import width_of
from ..errors import InputError
from ..executors.progress import Progress, silent
from ..executors.stopping import Budget
from ..proof.statement import EXTENSION
from ..report.ball_text import ball_text, matrix_lines
from ..report.terminal import wrapped
from ..system import limits
from ..system.description import Description
from ..system.equations import Equations
from ..system.text.parser import parse_constant, parse_rational
from .conversions import BallTable
from .lists import path_entries
from .numbers import as_text
from .readback import system_as_read
from .starts import State, read_start, warn_of_another_time
from .system import System, load

DEFAULT_DIGITS = 15


@dataclass(frozen=True, repr=False)
class Transport(BallTable):
    """Balls that contain x and Ξ at the end of the path, for every start that was given."""

    variables: list[str]
    state: list[acb]
    matrix: acb_mat
    sheets: list[acb]
    """The roots and logarithms, as continued along the path."""
    system: Description
    extended_by_continuity: bool = False
    """Whether the equations have a quotient such as u/(exp(u) − 1), which takes its limit at 0."""

    def _balls(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not False}

    def __str__(self) -> str:
        pairs = zip(self.variables, self.state, strict=True)
        lines = ["State:", *(f"  {name} = {ball_text(x, None)}" for name, x in pairs)]
        if self.sheets:
            lines += ["Roots and logarithms:", *(f"  {ball_text(x, None)}" for x in self.sheets)]
        lines += ["Matrix:", *matrix_lines(self.matrix, None)]
        if self.extended_by_continuity:
            lines += ["", *wrapped(EXTENSION)]
        return "\n".join([*lines, "", system_as_read(self.system)])


def check_digits(digits: int) -> None:
    if not 1 <= digits <= limits.DIGITS:
        raise InputError(f"digits: expected a number from 1 to the limit of {limits.DIGITS}")


def transport(
    system: System | str | os.PathLike[str],
    start: Transport | Mapping[str, Any] | str | Sequence[Any] | None = None,
    path: str | Sequence[Any] = (),
    *,
    digits: int | None = None,
    radius: Any = 0,
    budget: float | None = None,
    progress: Progress | None = None,
) -> Transport:
    """Encloses the solution and its variational matrix along a polygon in complex time.

    The solution is at `start` at the first vertex: numbers, balls, or an earlier result. All radii
    come out below 10^-digits (15 unless given), unless the start has a width of its own, or
    `radius` widens each of its real and imaginary parts. Raises NoEnclosure if the path meets a
    singularity, or the start is too wide, and OutOfTime after `budget` seconds.

    >>> oscillator = System(coordinates=["q"], momenta=["p"], hamiltonian="(p^2 + q^2)/2")
    >>> half = transport(oscillator, [1, 0], [0, "pi"])
    >>> half.state[0].contains(-1), transport(oscillator, half, [0, "pi"]).state[0].contains(1)
    (True, True)
    """
    time, equations = Budget(budget), Equations(load(system).to_dict()).extended
    point = read_start(equations, vars(start) if isinstance(start, Transport) else start)
    entries = enumerate(path_entries(path, "path"), 1)
    vertices = [parse_constant(as_text(x), f"path, entry {k}") for k, x in entries]
    width, widening = width_of(point), parse_rational(as_text(radius), "radius")
    if len(vertices) < 2:
        raise InputError("path: it needs at least two vertices; the first is the starting time")
    if widening < 0 or (widening and not point):
        raise InputError("radius: it cannot be negative, and a linear system has no start to widen")
    if digits is None:
        # With the spare bits, errors stay well below the width of the start.
        digits = -2 - decimal_exponent(width + widening) if width + widening else DEFAULT_DIGITS
        digits = max(1, min(limits.DIGITS, digits))
    check_digits(digits)
    warn_of_another_time(equations, point, vertices[0])
    solution = Solution(equations, point, vertices, progress or silent)
    if widening or width:
        end = time.run(partial(solution.from_box, digits, widening))
    else:
        end = time.run(partial(solution.to_digits, digits))
    names, state = equations.names[: len(end.state)], State(end.state, end.sheets)
    is_extended = bool(equations.removable_zeros)
    return Transport(names, state, end.matrix, end.sheets, equations.description, is_extended)
