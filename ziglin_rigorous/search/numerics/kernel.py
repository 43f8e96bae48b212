"""The compiled Taylor integrator. It interprets a straight-line program, so it is compiled once for
all systems, and each vector lane follows a path of its own.

Coefficient k of register r is in slot r·(order + 1) + k.
"""

from __future__ import annotations

import cmath
from typing import Any

import numpy as np

from .compiling import compiled, inlined
from .exprel import exprel_term
from .lanes import LANES, SLOT, load, moduli_squared, scaled, store, zero

ADD, SUB, MUL, SCALE, INVERSE, EXP, SIN_COS, EXPREL = range(8)
EXP_CHANGE = 16.0
"""Of the argument of an exponential, within a step."""


@inlined
def entry(memory: Any, slot: int, lane: int) -> complex:
    return complex(memory[slot * SLOT + lane], memory[slot * SLOT + LANES + lane])


@inlined
def set_entry(memory: Any, slot: int, lane: int, value: complex) -> None:
    memory[slot * SLOT + lane] = value.real
    memory[slot * SLOT + LANES + lane] = value.imag


@compiled
def _function_values(memory: Any, op: int, out: int, a: int, cosine: int) -> None:
    for lane in range(LANES):
        x = entry(memory, a, lane)
        if op == INVERSE:
            set_entry(memory, out, lane, x.conjugate() * (1.0 / (x.real**2 + x.imag**2)))
        elif op == EXP:
            set_entry(memory, out, lane, cmath.exp(x))
        else:
            s, c, sh, ch = np.sin(x.real), np.cos(x.real), np.sinh(x.imag), np.cosh(x.imag)
            set_entry(memory, out, lane, complex(s * ch, c * sh))
            set_entry(memory, cosine, lane, complex(c * ch, -s * sh))


@compiled
def expand(memory: Any, code: Any, rates: Any, order: int) -> None:
    for k in range(order):
        for line in range(len(code)):
            op, out, a, b = code[line, 0], code[line, 1], code[line, 2], code[line, 3]
            total = zero()
            if op == MUL:
                for j in range(k + 1):
                    total = total + load(memory, a + j) * load(memory, b + k - j)
            elif op == ADD:
                total = load(memory, a + k) + load(memory, b + k)
            elif op == SCALE:
                total = load(memory, a + k) * load(memory, b)
            elif op == SUB:
                total = load(memory, a + k) - load(memory, b + k)
            elif op == EXPREL:
                exprel_term(memory, out, a, b, k, order)
                continue
            elif k == 0:
                _function_values(memory, op, out, a, b)
                continue
            elif op == INVERSE:
                for j in range(1, k + 1):
                    total = total - load(memory, a + j) * load(memory, out + k - j)
                total = total * load(memory, out)
            else:
                # exp' = exp·u', sin' = cos·u' and cos' = −sin·u'. For exp, b is `out`.
                other = zero()
                for j in range(1, k + 1):
                    slope = scaled(load(memory, a + j), j / k)
                    total = total + slope * load(memory, b + k - j)
                    other = other - slope * load(memory, out + k - j)
                store(memory, b + k, other)
            store(memory, out + k, total)
        for i in range(len(rates)):
            store(memory, i * (order + 1) + k + 1, scaled(load(memory, rates[i] + k), 1 / (k + 1)))


@compiled
def shrink_radii(
    memory: Any, scratch: Any, first: int, stop: int, order: int, weights: Any, radii: Any
) -> None:
    """Lowers each lane's radius of convergence to what the last two terms of a group suggest."""
    for position, k in enumerate((0, order - 1, order)):
        total = zero()
        for i in range(first, stop):
            total = total + scaled(moduli_squared(load(memory, i * (order + 1) + k)), weights[i])
        store(scratch, position, total)
    for lane in range(LANES):
        size = max(scratch[lane], 1e-6)
        before, last = scratch[SLOT + lane] / size, scratch[2 * SLOT + lane] / size
        radius = min(before ** (-0.5 / (order - 1)), last ** (-0.5 / order))
        radii[lane] = min(radii[lane], radius) if np.isfinite(before + last) else 0.0


@compiled
def mind_exponentials(memory: Any, code: Any, longest: float, radii: Any) -> None:
    """Lowers each radius to where the argument of an exp may have changed by `longest`. While an
    exponential is negligible, the series give no warning of the wall that it will be."""
    for line in range(len(code)):
        if code[line, 0] == EXP:
            for lane in range(LANES):
                slope = abs(entry(memory, code[line, 2] + 1, lane))
                bend = abs(entry(memory, code[line, 2] + 2, lane))
                pace = slope / longest + np.sqrt(bend / longest)
                if pace * radii[lane] > 1:
                    radii[lane] = 1 / pace


@compiled
def _singularity(memory: Any, count: int, order: int, weights: Any, lane: int) -> complex:
    """The ratio of the last two terms points at the nearest singularity."""
    cross, norm = 0j, 0.0
    for i in range(count):
        last: complex = entry(memory, i * (order + 1) + order, lane)
        cross += weights[i] * last.conjugate() * entry(memory, i * (order + 1) + order - 1, lane)
        norm += weights[i] * (last.real**2 + last.imag**2)
    return cross * (1.0 / norm)


@compiled
def integrate(
    memory: Any,
    code: Any,
    rates: Any,
    weights: Any,
    order: int,
    stride: float,
    step_limit: int,
    split: int,
    states: Any,
    paths: Any,
    efforts: Any,
    last_radii: Any,
    nearest: Any,
) -> None:
    """Moves each row of `states` along its row of `paths`, in steps of `stride` times the radius
    of convergence. A path that fails gets an infinite effort. `split` ends the state's group."""
    size, width = len(rates), order + 1
    job, vertex, steps = np.full(LANES, -1), np.zeros(LANES, np.intp), np.zeros(LANES, np.intp)
    time, radii = np.zeros(LANES, np.complex128), np.empty(LANES)
    scratch = np.zeros(3 * SLOT)
    waiting = 0
    while True:
        for lane in range(LANES):
            if job[lane] < 0 and waiting < len(states):
                job[lane], vertex[lane], steps[lane] = waiting, 1, 0
                time[lane] = paths[waiting, 0]
                for i in range(states.shape[1]):
                    set_entry(memory, i * width, lane, states[waiting, i])
                waiting += 1
        if job.max() < 0:
            return
        expand(memory, code, rates, order)
        radii[:] = np.inf
        shrink_radii(memory, scratch, 0, split, order, weights, radii)
        mind_exponentials(memory, code, EXP_CHANGE / stride, radii)
        if split < size:
            shrink_radii(memory, scratch, split, size, order, weights, radii)
        for lane in range(LANES):
            step = 0j
            if job[lane] >= 0:
                reach, target = stride * radii[lane], paths[job[lane], vertex[lane]]
                step = target - time[lane]
                length = abs(step)
                steps[lane] += 1
                last_radii[job[lane]] = radii[lane]
                if not reach > 1e-13 * length or steps[lane] > step_limit:
                    efforts[job[lane]], job[lane], step = np.inf, -1, 0j
                elif length > reach:
                    step *= reach / length
                    time[lane] += step
                    efforts[job[lane]] += 1.0
                else:
                    time[lane] = target
                    efforts[job[lane]] += length / reach
                    while (
                        vertex[lane] < paths.shape[1] and paths[job[lane], vertex[lane]] == target
                    ):
                        vertex[lane] += 1
                    if vertex[lane] == paths.shape[1]:
                        nearest[job[lane]] = (
                            _singularity(memory, split, order, weights, lane) - step
                        )
            set_entry(scratch, 0, lane, step)
        for i in range(size):
            total = load(memory, i * width + order)
            for k in range(order - 1, -1, -1):
                total = total * load(scratch, 0) + load(memory, i * width + k)
            store(memory, i * width, total)
        for lane in range(LANES):
            if job[lane] >= 0 and vertex[lane] == paths.shape[1]:
                for i in range(size):
                    states[job[lane], i] = entry(memory, i * width, lane)
                job[lane] = -1
