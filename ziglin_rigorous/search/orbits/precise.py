"""Real closed orbits beyond double precision.

Only the gaps of a chain need Arb. Newton's corrections are small, so doubles do for them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from ...guessing.flow import approximate_flow, approximate_flow_with_matrix
from ...system.exact.constants import enclose_constants
from ..numerics.arrays import Array
from .chains import Chain, Legs
from .space import Space


def real_midpoints(values: Array) -> Array:
    """An array of exact, real Arb numbers."""
    return np.vectorize(lambda value: acb(value).real.mid(), otypes=[object])(values)


@dataclass(frozen=True)
class PreciseChain:
    """Use it inside `precision`. Each node keeps to the plane with its normal."""

    space: Space
    points: Array
    times: Array
    normals: Array

    @staticmethod
    def of(space: Space, chain: Chain) -> PreciseChain:
        flow = space.velocity(chain.nodes)
        points, times = chain.nodes[:, : len(space.units)], chain.times
        normals = flow / np.linalg.norm(flow, axis=1, keepdims=True)
        return PreciseChain(space, real_midpoints(points), real_midpoints(times), normals)

    def rounded(self) -> Chain:
        nodes = self.space.system.lift(self.points.astype(float) + 0j)
        return Chain(nodes, self.times.astype(float) + 0j)

    def moved(self, steps: Array, delays: Array) -> PreciseChain:
        """`steps` are in units."""
        points = real_midpoints(self.points + steps * self.space.units)
        return replace(self, points=points, times=real_midpoints(self.times + delays))

    def states(self) -> Array:
        return self.space.system.lift(np.vectorize(acb, otypes=[object])(self.points))

    def sharpened(self, legs: Legs, bits: int) -> Legs:
        """The legs of the rounded chain, as a batch of one, with gaps and errors to these bits."""
        space, states, size = self.space, self.states(), len(self.space.units)
        ends = [
            approximate_flow(self._equations, state, [acb(0), acb(time)], bits)[:size]
            for state, time in zip(states, self.times, strict=True)
        ]
        gaps = real_midpoints(np.array(ends, object)) - np.roll(self.points, -1, 0)
        gaps -= space.angles.turns(gaps.astype(float)).astype(object) * periods_of(space)
        errors = space.system.evaluate(space.region.functions, states) - space.region.values
        errors = real_midpoints(errors).astype(float) if errors.size else legs.errors[0]
        return replace(legs, gaps=(gaps.astype(float) / space.units)[None], errors=errors[None])

    def section_maps(self, bits: int) -> tuple[Array, Array]:
        """At each node a basis of its section, in units and nearly orthonormal; and the derivative
        of each leg from basis to basis."""
        space, states, units = self.space, self.states(), self.space.units
        system, functions = space.system, space.region.functions
        flow = real_midpoints(system.velocity(states)) / units
        slopes = system.gradients(functions, states)
        rows = real_midpoints(slopes) * units if functions else slopes
        bases, lifts, _ = space.sections(self.rounded().nodes, self.normals)
        rows = np.concatenate([rows, self.normals[:, None]], axis=1)
        lifts = np.concatenate([lifts, self.normals[..., None]], axis=2)
        for _ in range(ctx.prec // 40):
            bases = real_midpoints(bases - lifts @ (rows @ bases))
        maps = np.empty((len(states), space.freedom, space.freedom), object)
        for k, (state, time) in enumerate(zip(states, self.times, strict=True)):
            path, ahead = [acb(0), acb(time)], (k + 1) % len(states)
            _, matrix = approximate_flow_with_matrix(self._equations, state, path, bits, None, bits)
            ends = real_midpoints(np.array(matrix.tolist(), object)) @ (bases[k] * units[:, None])
            ends, normal, basis = ends / units[:, None], self.normals[ahead], bases[ahead]
            ends -= np.outer(flow[ahead], normal @ ends / (normal @ flow[ahead]))
            excess = basis.T @ basis - np.eye(space.freedom)
            maps[k] = (np.eye(space.freedom) - excess + excess @ excess) @ (basis.T @ ends)
        return bases, real_midpoints(maps)

    @property
    def _equations(self) -> Any:
        return self.space.system.equations


def periods_of(space: Space) -> Array:
    equations, periods = space.system.equations, np.full(len(space.units), arb(0))
    for k, text in space.angles.texts.items():
        (ball,) = enclose_constants([equations.parse_constant(text, "a period")])
        periods[k] = ball.real.mid()
    return periods
