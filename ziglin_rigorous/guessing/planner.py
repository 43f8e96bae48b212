"""Cuts a linear system's path into pieces, and gives up early on a hopeless one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import acb, acb_mat, arb

from ..errors import NoEnclosure
from ..system import limits
from ..system.context import precision
from ..system.rational_matrix import Polynomial
from ..system.singularities import separated_zeros
from .discs import most_growth, spectral_radius
from .jets import log_size

_REACH = 0.53
"""A disc's radius over the distance to a singularity. Halving leaves it between 0.25 and this,
where the number of terms for a unit of length is within a tenth of its least."""
_MOST_HALVINGS = 1500


def stopped(time: acb, reason: str) -> NoEnclosure:
    real, imaginary = (
        f"{float(x):.6g}" if abs(x) < 1e300 else x.str(6, radius=False)
        for x in (time.real, time.imag)
    )
    place = f"{real}+{imaginary}i".replace("+-", "-")
    return NoEnclosure(f"no enclosure past t = {place}: {reason}")


def too_long(time: acb) -> NoEnclosure:
    return stopped(time, f"the path needs more than the limit of {limits.STEPS} steps")


class Planner:
    def __init__(self, rows: Sequence[Sequence[Polynomial]], guards: Sequence[Polynomial]) -> None:
        self._rows = rows
        self._degree = max(p.degree for row in [guards, *rows] for p in row)
        self.poles = separated_zeros(guards)

    def breaks(self, start: acb, end: acb, bits: int) -> list[arb]:
        """The shares of the segment at which one piece ends and the next begins."""
        if any(start.overlaps(pole) for pole in self.poles):
            raise stopped(start, "it is a singular point, and a start there is out of scope")
        pieces, change = list(self._pieces(start, end - start)), arb(0)
        for low, high in pieces:
            middle = start + (end - start) * (low + high) / 2
            change += self.stiffness(middle) * abs(end - start) * (high - low)
            if change > 2 * most_growth(bits) * limits.STEPS:
                raise too_long(start + (end - start) * low)
        return [low for low, _ in pieces[1:]]

    def _pieces(self, start: acb, span: acb) -> Iterator[tuple[arb, arb]]:
        """Halves the segment until each piece is short beside its distance to the poles."""
        pending, length = [(arb(0), arb(1), 0)], span.abs_upper()
        while pending:
            low, high, depth = pending.pop()
            share, room = (low + high) / 2, length * (high - low) / (2 * _REACH)
            middle = start + span * share
            if all((middle - pole).abs_lower() > room for pole in self.poles):
                yield low, high
            elif depth == _MOST_HALVINGS or any(middle.overlaps(pole) for pole in self.poles):
                raise stopped(middle, "the path runs into a singularity")
            else:
                pending += [(share, high, depth + 1), (low, share, depth + 1)]

    def stiffness(self, time: acb) -> arb:
        """The spectral radius of A: how fast solutions grow or turn at this time."""
        values = [[p.enclose()(time) for p in row] for row in self._rows]
        with precision(64):
            return spectral_radius(acb_mat([[p / q for p in row] for q, *row in values]))

    def shift_bits(self, centre: acb, radius: arb, bits: int) -> int:
        """With what a polynomial may lose when it is expanded at the centre, near its zeros."""
        nearness = min(
            int(log_size([centre, acb(radius)]) - log_size([acb(radius)])), _MOST_HALVINGS
        )
        return 2 * bits + 128 + min(self._degree * (8 + nearness), 8 * limits.PRECISION_BITS)
