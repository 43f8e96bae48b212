"""Polynomials close to the solution over one step.

Nothing here is trusted: `step.validate` bounds the error of whatever it is given.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, arb_mat

from ..system.exact.program import Program
from .jets import Jet, Number, Solver

_BITS_LOST_PER_NODE = 1.3
"""By the change from values at Chebyshev nodes to powers of s."""


class Approximation(NamedTuple):
    increments: Sequence[Sequence[list[Number]]]
    """x ≈ start + τ·increment: by variable, then by power of s, then by power of τ."""
    growth: arb_mat
    """A generous estimate of exp(L), where L bounds h·Df on the step."""
    orders: tuple[int, int] | None = None
    """How many terms to keep of f and of Ξ. None for as many as the accuracy gives."""


class Expansion:
    """Taylor coefficients for a trial step, which serve for any multiple of it."""

    def __init__(self, jets: list[Jet], interpolation: Any) -> None:
        self._jets = jets
        self._interpolation = interpolation
        self.log_size = max(jet.log_size for jet in jets)
        self.log_reach = min(jet.log_reach for jet in jets)
        """log₂ of the multiple of the trial step at which the last terms have the wanted size."""

    def increments(self, factor: arb) -> list[list[list[Number]]]:
        samples = [jet.increments(factor) for jet in self._jets]
        if len(samples) == 1:
            return [[terms] for terms in samples[0]]
        matrix = type(self._interpolation)
        return [
            (self._interpolation * matrix(list(rows)).mid()).mid().tolist()
            for rows in zip(*samples, strict=True)
        ]


class Approximator:
    """Expands at Chebyshev nodes in s and interpolates: cheaper than series in two variables."""

    def __init__(
        self,
        program: Program,
        bits: int,
        order: int,
        real: bool,
        terms: int,
        is_graded: bool = False,
    ) -> None:
        self._real = real
        self._solver = Solver(program, bits, order, real, round(_BITS_LOST_PER_NODE * (terms - 1)))
        self._solver.is_graded = is_graded
        self._nodes = [acb(math.cos(math.pi * (k + 0.5) / terms)) for k in range(terms)]
        powers = acb_mat([[node**j for j in range(terms)] for node in self._nodes])
        unit = acb_mat([[int(i == j) for j in range(terms)] for i in range(terms)])
        inverse = powers.solve(unit, algorithm="approx").mid()
        self._interpolation = inverse.real if real else inverse

    def expand(self, inputs: Sequence[Sequence[acb]]) -> Expansion:
        """From the coefficients in s of the state, the parameter if any, and the trial step."""
        if len(self._nodes) == 1:
            samples = [[terms[0] for terms in inputs]]
        else:
            samples = [[acb_poly(list(terms))(s) for terms in inputs] for s in self._nodes]
        jets = []
        for sample in samples:
            *values, step = (x.real.mid() if self._real else x.mid() for x in sample)
            jets.append(self._solver.expand(values, step))
        return Expansion(jets, self._interpolation)
