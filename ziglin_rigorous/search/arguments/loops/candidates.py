"""From closed loops to a candidate: a normal part on which some words pass the criterion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from ...numerics.arrays import Array, complex_normal, largest
from ...numerics.float_system import FloatSystem
from ...symmetries.flats import FLOAT_BITS, Affine, exact_text, span, whole_space
from .costs import lost_digits, noise_weight, noises
from .stages import Stage, Stages
from .words import Word, all_commute, are_stable, find_simple_words, find_words

_MOST_BLOCKS = 32
_PAIRS_TRIED = 8
_MARGIN = 1e-11
"""A relative error well above that of a fine flight on a harmless path."""


@dataclass(frozen=True)
class FloatLoop:
    """For a reversor, `path` is the first half of the loop."""

    path: Array
    turns: Array
    monodromy: Array
    effort: float
    noise: float = 0.0


@dataclass(frozen=True)
class Quotient:
    """A choice of normal part, as the witness states it."""

    table: dict[str, Any]
    block: Affine
    invariants: tuple[str, ...]
    """The user's integrals that are divided out, beside the energy."""
    pivots: list[int]

    @property
    def kept(self) -> list[int]:
        return [k for k in self.block.free if k not in self.pivots]

    def normal_parts(self, system: FloatSystem, state: Array, monodromies: Array) -> Array:
        """In units of the natural scales, so that the entries are comparable."""
        equations = system.equations
        energy = [] if equations.energy_function is None else [equations.energy_function]
        functions = energy + [equations.parse(text, "integrals") for text in self.invariants]
        (*solved, along_flow), kept = self.pivots, self.kept
        covectors, flow = system.gradients(functions, state), system.velocity(state)
        spare, embedding = self.block.linear[:, solved], self.block.linear[:, kept]
        embedding = embedding - spare @ np.linalg.solve(covectors @ spare, covectors @ embedding)
        unit, scales = np.eye(system.dimension), system.scales[kept]
        quotient = unit[kept] - np.outer(flow[kept] / flow[along_flow], unit[along_flow])
        return quotient @ monodromies @ embedding * scales / scales[:, None]


@dataclass(frozen=True)
class Candidate:
    stage: Stage
    start: Array
    """The free variables of the base point."""
    loops: list[FloatLoop]
    quotient: Quotient
    words: tuple[Word, Word]
    coordinate: int | None = None
    no_common_eigenvector: bool = False
    level_variable: int | None = None
    """The free variable of the start that is solved for, to lie on the system's level."""
    needs_algebra: bool = False
    """The words have simple eigenvalues, but perhaps not of distinct moduli."""
    spare: Sequence[FloatLoop] = ()
    """More loops from the same base point, cheapest first."""

    @property
    def cost(self) -> float:
        return _cost(self.loops)


def _cost(loops: Sequence[FloatLoop]) -> float:
    """Steps, weighted for the precision that huge or nearly trivial matrices call for."""
    sizes = [largest(x.monodromy - np.eye(len(x.monodromy)), 2) for x in loops]
    growth = max(sizes) / min(1, *sizes)
    weight = np.log(100 + growth) * (1 + growth / 1e6) ** 0.2
    return float(weight * sum(loop.effort * noise_weight(loop.noise) for loop in loops))


@dataclass
class Findings:
    """What a search met, so that an inconclusive one can say which stage failed."""

    candidates: list[Candidate] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)


def base_state(system: FloatSystem, stage: Stage, start: Array) -> Array:
    return system.lift(start @ stage.starts.basis.T + stage.starts.offset)


def judge(
    stages: Stages,
    stage: Stage,
    start: Array,
    loops: Sequence[FloatLoop],
    findings: Findings,
    coordinate: int | None = None,
    level_variable: int | None = None,
) -> None:
    """Adds a candidate to the findings, from the cheapest pair of loops that gives one."""
    state = base_state(stages.system, stage, start)
    monodromies = np.array([loop.monodromy for loop in loops])
    pairs = list(combinations(range(len(loops)), 2))
    outcome = "commuting"
    for quotient in quotients(stages, stage, state):
        normal = quotient.normal_parts(stages.system, state, monodromies)
        promising = [pair for pair in pairs if not all_commute(normal[list(pair)])]
        if promising and not loops[0].noise:
            loops = with_noises(stages.system, state, loops)
        promising = [pair for pair in promising if _is_clear(loops, normal, pair)]
        promising.sort(key=lambda pair: _cost([loops[k] for k in pair]))
        for by_algebra, pair in product((False, True), promising[:_PAIRS_TRIED]):
            outcome = "without words"
            chosen, matrices = [loops[k] for k in pair], normal[list(pair)]
            words = (find_simple_words if by_algebra else find_words)(matrices)
            errors = [
                _MARGIN * largest(m, 2) * 10 ** lost_digits(x.noise)
                for m, x in zip(matrices, chosen, strict=True)
            ]
            if words and are_stable(words, matrices, errors):
                spare = [loop for k, loop in enumerate(loops) if k not in pair]
                found = Candidate(stage, start, chosen, quotient, words, coordinate)
                findings.candidates.append(
                    replace(
                        found, level_variable=level_variable, needs_algebra=by_algebra, spare=spare
                    )
                )
                return
    findings.counts[outcome] += bool(pairs)


def has_commuting_loops(system: FloatSystem, candidate: Candidate) -> bool:
    state = base_state(system, candidate.stage, candidate.start)
    monodromies = np.array([loop.monodromy for loop in candidate.loops])
    return all_commute(list(candidate.quotient.normal_parts(system, state, monodromies)))


def with_noises(system: FloatSystem, state: Array, loops: Sequence[FloatLoop]) -> list[FloatLoop]:
    measured = noises(system, state, [loop.path for loop in loops])
    return [replace(loop, noise=float(x)) for loop, x in zip(loops, measured, strict=True)]


def _is_clear(loops: Sequence[FloatLoop], normal: Array, pair: Sequence[int]) -> bool:
    """Whether the commutator stands out from the noise, which comes from the whole matrix."""
    errors = [
        loops[k].noise * max(1, largest(loops[k].monodromy, 2) / largest(normal[k], 2) / 100)
        for k in pair
    ]
    return not all_commute(normal[list(pair)], 3 * max(errors))


def quotients(stages: Stages, stage: Stage, state: Array) -> Iterator[Quotient]:
    system = stages.system
    for table, block in _blocks(system, stage):
        invariants = stages.invariants(state, block)
        if not invariants.keys() >= set(stages.reduction.slices):
            continue
        scales = system.scales[block.free]
        rows = system.gradients(list(invariants.values()), state) @ block.basis * scales
        pivots = _pivots([*rows, system.velocity(state)[block.free] / scales])
        if pivots and len(block.free) - len(pivots) >= 2:
            given = tuple(text for text in invariants if text)
            yield Quotient(table, block, given, [block.free[k] for k in pivots])


def _pivots(rows: list[Array]) -> list[int] | None:
    """Pivots of Gaussian elimination on the differentials; then the largest entry left of f."""
    pivots: list[int] = []
    for k, row in enumerate(rows):
        sizes = np.abs(row)
        sizes[pivots] = 0
        if not sizes.max() > 0:
            return None
        pivots.append(int(sizes.argmax()))
        for later in range(k + 1, len(rows) - 1):
            rows[later] = rows[later] - row * rows[later][pivots[-1]] / row[pivots[-1]]
    return pivots


def _blocks(system: FloatSystem, stage: Stage) -> Iterator[tuple[dict[str, Any], Affine]]:
    """The whole space, then smaller spaces that Df keeps along the stage's subspace."""
    size, subspace = system.dimension, stage.subspace
    yield {}, whole_space(size)
    if system.equations.energy is not None:
        return
    if stage.reversor is not None:
        if "subspace" in stage.table:
            yield {"block": stage.table["subspace"]}, subspace
        return
    if size - len(subspace.free) <= 2:
        return
    random = np.random.default_rng(0)
    points = subspace(complex_normal(random, 4, size) * system.scales[:size])
    jacobians = system.gradients(system.equations.field, system.lift(points))
    jacobians /= largest(jacobians, 2)[:, None, None]
    unit = np.eye(size)
    seeds = [
        *unit,
        *(unit[i] + s * unit[j] for i, j in combinations(range(size), 2) for s in (1, -1)),
    ]
    seeds += list(np.linalg.eig(jacobians[0] + jacobians[1] @ jacobians[2])[1].T)
    seen = [whole_space(size)]
    for seed in seeds:
        block = span(_invariant_hull(jacobians, np.column_stack([subspace.basis, seed])))
        if len(block.free) >= len(subspace.free) + 2 and not any(map(block.matches, seen)):
            seen.append(block)
            table = exact_text(system.equations.names, {"block": block}, FLOAT_BITS)
            if table is not None and "numbers" not in table:
                yield table, block
        if len(seen) > _MOST_BLOCKS:
            return


def _invariant_hull(matrices: Array, vectors: Array) -> Array:
    rank = 0
    for _ in range(len(vectors)):
        left, sizes, _ = np.linalg.svd(np.hstack([vectors, *(matrices @ vectors)]), False)
        vectors = left[:, sizes > 1e-8 * sizes[0]]
        if vectors.shape[1] == rank:
            break
        rank = vectors.shape[1]
    return vectors
