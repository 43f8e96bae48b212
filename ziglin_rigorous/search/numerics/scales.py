"""The natural size of each variable, so that the search does not depend on units."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...system.equations import Equations
from ...system.exact.graph import Node, ancestors
from .arrays import Array

_FUNCTION_WEIGHT = 10.0
_PULL_TO_ONE, _PULL_TO_LEVEL = 1e-4, 1e-2
"""These decide only what the equations leave open, as those of a homogeneous potential do."""


def sized_functions(equations: Equations) -> list[Node]:
    """Those whose terms say how large the state is."""
    level = [] if equations.energy is None else [equations.energy_function, equations.energy]
    radicands = [sheet.radicand for sheet in equations.sheets.items]
    return [*equations.field, *radicands, *filter(None, level)]


def natural_scales(equations: Equations, values: Mapping[Node, complex]) -> tuple[Array, float]:
    """Sizes for the state at which the terms of each sum balance, the arguments of functions are
    near 1, and all variables move on one time scale: least squares in their logarithms. Also
    returns that time scale.

    `values` has the constants and the parameter.
    """
    count = len(equations.state)
    # A logarithmic size is a row: coefficients of the state's sizes, of the time scale, and of 1.
    unit = np.eye(count + 2)
    size: dict[Node, Array] = dict(zip(equations.state, unit, strict=False))
    wishes = list(_PULL_TO_ONE * unit[:-1])
    sheets = equations.sheets.items
    moving = set(ancestors(equations.field + [sheet.radicand for sheet in sheets]))
    for node in ancestors(sized_functions(equations)):
        weight = 1.0 if node in moving else 0.0
        args = [size[arg] for arg in node.args]
        if node in values:
            size[node] = unit[-1] * np.log(abs(values[node]) or 1.0)
        elif node.op == "mul":
            size[node] = args[0] + args[1]
        elif node.op == "inverse":
            size[node] = -args[0]
        elif node.op == "add":
            size[node] = (args[0] + args[1]) / 2
            wishes.append(weight * (args[0] - args[1]))
        elif node.op != "variable":
            size[node] = 0 * unit[0]
            wishes.append(weight * _FUNCTION_WEIGHT * args[0])
    for sheet in sheets:
        expected = size[sheet.radicand] / sheet.degree if sheet.degree else 0
        wishes.append(_FUNCTION_WEIGHT * (size[sheet.variable] - expected))
    for variable, rate in zip(equations.variables, equations.field, strict=True):
        if not rate.is_zero:
            wishes.append(3 * (size[rate] - size[variable] + unit[-2]))
    function, energy = equations.energy_function, equations.energy
    if function is not None and energy is not None and not energy.is_zero:
        wishes.append(_PULL_TO_LEVEL * (size[function] - size[energy]))
    system = np.array(wishes)
    logarithms = np.linalg.lstsq(system[:, :-1], -system[:, -1], rcond=None)[0]
    sizes = np.exp(np.clip(logarithms, -100, 100))
    return sizes[:count], float(sizes[count])
