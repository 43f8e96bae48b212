"""A section as plain data: its points, and what they are points of."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...search.numerics.arrays import Array
from ...search.symmetries.quotient import Quotient
from .cuts import left_side_text
from .plane import Plane
from .portrait import Leavers, Portrait
from .reduction import Reduction


@dataclass(frozen=True)
class SectionOrbit:
    kind: str
    """regular or chaotic."""
    exponent: float
    """A finite-time Lyapunov exponent."""
    start: Array
    """The whole state at the first point."""
    points: Array


@dataclass(frozen=True)
class Basin:
    """Starts whose orbits leave by one exit, and how often each crosses the surface first."""

    exit: str
    points: Array
    returns: Array


@dataclass(frozen=True, repr=False)
class SectionData:
    name: str
    variables: list[str]
    surface: dict[str, str | float]
    """`variable` (or a sum of them), `value`, `direction` (rising or falling) and `period` (0 if it
    is no angle)."""
    normal: list[float]
    """The factor of each variable in that sum."""
    is_stroboscopic: bool
    axes: list[str]
    periods: list[float]
    window: Array
    energy: float | None
    integrals: dict[str, float]
    reduced_by: list[str]
    """The integrals whose flows were divided out, or else the fields."""
    held: list[str]
    """The equations of the subspace and the slices."""
    dimension: int
    """Of the section. Above 2, the points are a projection."""
    is_attractor: bool
    is_settled: bool
    """False if the orbits were still on their way to an attractor."""
    orbits: list[SectionOrbit]
    basins: list[Basin]
    cells: int
    """Of the square grid over the window on which the basins' points lie."""

    @property
    def motion(self) -> str:
        """chaotic if any orbit is; else regular; or escaping, if no orbit stays."""
        if any(orbit.kind == "chaotic" for orbit in self.orbits):
            return "chaotic"
        return "regular" if self.orbits else "escaping"

    def surface_text(self, spell: Callable[[str], str] = str) -> str:
        value, period = (number_text(float(self.surface[key])) for key in ("value", "period"))
        how = f" modulo {period}" if self.is_stroboscopic else f", {self.surface['direction']}"
        left = left_side_text(self.normal, self.variables, spell).replace(" - ", " − ")
        return f"{left} = {value}{how}"

    def caption(self, spell: Callable[[str], str] = str) -> str:
        parts = [self.surface_text(spell)]
        parts += [] if self.energy is None else [f"H = {number_text(self.energy)}"]
        parts += [f"I{k} = {number_text(v)}" for k, v in enumerate(self.integrals.values(), 1)]
        if self.reduced_by:
            parts.append("reduced")
        parts += [f"a projection from {self.dimension} dimensions"] if self.dimension > 2 else []
        return "; ".join(parts)


def number_text(value: float) -> str:
    halves = round(2 * value / np.pi)
    if 0 < abs(halves) < 100 and abs(value - halves * np.pi / 2) < 1e-11:
        count, divisor = (halves, "/2") if halves % 2 else (halves // 2, "")
        return f"{'−' if count < 0 else ''}{abs(count) if abs(count) > 1 else ''}π{divisor}"
    return f"{value + 0.0:.7g}".replace("-", "−")


def summarised(portrait: Portrait, reduction: Reduction | None = None) -> SectionData:
    plane = portrait.plane
    system, roles, surface = plane.tracer.system, plane.tracer.roles, plane.surface
    equations, names = system.equations, system.equations.names
    declared = [(integral.text, integral.function) for integral in equations.declared_integrals]
    declared += reduction.integrals(equations).items() if reduction else []
    energy, quotient = equations.energy_function, reduction.quotient if reduction else Quotient()
    return SectionData(
        name=equations.description.get("name", ""),
        variables=names,
        surface={
            "variable": left_side_text(surface.normal, names),
            "value": surface.value,
            "direction": "rising" if surface.sign > 0 else "falling",
            "period": surface.period,
        },
        normal=list(surface.normal),
        is_stroboscopic=bool(roles.is_clock[np.flatnonzero(surface.normal)].all()),
        axes=[names[k] for k in plane.axes],
        periods=plane.periods.tolist(),
        window=portrait.window,
        energy=None if energy is None else plane.levels.get(energy),
        integrals={
            t: plane.levels[f] for t, f in declared if f in plane.levels and f is not energy
        },
        reduced_by=[symmetry.text for symmetry in quotient.symmetries],
        held=[f"{name} = {image}" for name, image in quotient.subspace.items()]
        + [f"{text} = 0" for text in quotient.slices],
        dimension=_dimension(plane, portrait),
        is_attractor=portrait.is_attractor,
        is_settled=portrait.is_settled,
        orbits=[
            SectionOrbit(
                "chaotic" if orbit.is_chaotic else "regular",
                orbit.exponent,
                orbit.states[0, : system.dimension],
                plane.project(orbit.states),
            )
            for orbit in portrait.orbits
        ],
        basins=[] if portrait.leavers is None else _basins(plane, portrait.leavers),
        cells=0 if portrait.leavers is None else portrait.leavers.cells,
    )


def _basins(plane: Plane, leavers: Leavers) -> list[Basin]:
    basins = []
    for number, way_out in enumerate(leavers.exits):
        text = "escapes" if way_out.is_escape else "meets a singularity"
        if way_out.place:
            names, values = ", ".join(way_out.place), map(number_text, way_out.place.values())
            text = "escapes along" if way_out.is_escape else "ends at"
            text += f" ({names}) ≈ ({', '.join(values)})"
        rows = leavers.exit_numbers == number
        basins.append(Basin(text, plane.project(leavers.states[rows]), leavers.returns[rows]))
    return basins


def _dimension(plane: Plane, portrait: Portrait) -> int:
    """Passive variables do not count, and neither do the levels that they take up."""
    system, is_passive = plane.tracer.system, plane.tracer.roles.is_passive
    state = (portrait.leavers or portrait.orbits[0]).states[0]
    slopes = system.gradients(list(plane.levels), state).real * system.scales[: system.dimension]
    ranks = [np.linalg.matrix_rank(m) if m.size else 0 for m in (slopes, slopes[:, is_passive])]
    return int((~is_passive).sum() - (ranks[0] - ranks[1]) - 1)
