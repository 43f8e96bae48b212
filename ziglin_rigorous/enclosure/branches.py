"""Roots and logarithms on a branch that the caller names by approximate values."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, acb_mat

from ..errors import NoEnclosure
from .field import Field
from .matrix_model import MatrixModel


def lift_near(field: Field, box: MatrixModel, hints: Sequence[acb]) -> MatrixModel:
    """The states above a box, on the branch through the hints; or raises NoEnclosure.

    A root or logarithm of a point of the box that lies in its hint is the one that is returned.
    """
    state = box.range().entries() + [acb(0)] * len(hints)
    sheets = zip(field.equations.sheets.items, hints, strict=True)
    for place, (sheet, hint) in enumerate(sheets, box.shape[0]):
        # The radicand mentions earlier sheets only.
        column = MatrixModel([acb_mat(len(state), 1, state)])
        radicand, centre = field.evaluate([[sheet.radicand]], column).range()[0, 0], hint.mid()
        # Within these distances of the centre, a value differs from it by the principal branch.
        if sheet.degree is None:
            ratio, distance = radicand / centre.exp(), abs(hint - centre)
            state[place] = centre + ratio.log()
        else:
            ratio, distance = radicand / centre**sheet.degree, abs(hint / centre - 1) * sheet.degree
            state[place] = centre * (ratio.log() / sheet.degree).exp()
        if not (distance < 1 and abs(ratio - 1) < 0.5):
            raise NoEnclosure(f"the value given for {sheet.label} does not single out a branch")
    return MatrixModel([acb_mat(len(state), 1, state)])
