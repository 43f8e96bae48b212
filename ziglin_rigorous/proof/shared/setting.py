"""The hypotheses of a theorem, beside its system: levels, reduction, periods and branch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from ...errors import require
from ...system.equations import Equations
from ...system.text.printing import compact
from .records import as_table
from .witness import Branch, Witness

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Setting:
    """Expressions are in the parser's own spelling."""

    energy: str | None = None
    levels: Pairs = ()
    """Each integral that is fixed, with its value."""
    subspace: Pairs = ()
    reduced_by: tuple[str, ...] = ()
    """The integrals whose flows are divided out."""
    reduced_by_fields: tuple[tuple[str, ...], ...] = ()
    slices: tuple[str, ...] = ()
    """If there are any, every conclusion is about the reduced system."""
    periods: Pairs = ()
    """Those that the theorem assumes, in the order of the state."""
    real_point: tuple[str, ...] = ()
    base_state: tuple[str, ...] = ()
    graph: bool = False
    """Whether the certified set is that of a graph of links, and not of two cycles."""
    extended_by_continuity: bool = False
    """Whether a quotient such as u/(exp(u) − 1) takes its limit at u = 0."""

    def summary(self) -> dict[str, Any]:
        """The hypotheses, for the JSON of a result."""
        energy = {} if self.energy is None else {"energy": self.energy}
        others = [f"({','.join(components)})" for components in self.reduced_by_fields]
        pairs = {"levels": as_table(self.levels), "periods": as_table(self.periods)}
        extension = {"extended_by_continuity": True} if self.extended_by_continuity else {}
        return energy | pairs | {"reduced_by": [*self.reduced_by, *others]} | extension


def setting_of(equations: Equations, witness: Witness) -> Setting:
    """The part that every argument has."""
    branch, energy = witness.branch or Branch(), equations.description.get("energy")
    periods = witness.periods
    return Setting(
        energy=None if energy is None else compact(energy),
        periods=tuple((x, compact(periods[x])) for x in equations.names if x in periods),
        real_point=tuple(map(compact, branch.real_point)),
        base_state=branch.base_state,
    )


def common_setting(equations: Equations, settings: Sequence[Setting]) -> Setting:
    """For a range: it assumes the periods and the extension of any of its pieces, which must agree
    in the rest."""
    periods = {pair for setting in settings for pair in setting.periods}
    ordered = tuple(sorted(periods, key=lambda pair: (equations.index(pair[0]), pair[1])))
    extended = any(setting.extended_by_continuity for setting in settings)
    first, *others = (
        replace(x, periods=ordered, base_state=(), extended_by_continuity=extended)
        for x in settings
    )
    for key in (field.name for field in fields(Setting)):
        same = all(getattr(other, key) == getattr(first, key) for other in others)
        require(same, "claim", f"the pieces of the range differ in '{key}'")
    return first
