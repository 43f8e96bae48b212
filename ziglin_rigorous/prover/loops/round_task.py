"""The task of a search at one parameter value: one round, and a certificate if it finds one."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

import numpy as np

from ...certificate.document import Document
from ...errors import InputError, NoEnclosure, Rejected
from ...search.loops.candidates import Candidate
from ...search.loops.families import at_one_value
from ...search.loops.following import straightened
from ...search.loops.rounds import search_round, stages_of_round
from ...search.structure.stages import Stages
from ...system.description import Description
from ..anchor import Anchor
from ..attempts import Attempt
from ..documents import point_document
from ..goal import NO_WISHES, Goal
from .witnesses import branch_of, draft_witness, on_the_branch, refined
from .workshop import stages_for

_PRECISIONS = ((84, 54), (116, 76), (180, 116))
"""Bits for the state and the matrix. The first that closes the proof is kept."""
_CANDIDATES_TRIED = 2
_EXACT = (
    "witness",
    "period",
    "invariant subspace",
    "invariant block",
    "reversor",
    "fixed set",
    "branch",
)


def run_round(description: Description, seed: int, number: int, goal: Goal = NO_WISHES) -> Attempt:
    with np.errstate(all="ignore"):
        stages = stages_for(description)
        anchor = Anchor([stages.system], goal)
        chosen = stages_of_round(stages, number)
        findings = search_round(stages, chosen, seed, number)
        attempt = Attempt(1, dict.fromkeys(stage.describe() for stage in chosen), findings.counts)
        for candidate in islice(
            on_the_branch(stages, anchor, findings.candidates), _CANDIDATES_TRIED
        ):
            with suppress(np.linalg.LinAlgError):
                candidate = straightened(stages, candidate, np.random.default_rng([seed, number]))
            try:
                attempt.document = certify(stages, candidate, anchor)
                break
            except Rejected as error:
                attempt.last_rejection = str(error)
    return attempt


def certify(stages: Stages, candidate: Candidate, anchor: Anchor | None = None) -> Document:
    """Raises the last Rejected if no precision closes the proof."""
    equations = stages.system.equations
    table = draft_witness(equations, stages.angles, at_one_value(candidate))
    table |= branch_of(stages, anchor or Anchor([stages.system], NO_WISHES), candidate) or {}
    for state_bits, matrix_bits in _PRECISIONS:
        table |= {"state_bits": state_bits, "matrix_bits": matrix_bits}
        try:
            table = refined(equations, table, None)
            return point_document(equations, table)
        except (NoEnclosure, InputError) as error:
            failure = Rejected("transport", str(error))
        except Rejected as error:
            failure = error
            if error.hypothesis in _EXACT:
                break
    raise failure
