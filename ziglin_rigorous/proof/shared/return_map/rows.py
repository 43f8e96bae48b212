"""The boxes and links of a witness as enclosures of its exact numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb

from ....enclosure.balls import disc
from ....enclosure.matrix_model import MatrixModel
from ....errors import InputError, require
from ....system.exact.graph import Node
from ..numbers import decimal_ball
from .level import Level
from .witness import Box, Link


@dataclass(frozen=True)
class EnclosedBox:
    """The points `centre` + `frame`·`radii`·(x, y, 0, w). The radius of the F-column is 1."""

    centre: MatrixModel
    frame: MatrixModel
    radii: list[acb]


@dataclass(frozen=True)
class EnclosedLink:
    source: int
    target: int
    times: list[MatrixModel]
    """The vertices of its path, from 0."""
    slack: arb
    shift: list[Node]
    written: Link


def read_row(text: str, terms: int) -> MatrixModel:
    """A column of polynomials in s, each with `terms` coefficients."""
    entries = [list(map(decimal_ball, entry.split())) for entry in text.split(",")]
    if not all(0 < len(entry) <= terms for entry in entries):
        raise InputError(
            "a number is empty, or has more coefficients than the proof has powers of s"
        )
    return MatrixModel.from_entries([entry + [acb(0)] * (terms - len(entry)) for entry in entries])


def read_box(box: Box, level: Level, terms: int) -> EnclosedBox:
    size = len(level.equations.variables)
    # Before any row is read, as the limit on a witness's text leaves boxes out.
    lengths = {text.count(",") + 1 for text in [box.centre, *box.frame]}
    if {*lengths, len(box.frame), box.radii.count(",") + 2} != {size}:
        raise InputError(f"a box needs {size} entries in its centre and frame, and one radius less")
    centre, *columns = (read_row(text, terms) for text in [box.centre, *box.frame])
    radii = read_row(box.radii, 1).range().entries()
    if not all(radius.imag.is_zero() and radius.real > 0 for radius in radii):
        raise InputError("the radii of a box must be positive")
    radii.insert(size - 1 - len(level.constraints), acb(1))
    return EnclosedBox(centre, MatrixModel.from_blocks([columns]), radii)


def read_link(link: Link, source: int, level: Level, terms: int) -> EnclosedLink:
    vertices = read_row(link.vertices, terms)
    times = [vertices.select([k]) for k in range(vertices.shape[0])]
    # An exact number, so that the disc that is tested is the disc that was enclosed.
    slack = decimal_ball(link.slack).real.mid()
    origin = MatrixModel([acb_mat(1, 1)] * terms)
    return EnclosedLink(source, link.to, [origin, *times], slack, level.shift(link.turns), link)


def read_cycle(links: Sequence[Link], boxes: int, level: Level, terms: int) -> list[EnclosedLink]:
    """Links that lead from box 0 back to it."""
    targets = [link.to for link in links]
    if max(targets) >= boxes:
        raise InputError("a link leads to a box that is not listed")
    require(targets[-1] == 0, "cycles", "a cycle does not end in the first box")
    sources = [0, *targets[:-1]]
    return [read_link(x, k, level, terms) for x, k in zip(links, sources, strict=True)]


def duration(cycle: Sequence[EnclosedLink]) -> acb:
    """Contains the time of the cycle, for every orbit and every s."""
    return sum((link.times[-1].range()[0, 0] + disc(link.slack) for link in cycle), acb(0))
