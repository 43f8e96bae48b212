"""Chooses how many terms a centred model keeps."""

from __future__ import annotations

import math

from flint import arb_mat

from .jets import NOTHING
from .tubes import line_sums, log_sum

_FEWEST = 5
_HIDDEN_BITS = 3
_TOLERATED_BITS = 3
"""A step is done again, with more terms, if its truncation passes the aim by more than this."""


class OrderChooser:
    """Aims at a truncation that other errors hide, in each row and column.

    Until it has observed a step, it chooses the most terms.
    """

    def __init__(self, most: int) -> None:
        self._most = most
        self.forget()

    def forget(self) -> None:
        self._order, self._excess = self._most, math.inf
        self._gain = self._length = 0.0

    def choose(self, length: float) -> int:
        """For a step of this length, as a base-2 logarithm."""
        gain = self._gain - max(0, length - self._length)
        if gain > 0.5 and self._excess < math.inf:
            needed = math.ceil((self._gain * self._order + self._excess) / gain)
            # The first terms of a series mostly gain less than the later ones.
            fewest = max(_FEWEST, self._order - 1 - self._order // 6)
            self._order = min(self._most, max(fewest, needed))
        else:
            self._order = self._most
        self._length = length
        return self._order

    def observe(
        self, truncation: arb_mat, others: arb_mat, log_scale: float, log_goal: float = NOTHING
    ) -> float:
        """Learns from a proved step, whose values are about 2^log_scale. Returns log₂ of the
        truncation that the most terms would have left. One below 2^log_goal is small enough too."""
        size = log_sum(truncation)
        self._gain = (log_scale - size) / self._order
        self._excess = size - log_sum(others) + _HIDDEN_BITS
        if self._order < self._most or self._excess < 0:
            pairs = zip(line_sums(truncation), line_sums(others), strict=True)
            excesses = (a - b + _HIDDEN_BITS for a, b in pairs if a > NOTHING)
            self._excess = max(excesses, default=NOTHING)
        self._excess = min(self._excess, size - log_goal)
        return size - max(0, self._gain) * (self._most - self._order)

    @property
    def was_enough(self) -> bool:
        return self._order == self._most or self._excess <= _TOLERATED_BITS
