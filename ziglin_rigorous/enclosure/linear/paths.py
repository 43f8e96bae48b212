"""Fundamental matrices along polygons, to a given width. A shared side is computed once."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from flint import acb_mat

from ...errors import InputError, NoEnclosure
from ...guessing.discs import first_bits, more_bits, product_bits, vertex_bits
from ...system import limits
from ...system.context import precision
from ...system.equations import Equations
from ...system.exact.constants import enclose_constants
from ...system.exact.graph import Node
from ..balls import size_exponent
from .continuation import Continuation, Passage, joined

Vertex = TypeVar("Vertex", bound=Hashable)
Side = tuple[Vertex, Vertex]
Solver = Callable[[Mapping[Side[Vertex], int]], Iterable[Passage | NoEnclosure]]
"""The passage along each side, in order, for steps that aim for the given bits."""


def continuation_of(equations: Equations) -> Continuation | None:
    """None where the recurrence does not apply, and the general integrator must serve."""
    try:
        return Continuation(equations)
    except (InputError, NoEnclosure):
        return None


def fundamental_matrices(
    continuation: Continuation, paths: Sequence[Sequence[Node]], wanted: int
) -> list[acb_mat]:
    """Contains Y at the end of each polygon, for Y = I at its start, with radii below 2^−wanted.

    Raises NoEnclosure unless that is reached, and no denominator vanishes on any polygon.
    """

    def solve(sides: Mapping[Side[Node], int]) -> Iterable[Passage]:
        continuation.steps = 0
        for side, bits in sides.items():
            with precision(vertex_bits(bits)):
                start, end = enclose_constants(side)
            yield continuation.segment(start, end, bits)

    matrices = []
    for outcome in along_paths(paths, wanted, solve):
        if isinstance(outcome, NoEnclosure):
            raise outcome
        matrices.append(outcome)
    return matrices


def along_paths(
    paths: Sequence[Sequence[Vertex]], wanted: int, solve: Solver[Vertex]
) -> list[acb_mat | NoEnclosure]:
    """For each polygon its matrix with radii below 2^−wanted, or the reason why there is none."""
    outcomes: dict[int, acb_mat | NoEnclosure] = {}
    known: dict[Side[Vertex], Passage | NoEnclosure] = {}
    pending = dict.fromkeys(range(len(paths)), min(first_bits(wanted), limits.PRECISION_BITS))
    while pending:
        sides: dict[Side[Vertex], int] = {}
        for k, bits in pending.items():
            for a, b in pairwise(paths[k]):
                side = (b, a) if (b, a) in sides else (a, b)
                sides[side] = max(bits, sides.get(side, 0))
        for (a, b), passage in zip(sides, solve(sides), strict=True):
            known[b, a] = passage.reversed() if isinstance(passage, Passage) else passage
            known[a, b] = passage
        for k, bits in list(pending.items()):
            outcomes[k] = matrix = _product([known[side] for side in pairwise(paths[k])], bits)
            del pending[k]
            if isinstance(matrix, acb_mat) and (shortfall := _shortfall(matrix, wanted)) > 0:
                outcomes[k] = NoEnclosure(
                    f"the radii stay too wide at the limit of {limits.PRECISION_BITS} bits"
                )
                if bits < limits.PRECISION_BITS:
                    pending[k] = min(more_bits(bits, shortfall), limits.PRECISION_BITS)
    return [outcomes[k] for k in range(len(paths))]


def _product(passages: Sequence[Passage | NoEnclosure], bits: int) -> acb_mat | NoEnclosure:
    for passage in passages:
        if isinstance(passage, NoEnclosure):
            return passage
    with precision(product_bits(bits)):
        return joined([passage for passage in passages if isinstance(passage, Passage)]).forward


def _shortfall(matrix: acb_mat, wanted: int) -> float:
    """The bits by which the widest entry is too wide."""
    if not all(entry.is_finite() for entry in matrix.entries()):
        return math.inf
    radii = [part.rad() for entry in matrix.entries() for part in (entry.real, entry.imag)]
    return max(map(size_exponent, radii)) + wanted
