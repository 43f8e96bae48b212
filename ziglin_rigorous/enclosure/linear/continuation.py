"""Continues the solutions of a linear system with rational coefficients along straight segments.

A disc without singularities that holds a and b holds the segment between them. If Y is a
fundamental matrix on it, continuation from a to b is Y(b)·Y(a)⁻¹, and back again Y(a)·Y(b)⁻¹.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb

from ...errors import NoEnclosure
from ...guessing.discs import most_growth, product_bits, series_effort, short_centre, vertex_bits
from ...guessing.planner import Planner, stopped, too_long
from ...system import limits
from ...system.context import precision
from ...system.equations import Equations
from ...system.rational_matrix import RationalMatrix
from .disc import Disc, bound_on_disc, largest
from .series import sum_series

_MOST_HALVINGS = 60


class Passage(NamedTuple):
    """Y at the end of a path for Y = I at its start, and the same for the path reversed."""

    forward: acb_mat
    backward: acb_mat

    def reversed(self) -> Passage:
        return Passage(self.backward, self.forward)


def joined(passages: Sequence[Passage]) -> Passage:
    """One after another. In halves, so that each ball is wrapped O(log n) times."""
    if len(passages) == 1:
        return passages[0]
    half = len(passages) // 2
    first, second = joined(passages[:half]), joined(passages[half:])
    return Passage(second.forward * first.forward, first.backward * second.backward)


class Continuation:
    """Raises InputError unless the system is rational in time, and within the limits on size."""

    def __init__(self, equations: Equations) -> None:
        matrix = RationalMatrix(equations)
        self.rows, self._guards = matrix.rows, matrix.guards
        self.planner = Planner(self.rows, self._guards)
        self.steps = 0
        """Counts towards the limit until the caller resets it."""

    def segment(self, start: acb, end: acb, bits: int) -> Passage:
        """Contains the passage between every two points of the balls; each step aims for `bits`.

        Raises NoEnclosure, naming the time, unless no denominator vanishes on the segment.
        """
        with precision(vertex_bits(bits)):
            # For any real shares the pieces stay on one line, and so deform to the segment.
            shares = map(arb, self.planner.breaks(start, end, bits))
            points = [start, *(start + (end - start) * share for share in shares), end]
            passages = [self._piece(a, b, bits, 0) for a, b in pairwise(points)]
        with precision(product_bits(bits)):
            return joined(passages)

    def _piece(self, start: acb, end: acb, bits: int, halvings: int) -> Passage:
        if self.steps >= limits.STEPS:
            raise too_long(start)
        centre = short_centre(start, end)
        points = [start - centre, end - centre]
        radius = largest(points)
        try:
            disc = self._disc(centre, radius, bits)
        except NoEnclosure:
            pass
        else:
            if disc.growth < most_growth(bits):
                self.steps += 1
                return _step(disc, points, bits)
        if halvings == _MOST_HALVINGS:
            raise stopped(start, "a singularity is near")
        middle = (start + end) / 2
        halves = [self._piece(a, b, bits, halvings + 1) for a, b in pairwise((start, middle, end))]
        with precision(product_bits(bits)):
            return joined(halves)

    def _disc(self, centre: acb, radius: arb, bits: int) -> Disc:
        shift = acb_poly([centre, 1])
        with precision(self.planner.shift_bits(centre, radius, bits)):
            guards, *rows = (
                [p.enclose()(shift) for p in row] for row in [self._guards, *self.rows]
            )
            return bound_on_disc(rows, guards, radius)


def _step(disc: Disc, points: Sequence[acb], bits: int) -> Passage:
    working_bits, tolerance, most_terms = series_effort(disc.growth, disc.damping, bits)
    with precision(working_bits):
        at_start, at_end = sum_series(disc, points, tolerance, most_terms)
        size = at_start.nrows()
        scale, unscale = acb_mat(size, size), acb_mat(size, size)
        for k, w in enumerate(disc.scales):
            scale[k, k], unscale[k, k] = w, 1 / w
        # An inverse that cannot be bounded is NaN, and makes the product so.
        return Passage(
            scale * at_end * at_start.inv(nonstop=True) * unscale,
            scale * at_start * at_end.inv(nonstop=True) * unscale,
        )
