"""A candidate on a whole interval of the parameter, as polynomials in s ∈ [−1, 1]."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import polynomial

from ...numerics.arrays import Array, largest, padded
from ...numerics.continuation import at_nodes, chebyshev_nodes, decay_of, fitted
from .candidates import Candidate, base_state
from .following import followed
from .stages import Stages
from .words import find_simple_words, find_words

_PROBES, _GRID = 9, 201
_CHECKPOINTS = 12
_DELICATE_MARGIN = 1e-3
_NOISE = 1e-8
"""Smaller terms of a fit to floats say nothing about the decay."""


@dataclass(frozen=True)
class Family:
    """Arrays have the power of s on their first axis."""

    centre: Candidate
    start: Array
    paths: list[Array]


def _sample(
    stages: Stages, centre: Candidate, middle: float, half: float, nodes: Array
) -> list[Candidate] | None:
    """The candidate at each node, followed outward from the middle."""

    def follow(near: Candidate, origin: float, node: float) -> Candidate | None:
        moved = followed(stages, near, middle + half * origin, middle + half * node)
        if moved is None:
            return None
        pairs = zip(moved.loops, centre.loops, strict=True)
        return moved if all(len(a.path) == len(b.path) for a, b in pairs) else None

    return at_nodes(centre, nodes, follow)


def _paths(centre: Candidate, samples: list[Candidate], k: int) -> Array:
    """Path k at each sample, with its inner vertices where they are at the centre."""
    return np.array([np.r_[centre.loops[k].path[:-1], c.loops[k].path[-1]] for c in samples])


def normal_parts_of(stages: Stages, candidate: Candidate) -> Array:
    state = base_state(stages.system, candidate.stage, candidate.start)
    monodromies = np.array([loop.monodromy for loop in candidate.loops])
    return candidate.quotient.normal_parts(stages.system, state, monodromies)


def fitted_normal_parts(
    stages: Stages, centre: Candidate, middle: float, half: float
) -> tuple[Array, float] | None:
    """As polynomials in s; and the ratio by which terms in s decay along the paths."""
    nodes = chebyshev_nodes(_PROBES)
    samples = _sample(stages, centre, middle, half, nodes)
    if samples is None:
        return None
    normal, along = [], []
    for position, (node, sample) in enumerate(zip(nodes, samples, strict=True)):
        system = stages.at(middle + half * node).system
        state = base_state(system, sample.stage, sample.start)
        normal.append(normal_parts_of(stages.at(middle + half * node), sample))
        paths = [_paths(centre, samples, k)[position] for k in range(len(sample.loops))]
        parts = padded([part for path in paths for part in _beginnings(path)])
        flight, matrices = system.flow_with_tangents(np.tile(state, (len(parts), 1)), parts)
        along.append(np.hstack([matrices.reshape(len(parts), -1), system.velocity(flight.ends)]))
    if not np.isfinite(largest(np.array(along), 3) + largest(np.array(normal), 4)):
        return None
    terms = largest(fitted(nodes, np.array(along)))
    return fitted(nodes, np.array(normal)), decay_of((terms / terms[0]).max(axis=1), _NOISE)


def on_grid(normal: Array, grid: Array) -> list[Array]:
    """For each loop, the stack of its values."""
    return list(np.moveaxis(np.asarray(polynomial.polyval(grid, normal)), -1, 1))


def assess(
    stages: Stages, centre: Candidate, middle: float, half: float, is_delicate: bool = False
) -> tuple[Candidate, float] | None:
    """Words that seem to pass on the whole interval, and the ratio by which terms in s decay. An
    interval is delicate if it ends next to an integrable value, where any words barely pass."""
    if (fit := fitted_normal_parts(stages, centre, middle, half)) is None:
        return None
    # Nearly every failure shows at an end, where it costs much less.
    if _with_words(centre, on_grid(fit[0], np.array([-1.0, 1.0])), is_delicate) is None:
        return None
    passing = _with_words(centre, on_grid(fit[0], np.linspace(-1, 1, _GRID)), is_delicate)
    return None if passing is None else (passing, float(fit[1]))


def passes_on_a_half(stages: Stages, centre: Candidate, middle: float, half: float) -> bool:
    fit = fitted_normal_parts(stages, centre, middle, half)
    return fit is not None and any(
        find_words(on_grid(fit[0], np.linspace(0, end, _PROBES)), centre.no_common_eigenvector)
        for end in (-1, 1)
    )


def _with_words(centre: Candidate, families: list[Array], is_delicate: bool) -> Candidate | None:
    distinct = find_words(families, centre.no_common_eigenvector)
    if distinct is None and is_delicate:
        distinct = find_words(families, margin=_DELICATE_MARGIN)
    if distinct is None and centre.no_common_eigenvector:
        return None
    words = distinct or find_simple_words(families)
    return words and replace(centre, words=words, needs_algebra=not distinct)


def _beginnings(path: Array) -> list[Array]:
    """The path up to points spread evenly over its segments."""
    cuts = np.linspace(0, len(path) - 1, _CHECKPOINTS + 1)[1:]
    return [np.r_[path[: math.ceil(c)], np.interp(c, np.arange(len(path)), path)] for c in cuts]


def interpolate(
    stages: Stages, centre: Candidate, middle: float, half: float, terms: int
) -> Family | None:
    nodes = chebyshev_nodes(terms)
    samples = _sample(stages, centre, middle, half, nodes)
    if samples is None:
        return None
    paths = [fitted(nodes, _paths(centre, samples, k)) for k in range(len(centre.loops))]
    return Family(centre, fitted(nodes, np.array([sample.start for sample in samples])), paths)


def at_one_value(candidate: Candidate) -> Family:
    return Family(candidate, candidate.start[None], [loop.path[None] for loop in candidate.loops])
