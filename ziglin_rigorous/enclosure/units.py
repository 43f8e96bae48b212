"""A state in units of its own, for variables of very different sizes.

A step chooses its length and its tube by sums over the state, in which a small variable is lost.
The units are powers of 2, so changing to them and back is exact, and any choice is sound.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import acb_mat, arb

from ..system.exact.graph import substitute
from .balls import size_exponent
from .dynamics import Dynamics, Programs
from .matrix_model import MatrixModel

UNEVEN_BITS = 10
"""Sizes that are closer than this need no units."""
_MOST_BITS = 400


class Units:
    """x = `outward`·u and u = `inward`·x. The `programs` are those of the equation for u."""

    def __init__(self, dynamics: Dynamics, exponents: Sequence[int]) -> None:
        graph, size = dynamics.state[0].graph, len(exponents)
        sizes = [Fraction(2) ** k for k in exponents]
        images = {x: graph.scale(s, x) for x, s in zip(dynamics.state, sizes, strict=True)}
        entries = [entry for row in dynamics.jacobian for entry in row]
        nodes = iter(substitute([*dynamics.field, *entries, *dynamics.guards], images))
        field = [graph.scale(1 / s, next(nodes)) for s in sizes]
        jacobian = [[graph.scale(t / s, next(nodes)) for t in sizes] for s in sizes]
        scaled = Dynamics(dynamics.state, dynamics.parameter, field, jacobian, list(nodes))
        self.programs = Programs(scaled)
        outward, inward = acb_mat(size, size), acb_mat(size, size)
        for i, k in enumerate(exponents):
            outward[i, i], inward[i, i] = arb(2) ** k, arb(2) ** -k
        self.outward, self.inward = MatrixModel([outward]), MatrixModel([inward])


def units_for(dynamics: Dynamics, sizes: Sequence[arb]) -> Units | None:
    """From a typical size of each entry of the state."""
    exponents = [max(-_MOST_BITS, min(_MOST_BITS, size_exponent(size))) for size in sizes]
    return Units(dynamics, exponents) if max(exponents) - min(exponents) > UNEVEN_BITS else None
