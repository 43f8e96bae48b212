"""Writes a float candidate as a witness, and refines its unknowns beyond double precision."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import acb, arb

from ....enclosure.decimals import decimal_exponent, decimal_text, exact
from ....enclosure.field import Accuracy, Centring, Field
from ....enclosure.matrix_model import MatrixModel
from ....errors import Rejected
from ....proof.arguments.loops import curve, reversor
from ....proof.arguments.loops.argument import LOOPS
from ....proof.arguments.loops.level import miss_of_level
from ....proof.arguments.loops.parsed import ParsedWitness
from ....proof.arguments.loops.witness import (
    AlgebraTests,
    Coefficients,
    LevelTie,
    LoopsWitness,
    TimePath,
)
from ....proof.shared.domain import Domain
from ....proof.shared.witness import Branch, checking
from ....search.arguments.loops.candidates import Candidate, base_state
from ....search.arguments.loops.families import Family, at_one_value
from ....search.arguments.loops.stages import Stages
from ....search.numerics.angles import Angles
from ....search.numerics.arrays import Array, complex_text, shortened
from ....system.equations import Equations
from ...anchor import Anchor
from ...invariant_set import sliced

_CARRYING_BITS = 16
_LEVEL_STEPS = 4
_DRAFT_BITS = 64


def _number(texts: Sequence[str]) -> Coefficients:
    return texts[0] if len(texts) == 1 else tuple(texts)


def draft_witness(equations: Equations, angles: Angles, family: Family) -> LoopsWitness:
    candidate, names = family.centre, equations.names
    stage, quotient = candidate.stage, candidate.quotient
    turned = [k for k in angles.texts if any(loop.turns[k] for loop in candidate.loops)]
    solved = candidate.level_variable
    start = [
        column if stage.closure == "reversor" or k == solved else [value]
        for k, column, value in zip(stage.starts.free, family.start.T, candidate.start, strict=True)
    ]
    paths = [
        TimePath(
            _vertices(loop.path, path[:, -1], stage.closure),
            {names[k]: int(loop.turns[k]) for k in turned if loop.turns[k]},
        )
        for loop, path in zip(candidate.loops, family.paths, strict=True)
    ]
    # The search writes its exact structures as entries of a witness.
    required = {"closure": stage.closure, "start": {}, "paths": [], "pivots": [], "words": []}
    bits = {"state_bits": _DRAFT_BITS, "matrix_bits": _DRAFT_BITS}
    return replace(
        LOOPS.read(required | bits | stage.table | quotient.table),
        periods={names[k]: angles.texts[k] for k in turned},
        coordinate=None if candidate.coordinate is None else names[candidate.coordinate],
        start={
            names[k]: _number([complex_text(c) for c in column])
            for k, column in zip(stage.starts.free, start, strict=True)
        },
        level=None if solved is None else LevelTie(names[solved], "0"),
        paths=tuple(paths),
        invariants=quotient.invariants,
        pivots=tuple(names[k] for k in quotient.pivots),
        words=candidate.words,
        no_common_eigenvector=bool(candidate.no_common_eigenvector),
        algebra=AlgebraTests() if candidate.needs_algebra else None,
    )


def draft_at_one_value(stages: Stages, candidate: Candidate) -> LoopsWitness:
    witness = draft_witness(stages.system.equations, stages.angles, at_one_value(candidate))
    return replace(witness, reduction=sliced(stages.reduction.symmetries, stages.reduction.slices))


def branch_of(stages: Stages, anchor: Anchor, candidate: Candidate) -> Branch | None:
    return anchor.branch(stages.system, base_state(stages.system, candidate.stage, candidate.start))


def on_the_branch(stages: Stages, anchor: Anchor, pool: Iterable[Candidate]) -> Iterator[Candidate]:
    """Loops on another branch of the roots belong to another system."""
    for candidate in pool:
        try:
            branch_of(stages, anchor, candidate)
        except Rejected:
            continue
        yield candidate


def _vertices(path: Array, end: Array, closure: str) -> tuple[Coefficients, ...]:
    if closure == "polygon":
        return tuple(map(complex_text, path[1:-1]))
    lengths = np.abs(np.diff(path))
    inner = shortened(path[1:-1], np.minimum(lengths[:-1], lengths[1:]) / 1000)
    return (*map(complex_text, inner), _number([complex_text(c) for c in end]))


def refined(equations: Equations, witness: LoopsWitness, domain: Domain) -> LoopsWitness:
    """One Newton step in ball arithmetic, and a radius that should hold the exact zero."""
    if witness.closure == "polygon":
        return witness
    with checking(witness):
        # On a curve the unknowns are times, so Ξ only carries the errors.
        matrix_bits = (
            _CARRYING_BITS if domain and witness.closure == "curve" else witness.matrix_bits
        )
        accuracy = Accuracy.of(witness.state_bits, matrix_bits, Centring.IF_LONG)
        field = Field(equations, accuracy, domain)
        witness = on_level(field, witness)
        parsed = ParsedWitness(equations, replace(witness, radius="0"), field.terms)
        if witness.closure == "reversor":
            shooting = reversor.shoot(field, parsed)
            systems = [(shooting.value, shooting.derivative)]
        else:
            base = curve.base_point(field, parsed)
            returns = [curve.follow(field, parsed, base, path) for path in parsed.paths]
            systems = [(outcome.value, outcome.derivative) for outcome in returns]
        steps, errors = zip(*(_newton_step(*system) for system in systems), strict=True)
        step = MatrixModel.from_blocks([[x] for x in steps])
        return with_unknowns(witness, parsed, step, decimal_exponent(4 * max(errors)) + 1)


def with_unknowns(
    witness: LoopsWitness, parsed: ParsedWitness, step: MatrixModel, exponent: int
) -> LoopsWitness:
    """Takes the step off a reversor's start and the end times, and sets the radius."""
    unknowns = [parsed.times(path)[-1] for path in parsed.paths]
    if witness.closure == "reversor":
        unknowns.insert(0, parsed.start_values(parsed.fixed_set.free))
    moved = MatrixModel.from_blocks([[x] for x in unknowns]) - step
    numbers = [_number([_decimal(c, exponent - 8) for c in entry]) for entry in moved.entries()]
    ends = numbers[-len(witness.paths) :]
    paths = tuple(
        replace(path, vertices=(*path.vertices[:-1], end))
        for path, end in zip(witness.paths, ends, strict=True)
    )
    start = {**witness.start, **dict(zip(witness.start, numbers[: -len(ends)], strict=False))}
    return replace(witness, start=start, paths=paths, radius=f"1e{exponent}")


def on_level(field: Field, witness: LoopsWitness) -> LoopsWitness:
    if witness.level is None:
        return witness
    name, equations = witness.level.variable, field.equations
    for _ in range(_LEVEL_STEPS):
        parsed = ParsedWitness(equations, replace(witness, level=LevelTie(name, "0")), field.terms)
        step, error = _newton_step(*miss_of_level(field, parsed)[:2])
        exponent = decimal_exponent(4 * error) + 1
        (entry,) = (parsed.column([parsed.start[equations.index(name)]]) - step).entries()
        number = _number([_decimal(c, exponent - 8) for c in entry])
        witness = replace(witness, start={**witness.start, name: number})
    return replace(witness, level=LevelTie(name, f"1e{exponent}"))


def _newton_step(value: MatrixModel, derivative: MatrixModel) -> tuple[MatrixModel, Fraction]:
    """The step, and an estimate of the error that it leaves."""
    inverse = derivative.approximate_inverse()
    step = inverse * value
    slack = MatrixModel.identity(value.shape[0]) - inverse * derivative
    size, noise, contraction = (
        max(model.magnitudes().entries(), key=arb.mid)
        for model in (step.midpoint(), step - step.midpoint(), slack)
    )
    return step.midpoint(), exact(noise + size * (contraction + 100 * size) + arb(2) ** -4000)


def _decimal(value: acb, exponent: int) -> str:
    re, im = (
        decimal_text(round(exact(part) / Fraction(10) ** exponent), exponent)
        for part in (value.real, value.imag)
    )
    return re if im == "0" else f"{re}+{im}i".replace("+-", "-")
