"""The search as numbered rounds. A round depends on the seed and its number alone, so results do
not depend on how rounds are shared out."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..structure.stages import Stage, Stages
from .candidates import Findings
from .curve_loops import search_curve
from .polygon_loops import search_polygons
from .reversor_loops import search_reversor

FIRST_TILTED_ROUND = 4
_POLYGON_ROUNDS = 4
_CURVES_PER_ROUND = 6
_ROUNDS_ON_A_LEVEL = 6
_SEARCHES = {"curve": search_curve, "reversor": search_reversor, "polygon": search_polygons}


def stages_of_round(stages: Stages, number: int) -> list[Stage]:
    """Curves are cheap and soon exhausted, so they come first and then rarely."""
    known = stages.axis
    if known and known[0].closure == "polygon":
        return known if number < _POLYGON_ROUNDS else []
    if stages.system.equations.energy is not None:
        return _curves_of_round(stages, number)
    if number >= FIRST_TILTED_ROUND or not known:
        known = stages.tilted + known if number == FIRST_TILTED_ROUND else known + stages.tilted
    curves = [stage for stage in known if stage.reversor is None]
    reversors = [stage for stage in known if stage.reversor is not None]
    if curves and (not reversors or number == 0 or number % 9 == FIRST_TILTED_ROUND):
        first = _CURVES_PER_ROUND * (number // 9 if reversors else number)
        first = 0 if number == FIRST_TILTED_ROUND else first
        return [curves[(first + k) % len(curves)] for k in range(_CURVES_PER_ROUND)]
    curve_rounds = (1 + (number + 4) // 9) * bool(curves)
    return [reversors[(number - curve_rounds) % len(reversors)]] if reversors else []


def _curves_of_round(stages: Stages, number: int) -> list[Stage]:
    """On a level a reversor is of no use, as its loops fix the energy themselves."""
    curves = [stage for stage in stages.axis if stage.reversor is None]
    if number >= _ROUNDS_ON_A_LEVEL // 2 or not curves:
        curves = [stage for stage in stages.tilted if stage.reversor is None] + curves
    if not curves or number >= _ROUNDS_ON_A_LEVEL + len(curves) // _CURVES_PER_ROUND:
        return []
    first = _CURVES_PER_ROUND * number
    return [curves[(first + k) % len(curves)] for k in range(_CURVES_PER_ROUND)]


def search_round(
    stages: Stages, chosen: list[Stage], seed: int, number: int, every_stage: bool = False
) -> Findings:
    random, findings = np.random.default_rng([seed, number]), Findings()
    for stage in chosen:
        # A degenerate start is no error: the next one is drawn.
        with suppress(np.linalg.LinAlgError):
            _SEARCHES[stage.closure](stages, stage, random, findings)
        if len(findings.candidates) >= 2 and not every_stage:
            break
    findings.candidates.sort(key=lambda candidate: candidate.cost)
    return findings
