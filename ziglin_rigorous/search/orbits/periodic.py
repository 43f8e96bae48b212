"""Hyperbolic periodic orbits, and what it costs to come close to one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Array, largest
from .bundles import exponents_of
from .chains import Chain, legs_of, stacked
from .space import Space

_LEAST_EXPONENT, _GREATEST_EXPONENT = 0.1, 25
_SMALL = 0.6
DEPTH = 11
"""About the logarithm of the factor by which an excursion must approach its periodic orbit."""


@dataclass(frozen=True)
class Periodic:
    chain: Chain
    exponents: Array
    effort: float
    handicap: float = 1.0
    """Above 1 for a complex orbit so small that jumps from it fall into its equilibrium."""

    @property
    def expanding(self) -> int:
        return int((self.exponents > 0).sum())

    @property
    def laps(self) -> tuple[float, float]:
        """How many an orbit needs to leave from afar down, and to come back there."""
        return DEPTH / self.exponents[self.expanding - 1], -DEPTH / self.exponents[self.expanding]

    @property
    def cost(self) -> float:
        return self.handicap * self.effort * (sum(self.laps) + 2)


def saddles(space: Space, chains: Sequence[Chain]) -> list[Periodic]:
    """The hyperbolic ones of these closed orbits, cheapest first."""
    orbits: list[Periodic] = []
    for count in sorted({len(chain) for chain in chains}):
        batch = stacked([chain for chain in chains if len(chain) == count])
        legs = legs_of(space, batch, False)
        for k, exponents in enumerate(exponents_of(legs.maps)):
            extent = largest(space.difference(batch.nodes[k], batch.nodes[k, 0]), 2)
            handicap = 1.0 if space.real else max(1.0, float(_SMALL / extent))
            orbit = Periodic(batch[k], exponents, float(legs.efforts[k].sum()), handicap)
            if _is_saddle(space, orbit):
                orbits.append(orbit)
    return sorted(orbits, key=lambda orbit: orbit.cost)


def _is_saddle(space: Space, orbit: Periodic) -> bool:
    exponents, nodes = orbit.exponents, orbit.chain.nodes
    # A Hamiltonian's multipliers come in pairs, unless the chain has crept to a singularity.
    is_paired = exponents[0] >= 12 or abs(exponents.sum()) < 0.03
    return bool(
        _GREATEST_EXPONENT > exponents[0] > 0 > exponents[-1]
        and np.abs(exponents).min() > _LEAST_EXPONENT
        and (is_paired or space.system.equations.hamiltonian is None)
        # A chain can also shrink to an equilibrium.
        and largest(space.difference(nodes, nodes[0]), 2) > 1e-3
        and np.isfinite(orbit.effort)
    )


def distinct(orbits: list[Periodic]) -> list[Periodic]:
    """Mirror images and repetitions share their exponent per unit of time."""
    kept: list[Periodic] = []
    rates: list[float] = []
    for orbit in orbits:
        rate = orbit.exponents[0] / (abs(orbit.chain.times.sum()) + 1e-300)
        if not np.isclose(rate, rates, rtol=2e-3, atol=0).any():
            kept.append(orbit)
            rates.append(rate)
    return kept
