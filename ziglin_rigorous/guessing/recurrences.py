"""Approximate Taylor coefficients of a solution, one order at a time. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul

from flint import acb

from ..system.exact.constants import enclose_constants
from ..system.exact.program import Program

_ZERO = acb(0)


class Series:
    """Coefficients that grow on demand: `rule(k)` gives term k from the terms before it."""

    def __init__(self, tape: list[Series], rule: Callable[[int], acb]) -> None:
        self.terms: list[acb] = []
        self.rule = rule
        self.tape = tape
        tape.append(self)

    def __add__(self, other: Series | acb) -> Series:
        a = self.terms
        if isinstance(other, acb):
            return Series(self.tape, lambda k: a[k] if k else a[0] + other)
        b = other.terms
        return Series(self.tape, lambda k: a[k] + b[k])

    def __sub__(self, other: Series) -> Series:
        a, b = self.terms, other.terms
        return Series(self.tape, lambda k: a[k] - b[k])

    def __mul__(self, other: Series | acb) -> Series:
        a = self.terms
        if isinstance(other, acb):
            return Series(self.tape, lambda k: a[k] * other)
        if other is self:
            return Series(self.tape, lambda k: _square_term(a, k))
        b = other.terms
        return Series(self.tape, lambda _: _convolve(a, b))


def _convolve(left: Sequence[acb], right: Sequence[acb]) -> acb:
    """Pairs the first terms on the left with the last on the right."""
    return sum(map(mul, left, reversed(right)), _ZERO)


def _square_term(terms: list[acb], k: int) -> acb:
    half = _convolve(terms[: (k + 1) // 2], terms)
    return half + half if k % 2 else half + half + terms[k // 2] * terms[k // 2]


class _Recorder:
    """Running a program on this algebra lays its recurrences on the tape, in order."""

    def __init__(self) -> None:
        self.tape: list[Series] = []

    def constant(self, scalar: acb) -> Series:
        return Series(self.tape, lambda k: _ZERO if k else scalar)

    def inverse(self, value: Series) -> Series:
        def rule(k: int) -> acb:
            return -_convolve(own.terms, value.terms) * own.terms[0] if k else 1 / value.terms[0]

        own = Series(self.tape, rule)
        return own

    def _integral(
        self, first: Callable[[], acb], slope: Series, factor: Callable[[], Series], sign: int
    ) -> Series:
        """The function with the derivative sign·factor·u', where `slope` holds the k·u[k]."""

        def rule(k: int) -> acb:
            return _convolve(factor().terms[:k], slope.terms) / (sign * k) if k else first()

        return Series(self.tape, rule)

    def _slope(self, value: Series) -> Series:
        return Series(self.tape, lambda k: value.terms[k] * k)

    def exp(self, value: Series) -> Series:
        own: Series = self._integral(
            lambda: value.terms[0].exp(), self._slope(value), lambda: own, 1
        )
        return own

    def sin_cos(self, value: Series) -> tuple[Series, Series]:
        slope = self._slope(value)
        sine: Series = self._integral(lambda: value.terms[0].sin(), slope, lambda: cosine, 1)
        cosine: Series = self._integral(lambda: value.terms[0].cos(), slope, lambda: sine, -1)
        return sine, cosine


class TaylorSolver:
    """For the program of a field. Its inputs beyond the state are constant in time."""

    def __init__(self, program: Program) -> None:
        recorder = _Recorder()
        self._inputs = [Series(recorder.tape, lambda _: _ZERO) for _ in range(program.input_count)]
        run = program.bind(recorder, enclose_constants(program.constants))
        self._rates = run(self._inputs)
        self._tape = [(s.terms, s.rule) for s in recorder.tape if s not in self._inputs]

    def solve(self, inputs: Sequence[acb], step: acb, order: int) -> list[list[acb]]:
        """`order` coefficients in τ = t/step, for each variable of the state."""
        for terms, _ in self._tape:
            terms.clear()
        for series, value in zip(self._inputs, inputs, strict=True):
            series.terms[:] = [value]
        state, constant = self._inputs[: len(self._rates)], self._inputs[len(self._rates) :]
        for k in range(order - 1):
            for terms, rule in self._tape:
                terms.append(rule(k))
            factor = step / (k + 1)
            increments = [(rate.terms[k] * factor).mid() for rate in self._rates]
            for series, term in zip(state, increments, strict=True):
                series.terms.append(term)
            for series in constant:
                series.terms.append(_ZERO)
        return [list(series.terms) for series in state]
