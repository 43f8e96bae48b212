"""Writes an orbit as a witness, with the bounds that a trial in ball arithmetic shows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import add

import numpy as np
from flint import acb, arb

from ....enclosure.decimals import decimal_exponent, decimal_text, rectangle
from ....enclosure.matrix_model import MatrixModel
from ....errors import Rejected
from ....proof.arguments.orbit.multipliers import eigenvalues, shows
from ....proof.arguments.orbit.symmetries import check_symplectic, shifts_of
from ....proof.arguments.orbit.theorem import CheckedOrbit, closed_orbit, time_of
from ....proof.arguments.orbit.witness import OrbitWitness
from ....proof.conclusions.periodic_orbit import Bounds, Stability
from ....proof.shared.domain import Domain
from ....proof.shared.return_map.maps import ReturnMap
from ....proof.shared.return_map.witness import Box, Link
from ....proof.shared.witness import checking
from ....search.arguments.orbit.layout import Layout
from ....search.numerics.arrays import Array
from ....search.orbits.space import Space
from ....system.equations import Equations
from ...rows import fitted_row

_FRAME_DIGITS = 10
_SPARE_WIDTHS = 10
"""Of an enclosure, between it and each of its bounds."""
_PARTS = 64
"""Of a piece of a range, on each of which the models are evaluated."""
_CLEAR = 1e-5
"""Floats tell a multiplier this far from the unit circle."""
_STABILITIES: tuple[Stability, ...] = ("unstable", "attracting", "linearly stable")


def witness_of(
    space: Space,
    layout: Layout,
    rows: Sequence[tuple[str, str]],
    turns: Array,
    radius: float,
    bits: tuple[int, int],
) -> OrbitWitness:
    """`rows` has the centre and the time for each link. The bounds are still to be filled in."""
    names, boxes, cycle = space.system.equations.names, [], []
    for k, (centre, time) in enumerate(rows):
        frame = tuple(fitted_row(x[None], _FRAME_DIGITS, True) for x in layout.frames[k].T)
        boxes.append(Box(centre, frame, ", ".join(f"{x:.2g}" for x in radius * layout.radii[k])))
        cycle.append(Link((k + 1) % len(rows), time, f"{radius * layout.slacks[k]:.2g}"))
    cycle[-1] = replace(cycle[-1], turns={names[k]: int(turns[k]) for k in np.flatnonzero(turns)})
    return OrbitWitness(
        real=True,
        periods={names[k]: text for k, text in space.angles.texts.items() if turns[k]},
        extended_by_continuity=bool(space.system.equations.extended.removable_zeros),
        state_bits=bits[0],
        matrix_bits=bits[1],
        boxes=tuple(boxes),
        cycle=tuple(cycle),
        period=("0", "0"),
    )


def completed(
    equations: Equations,
    witness: OrbitWitness,
    domain: Domain = None,
    least_room: Fraction = Fraction(1, 10**20),
) -> tuple[OrbitWitness, CheckedOrbit]:
    """Raises Rejected unless the orbit exists."""
    parts = [acb(arb((2 * k + 1) / _PARTS - 1, 1 / _PARTS)) for k in range(_PARTS)]
    parts = parts if domain else [acb(0)]
    with checking(witness):
        maps = ReturnMap(equations, witness, domain)
        orbit = closed_orbit(maps, witness)
        spectra = [eigenvalues(orbit.monodromy.at(s)) for s in parts]
        shown = (x for x in _STABILITIES if all(z and shows(z, x) for z in spectra))
        stability: Stability = next(shown, "undecided")
        if stability == "linearly stable":
            try:
                check_symplectic(equations, witness, maps.chart(0))
            except Rejected:
                stability = "undecided"
        return replace(
            witness,
            period=_bounds(orbit.period, parts, least_room)[0],
            start=() if domain else _bounds(orbit.start, parts, least_room),
            shifts=_bounds(orbit.shifts, parts, least_room),
            stability=stability,
        ), orbit


def drafted(
    equations: Equations, witness: OrbitWitness, multipliers: Array, least_room: Fraction
) -> OrbitWitness | None:
    """As `completed` at one value, but unchecked: the bounds need no passage, and the stability is
    that of the multipliers in floats. None if those leave it open."""
    excess, parts = np.abs(multipliers) - 1, [acb(0)]
    with checking(witness):
        maps = ReturnMap(equations, witness, None)
        if not len(excess) or not np.isfinite(excess).all():
            return None
        stability: Stability = "unstable" if excess.max() > 0 else "attracting"
        if abs(excess.max()) < _CLEAR:
            try:
                check_symplectic(equations, witness, maps.chart(0))
            except Rejected:
                return None
            stability = "linearly stable"
        cycle = maps.cycle(witness.cycle)
        start = maps.chart(0).points.select(range(len(equations.variables)))
        return replace(
            witness,
            period=_bounds(reduce(add, map(time_of, cycle)), parts, least_room)[0],
            start=_bounds(start, parts, least_room),
            shifts=_bounds(shifts_of(maps, cycle), parts, least_room),
            stability=stability,
        )


def _bounds(values: MatrixModel, parts: Sequence[acb], least_room: Fraction) -> tuple[Bounds, ...]:
    """With room for the enclosures of another integrator."""
    # At one value of s, the width is the integrator's alone.
    errors = [rectangle(ball)[2] for ball in values.at(acb(1)).entries()]
    bounds = []
    for error, *balls in zip(errors, *(values.at(s).entries() for s in parts), strict=True):
        boxes = list(map(rectangle, balls))
        room = max(width for _, _, width, _ in boxes) * 3
        room = max(room, error + _SPARE_WIDTHS * 2 * error, max(errors), least_room)
        exponent = decimal_exponent(room)
        unit, middles = Fraction(10) ** exponent, [box[0] for box in boxes]
        ends = (min(middles) - room) // unit, math.ceil((max(middles) + room) / unit)
        bounds.append((decimal_text(ends[0], exponent), decimal_text(ends[1], exponent)))
    return tuple(bounds)
