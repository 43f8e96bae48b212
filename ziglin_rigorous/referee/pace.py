"""The choice of steps and orders. Nothing here affects more than the width of enclosures.

Its model is that a series of order N, for a step h, is right to N·log₂(reach/h) bits. Each step
measures the reach again, for the reference solution and for Ξ.
"""

import math
from operator import mul, truediv
from typing import NamedTuple

from .discs import BITS, Disc
from .expansion import Length
from .matrices import Vector, size
from .step import Reference, Step
from .tape import Tape

GUARD_BITS = 36
FLOAT_BITS = 36  # that the last coefficients may span, of a float's 53
SPARE_BITS = 6  # by which a step's remainder stays below what the width of the set costs anyway
MOST_BITS = BITS - 2 * GUARD_BITS


class Accuracy(NamedTuple):
    """The bits that a step aims for.

    With `thrifty`, Ξ gets fewer where the width of the set would drown them. More `bits_per_order`
    make the steps shorter, so that discs overestimate less.
    """

    state: int
    matrix: int
    thrifty: bool = True
    bits_per_order: float = 1.9


def _bits_of(error: float) -> float:
    return -math.log2(max(error, 1e-300))


class Pace:
    """The error of a variable is measured against the largest one or 1, or its smaller unit."""

    def __init__(self, tape: Tape, aim: Accuracy, units: list[float] | None) -> None:
        self._tape, self._aim, self._units = tape, aim, units or [math.inf] * len(tape.groups[0])
        # At high orders, a step that misjudges the reach loses more bits.
        self._gain = aim.bits_per_order + min(aim.state, MOST_BITS) / 512
        self._longest = math.inf  # stays below a step that failed lately
        self._reaches: list[float] = []
        self._measured = [0.0, 0.0]

    def move_to(self, values: Vector) -> None:
        """Takes the tape's run on the starts of the next step."""
        largest = max(1.0, size(values[: len(self._units)]))
        self._scales = [min(largest, unit) for unit in self._units]
        spread = size(values) * largest / min(self._scales)
        self._guard = GUARD_BITS + 2 * int(spread).bit_length()
        # Products Dfᵢⱼ·Dfⱼᵢ do not depend on the units of the variables.
        df = {(i, j): values[at] for i, row in enumerate(self._tape.jacobian) for j, at in row}
        pairs = [(z, df[j, i].modulus) for (i, j), z in df.items() if (j, i) in df]
        self._blur = max((z.rad * other for z, other in pairs), default=0.0)
        if not self._reaches:
            rate = math.sqrt(max((z.modulus * other for z, other in pairs), default=0.0))
            self._reaches = [1.5 / rate if rate else 1.0] * 2

    def longest(self) -> float:
        return min(self._longest, min(self._reaches) / 2**self._gain)

    def _bits(self, h: float) -> tuple[float, float]:
        state, matrix, thrifty, _ = self._aim
        useful = max(12, _bits_of(self._blur * h * h) + SPARE_BITS) if thrifty else math.inf
        return min(state, MOST_BITS), min(matrix, useful, MOST_BITS)

    def lengths(self, h: Disc) -> list[Length]:
        """For the reference solution and for Ξ."""
        lengths = []
        for bits, reach in zip(self._bits(h.upper()), self._reaches, strict=True):
            gain = max(self._gain, _bits_of(h.upper() / reach))
            order = max(3, int(bits / gain) + 2)
            exact = max(1, math.ceil(order * (1 - FLOAT_BITS / max(bits, 1))))
            lengths.append(Length(order, exact, min(BITS, int(bits) + self._guard)))
        return [Length(*map(max, *lengths)), lengths[1]]

    def accepts_reference(self, reference: Reference, h: Disc, length: Length) -> bool:
        return self._accepts(0, max(map(truediv, reference.rests, self._scales)), h, length)

    def accepts_step(self, step: Step, h: Disc, length: Length) -> bool:
        error = max(
            sum(map(mul, rests, self._scales)) / sum(map(mul, sizes, self._scales))
            for rests, sizes in zip(step.rests, step.sizes, strict=True)
        )
        self._longest *= 1.08
        return self._accepts(1, error, h, length)

    def _accepts(self, which: int, error: float, h: Disc, length: Length) -> bool:
        bits, order, expected = _bits_of(error), length.order, self._reaches[which]
        reach = h.upper() * 2 ** (bits / order)
        # Towards a singularity the reach goes on falling.
        trend = min(1.0, max(0.75, reach / (self._measured[which] or reach)))
        enough = bits >= self._bits(h.upper())[which] - 1 - order / 9
        self._measured[which] = reach
        self._reaches[which] = min(reach * trend, expected * (4 if enough else 0.9))
        return enough

    def failed(self, h: Disc) -> None:
        again = h.upper() > 0.5 * self._longest and not self._measured[1]
        self._longest = (0.25 if again else 0.6) * h.upper()
