"""Turns a candidate into witnesses of rising precision, until one holds."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ....certificate.claims import stored_claim
from ....certificate.document import Document
from ....enclosure.matrix_model import MatrixModel
from ....errors import NotShown, NoZero, Rejected
from ....proof.arguments.loops.argument import LOOPS, evidence_of
from ....proof.arguments.loops.claim import claim_of
from ....proof.arguments.loops.theorem import (
    Obstruction,
    check_identities,
    conclude,
    enclose_monodromy,
)
from ....proof.arguments.loops.witness import LoopsWitness
from ....proof.shared.domain import Domain
from ....proof.shared.witness import checking
from ....search.arguments.loops.candidates import Candidate
from ....search.arguments.loops.costs import lost_digits, seconds_per_step
from ....search.arguments.loops.stages import Stages
from ....system.equations import Equations
from ...almost_all import with_corollary
from ...anchor import Anchor
from ...documents import accepted_document, point_document
from ...goal import Goal, weakness
from ...progress import finishing, is_late
from .bounds import predicted_weakness, unbeatable, variants
from .refining import refined_cheaply
from .witnesses import branch_of, draft_at_one_value, refined

_PRECISIONS = ((84, 54), (132, 86), (180, 116))
"""Bits for the state and the matrix. The first that closes the proof is kept."""
_OF_A_VARIANT = ("criterion", "count", "dimension", "period", "level", "witness")
"""The hypotheses that may hold for another variant of the same loops."""
_MOST_LOST_DIGITS = 4
"""A path that loses more in floats is not tried at the first precision."""


def certify(
    stages: Stages, candidate: Candidate, anchor: Anchor, goal: Goal, allowance: float = math.inf
) -> Document:
    """Raises the precision, within the allowance of nominal seconds; for a count, until the bounds
    are as good as floats predict. Raises the last Rejected if there is no proof at all."""
    equations = stages.system.equations
    witness = draft_at_one_value(stages, candidate)
    witness = replace(witness, branch=branch_of(stages, anchor, candidate))
    hope = predicted_weakness(stages, candidate) if goal.count else (math.inf, 0)
    guess = unbeatable(stages, candidate)
    failure = NotShown("transport", "its loops would take too long to enclose")
    documents: list[Document] = []
    for state_bits, matrix_bits in _precisions(stages, candidate, allowance):
        witness = replace(witness, state_bits=state_bits, matrix_bits=matrix_bits)
        try:
            with finishing(f"enclosing a candidate's loops at {state_bits} bits"):
                witness = refined_cheaply(stages, candidate, witness)
                documents.append(_with_any_radius(equations, witness, guess, goal))
        except NotShown as error:
            failure = error
        if documents and (is_late() or weakness(stored_claim(documents[-1])) <= hope):
            break
    if not documents:
        raise failure
    return min(documents, key=lambda document: weakness(stored_claim(document)))


def _precisions(stages: Stages, candidate: Candidate, allowance: float) -> list[tuple[int, int]]:
    if candidate.stage.closure == "polygon":
        return list(_PRECISIONS)
    seconds = sum(loop.effort for loop in candidate.loops) * seconds_per_step(stages.system)
    is_noisy = max(lost_digits(loop.noise) for loop in candidate.loops) > _MOST_LOST_DIGITS
    offered = _PRECISIONS[1:] if is_noisy else _PRECISIONS
    return [bits for bits in offered if seconds * (bits[0] / _PRECISIONS[0][0]) ** 2 <= allowance]


def _with_any_radius(
    equations: Equations, witness: LoopsWitness, guess: LoopsWitness | None, goal: Goal
) -> Document:
    try:
        return _as_any_variant(equations, witness, guess, goal)
    except NoZero:
        # The guess at the radius was wrong: take it from the enclosures themselves.
        return _as_any_variant(equations, refined(equations, witness, None), guess, goal)


def _as_any_variant(
    equations: Equations, witness: LoopsWitness, guess: LoopsWitness | None, goal: Goal
) -> Document:
    """A guess goes straight to the verifier. Without one, or if its loops close but its tests
    fail, a trial chooses among the variants that the balls show."""
    full = equations.full

    def choices(normal: Sequence[MatrixModel]) -> list[LoopsWitness]:
        return variants(equations, witness, normal)

    def with_its_corollary(own: LoopsWitness) -> LoopsWitness:
        with checking(own):
            return with_corollary(full, own, claim_of(full, own), check_identities)

    if guess is not None:
        draft = replace(witness, algebra=guess.algebra, assumes_periods=guess.assumes_periods)
        try:
            return accepted_document(full, LOOPS, with_its_corollary(draft), goal)
        except Rejected as error:
            if error.hypothesis not in _OF_A_VARIANT:
                raise
    chosen, found = first_that_holds(equations, witness, None, choices)
    chosen = with_its_corollary(chosen)
    return point_document(full, LOOPS, chosen, evidence_of(full, chosen, found), goal)


def first_that_holds(
    equations: Equations,
    witness: LoopsWitness,
    domain: Domain,
    choices: Callable[[Sequence[MatrixModel]], list[LoopsWitness]],
) -> tuple[LoopsWitness, Obstruction]:
    """One transport serves both to choose among the variants of a witness and to check them."""
    loops, normal = enclose_monodromy(equations, witness, domain)
    failure: Rejected = NotShown(
        "period", "the loops may close only modulo one that is not allowed"
    )
    with checking(witness):
        offered = choices(normal)
    for variant in offered:
        try:
            return variant, conclude(equations, variant, loops, normal)
        except Rejected as error:
            failure = NotShown(error.hypothesis, error.reason)
    raise failure
