"""The whole proof for one witness: periods, closure, normal part, criterion."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...enclosure.field import Field, ParameterInterval
from ...enclosure.matrix_model import MatrixModel
from ...errors import InputError, NoEnclosure, Rejected, require
from ...system.context import precision
from ...system.equations import Equations
from ..branch import check_branch
from ..structure import check_periods
from .claim import claim_of
from .criterion import check_criterion, evaluate_word, share_no_eigenvector
from .curve import close_on_curve
from .loops import Loops
from .normal_part import normal_parts
from .polygon import close_polygons
from .reversor import close_by_reversor
from .witness import Witness, accuracy_of

_CLOSURES = {"reversor": close_by_reversor, "curve": close_on_curve, "polygon": close_polygons}


@dataclass(frozen=True)
class Obstruction:
    loops: Loops
    normal_parts: list[MatrixModel]
    g: MatrixModel
    h: MatrixModel


def establish(
    equations: Equations, table: Mapping[str, Any], interval: ParameterInterval | None = None
) -> Obstruction:
    """Returns only if, for every parameter value in the interval, the identity component of the
    differential Galois group along some solution is not abelian. Raises Rejected otherwise."""
    require(
        equations.form != "matrix" or table["closure"] == "polygon",
        "closure",
        "a linear system takes the closure 'polygon'",
    )
    _check_level(equations, table)
    accuracy = accuracy_of(table)
    with precision(accuracy.working_bits):
        try:
            witness = Witness(equations, table, interval.terms if interval else 1)
            field = Field(equations, accuracy, interval)
            shifts = [path.shift for path in witness.paths]
            integrals = witness.integrals + witness.invariants
            check_periods(equations, witness.periods, shifts, integrals)
            loops = _CLOSURES[witness.closure](field, witness)
            if "branch" in table:
                check_branch(field, table["branch"], loops.base)
            normal = normal_parts(field, witness, loops)
            g, h = (evaluate_word(word, normal) for word in witness.words)
        except InputError as error:
            raise Rejected("witness", str(error)) from None
        except NoEnclosure as error:
            raise Rejected("transport", str(error)) from None
        check_criterion(g, h)
        if table.get("no_common_eigenvector") and not share_no_eigenvector(g, h):
            raise Rejected("criterion", "g and h may share an eigenvector")
    return Obstruction(loops, normal, g, h)


def _check_level(equations: Equations, table: Mapping[str, Any]) -> None:
    if equations.energy is None:
        require("level" not in table, "level", "the system names no energy")
        return
    require(
        "level" in table and table["closure"] == "curve",
        "level",
        "these loops are not tied to the system's energy",
    )
    require(
        claim_of(equations, table).further_integrals_at_most == 0,
        "level",
        "on one level, the loops must bound the number of integrals",
    )
