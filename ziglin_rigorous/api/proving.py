"""`prove`."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import InputError, printable
from ..files import check_writable
from ..proof.shared.cover import Interval
from ..prover.delivery import Delivery, Means, prove_or_integrate, prove_range
from ..prover.explanation import diagnosis, explanation
from ..system.text.printing import compact
from .first_integrals import result_of_integrals
from .requests import (
    at_energy,
    check_real_motion,
    checked_interval,
    checked_pieces,
    equations_on,
    goal_of,
    why_monodromy_says_nothing,
)
from .result import Result
from .system import System, load

POINT_BUDGET = 180
RANGE_BUDGET = 3600
_INTEGRABLE = (
    "The search has stopped. `ziglin integrals SYSTEM -o CERT` writes a certificate of this."
)


def prove(
    system: System | str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    budget: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    range: tuple[Any, Any, Any] | None = None,
    pieces: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[str], None] | None = None,
    energy: Any = None,
    chaos: bool = False,
    near: str | Sequence[Any] | None = None,
    count: bool = False,
    expanding: int | None = None,
    entropy: bool = False,
) -> Result:
    """Searches for a proof for at most `budget` seconds, verifies it, and writes it to `output`.

    `range=(name, low, high)` asks for every real value of a parameter in between, starting from
    `pieces` equal parts. The verdict is "proved" or "inconclusive"; a proved range may have `gaps`.
    `energy` is a level of H, or a pair (low, high) of them. `chaos` asks for a real horseshoe, and
    `count` for the best bound on further integrals. `near` is a real state in the region meant.
    `expanding` asks for a horseshoe with that many expanding directions. `entropy` implies `chaos`,
    and goes on within the budget to a larger bound on the entropy.

    At one parameter value it also looks for first integrals. A complete set ends the search, with
    `failed` "integrable". Others are used as if the system declared them.
    """
    description, range = at_energy(load(system).to_dict(), energy, range)
    goal = goal_of(description, chaos, near, count, expanding, entropy)
    if entropy and range is not None:
        raise InputError("--entropy needs one parameter value and one energy. A range has --chaos")
    path = None if output is None else Path(output)
    progress = progress or (lambda _: None)
    if budget is not None and not budget > 0:
        raise InputError("budget: expected a positive number of seconds")
    if seed < 0:
        raise InputError("seed: expected a whole number, 0 or more")
    if path:
        check_writable(path)
    equations, pieces = equations_on(description, range), checked_pieces(pieces, range)
    if goal.chaos:
        check_real_motion(equations, "--chaos" if chaos else "--entropy")
    if reason := why_monodromy_says_nothing(equations):
        gaps = [] if range is None else [checked_interval(range)]
        return Result("inconclusive", failed="too few singularities", reason=reason, gaps=gaps)
    budget = budget or (POINT_BUDGET if range is None else RANGE_BUDGET)
    means = Means(path, budget, seed, jobs, scheduler, progress)
    if range is None:
        return result_of(prove_or_integrate(equations, goal, means), [])
    whole = checked_interval(range)
    return result_of(prove_range(equations, whole, pieces, goal, means), [whole])


def result_of(delivery: Delivery, asked: list[Interval]) -> Result:
    if delivery.integrable is not None:
        return replace(
            result_of_integrals(*delivery.integrable),
            verdict="inconclusive",
            failed="integrable",
            reason=_INTEGRABLE,
            certificate=None,
        )
    if delivery.proof is None:
        stage, reason = diagnosis(delivery.attempt).stage, explanation(delivery.attempt)
        result = Result("inconclusive", failed=stage, reason=reason, gaps=asked)
    else:
        result = Result.of_theorem(*delivery.proof)
    remarks = [result.reason, *delivery.remarks]
    if delivery.integrals:
        found = [f"  {printable(text)}" for text in delivery.integrals]
        remarks = ["Found these first integrals, and used them as if declared:", *found, *remarks]
        entry = {"integrals": list(map(compact, delivery.integrals))}
        attributes, entries = {**result.attributes, **entry}, {**result.entries, **entry}
        result = replace(result, attributes=attributes, entries=entries)
    return replace(result, reason="\n".join(filter(None, remarks)))
