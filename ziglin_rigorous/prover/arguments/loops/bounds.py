"""What a witness can claim beyond non-integrability: predicted from floats, settled on balls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from flint import acb, acb_mat, arb

from ....enclosure.matrix_model import MatrixModel
from ....errors import NoEnclosure
from ....proof.arguments.loops.claim import claim_of, has_two_degrees
from ....proof.arguments.loops.unwinding import needs_periods
from ....proof.arguments.loops.witness import LoopsWitness
from ....search.arguments.loops.candidates import Candidate, base_state
from ....search.arguments.loops.stages import Stages
from ....search.numerics.arrays import largest
from ....system.context import precision
from ....system.equations import Equations
from ...goal import weakness
from ...periods import may_assume
from .algebra import Algebra
from .witnesses import draft_at_one_value

_FLOAT_NOISE = 1e-13


def variants(
    equations: Equations, witness: LoopsWitness, normal: Sequence[MatrixModel]
) -> list[LoopsWitness]:
    """The ways in which these loops might prove a theorem, the best first: the fewest further
    integrals, and then no period assumed. Call it inside `precision`."""
    counts = not (equations.is_linear or witness.block or has_two_degrees(equations))
    counts = counts and not witness.reduction
    found = []
    for brackets_only in (True, False) if witness.periods else (False,):
        with suppress(NoEnclosure):
            algebra = Algebra(normal, witness.words, brackets_only)
            tests = algebra.tests(counts, equations.is_linear or brackets_only)
            found.append(replace(witness, algebra=tests))
    # Distinct moduli need fewer digits, as a tiny eigenvalue need not be told from 0.
    found.append(witness)
    if witness.periods:
        free = [replace(x, assumes_periods=False) for x in found if not needs_periods(x)]
        is_allowed = all(may_assume(equations, *pair) for pair in witness.periods.items())
        found = free + found if is_allowed else free
    return sorted(found, key=lambda x: weakness(claim_of(equations, x))[0])


def predicted(stages: Stages, candidate: Candidate, as_exact: bool = False) -> list[LoopsWitness]:
    """The variants that the float matrices show; `as_exact` takes them for exact ones in SL(2)."""
    system = stages.system
    witness = draft_at_one_value(stages, candidate)
    state = base_state(system, candidate.stage, candidate.start)
    monodromies = np.array([loop.monodromy for loop in candidate.loops])
    scales = system.scales[candidate.quotient.kept]
    units = scales[:, None] / scales
    with precision(128):
        normal = []
        for matrix in candidate.quotient.normal_parts(system, state, monodromies):
            radii = _FLOAT_NOISE * largest(matrix, 2) * units
            entries = zip((matrix * units).ravel(), radii.ravel(), strict=True)
            balls = [acb(arb(z.real, r), arb(z.imag, r)) for z, r in entries]
            balls = _unimodular(balls) if as_exact else balls
            normal.append(MatrixModel([acb_mat(len(matrix), len(matrix), balls)]))
        return variants(system.equations, witness, normal)


def _unimodular(balls: list[acb]) -> list[acb]:
    """The midpoints of a 2 × 2 matrix, with the one opposite the largest set for determinant 1."""
    entries = [ball.mid() for ball in balls]
    k = max(range(4), key=lambda k: abs(complex(entries[k])))
    a, b, c, d = entries
    entries[3 - k] = (b * c + 1 if k in (0, 3) else a * d - 1) / entries[k]
    return entries


def unbeatable(stages: Stages, candidate: Candidate) -> LoopsWitness | None:
    """A likely variant that no trial in balls could better: it has the whole symplectic group, and
    assumes no period. Two by two, that is the rule also where rounding hides one dimension."""
    equations, size = stages.system.equations, len(candidate.quotient.kept)
    if equations.full.hamiltonian is None:
        return None

    def dimension(guesses: Sequence[LoopsWitness]) -> int:
        return -weakness(claim_of(equations, guesses[0]))[1] if guesses else 0

    guesses = predicted(stages, candidate)
    if size == 2 and dimension(guesses) == 2:
        guesses = predicted(stages, candidate, as_exact=True)
    if dimension(guesses) != size * (size + 1) // 2:
        return None
    return None if guesses[0].periods and guesses[0].assumes_periods else guesses[0]


def predicted_weakness(stages: Stages, candidate: Candidate) -> tuple[float, int]:
    claims = (claim_of(stages.system.equations, x) for x in predicted(stages, candidate))
    return next(map(weakness, claims), (math.inf, 0))


def with_useful_loops(stages: Stages, candidate: Candidate) -> Candidate:
    """Adds each spare loop that promises a better bound."""
    best = predicted_weakness(stages, candidate) if candidate.spare else None
    for loop in candidate.spare:
        wider = replace(candidate, loops=[*candidate.loops, loop])
        bounds = predicted_weakness(stages, wider)
        if best is None or bounds < best:
            candidate, best = wider, bounds
    return replace(candidate, spare=())
