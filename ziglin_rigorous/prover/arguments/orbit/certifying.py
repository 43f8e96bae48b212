"""The proof of an orbit at one parameter value, to the digits that are asked for."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from functools import reduce

import numpy as np
from flint import acb

from ....certificate.document import Document
from ....enclosure import decimals
from ....errors import NotShown
from ....proof.arguments.orbit.argument import ORBIT
from ....proof.arguments.orbit.multipliers import eigenvalues
from ....proof.arguments.orbit.theorem import CheckedOrbit
from ....proof.arguments.orbit.witness import OrbitWitness
from ....proof.shared.numbers import decimal_ball
from ....proof.shared.witness import checking
from ....search.arguments.orbit.closing import conditioning
from ....search.arguments.orbit.finding import normals_of
from ....search.arguments.orbit.layout import layout_of, merged, unwound
from ....search.numerics.arrays import Array, decimal_text, largest, shortened
from ....search.numerics.float_system import FloatSystem, as_midpoints
from ....search.orbits.chains import legs_of
from ....system.context import precision
from ....system.description import describe
from ....system.equations import Equations
from ...anchor import Anchor
from ...attempts import Notes
from ...documents import point_document
from ...progress import finishing, report
from ...submission import accepted
from .goal import OrbitGoal
from .guesses import Lead
from .refining import refined
from .witnesses import completed, drafted, witness_of

_TRIES = 3
_USUAL_DIGITS, _LEAST_DIGITS = 15, 8
_SPARE_DIGITS = 8
"""For the widths that the flow's curvature, as balls bound it, gives the multipliers."""
_DIGITS_OF_ROOM = 3
"""Stored bounds have no more digits than this beyond those that are asked for."""
_MOST_BITS = 1024


def certify(system: FloatSystem, lead: Lead, goal: OrbitGoal, notes: Notes) -> Document:
    """Raises the last Rejected if no accuracy closes the proof."""
    equations, energy = system.equations.full, lead.setting.energy
    if energy != equations.description.get("energy"):
        equations = Equations(describe(equations.description | {"energy": energy}))
    branch = Anchor([system], goal).branch(system, lead.finding.chain.nodes[0], True)
    digits, document = max(goal.digits or _USUAL_DIGITS, _LEAST_DIGITS), None
    wanted, room = goal.digits or _LEAST_DIGITS, Fraction(1, 10 ** (digits + _DIGITS_OF_ROOM))
    for _ in range(_TRIES):
        report("refining the orbit")
        witness, multipliers = _witness(lead, digits)
        witness = replace(witness, branch=branch)
        try:
            with finishing(f"checking an orbit of {len(witness.cycle)} links"):
                witness, document, orbit = _checked(equations, witness, multipliers, room, goal)
        except NotShown as error:
            failure, digits = error, digits + 10
            continue
        missing = wanted - _digits_of(witness, orbit)
        if missing <= 0:
            break
        digits += math.ceil(missing) + 1
    if document is None:
        raise failure
    if missing > 0:
        reached = max(0, math.floor(wanted - missing))
        notes.findings["digits"] = (
            f"Only {reached} of the {wanted} digits could be reached for some results, as "
            "happens where two multipliers coincide."
        )
    return document


def _checked(
    equations: Equations, witness: OrbitWitness, multipliers: Array, room: Fraction, goal: OrbitGoal
) -> tuple[OrbitWitness, Document, CheckedOrbit]:
    """Only where floats cannot tell the stability does a trial come before the verifier."""
    if draft := drafted(equations, witness, multipliers, room):
        try:
            return draft, *accepted(point_document(equations, ORBIT, draft, None, goal), True)
        except NotShown as error:
            if error.hypothesis != "stability":
                raise
    witness, orbit = completed(equations, witness, least_room=room)
    return witness, point_document(equations, ORBIT, witness, orbit, goal), orbit


def _witness(lead: Lead, digits: int) -> tuple[OrbitWitness, Array]:
    """With its multipliers in floats."""
    space, plane = lead.finding.space, lead.finding.plane
    chain = merged(space, lead.finding.chain)
    legs = legs_of(space, chain, True, normals_of(space, chain, plane))
    points, turns = unwound(space, chain, space.region.near)
    monodromy = reduce(np.matmul, legs.maps[::-1])
    growth = max(1.0, float(largest(monodromy, 2)))
    sensitivity = conditioning(legs)
    growth *= sensitivity
    places = digits + math.log10(growth * max(1.0, space.units.max()))
    radius = 10.0 ** -min(280, math.ceil(places + _SPARE_DIGITS))
    magnitude = 1 + np.abs(points).max() / space.units.min()
    bits = math.ceil(math.log2(magnitude * sensitivity) - math.log2(radius)) + 16
    bits = min(bits, _MOST_BITS)
    matrix_bits = min(bits, math.ceil((digits + math.log10(growth)) * math.log2(10)) + 14)
    with precision(bits + 32):
        rows = as_midpoints(np.column_stack([points, chain.times.real]))
        # So the start is on the plane through the guess, and not on that of its nearest double.
        value = shortened(points[0, plane], 1e-12 * space.units[plane])
        exact = decimal_ball(decimal_text(value, 14))
        rows = refined(space, legs, rows, (plane, exact), turns, radius, bits)
        length = math.ceil(bits / math.log2(10))
        least = radius * space.units.min() / 10**6
        texts = [[_text(x, length, least) for x in row] for row in rows]
    pairs = [(", ".join(row[:-1]), row[-1]) for row in texts]
    witness = witness_of(space, layout_of(space, legs), pairs, turns, radius, (bits, matrix_bits))
    return lead.setting.placed(witness), np.linalg.eigvals(monodromy)


def _text(number: acb, digits: int, least: float) -> str:
    value = decimals.exact(number.real)
    if abs(value) <= least:
        return "0"
    exponent = decimals.decimal_exponent(abs(value)) + 1 - digits
    return decimals.decimal_text(round(value / Fraction(10) ** exponent), exponent)


def _digits_of(witness: OrbitWitness, orbit: CheckedOrbit) -> float:
    """To how many decimal places all the results are known."""
    with checking(witness):
        balls = eigenvalues(orbit.monodromy.range())
        for low, high in (witness.period, *witness.start, *witness.shifts):
            balls.append(decimal_ball(low).union(decimal_ball(high)))
        return (
            -max(float(ball.rad().log()) for ball in balls if ball.rad() > 0) / math.log(10) - 0.5
        )
