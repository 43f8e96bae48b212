"""Approximate Taylor coefficients of a solution.

Term k of a step is about 2^(−k·bits/order) of the state, so only the first terms need more than
double precision. They are computed in Arb, and the others in Python's floats.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import mul, pos
from typing import Any, cast

from flint import acb, acb_mat, arb, arb_mat, ctx

from ..errors import NoEnclosure
from ..system.context import precision
from ..system.exact.constants import enclose_constants
from ..system.exact.program import Program
from .source import recurrences_of

Number = Any
"""An arb or a float for real data, and otherwise an acb or a complex."""

NOTHING = -1e9
"""Stands for log₂ 0."""
_FLOAT_BITS = 44
"""What a double is good for, after the cancellation in a formula."""
_FLOAT_RANGE = 200
"""Sizes and scalings within 2^±200 leave the terms of a series within the range of doubles."""
_MOST_BITS_WITH_FLOATS = 600
_SHORT_SUMS, _TERMS_PER_RUN = 10, 5
"""Past the first terms, products of matrices are quicker. Their size suits a run of terms."""
_CANCELLED_BITS = 24


def log_size(values: Iterable[Number]) -> float:
    """About log₂ of the sum of the moduli, however large. Raises NoEnclosure unless finite."""
    total = sum(map(abs, values))
    if isinstance(total, arb):
        total = total.mid()
        if 1e-300 < (rounded := float(total)) < 1e300:
            return math.log2(rounded)
        if total.is_finite():
            mantissa, exponent = map(int, total.man_exp())
            exponent = max(-(10**8), min(10**8, exponent))
            return math.log2(mantissa) + exponent if mantissa else NOTHING
    elif math.isfinite(total):
        return math.log2(total) if total else NOTHING
    raise NoEnclosure("the solution is not finite")


def _log_reach(series: Sequence[Sequence[Number]], goal: float) -> float:
    """log₂ of the multiple of the step at which the last two terms that are not 0 are 2^goal."""
    length, found = len(series[0]), []
    for k in range(length - 1, max(1, length // 2 - 1), -1):
        size = log_size([terms[k] for terms in series])
        if size > NOTHING:
            found.append((goal - size) / k)
        if found and k < length - 1:
            break
    return min(found, default=math.inf)


class Jet:
    """The series of one solution in τ = t/step, which serve for any multiple of that step."""

    def __init__(self, head: list[list[Number]], series: list[list[Number]], bits: int) -> None:
        self._head = head
        """The first terms of each variable, as balls."""
        self._tail = [terms[len(head[0]) :] for terms in series[: len(head)]]
        state = series[: len(head)]
        # The velocity stands in where the state passes through 0.
        self.log_size = max(log_size([x[0] for x in state]), log_size([x[1] for x in state]) - 20)
        largest = _FLOAT_RANGE / len(state[0]) if self._tail[0] else _FLOAT_RANGE
        self.log_reach = min(largest, _log_reach(state, self.log_size - bits))
        """log₂ of the multiple of the step at which the last terms have the wanted size."""

    def increments(self, factor: arb) -> list[list[Number]]:
        """The terms from the first power of τ on, for `factor` times the step."""
        count, powers = len(self._head[0]), [factor]
        for _ in range(count - 2):
            powers.append(powers[-1] * factor)
        rough = float(factor)
        later = [rough**k for k in range(count, count + len(self._tail[0]))]
        return [
            [*map(mul, head[1:], powers), *map(mul, tail, later)]
            for head, tail in zip(self._head, self._tail, strict=True)
        ]

    def at(self, factor: arb) -> list[Number]:
        """The state after `factor` times the step."""
        rough, values = float(factor), []
        for head, tail in zip(self._head, self._tail, strict=True):
            value: Number = 0.0
            for term in reversed(tail):
                value = value * rough + term
            value = type(head[0])(value)
            for term in reversed(head):
                value = value * factor + term
            values.append(value.mid())
        return values


class Solver:
    """Gives `order` terms, good to `bits` bits. Build and use it at one working precision."""

    def __init__(
        self, program: Program, bits: int, order: int, real: bool, spare_bits: int = 0
    ) -> None:
        self.is_graded = False
        """Whether later terms may have fewer bits. That suits series that fall geometrically, as
        those of long formulas do, and not those of entire functions."""
        self._program, self._code = program, recurrences_of(program)
        self._matrix, self._spare_bits = arb_mat if real else acb_mat, spare_bits
        self._size, self._bits, self._order = len(program.outputs), bits, order
        constants = [c.mid() for c in enclose_constants(program.constants)]
        self._constants: list[Number] = [c.real for c in constants] if real else constants
        self._ball: Any = arb if real else acb
        self._round = cast(Callable[[Number], Number], float if real else complex)
        self._library: Any = math if real else cmath
        self._rounded_constants: list[Number] = list(map(self._round, self._constants))
        self._precise = math.ceil((bits + spare_bits - _FLOAT_BITS) * order / bits)
        """The number of terms, after the start itself, for which doubles do not suffice."""

    def expand(self, inputs: Sequence[Number], step: Number) -> Jet:
        """From the state and the parameter, as exact balls. Raises NoEnclosure at a singularity."""
        if self._precise < self._order - 1 and self._bits <= _MOST_BITS_WITH_FLOATS:
            with suppress(ArithmeticError, ValueError):
                jet = self._with_floats(inputs, step)
                in_range = abs(jet.log_size) < _FLOAT_RANGE or all(x.is_zero() for x in inputs)
                if in_range and jet.log_reach * self._order > -_FLOAT_RANGE:
                    return jet
        head, series, _ = self._with_balls(inputs, step, self._order - 1)
        return Jet(head, series, self._bits)

    def _with_balls(
        self, inputs: Sequence[Number], step: Number, count: int
    ) -> tuple[list[list[Number]], list[list[Number]], list[Number]]:
        """The state's series, and then all series and factors, as precise as later terms need."""
        ball, values = self._ball, [*inputs, *self._constants]
        series, factors = self._code.begin(values, step, ball.exp, ball.sin_cos, ball.mid)
        # Python multiplies real balls more quickly, so matrices pay later.
        short = _SHORT_SUMS * (3 if ball is arb else 1)
        if count < short + _TERMS_PER_RUN:
            short = count
        self._code.extend(series, factors, step, range(1, short), ball.mid)
        head, bits = [list(terms) for terms in series[: self._size]], ctx.prec
        for first in range(short, count, _TERMS_PER_RUN):
            needed = self._bits * (1 - first / self._order) + self._spare_bits + _CANCELLED_BITS
            # A product costs by the limbs of its factors, and is no cheaper below two.
            is_lower = self.is_graded and bits - 64 >= max(needed, 128)
            bits = 64 * max(2, math.ceil(needed / 64)) if is_lower else bits
            with precision(bits):
                if is_lower:
                    series = [[(ball(term) * 1).mid() for term in terms] for terms in series]
                orders = range(first, min(first + _TERMS_PER_RUN, count))
                code = recurrences_of(self._program, self._matrix)
                code.extend(series, factors, step, orders, ball.mid)
            for own, terms in zip(head, series, strict=False):
                own += terms[len(own) :]
        return head, series, factors

    def _with_floats(self, inputs: Sequence[Number], step: Number) -> Jet:
        rounded, library = self._round, self._library
        if self._precise > 0:
            head, series, factors = self._with_balls(inputs, step, self._precise)
            series = [list(map(rounded, terms)) for terms in series]
            factors = list(map(rounded, factors))
        else:
            head = [[x] for x in inputs[: self._size]]
            series, factors = self._code.begin(
                [*map(rounded, inputs), *self._rounded_constants],
                rounded(step),
                library.exp,
                lambda x: (library.sin(x), library.cos(x)),
                pos,
            )
        orders = range(max(1, self._precise), self._order - 1)
        self._code.extend(series, factors, rounded(step), orders, pos)
        return Jet(head, series, self._bits)
