"""The return map of a witness: its boxes and links, enclosed on demand."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cached_property

from flint import arb

from ....enclosure.balls import excludes_zero
from ....enclosure.field import Field
from ....enclosure.matrix_model import MatrixModel
from ....enclosure.units import Units, units_for
from ....errors import NoEnclosure, NotShown, failing_at, require, require_shown
from ....system.equations import Equations
from ..branch import check_witness_branch
from ..domain import Domain, terms_of
from ..structure import check_not_zero
from .boxes import Chart, chart_of
from .level import Level
from .links import Passage, passage_of
from .rows import EnclosedLink, read_box, read_cycle, read_link, read_row
from .witness import BoxedWitness, Link


class ReturnMap:
    """Use it inside `checking`. Its passages mean something once `check_setting` has returned."""

    def __init__(self, equations: Equations, witness: BoxedWitness, domain: Domain) -> None:
        self.equations, self.witness, self.domain = equations, witness, domain
        self._terms, self.real = terms_of(domain), witness.real
        self.level = Level(equations, witness)
        if self.real:
            self.level.check_real()
        # The sheets of asin and atan are imaginary on a real orbit, so they need complex balls.
        has_angles = any(sheet.angle_of is not None for sheet in equations.sheets.items)
        is_real = self.real and not has_angles
        flow = self.level.flow
        if witness.extended_by_continuity:
            require(not witness.reduction, "extension", "a reduction takes none")
            flow = flow.extended
        self.field = Field(flow, witness.accuracy, domain, real=is_real)
        self._charts: dict[int, Chart] = {}

    def check_setting(self) -> None:
        """The flow keeps M, the periods keep both, and box 0 is on the stated branch."""
        self.level.check_identities()
        self._check_levels_defined()
        self._check_written_field_defined()
        check_not_zero(self.field, self.level.periods.values(), self.chart(0).surroundings)
        check_witness_branch(self.field, self.witness.branch, self.chart(0).centre)

    def _check_levels_defined(self) -> None:
        """That a level of the system holds on the subspace says nothing where it is undefined."""
        for integral in self.level.equations.declared_integrals:
            if integral.level is not None:
                try:
                    self.field.evaluate([[integral.function]], self.chart(0).points)
                except NoEnclosure:
                    raise NotShown("level", "an integral may be undefined on box 0") from None

    def _check_written_field_defined(self) -> None:
        """The identities are those of the field as written, and say nothing where it is 0/0. They
        pass to its extension by continuity, if that is not so all over the subspace."""
        for zero in self.field.equations.removable_zeros:
            values = self.field.evaluate([[zero, *self.level.slopes(zero)]], self.chart(0).points)
            require_shown(
                any(map(excludes_zero, values.range().entries())),
                "extension",
                "a quotient may be 0/0 all round box 0",
            )

    def cycle(self, links: Sequence[Link]) -> list[EnclosedLink]:
        return read_cycle(links, len(self.witness.boxes), self.level, self._terms)

    def link(self, link: Link, source: int) -> EnclosedLink:
        return read_link(link, source, self.level, self._terms)

    def origin(self, index: int) -> MatrixModel:
        """That of the box's chart, at a small part of its cost."""
        return read_row(self.witness.boxes[index].centre, self._terms)

    def chart(self, index: int) -> Chart:
        if index not in self._charts:
            box = read_box(self.witness.boxes[index], self.level, self._terms)
            with failing_at(f"box {index}: "):
                self._charts[index] = chart_of(self.field, self.level, box, self.real)
        return self._charts[index]

    @cached_property
    def _units(self) -> Units | None:
        """The frame of box 0 shows the sizes of the variables."""
        frame = read_box(self.witness.boxes[0], self.level, self._terms).frame
        sizes = [sum(row, arb(0)) for row in frame.magnitudes().tolist()]
        values = self.chart(0).centre.magnitudes().entries()[len(sizes) :]
        for sheet, value in zip(self.field.equations.sheets.items, values, strict=True):
            sizes.append(value if sheet.degree else arb(1))
        return units_for(self.field.dynamics, sizes)

    def passage(self, link: EnclosedLink) -> Passage:
        source, target = self.chart(link.source), self.chart(link.target)
        self.field.units = self._units
        with failing_on(link):
            if self.real:
                _check_real_time(link)
            return passage_of(self.field, link, source, target, self.real)


def failing_on(link: EnclosedLink) -> AbstractContextManager[None]:
    return failing_at(f"the link from box {link.source} to box {link.target}: ")


def check_level_identities(equations: Equations, witness: BoxedWitness) -> None:
    """Every hypothesis that is not an open condition on the parameters."""
    level = Level(equations, witness)
    level.check_identities()
    if witness.real:
        level.check_real()


def _check_real_time(link: EnclosedLink) -> None:
    (coefficients,) = link.times[-1].entries()
    is_real = len(link.times) == 2 and all(c.imag.is_zero() for c in coefficients)
    require(is_real, "real", "its path is not one real segment")
    require(link.times[-1].range()[0, 0].real > link.slack, "real", "its time may not be positive")
