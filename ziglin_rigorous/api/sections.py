"""`section`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, printable
from ..executors.progress import Progress, silent
from ..executors.stopping import Budget
from ..explore.section.cuts import Cut, read_plane
from ..explore.section.levels import choose_levels, onto_declared_levels
from ..explore.section.portrait import portrait
from ..explore.section.reduction import reduction_of
from ..explore.section.summary import SectionData, summarised
from ..files import check_writable, write_atomically
from ..search.numerics.arrays import Array
from ..search.numerics.float_system import FloatSystem, complex_values
from ..search.numerics.tracer import Tracer
from ..system.description import Description
from ..system.equations import Equations
from .readback import system_as_read
from .requests import at_energy, real_state
from .system import System, load

_FORMATS = (".png", ".svg", ".pdf")


@dataclass(frozen=True, repr=False)
class Section(SectionData):
    """A Poincaré section in floating point. It proves nothing."""

    system: Description

    def save(self, path: str | os.PathLike[str]) -> None:
        """Draws it, as .png, .svg or .pdf."""
        write_atomically(Path(path), self._picture(_picture_format(path)))

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "floating_point": True,
            **{key: getattr(self, key) for key in ("variables", "surface", "axes", "energy")},
            **{
                key: getattr(self, key)
                for key in ("normal", "motion", "is_attractor", "is_settled")
            },
            "integrals": self.integrals,
            "reduced_by": self.reduced_by,
            "held": self.held,
            "dimension": self.dimension,
            "orbits": [
                vars(orbit) | {"start": orbit.start.tolist(), "points": orbit.points.tolist()}
                for orbit in self.orbits
            ],
            "basins": [
                vars(basin) | {"points": basin.points.tolist(), "returns": basin.returns.tolist()}
                for basin in self.basins
            ],
            "system": self.system,
        }

    def __repr__(self) -> str:
        lines = [
            "FLOATING POINT: this proves nothing. `ziglin prove --chaos` makes proofs.",
            f"Section {self.caption()}. Axes: {' and '.join(self.axes)}.",
            *(f"  I{k} is {printable(text)}" for k, text in enumerate(self.integrals, 1)),
        ]
        lines += [f"  The flow of {printable(text)} is divided out." for text in self.reduced_by]
        if self.held:
            lines.append(f"  The orbits keep to {printable(', '.join(self.held))}.")
        chaotic = [orbit for orbit in self.orbits if orbit.kind == "chaotic"]
        if self.orbits:
            settled = ", after they have settled" if self.is_attractor else ""
            settled = settled if self.is_settled else ", which still drift"
            lines.append(
                f"{len(self.orbits)} orbits{settled}: "
                f"{len(self.orbits) - len(chaotic)} look regular and {len(chaotic)} chaotic."
            )
        if chaotic:
            middle = sorted(chaotic, key=lambda orbit: orbit.exponent)[len(chaotic) // 2]
            lines.append(
                f"A typical chaotic one has the Lyapunov exponent {middle.exponent:.2g}, and "
                f"passes {','.join(f'{x:.6g}' for x in middle.start)}"
            )
        for basin in self.basins:
            lines.append(f"From {len(basin.points)} starts the orbit {printable(basin.exit)}.")
        return "\n".join([*lines, "", system_as_read(self.system)])

    def _repr_png_(self) -> bytes:
        return self._picture("png")

    def _picture(self, file_format: str) -> bytes:
        from ..report.pictures.section_picture import draw_section

        return draw_section(self, file_format)


def section(
    system: System | str | os.PathLike[str],
    *,
    energy: Any = None,
    near: str | Sequence[Any] | None = None,
    plane: str | None = None,
    plot: str | os.PathLike[str] | None = None,
    seed: int = 0,
    budget: float | None = None,
    progress: Progress | None = None,
) -> Section:
    """A Poincaré section on the level `energy`, in the region of the state `near`, drawn to `plot`.

    `plane` is an affine equation such as "z = 27", crossed as its left side overtakes the right.
    What is left out is chosen. Raises NoSection if no orbit comes back to a surface, and OutOfTime
    after `budget` seconds.
    """
    time = Budget(budget)
    description, interval = at_energy(load(system).to_dict(), energy, None)
    if interval is not None:
        raise InputError("energy: a section lies on one level, not on a range")
    if seed < 0:
        raise InputError("seed: expected a whole number, 0 or more")
    if plot is not None:
        _picture_format(plot)
        check_writable(Path(plot))
    equations = Equations(description)
    if equations.is_linear or len(equations.variables) < 3:
        raise InputError("a section needs a nonlinear system with at least three variables")
    progress = progress or silent
    found = time.run(partial(_explored, equations, near, plane, seed, progress))
    result = Section(**vars(found), system=description)
    if plot is not None:
        progress("drawing")
        result.save(plot)
    return result


def _explored(
    equations: Equations,
    near: str | Sequence[Any] | None,
    plane: str | None,
    seed: int,
    progress: Progress,
) -> SectionData:
    # In a graph of its own, which the text of a plane may fill with poles.
    wanted = None if plane is None else read_plane(Equations(equations.description), plane)
    with np.errstate(all="ignore"):
        tracer, random = Tracer(FloatSystem(equations)), np.random.default_rng(seed)
        if tracer.obstacle:
            raise InputError(tracer.obstacle)
        point = None if near is None else _real_point(tracer.system, near)
        point = None if point is None else onto_declared_levels(tracer.system, point)
        progress("choosing the levels")
        if reduction := reduction_of(tracer.system, point, random, wanted[0] if wanted else None):
            quotient, full = reduction.quotient, tracer.system
            point = None if point is None else quotient.representative(full, point)
            tracer = Tracer(quotient.system(full))
        levels = choose_levels(tracer, point, random, reduction)
        cut = None if wanted is None else Cut(tracer, *wanted)
        found = portrait(tracer, levels, point, random, progress=progress, wanted=cut)
        return summarised(found, reduction)


def _real_point(system: FloatSystem, near: str | Sequence[Any]) -> Array:
    equations = system.equations
    numbers = [equations.parse_constant(text, "near") for text in real_state(equations, near)]
    point = np.array(complex_values(numbers))
    state = system.lift(point)
    if state.imag.any() or not np.isfinite(system.velocity(state)).all():
        raise InputError("near: the equations are singular or not real at this state")
    return point.real


def _picture_format(path: str | os.PathLike[str]) -> str:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError("plot: the file must end in .png, .svg or .pdf")
    return Path(path).suffix[1:].lower()
