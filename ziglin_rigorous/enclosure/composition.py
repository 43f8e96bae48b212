"""The product of many steps, without the exponential growth that wrapping gives a running product.

Steps are multiplied in pairs, pairs of pairs and so on, like the carries of a binary counter. Each
ball then passes through O(log n) products, and O(log n) matrices are kept.

At the end of a path, each error can do with two products. Let step k be d ↦ (Mₖ + Eₖ)·d + eₖ with
Mₖ exact, and let dₖ₋₁ be what enters it. Then the last deviation is

    Mₙ…M₁·d₀ + Σ Mₙ…Mₖ₊₁·(Eₖ·dₖ₋₁ + eₖ).
"""

from __future__ import annotations

from typing import NamedTuple

from flint import acb_mat

from .balls import identity
from .matrix_model import MatrixModel

_LONGEST_HISTORY = 1024
"""A longer path keeps the balanced product, so that its memory stays bounded."""


class AffineEnclosure(NamedTuple):
    """d ↦ matrix·d + shift."""

    matrix: MatrixModel
    shift: acb_mat

    def apply(self, deviation: acb_mat) -> acb_mat:
        return self.matrix.range() * deviation + self.shift

    def after(self, earlier: AffineEnclosure) -> AffineEnclosure:
        return AffineEnclosure(self.matrix * earlier.matrix, self.apply(earlier.shift))


class _Block(NamedTuple):
    steps: int
    own: AffineEnclosure
    from_start: AffineEnclosure


class Composition:
    def __init__(self, size: int) -> None:
        nothing = AffineEnclosure(MatrixModel([identity(size)]), acb_mat(size, 1))
        self._blocks = [_Block(0, nothing, nothing)]
        self._history: list[tuple[AffineEnclosure, AffineEnclosure]] = []
        """Each step, and the total before it."""

    @property
    def total(self) -> AffineEnclosure:
        return self._blocks[-1].from_start

    def append(self, step: AffineEnclosure) -> None:
        if len(self._history) <= _LONGEST_HISTORY:
            self._history.append((step, self.total))
        self._multiply(step)

    def _multiply(self, step: AffineEnclosure) -> None:
        steps = 1
        while self._blocks[-1].steps == steps:
            step = step.after(self._blocks.pop().own)
            steps *= 2
        self._blocks.append(_Block(steps, step, step.after(self.total)))

    def sharp_total(self) -> AffineEnclosure:
        """Contains the same maps as `total`, and is mostly several times narrower."""
        if len(self._history) > _LONGEST_HISTORY:
            return self.total
        size = self.total.shift.nrows()
        # Transposed, the product Mₙ…Mₖ₊₁ grows on the left too.
        backward = Composition(size)
        error, shift, nothing = acb_mat(size, size), acb_mat(size, 1), acb_mat(size, 1)
        for (matrix, own_shift), before in reversed(self._history):
            exact, later = matrix.midpoint(), backward.total.matrix.range().transpose()
            width = (matrix - exact).range()
            error += later * (width * before.matrix.range())
            shift += later * (width * before.shift + own_shift)
            backward._multiply(AffineEnclosure(exact.transpose(), nothing))
        return AffineEnclosure(backward.total.matrix.transpose().widened(error), shift)
