"""Closure for y' = A(t) y: a polygon from the base point back to it is a loop as it stands."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb_mat

from ...enclosure.field import Field
from ...enclosure.matrix_model import MatrixModel
from ...enclosure.transport import transport
from ...errors import require
from ...system.rational_matrix import is_rational_in_time
from .loops import Loop, Loops
from .witness import Witness


def close_polygons(field: Field, witness: Witness) -> Loops:
    require(witness.equations.form == "matrix", "closure", "the system is not linear")
    # Otherwise the matrix may not return with the time, and the group is not one over C(t).
    require(is_rational_in_time(witness.equations), "closure", "the matrix is not rational in time")
    time = witness.start_values([0])
    base = resting_state(field, time)
    loops = []
    for path in witness.paths:
        vertices = [time, *witness.times(path)[1:], time]
        loops.append(Loop(vertices, transport(field, base, base, vertices).matrix))
    return Loops(base, loops)


def resting_state(field: Field, time: MatrixModel) -> MatrixModel:
    """The state (t, y = 0), whose y stays 0 for all time."""
    zeros = MatrixModel([acb_mat(len(field.equations.variables) - 1, 1)])
    blocks: Sequence[Sequence[MatrixModel]] = [[time], [zeros]]
    return field.lift(MatrixModel.from_blocks(blocks))[0]
