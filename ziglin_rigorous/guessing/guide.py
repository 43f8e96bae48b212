"""Proposes the steps along a segment, and learns their lengths from those that were proved.

A length is the base-2 logarithm of a share of the segment, so that none overflows.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb, arb_mat

from ..errors import NoEnclosure
from ..system.exact.program import Program
from .approximation import Approximation, Approximator
from .jets import NOTHING, log_size
from .orders import OrderChooser
from .tubes import estimate_growth, log_sum

WHOLE = 2**64
"""Shares of a segment are whole multiples of 1/WHOLE."""
_SHORTEST = -50
_LARGEST_GROWTH, _LARGEST_CENTRED_GROWTH = 30, 8
"""Bounds the diagonal of exp(L), by which a step inflates its own errors."""
_EXTRA_BITS = 5
"""Aimed for beyond the state's bits. The boxes of stored certificates rely on this margin."""
_TOLERATED_BITS = 5
"""A proved step is done again, shorter, if its truncation passes the goal by more than this."""
_CENTRED_BITS, _CENTRED_TERMS, _CENTRED_MATRIX_BITS = 5, 2, 3
"""More for centred steps, which come nearer to their goal but must be no wider for that."""
_CENTRED_TREND = 0.15
"""The most by which a centred step follows a rising trend of lengths."""


class Goal(NamedTuple):
    bits: int
    order: int
    is_centred: bool = False


class Errors(NamedTuple):
    """Parts of the error of a step. All but the first fall fast with its length."""

    rounding: arb_mat
    """With all that comes from the width of the tube."""
    truncation: arb_mat
    field: arb_mat | None = None
    """The truncation of f, where centred models tell it from that of the guess."""


class Outcome(NamedTuple):
    """Of a proved step."""

    lipschitz: arb_mat
    state: Errors
    matrix: Errors


class Guide:
    """Call `turn` for each segment, `expand` for each step, and `propose` for each try at it.

    The parameter, states and segments are given by their coefficients in s.
    """

    def __init__(
        self,
        program: Program,
        parameter: Sequence[Sequence[acb]],
        state: Goal,
        matrix: Goal,
        real: bool,
        terms: int,
    ) -> None:
        self._field_order = OrderChooser(state.order)
        self._matrix_order = OrderChooser(matrix.order)
        if state.is_centred:
            state = Goal(state.bits + _CENTRED_BITS, state.order + _CENTRED_TERMS, True)
        bits = state.bits + _EXTRA_BITS
        self._approximator = Approximator(program, bits, state.order, real, terms, state.is_centred)
        self._parameter, self._state, self._matrix = parameter, state, matrix
        self._log_segment = NOTHING
        self._longest = math.inf
        """The length of the next step, unless the solution's own series asks for less."""

    def turn(self, segment: Sequence[acb], slope: arb_mat) -> None:
        """`slope` is L for the whole segment, if the Jacobian stayed what it is at the start."""
        size = log_size(segment)
        known = min(size, self._log_segment) > NOTHING
        longest = self._longest + self._log_segment - size
        self._longest = longest if known and longest > _SHORTEST / 2 else math.inf
        self._segment, self._log_segment = segment, size
        self._slope, self._slope_length = slope, 0.0
        self._ideal = math.inf
        self._length = self._tame(min(0, self._longest))[0]

    def standstill(self) -> Approximation:
        """The constant guess, for a segment so short that nothing better is needed."""
        return Approximation([[[]]] * self._slope.nrows(), estimate_growth(self._slope, 1))

    def expand(self, state: Sequence[Sequence[acb]]) -> None:
        self._trial = 2.0 ** max(_SHORTEST, self._length)
        step = [term * self._trial for term in self._segment]
        self._expansion = self._approximator.expand([*state, *self._parameter, step])

    def propose(self, remaining: int) -> tuple[int, Approximation]:
        """A share of at most `remaining`, and a guess for it. Avoids a tiny last step."""
        rest = math.log2(remaining / WHOLE)
        reach = math.log2(self._trial) + self._expansion.log_reach
        length, growth = self._tame(min(reach, self._longest, rest))
        if length == rest:
            share = remaining
        elif length < _SHORTEST:
            raise NoEnclosure("the path runs into a singularity")
        elif length > rest - 1:
            share = remaining // 2
            growth = self._growth(rest - 1)
        else:
            share = int(2.0**length * WHOLE)
        self._length = math.log2(share / WHOLE)
        factor = (arb(share) / (self._trial * WHOLE)).mid()
        orders = self._field_order.choose(self._length), self._matrix_order.choose(self._length)
        return share, Approximation(self._expansion.increments(factor), growth, orders)

    def _growth(self, length: float) -> arb_mat:
        return estimate_growth(self._slope, 2.0 ** (length - self._slope_length))

    def _tame(self, length: float) -> tuple[float, arb_mat]:
        """Shortens a step until its growth is modest, or it is too short to take."""
        limit = _LARGEST_CENTRED_GROWTH if self._state.is_centred else _LARGEST_GROWTH
        while True:
            growth = self._growth(length)
            largest = log_size([max(growth[k, k] for k in range(growth.nrows()))])
            excess = largest / math.log2(limit)
            if excess <= 1 or length < _SHORTEST:
                return length, growth
            length -= math.log2(excess) + 0.03

    def refused(self) -> None:
        """After a proposal that could not be proved."""
        self._ideal = self._longest = self._length - 1
        for chooser in (self._field_order, self._matrix_order):
            chooser.forget()

    def approves(self, outcome: Outcome) -> bool:
        """Whether a proved step is narrow enough. If not, the next is shorter or has more terms.

        The solution's series does not tell, since errors come from the series of the field too.
        """
        self._slope, self._slope_length = outcome.lipschitz, self._length
        x, xi = outcome.state, outcome.matrix
        size, matrix_size = self._expansion.log_size, max(0, log_sum(outcome.lipschitz) - 4)
        matrix_goal = matrix_size - self._matrix.bits
        if self._matrix.is_centred:
            enough = matrix_goal - _CENTRED_MATRIX_BITS
            matrix = self._matrix_order.observe(xi.truncation, xi.rounding, matrix_size, enough)
        else:
            matrix = log_sum(xi.truncation)
        state = log_sum(x.truncation)
        if x.field is not None:
            state = max(state, self._field_order.observe(x.field, x.rounding + x.truncation, size))
        state_goal = size - self._state.bits - _EXTRA_BITS - 1
        state -= max(state_goal, log_sum(x.rounding) - 4, NOTHING / 2)
        matrix -= matrix_goal
        change = min(-state / self._state.order, -matrix / self._matrix.order)
        ideal, approved = self._length + max(-8, change), max(state, matrix) <= _TOLERATED_BITS
        choosers = self._field_order, self._matrix_order
        approved = approved and all(chooser.was_enough for chooser in choosers)
        self._longest = ideal - 0.02
        if approved and change < 1 and self._ideal < math.inf:
            # Towards a singularity, each step must be shorter than the last by a steady factor.
            self._longest += max(
                -0.5, min(_CENTRED_TREND if self._state.is_centred else 0, ideal - self._ideal)
            )
        # Plain steps keep the lengths to which stored witnesses were fitted.
        if approved or not self._state.is_centred:
            self._ideal = ideal
        return approved
