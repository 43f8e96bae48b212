"""The geometry in which a search compares states: a level, its angles, and units of length."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.angles import Angles
from ..numerics.arrays import Array, largest, segments
from ..numerics.float_system import FINE, FloatSystem
from ..numerics.region import Region
from ..numerics.tracer import Tracer


@dataclass(frozen=True)
class Space:
    region: Region
    real: bool
    units: Array
    """A length for each variable."""

    @property
    def system(self) -> FloatSystem:
        return self.region.system

    @property
    def tracer(self) -> Tracer:
        return self.region.tracer

    @property
    def freedom(self) -> int:
        """The dimension of a section of the level."""
        return self.system.dimension - 1 - len(self.region.functions)

    @cached_property
    def angles(self) -> Angles:
        """Those with real periods."""
        known = self.region.angles
        periods = np.where(known.periods.imag == 0, known.periods, 0)
        return Angles(periods, {k: text for k, text in known.texts.items() if periods[k]})

    def holding(self, states: Array) -> Space:
        """With units that are not much smaller than the extent of an orbit."""
        extents = np.ptp(self.difference(states, states[0]).real, axis=0)
        return replace(
            self,
            units=self.units * np.where(self.angles.periods == 0, np.maximum(1, extents / 2), 1),
        )

    def numbers(self, values: Array) -> Array:
        """Real arrays keep frames real, and halve the work."""
        return values.real if self.real else values

    def difference(self, left: Array, right: Array) -> Array:
        """Of the variables of two states, modulo angles and in units."""
        return self.numbers(self.angles.reduced(left - right)[..., : len(self.units)]) / self.units

    def velocity(self, states: Array) -> Array:
        return self.numbers(self.system.velocity(states)) / self.units

    def embedded(self, states: Array) -> Array:
        """Real vectors whose distances are about those of the states, with angles on circles."""
        points, periods = states[..., : len(self.units)], self.angles.periods.real
        is_angle = periods != 0
        phases = 2 * np.pi * points[..., is_angle].real / periods[is_angle]
        radii = np.abs(periods[is_angle]) / (2 * np.pi * self.units[is_angle])
        parts = [
            (points.real / self.units)[..., ~is_angle],
            radii * np.cos(phases),
            radii * np.sin(phases),
        ]
        if not self.real:
            sheets = (states / self.system.scales)[..., len(self.units) :]
            parts += [points.imag / self.units, sheets.real, sheets.imag]
        return np.concatenate(parts, axis=-1)

    def moved(self, states: Array, steps: Array) -> Array:
        """The states after steps in units, with angles reduced and each root kept on its branch."""
        system, size = self.system, len(self.units)
        result = states.astype(complex)
        result[..., :size] += steps * self.units
        result = self.angles.reduced(result)
        for k, sheet in enumerate(system.equations.sheets.items, size):
            radicand, old = system.evaluate([sheet.radicand], result)[..., 0], result[..., k]
            if sheet.degree:
                result[..., k] = old * (radicand / old**sheet.degree) ** (1 / sheet.degree)
            else:
                result[..., k] = old + np.log(radicand * np.exp(-old))
        return result

    def apart(self, states: Array, others: Array) -> Array:
        """How far each state is from the solution through the other one, near there."""
        for _ in range(5):
            gaps, flow = self.difference(states, others), self.velocity(others)
            delays = (flow.conj() * gaps).sum(axis=1) / (np.abs(flow) ** 2).sum(axis=1)
            others = self.system.flow(others, segments(delays), FINE, 20).ends
        return largest(self.difference(states, others))

    def sections(self, states: Array, normals: Array) -> tuple[Array, Array, Array]:
        """At each state, in units: an orthonormal basis of the level's directions across the
        normal; directions across it that raise one integral each; and the integrals' errors."""
        region = self.region
        rows = self.numbers(self.system.gradients(region.functions, states)) * self.units
        rows = np.nan_to_num(np.concatenate([rows, normals.conj()[..., None, :]], axis=-2))
        count = len(region.functions)
        unitary, triangle = np.linalg.qr(rows.conj().swapaxes(-1, -2), mode="complete")
        square = triangle[..., : count + 1, :].conj().swapaxes(-1, -2)
        inverse = unitary[..., : count + 1] @ np.linalg.inv(square + 1e-300 * np.eye(count + 1))
        errors = self.numbers(self.system.evaluate(region.functions, states) - region.values)
        return unitary[..., count + 1 :], inverse[..., :count], errors

    def is_principal(self, states: Array) -> Array:
        """Whether a box may stand here: its roots must be principal, and clear of their cuts."""
        system, size = self.system, len(self.units)
        radicands = [sheet.radicand for sheet in system.equations.sheets.items]
        errors = (system.lift(states[..., :size]) - states) / system.scales
        clear = largest(np.angle(system.evaluate(radicands, states))) < 3.1
        return clear & (largest(errors) < 1e-6)


def across(gaps: Array, velocities: Array) -> Array:
    """The length of each gap, less its part along the flow."""
    along = (velocities.conj() * gaps).sum(axis=-1) / (np.abs(velocities) ** 2).sum(axis=-1)
    return np.linalg.norm(gaps - along[..., None] * velocities, axis=-1)
