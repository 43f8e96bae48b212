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
from .tubes import estimate_growth, log_sum

WHOLE = 2**64
"""Shares of a segment are whole multiples of 1/WHOLE."""
_SHORTEST = -50
_LARGEST_GROWTH = 30
"""Bounds the diagonal of exp(L), by which a step inflates its own errors."""
_EXTRA_BITS = 5
"""Aimed for beyond the state's bits. The boxes of stored certificates rely on this margin."""
_TOLERATED_BITS = 5
"""A proved step is done again, shorter, if its truncation passes the goal by more than this."""


class Goal(NamedTuple):
    bits: int
    order: int


class Outcome(NamedTuple):
    """Of a proved step: L, and parts of its errors. Truncation falls fast with the length."""

    lipschitz: arb_mat
    state_rounding: arb_mat
    state_truncation: arb_mat
    matrix_truncation: arb_mat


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
        bits = state.bits + _EXTRA_BITS
        self._approximator = Approximator(program, bits, state.order, real, terms)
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
        return share, Approximation(self._expansion.increments(factor), growth)

    def _growth(self, length: float) -> arb_mat:
        return estimate_growth(self._slope, 2.0 ** (length - self._slope_length))

    def _tame(self, length: float) -> tuple[float, arb_mat]:
        """Shortens a step until its growth is modest, or it is too short to take."""
        while True:
            growth = self._growth(length)
            largest = log_size([max(growth[k, k] for k in range(growth.nrows()))])
            excess = largest / math.log2(_LARGEST_GROWTH)
            if excess <= 1 or length < _SHORTEST:
                return length, growth
            length -= math.log2(excess) + 0.03

    def refused(self) -> None:
        """After a proposal that could not be proved."""
        self._ideal = self._longest = self._length - 1

    def approves(self, outcome: Outcome) -> bool:
        """Whether a proved step is narrow enough. If not, the next proposal is shorter.

        The solution's series does not tell, since errors come from the series of the field too.
        """
        self._slope, self._slope_length = outcome.lipschitz, self._length
        state_goal = self._expansion.log_size - self._state.bits - _EXTRA_BITS - 1
        state_goal = max(state_goal, log_sum(outcome.state_rounding) - 4, NOTHING / 2)
        matrix_goal = max(0, log_sum(outcome.lipschitz) - 4) - self._matrix.bits
        state = log_sum(outcome.state_truncation) - state_goal
        matrix = log_sum(outcome.matrix_truncation) - matrix_goal
        change = min(-state / self._state.order, -matrix / self._matrix.order)
        ideal, approved = self._length + max(-8, change), max(state, matrix) <= _TOLERATED_BITS
        self._longest = ideal - 0.02
        if approved and change < 1 and self._ideal < math.inf:
            # Towards a singularity, each step must be shorter than the last by a steady factor.
            self._longest += max(-0.5, min(0, ideal - self._ideal))
        self._ideal = ideal
        return approved
