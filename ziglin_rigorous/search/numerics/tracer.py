"""Follows many real orbits at once, through every step or from crossing to crossing."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from .arrays import Array, segments
from .float_system import ROUGH, FloatSystem, complex_values
from .integrator import Integrator
from .roles import roles_of
from .tracing_kernel import EVERY_STEP, TINY, trace

_TOLERANCE = 1e-11
_ORDER = 14
_SHARE_OF_RADIUS = 0.2
_FAR, _FAR_POSITION = 1e3, 10
"""An orbit has left when a variable is this many times its natural size and that of every start.
The margin is wide, for spikes and close encounters, except for the coordinates of a Hamiltonian."""


@dataclass(frozen=True)
class Surface:
    """One variable passes `value`, rising if `sign` is 1 and falling if it is −1."""

    coordinate: int
    value: float
    sign: int


@dataclass(frozen=True)
class Tracks:
    """One row for each orbit, padded with NaN after its last record."""

    states: Array
    times: Array
    growths: Array
    """The logarithm of the length of a tangent vector."""
    has_left: Array
    """It escaped, or ran into a singularity."""
    ends: Array
    efforts: Array
    """The number of steps."""

    @property
    def counts(self) -> Array:
        return np.isfinite(self.times).sum(axis=1)

    def __getitem__(self, rows: Array) -> Tracks:
        return Tracks(*(column[rows] for column in vars(self).values()))


class Tracer:
    def __init__(self, system: FloatSystem) -> None:
        self.system, self.roles = system, roles_of(system)
        equations, sheets = system.equations.extended, system.equations.sheets.items
        program = equations.program(equations.state_field + [sheet.radicand for sheet in sheets])
        constants = complex_values(program.constants)
        self.obstacle = ""
        """Why the compiled loop, which needs the imaginary parts for the tangent, cannot serve."""
        if any(sheet.angle_of is not None for sheet in sheets):
            self.obstacle = "a section cannot take asin, acos or atan of the variables"
        elif any(abs(value.imag) > 1e-14 * abs(value) for value in constants):
            self.obstacle = "the equations have complex constants, so there is no real motion"
        real = [complex(value.real) for value in constants]
        integrator = Integrator(program, real, system.scales, system.size, system.time_scale)
        memory, code, outputs = integrator.layout(_ORDER)
        self._tick = integrator.tick
        degrees = np.array([sheet.degree or 0 for sheet in sheets], np.intp)
        self._layout = memory, code, *np.split(outputs, [system.size]), degrees
        halves = 1 if system.equations.full.hamiltonian is None else 2
        self.is_position = np.arange(system.dimension) < system.dimension // halves
        """Not a momentum."""
        self.cost = len(program.instructions) + 20
        """Of one step, in a unit that does not depend on the machine."""

    def follow(
        self, states: Array, surface: Surface | None, count: int, steps: int, far: float = _FAR
    ) -> Tracks:
        """Up to `count` crossings within `steps` steps; with no surface, each step counts."""
        if self.obstacle and surface is not None:
            raise InputError(self.obstacle)
        system, roles = self.system, self.roles
        size, more = system.dimension, (0, system.size - system.dimension)
        direction = np.cos(np.arange(1, size + 1) ** 2) * roles.is_free * system.scales[:size]
        starts = system.lift(states[:, :size].real + 1j * TINY * direction)
        starts = np.hstack([starts, np.tile(system.parameter, (len(starts), 1))])
        is_sheet = np.arange(system.size) >= size
        reach = np.maximum(system.scales, np.abs(states).max(axis=0, initial=0))
        reach *= far
        if system.equations.full.hamiltonian is not None:
            places = np.flatnonzero(self.is_position & roles.is_free & (roles.periods == 0))
            widest = np.max(reach[places] / system.scales[places], initial=0)
            reach[places] = system.scales[places] * widest * _FAR_POSITION / _FAR
        if self.obstacle:
            return self._in_complex_steps(states, direction, reach[:size], min(count, steps))
        records = np.full((len(states), count, system.size + 2), np.nan)
        has_left, efforts = np.zeros(len(states), bool), np.zeros(len(states), np.intp)
        ends = np.array(states.real, float)
        plane = surface or Surface(EVERY_STEP, 0, 1)
        trace(
            *self._layout,
            _ORDER,
            math.pow(_TOLERANCE, 1 / (_ORDER + 1)),
            (np.pad(roles.is_free, more) | is_sheet) / system.scales**2,
            np.pad(roles.periods, more),
            np.where(np.pad(roles.is_free, more), reach, np.inf),
            (plane.coordinate, float(plane.value), float(plane.sign)),
            steps,
            starts,
            records,
            has_left,
            ends,
            efforts,
        )
        times = records[..., -2] * self._tick
        return Tracks(records[..., :-2], times, records[..., -1], has_left, ends, efforts)

    def _in_complex_steps(
        self, states: Array, direction: Array, bounds: Array, count: int
    ) -> Tracks:
        """Every step, by the general integrator. It is slower, and finds no crossings."""
        system, size = self.system, self.system.dimension
        records = np.full((len(states), count, system.size + 2), np.nan)
        rows, current = np.arange(len(states)), system.lift(states[:, :size].real + 0j)
        ends, tangents = current.real.copy(), np.tile(direction, (len(states), 1))
        clocks, radii = np.zeros((len(rows), 2)), system.flow(current, 0 * ends[:, :2]).radii
        for k in range(count):
            records[rows, k], ends[rows] = np.hstack([current.real, clocks]), current.real
            times = np.fmin(_SHARE_OF_RADIUS * radii, 1e3 * system.time_scale)
            flight, matrices = system.flow_with_tangents(current, segments(times), None, ROUGH, 12)
            tangents = (matrices.real @ tangents[..., None])[..., 0] * self.roles.is_free
            lengths = np.linalg.norm(tangents / system.scales[:size], axis=1) + 1e-100
            clocks = clocks + np.column_stack([times, np.log(lengths)])
            is_inside = np.abs(flight.ends[:, :size]) <= bounds
            is_bounded = self.roles.is_free & (self.roles.periods == 0)
            stays = (is_inside | ~is_bounded).all(axis=1) & np.isfinite(flight.efforts)
            rows, radii = rows[stays], flight.radii[stays]
            # An error in a root or a logarithm would grow, and lead off the real motion.
            current = system.lift(flight.ends[stays, :size].real + 0j)
            tangents, clocks = (tangents / lengths[:, None])[stays], clocks[stays]
            if not len(rows):
                break
        has_left = ~np.isin(np.arange(len(states)), rows)
        efforts = np.isfinite(records[..., -1]).sum(axis=1)
        return Tracks(
            records[..., :-2], records[..., -2], records[..., -1], has_left, ends, efforts
        )
