"""Runs a straight-line program through the compiled kernel."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...system.exact.program import Program
from . import exprel, kernel
from .arrays import Array
from .lanes import LANES, SLOT

_TICKS = 1024.0
_OPCODES = {
    "add": kernel.ADD,
    "sub": kernel.SUB,
    "mul": kernel.MUL,
    "inverse": kernel.INVERSE,
    "exp": kernel.EXP,
    "sin_cos": kernel.SIN_COS,
    "exprel": kernel.EXPREL,
}


@dataclass(frozen=True)
class Flight:
    """One row for each path. The row of a path that failed is NaN, with an infinite effort."""

    ends: Array
    efforts: Array
    """Steps, where a step cut short by a vertex counts in part."""
    radii: Array
    """The radius of convergence at the last step."""
    nearest: Array
    """An estimate of the nearest singularity, as a time from the end."""


class Integrator:
    """The program's outputs are the rates of its first inputs; any further inputs are constant."""

    def __init__(
        self,
        program: Program,
        constants: list[complex],
        scales: Array,
        split: int,
        time_scale: float,
    ) -> None:
        self.tick = _TICKS ** round(math.log(time_scale, _TICKS))
        """The kernel's unit of time. In a unit far from the motion's own, its series overflow."""
        self._first_constant = program.input_count
        self._constants = np.array([*constants, self.tick], complex)
        self._weights = np.asarray(scales, float) ** -2
        self._split = split
        first = program.input_count + len(constants)
        self._registers = first + 1
        place, code = list(range(first)), []
        for op, left, right in program.instructions:
            if op in ("sin", "cos"):
                place.append(place[left] + (op == "cos"))
                continue
            out, opcode, other = self._registers, _OPCODES[op], place[right]
            self._registers += {"sin_cos": 2, "exprel": exprel.REGISTERS}.get(op, 1)
            if op in ("exp", "sin_cos"):
                other = self._registers - 1
            elif op == "mul" and program.input_count <= right < first:
                opcode = kernel.SCALE
            code.append((opcode, out, place[left], other))
            place.append(out)
        outputs = [place[k] for k in program.outputs]
        for k in range(len(scales) if self.tick != 1 else 0):
            code.append((kernel.SCALE, self._registers, outputs[k], first))
            outputs[k] = self._registers
            self._registers += 1
        self._code = np.array(code, np.intp).reshape(-1, 4)
        self._rates = np.array(outputs, np.intp)
        self._layouts: dict[int, tuple[Array, Array, Array]] = {}

    def layout(self, order: int) -> tuple[Array, Array, Array]:
        if order not in self._layouts:
            width = order + 1
            raw = np.zeros(self._registers * width * SLOT + LANES)
            # On a cache line, where vector loads are fastest.
            memory = raw[-raw.ctypes.data // 8 % LANES :][: len(raw) - LANES]
            values = memory.reshape(-1, width, 2, LANES)[self._first_constant :]
            parts = np.stack([self._constants.real, self._constants.imag], axis=1)
            values[: len(parts), 0] = parts[..., None]
            code = self._code * np.array([1, width, width, width])
            self._layouts[order] = memory, code, self._rates * width
        return self._layouts[order]

    def run(self, starts: Array, paths: Array, tolerance: float, step_limit: int) -> Flight:
        order = 2 + round(-0.5 * math.log(tolerance))
        states = np.array(starts, complex, order="C")
        efforts, radii = np.zeros(len(states)), np.zeros(len(states))
        nearest = np.full(len(states), np.nan, complex)
        kernel.integrate(
            *self.layout(order),
            self._weights,
            order,
            tolerance ** (1 / (order + 1)),
            step_limit,
            self._split,
            states,
            np.array(paths, complex, order="C") / self.tick,
            efforts,
            radii,
            nearest,
        )
        states[np.isinf(efforts)] = np.nan
        return Flight(
            states[:, : len(self._rates)], efforts, radii * self.tick, nearest * self.tick
        )
