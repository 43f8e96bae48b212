"""The witness of a horseshoe in a layer that is too thin for doubles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....certificate.document import Document
from ....errors import NotShown
from ....proof.arguments.horseshoe.witness import HorseshoeWitness
from ....proof.shared.return_map.witness import Box
from ....search.arguments.horseshoe.geometry import geometry_of
from ....search.arguments.horseshoe.layout import Layout, layout_of
from ....search.arguments.horseshoe.splitting import ThinLayer, ThinOrbit, splitting_of, thin_layer
from ....search.numerics.arrays import Array, Random
from ....search.orbits.precise import periods_of
from ....search.orbits.space import Space
from ....system.context import precision
from ...anchor import Anchor
from ...attempts import Notes
from ...goal import Goal
from ...progress import report
from ...rows import precise_row
from .certifying import checked_document, completed, equations_of, largest_box
from .finding import Prospect, Site
from .witnesses import witness_of

_TOLERANCES = (1e-2, 1e-3)
"""Wider margins would add up along the passages, on which both bundles grow and shrink."""


def certify_thin(
    prospect: Prospect, depths: int, random: Random, anchor: Anchor, goal: Goal, notes: Notes
) -> Document | None:
    """None if the separatrices of the orbit seem to coincide, down to so many of the depths."""
    home, space = prospect.home, prospect.home.space
    report("measuring how the separatrices split")
    if (splitting := splitting_of(home, random, depths)) is None:
        return None
    notes.counts["excursions"] += 1
    site = Site(prospect.setting, space, home.orbit)
    equations = equations_of(site)
    size = largest_box(equations, site)
    report(f"closing an excursion whose separatrices cross at {splitting.slope:.0e}")
    if (layer := thin_layer(splitting, size * _TOLERANCES[-1])) is None:
        return None
    failure = NotShown("expansion", "no boxes suit the excursion")
    for layout in _layouts(space, layer, size):
        witness = completed(_witness(space, layer, layout), site, layout, anchor)
        try:
            return checked_document(equations, witness, goal)
        except NotShown as error:
            failure = error
    raise failure


def _layouts(space: Space, layer: ThinLayer, size: float) -> Iterator[Layout]:
    """`size` is that of an ordinary first box. Errors count by 1/angle in the frames, and a box
    grows by the root of that on its way to the crossing."""
    angle = layer.orbit.angle
    for tolerance in _TOLERANCES:
        first = size * tolerance * angle
        floor = first * math.sqrt(angle) / 100
        if layout := layout_of(space, layer.home, layer.excursion, first, floor, tolerance):
            yield layout


def _witness(space: Space, layer: ThinLayer, layout: Layout) -> HorseshoeWitness:
    """That of the rounded orbits, with precise centres, frames and times in place of its own."""
    orbits, digits = [layer.home, layer.orbit], math.ceil(layer.bits * math.log10(2))
    rough = witness_of(space, [geometry_of(space, [*orbits], layout)])
    places, cycles = [(layer.home, layout.phase)], []
    with precision(layer.bits + 32):
        for orbit, cycle, links in zip(orbits, layout.cycles, rough.cycles, strict=True):
            places += [(orbit, stop % len(orbit.chain)) for stop in cycle.stops[1:-1]]
            spans = (np.arange(*pair) % len(orbit.chain) for pair in pairwise(cycle.stops))
            times = (precise_row([orbit.precise.times[legs].sum()], digits) for legs in spans)
            cycles.append(
                tuple(replace(link, vertices=time) for link, time in zip(links, times, strict=True))
            )
        boxes = [
            _precise_box(space, box, *place, digits)
            for box, place in zip(rough.boxes, places, strict=True)
        ]
    lost = math.ceil(-math.log2(layer.orbit.angle))
    return replace(
        rough,
        boxes=tuple(boxes),
        cycles=tuple(cycles),
        state_bits=max(rough.state_bits, lost + math.ceil(-math.log2(layout.size)) + 20),
        matrix_bits=lost + 26,
    )


def _precise_box(space: Space, box: Box, orbit: ThinOrbit, node: int, digits: int) -> Box:
    point: Array = orbit.precise.points[node]
    turns = space.angles.turns(np.array(box.centre.split(","), float) - point.astype(float))
    columns = (precise_row(column * space.units, digits) for column in orbit.bundles[node].T)
    centre = precise_row(point + turns.astype(object) * periods_of(space), digits)
    return Box(centre, (*columns, *box.frame[2:]), box.radii)
