"""A sharp variational matrix for a wide set of starts.

`transport` bounds the spread of Ξ through the range of Df, which is crude on a wide set. Carrying
a column of Ξ as part of the state gives it the mean-value form that x has.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence

from ..system.equations import Equations
from ..system.exact.sheets import Sheets
from .field import Field
from .matrix_model import MatrixModel
from .transport import transport


def _with_tangent(equations: Equations) -> Equations:
    """The system for (x, ξ), with ξ' = Df(x)·ξ. Roots and logarithms are plain variables of it."""
    graph = equations.graph
    tangent = [graph.variable("tangent") for _ in equations.state]
    rates = equations.state_field + [graph.dot(row, tangent) for row in equations.state_jacobian]
    longer = copy.copy(equations)
    del longer.state_jacobian
    longer.variables = longer.state = equations.state + tangent
    longer.field = longer.state_field = rates
    longer.sheets, longer.hamiltonian = Sheets(graph), None
    return longer


def transport_wide(
    field: Field, starts: MatrixModel, vertices: Sequence[MatrixModel]
) -> tuple[MatrixModel, MatrixModel]:
    """Contains the end state and the variational matrix, for every state in `starts`."""
    longer = Field(_with_tangent(field.equations), field.accuracy, field.interval)
    count, every = len(field.equations.variables), range(field.size)
    tangents, columns = field.lift_derivative(starts), []
    for k in range(count):
        both = MatrixModel.from_blocks([[starts], [tangents.select(every, [k])]])
        end = transport(longer, both, both, vertices).state
        columns.append(end.select(range(field.size, field.size + count)))
    return end.select(every), MatrixModel.from_blocks([columns])
