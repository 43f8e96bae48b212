"""Continues the solutions of a linear system with rational coefficients along straight segments.

A disc without singularities that holds a and b holds the segment between them. If Y is a
fundamental matrix on it, continuation from a to b is Y(b)·Y(a)⁻¹, and back again Y(a)·Y(b)⁻¹.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb

from ...errors import NoEnclosure
from ...guessing.discs import cancelled_bits, pieces, short_centre, stiffness, stopped
from ...system import limits
from ...system.context import precision
from ...system.equations import Equations
from ...system.exact.graph import Node
from ...system.rational_matrix import RationalMatrix
from ...system.singularities import separated_zeros
from .disc import Disc, bound_on_disc, largest
from .series import sum_series

VERTEX_BITS = 2048
"""Vertices need this beyond the accuracy, for a path may pass very near a singularity."""
_MOST_HALVINGS = 60
_TOO_LONG = f"the path needs more than the limit of {limits.STEPS} steps"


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

    def __init__(self, equations: Equations, pole_bits: int = 0) -> None:
        matrix = RationalMatrix(equations)
        self.rows, self._guards = matrix.rows, matrix.guards
        self.poles = separated_zeros(self._guards, pole_bits)
        """Here they only guide the choice of discs."""
        self._degree = max(p.degree for row in [self._guards, *self.rows] for p in row)
        self.steps = 0
        """Counts towards the limit until the caller resets it."""

    def segment(self, start: acb, end: acb, bits: int) -> Passage:
        """Contains the passage between every two points of the balls; each step aims for `bits`.

        Raises NoEnclosure, naming the time, unless no denominator vanishes on the segment.
        """
        with precision(bits + VERTEX_BITS):
            if any(start.overlaps(pole) for pole in self.poles):
                raise stopped(start, "it is a singular point, and a start there is out of scope")
            plan = list(pieces(start, end, self.poles))
            rows = [[p.enclose({}) for p in row] for row in self.rows]
            change = arb(0)
            for a, b in plan:
                change += stiffness(rows, (a + b) / 2) * abs(b - a)
                if change > 2 * _most_growth(bits) * limits.STEPS:
                    raise stopped(a, _TOO_LONG)
        with precision(bits + 32):
            return joined([self._piece(a, b, bits, 0) for a, b in plan])

    def _piece(self, start: acb, end: acb, bits: int, halvings: int) -> Passage:
        with precision(bits + VERTEX_BITS):
            centre, middle = short_centre(start, end), (start + end) / 2
            points = [start - centre, end - centre]
        with precision(30):
            radius = largest(points)
        if self.steps >= limits.STEPS:
            raise stopped(start, _TOO_LONG)
        try:
            disc = self._disc(centre, radius, bits)
        except NoEnclosure:
            pass
        else:
            if disc.growth < _most_growth(bits):
                self.steps += 1
                return _step(disc, points, bits)
        if halvings == _MOST_HALVINGS:
            raise stopped(start, "a singularity is near")
        halves = ((start, middle), (middle, end))
        return joined([self._piece(a, b, bits, halvings + 1) for a, b in halves])

    def _disc(self, centre: acb, radius: arb, bits: int) -> Disc:
        shift, constants = acb_poly([centre, 1]), dict[Node, acb]()
        with precision(2 * bits + 128 + cancelled_bits(centre, radius, self._degree)):
            guards, *rows = (
                [p.enclose(constants)(shift) for p in row] for row in [self._guards, *self.rows]
            )
            return bound_on_disc(rows, guards, radius)


def _most_growth(bits: int) -> int:
    """A step loses a few times its growth in bits, and its terms must first outrun it."""
    return 16 + bits // 8


def _step(disc: Disc, points: Sequence[acb], bits: int) -> Passage:
    bits += 8 + int(float(2 * disc.growth))
    with precision(bits + 16 + int(float(disc.growth + 2 * disc.damping.log()))):
        at_start, at_end = sum_series(disc, points, arb(2) ** -bits, 8 * bits)
        size = at_start.nrows()
        scale, unscale = acb_mat(size, size), acb_mat(size, size)
        for k, w in enumerate(disc.scales):
            scale[k, k], unscale[k, k] = w, 1 / w
        return Passage(
            scale * at_end * at_start.inv(nonstop=True) * unscale,
            scale * at_start * at_end.inv(nonstop=True) * unscale,
        )
