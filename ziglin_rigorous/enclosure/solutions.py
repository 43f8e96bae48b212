"""Carries one start along a polygon, at a precision that rises until the radii are small enough."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import acb, acb_mat

from ..errors import NoEnclosure
from ..executors.progress import Progress, silent
from ..system import limits
from ..system.context import precision
from ..system.equations import Equations
from ..system.exact.graph import Node
from .balls import size_exponent
from .field import Accuracy, Centring, Field, constant_column
from .linear.transport import bits_for, linear_transport
from .starts import Entry, lifted, resting_state, unambiguous, width_of
from .transport import transport
from .wide import transport_wide

_SPARE_BITS = 17
"""What a path of ordinary length loses. A worse one is run again with more."""
_MATRIX_NEEDS_FEWER = 5
"""The width of Ξ comes mostly from that of x, so its own series can stop this many bits sooner."""
_SMALL_SIZE, _MOST_FOR_SIZE = 6, 11
_NARROW = Fraction(1, 10**10)
"""Balls below this width, as those of an earlier result are, do without the costly sharper Ξ."""
_RETRIES = 4


class End(NamedTuple):
    """For a linear system, the state is the time, and the matrix is the fundamental one."""

    state: list[acb]
    matrix: acb_mat
    sheets: list[acb]


class Solution:
    """Its methods return balls that contain x and Ξ at the end of the polygon, or raise
    NoEnclosure. A linear system has an empty `point`."""

    def __init__(
        self,
        equations: Equations,
        point: Sequence[Entry],
        path: Sequence[Node],
        progress: Progress = silent,
    ) -> None:
        self._equations, self._point, self._path, self._progress = equations, point, path, progress
        self._place = ""
        """How far the last run came."""

    def to_digits(self, digits: int) -> End:
        """For an exact start, with radii below 10^−digits."""
        self._progress("following the path")
        if found := linear_transport(self._equations, self._path, digits):
            return End([found[0]], found[1], [])
        wanted, bits = bits_for(digits), _first_bits(digits)
        matrix_bits, stalled_at = bits - _MATRIX_NEEDS_FEWER, None
        # With many variables, x costs little beside Ξ, and errors have more ways to grow.
        bits += min(_MOST_FOR_SIZE, max(0, len(self._equations.state) - _SMALL_SIZE))
        too_wide = failure = NoEnclosure(f"the radii do not fall below 1e-{digits}")
        for _ in range(_RETRIES):
            try:
                end = self._run(self._point, Accuracy.of(bits, matrix_bits, Centring.ALWAYS))
            except NoEnclosure as error:
                # More precision moves a failure that comes from rounding, but not a singularity.
                if self._place == stalled_at:
                    raise
                failure, stalled_at, shortfall = error, self._place, 64
            else:
                balls = end.state + end.matrix.entries()
                radii = [part.rad() for ball in balls for part in (ball.real, ball.imag)]
                shortfall = max(map(size_exponent, radii)) + wanted
                if shortfall <= 0:
                    return end
                failure, stalled_at = too_wide, None
            matrix_bits = bits = min(bits + shortfall + 8, limits.PRECISION_BITS)
        raise failure

    def from_box(self, digits: int, widening: Fraction) -> End:
        """For every start within `widening` of the balls, in each real and imaginary part. The
        digits set only the working accuracy."""
        bits, is_wide = _first_bits(digits), bool(widening) or width_of(self._point) > _NARROW
        # A low order means short steps, on which the range of Df over a wide set is much tighter.
        short_steps = Accuracy(bits, bits // 2, min(limits.ORDER, max(8, bits // 2)))
        accuracy = short_steps if is_wide else Accuracy.of(bits, bits)
        try:
            return self._run(self._point, accuracy, widening, is_wide)
        except NoEnclosure:
            place = self._place
        # If the centre fails too, then its error is the one to report.
        centre = [x.mid() if isinstance(x, acb) else x for x in self._point]
        self._run(centre, Accuracy.of(bits + 32, _SPARE_BITS))
        raise NoEnclosure(
            f"no enclosure {place}: the box of starts is too wide to be carried in one piece, "
            "which is a limit of the method. Its centre follows the whole path; use a smaller "
            "box, or split it"
        )

    def _run(
        self,
        point: Sequence[Entry],
        accuracy: Accuracy,
        widening: Fraction = Fraction(0),
        is_wide: bool = False,
    ) -> End:
        def on_step(time: str) -> None:
            self._place = f"past t = {time}"
            self._progress(f"at t = {time}, with {accuracy.state_bits} bits")

        self._place = "at the start"
        with precision(accuracy.working_bits):
            field = Field(self._equations, accuracy)
            vertices = [constant_column([vertex]) for vertex in self._path]
            try:
                if point:
                    starts = lifted(field, point, widening)
                else:
                    starts = unambiguous(field, resting_state(field, vertices[0]))
            except NoEnclosure as error:
                raise NoEnclosure(f"no enclosure at the start: {error}") from None
            if is_wide:
                state, matrix = transport_wide(field, starts, vertices, on_step)
            else:
                arrival = transport(field, starts, starts, vertices, on_step=on_step)
                state, matrix = arrival.state, arrival.matrix
            size, balls = len(self._equations.names), state.range().entries()
            shown, acting = (size, range(size)) if point else (1, range(1, size))
            return End(balls[:shown], matrix.select(acting, acting).range(), balls[size:])


def _first_bits(digits: int) -> int:
    wanted = bits_for(digits)
    return wanted + _SPARE_BITS + wanted // 32
