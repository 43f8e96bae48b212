"""The compiled loop that follows real orbits and notes where they cross a surface.

It runs the complex Taylor kernel on x + iεv. For tiny ε, the imaginary part is a tangent vector.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .compiling import compiled
from .kernel import EXP_CHANGE, entry, expand, mind_exponentials, set_entry, shrink_radii
from .lanes import LANES, SLOT, load, store

TINY = 1e-30
EVERY_STEP = -1
_BISECTIONS = 44


@compiled
def _change(memory: Any, first: int, order: int, lane: int, step: float) -> complex:
    total = 0j
    for k in range(order, 0, -1):
        total = (total + entry(memory, first + k, lane)) * step
    return total


@compiled
def _crossing(
    memory: Any, first: int, order: int, lane: int, step: float, sign: float, height: float
) -> float:
    """When the coordinate, times `sign`, has risen by −height; NaN if not within the step."""
    if not height < 0 <= height + sign * _change(memory, first, order, lane, step).real:
        return np.nan
    low, high = 0.0, step
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if height + sign * _change(memory, first, order, lane, middle).real < 0:
            low = middle
        else:
            high = middle
    return high


@compiled
def _tidy(memory: Any, width: int, lane: int, weights: Any, periods: Any, bounds: Any) -> float:
    """Wraps angles and gives the tangent its length back. Returns the logarithm of its growth,
    or NaN if the state is out of bounds."""
    norm = 0.0
    for i in range(len(weights)):
        norm += weights[i] * (entry(memory, i * width, lane).imag / TINY) ** 2
    norm = np.sqrt(norm) + 1e-100
    for i in range(len(weights)):
        value = entry(memory, i * width, lane)
        real = value.real - (periods[i] * np.rint(value.real / periods[i]) if periods[i] else 0)
        if not abs(real) <= bounds[i]:
            return np.nan
        set_entry(memory, i * width, lane, complex(real, value.imag / norm if weights[i] else 0))
    return float(np.log(norm))


@compiled
def _renew_sheets(memory: Any, width: int, first: int, radicands: Any, degrees: Any) -> None:
    """A root that is only integrated drifts from its radicand, and fakes chaos near a collision."""
    for k in range(len(degrees)):
        for lane in range(LANES):
            radicand, slot = entry(memory, radicands[k], lane), (first + k) * width
            if radicand.real > 0:
                slope = radicand.imag / radicand.real
                if degrees[k]:
                    root = radicand.real ** (1 / degrees[k])
                    root = np.copysign(root, entry(memory, slot, lane).real)
                    set_entry(memory, slot, lane, complex(root, root * slope / degrees[k]))
                else:
                    set_entry(memory, slot, lane, complex(np.log(radicand.real), slope))


@compiled
def trace(
    memory: Any,
    code: Any,
    rates: Any,
    radicands: Any,
    degrees: Any,
    order: int,
    stride: float,
    weights: Any,
    periods: Any,
    bounds: Any,
    surface: tuple[int, float, float],
    step_limit: int,
    starts: Any,
    records: Any,
    has_left: Any,
    ends: Any,
    efforts: Any,
) -> None:
    """Fills each row of `records` with the state, the time and the tangent's logarithmic growth at
    each crossing, until the row is full, the steps are spent or the orbit has left. `ends` gets
    the state before the last step, and `efforts` the number of steps."""
    size, width = len(rates), order + 1
    coordinate, level, sign = surface
    job, steps, found = np.full(LANES, -1), np.zeros(LANES, np.intp), np.zeros(LANES, np.intp)
    time, growth, radii = np.zeros(LANES), np.zeros(LANES), np.empty(LANES)
    scratch = np.zeros(3 * SLOT)
    waiting = 0
    while True:
        for lane in range(LANES):
            if job[lane] < 0 and waiting < len(starts):
                job[lane], steps[lane], found[lane], time[lane], growth[lane] = waiting, 0, 0, 0, 0
                for i in range(starts.shape[1]):
                    set_entry(memory, i * width, lane, starts[waiting, i])
                waiting += 1
        if job.max() < 0:
            return
        if len(degrees):
            expand(memory, code, rates[:0], 1)
            _renew_sheets(memory, width, size - len(degrees), radicands, degrees)
        expand(memory, code, rates, order)
        radii[:] = np.inf
        shrink_radii(memory, scratch, 0, size, order, weights, radii)
        mind_exponentials(memory, code, EXP_CHANGE / stride, radii)
        for lane in range(LANES):
            # A polynomial solution has no radius of convergence to go by.
            step = min(stride * radii[lane], 1e3 * (1 + time[lane]))
            if job[lane] >= 0 and not step > 1e-14 * time[lane]:
                has_left[job[lane]], job[lane] = True, -1
            if job[lane] < 0:
                set_entry(scratch, 0, lane, 0j)
                continue
            moment, efforts[job[lane]] = 0.0, steps[lane] + 1
            for i in range(size):
                ends[job[lane], i] = entry(memory, i * width, lane).real
            if coordinate != EVERY_STEP:
                first, period = coordinate * width, periods[coordinate]
                height = sign * (entry(memory, first, lane).real - level)
                if period:
                    height = height % period - period
                    step = min(step, period / (3.1 * abs(entry(memory, first + 1, lane).real)))
                moment = _crossing(memory, first, order, lane, step, sign, height)
            if not np.isnan(moment):
                record = records[job[lane], found[lane]]
                for i in range(size):
                    start = entry(memory, i * width, lane)
                    record[i] = (start + _change(memory, i * width, order, lane, moment)).real
                record[size], record[size + 1] = time[lane] + moment, growth[lane]
                found[lane] += 1
            time[lane] += step
            steps[lane] += 1
            set_entry(scratch, 0, lane, complex(step))
        for i in range(size):
            total = load(memory, i * width + order)
            for k in range(order - 1, -1, -1):
                total = total * load(scratch, 0) + load(memory, i * width + k)
            store(memory, i * width, total)
        for lane in range(LANES):
            if job[lane] >= 0:
                growth[lane] += _tidy(memory, width, lane, weights, periods, bounds)
                if found[lane] == records.shape[1]:
                    job[lane] = -1
                elif np.isnan(growth[lane]) or steps[lane] >= step_limit:
                    has_left[job[lane]], job[lane] = np.isnan(growth[lane]), -1
