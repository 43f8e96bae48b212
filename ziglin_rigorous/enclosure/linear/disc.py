"""Bounds for a system qᵢ·yᵢ' = Σⱼ Pᵢⱼ·yⱼ on a disc |z| ≤ r, where z is the time less the centre.

For a polynomial p put ‖p‖ = Σ|pₖ|·rᵏ, which bounds |p| on the disc. Let g be any polynomial with
ε = ‖1 − q·g‖ < 1. Then q has no zero on the disc, and there |p/q| = |p·g|/|q·g| ≤ ‖p·g‖/(1 − ε).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_mat, arb_poly

from ...errors import NoEnclosure
from ...guessing.discs import approximate_reciprocal, balancing_scales, bound_bits
from ...system.context import precision


@dataclass(frozen=True)
class Disc:
    """A system that is holomorphic on the disc, in the unknowns yᵢ/scalesᵢ."""

    rows: list[list[acb_poly]]
    """Row i is qᵢ, Pᵢ₁, Pᵢ₂, …, as polynomials in z."""
    radius: arb
    scales: list[arb]
    growth: arb
    """At least r·Σⱼ|Pᵢⱼ/qᵢ|, for every i and z."""
    damping: arb
    """At least |qᵢ(0)/qᵢ|, for every i and z."""


def bound_on_disc(
    rows: Sequence[Sequence[acb_poly]], guards: Sequence[acb_poly], radius: arb
) -> Disc:
    """Raises NoEnclosure unless every guard and every qᵢ is non-zero on the disc."""
    with precision(bound_bits([*guards, *(row[0] for row in rows)])):
        table = [_quotient_bounds([acb_poly([q[0]]), *row], q, radius) for q, *row in rows]
        bounds = arb_mat([row[1:] for row in table]) * radius
        scales = [scale.abs_upper() for scale in balancing_scales(bounds)]
        for guard in guards:
            _quotient_bounds([], guard, radius)
    sums = (bounds * arb_mat([[w] for w in scales])).entries()
    return Disc(
        rows=[
            [q, *(p * (w / own) for p, w in zip(row, scales, strict=True))]
            for (q, *row), own in zip(rows, scales, strict=True)
        ],
        radius=radius,
        scales=scales,
        growth=largest([total / own for total, own in zip(sums, scales, strict=True)]),
        damping=largest([row[0] for row in table]),
    )


def largest(values: Sequence[arb] | Sequence[acb]) -> arb:
    """An exact upper bound on all the moduli."""
    if not all(value.is_finite() for value in values):
        raise NoEnclosure("a bound is not finite")
    return max(value.abs_upper() for value in values)


def _quotient_bounds(numerators: Sequence[acb_poly], q: acb_poly, radius: arb) -> list[arb]:
    guess = approximate_reciprocal(q)
    error = _norm(1 - q * guess, radius)
    # Any number below 1 would do; this one keeps the bounds sharp.
    if not error < 0.125:
        raise NoEnclosure("a denominator may vanish")
    return [_norm(p * guess, radius) / (1 - error) for p in numerators]


def _norm(polynomial: acb_poly, radius: arb) -> arb:
    return arb_poly([c.abs_upper() for c in polynomial.coeffs()])(radius)
