"""The product of many steps, without the exponential growth that wrapping gives a running product.

Steps are multiplied in pairs, pairs of pairs and so on, like the carries of a binary counter. Each
ball then passes through O(log n) products, and O(log n) matrices are kept.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import acb_mat

from .balls import identity
from .matrix_model import MatrixModel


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

    @property
    def total(self) -> AffineEnclosure:
        return self._blocks[-1].from_start

    def append(self, step: AffineEnclosure) -> None:
        steps = 1
        while self._blocks[-1].steps == steps:
            step = step.after(self._blocks.pop().own)
            steps *= 2
        self._blocks.append(_Block(steps, step, step.after(self.total)))
