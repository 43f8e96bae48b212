"""What a horseshoe proves, as data and in words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...system.equations import Equations
from ...system.text.printing import compact
from ..claim import CHAOS, NOT_INTEGRABLE, Claim, setting_of
from ..generic import almost_all_sentences
from ..numbers import decimal_parts


def excludes_integrals(equations: Equations, witness: Mapping[str, Any]) -> bool:
    """Only on a whole level of dimension 3: a chaotic system beside a saddle keeps an integral."""
    known = len(witness.get("levels", [])) + (equations.energy is not None)
    return len(equations.variables) - known == 3 and not witness.get("subspace")


def claim_of(equations: Equations, witness: Mapping[str, Any]) -> Claim:
    """True if `establish` accepts the witness."""
    subspace, real = witness.get("subspace", {}), witness["real"]
    centre = [entry.split()[0] for entry in witness["boxes"][0]["centre"].split(",")]
    return Claim(
        "horseshoe",
        [NOT_INTEGRABLE] * excludes_integrals(equations, witness) + [CHAOS] * real,
        levels=[[compact(x["integral"]), compact(x["value"])] for x in witness.get("levels", [])],
        subspace=[[name, compact(subspace[name])] for name in equations.names if name in subspace],
        real=real,
        entropy=witness.get("entropy"),
        passes_near=[_rounded(text) for text in centre if real],
        further_integrals_at_most=0 if excludes_integrals(equations, witness) else None,
        almost_all_parameters=witness.get("almost_all_parameters", []),
        **setting_of(equations, witness),
    )


def _rounded(text: str) -> str:
    """To three decimal places, in exact arithmetic."""
    units = round(decimal_parts(text)[0] * 1000)
    return f"{'-' * (units < 0)}{abs(units) // 1000}.{abs(units) % 1000:03}"


def conclusions(equations: Equations, claim: Claim) -> tuple[list[str], str]:
    """Sentences that are each true when quoted alone, in lower case; and what is not claimed."""
    known = [["the Hamiltonian", claim.energy]] if claim.energy is not None else []
    known += claim.levels
    values = " and ".join(f"{function} equals {value}" for function, value in known)
    level = f"the level where {values}" if known else ""
    sentences = [_chaos(equations, claim, level)] if claim.real else []
    if NOT_INTEGRABLE in claim.claims:
        sentences += _integrals(claim, level, " and ".join(function for function, _ in known))
        sentences += almost_all_sentences(equations, claim)
        silent = (
            "smooth integrals" if claim.real else "real motion, smooth or real-analytic integrals"
        )
    else:
        silent = "first integrals"
    rest = "commuting fields, attractors or the measure of the chaos" if claim.real else ""
    return sentences, f"Nothing is claimed about {silent}, {rest or 'or commuting fields'}."


def _chaos(equations: Equations, claim: Claim, level: str) -> str:
    bound = ", ".join(f"{name} = {image}" for name, image in claim.subspace)
    where = f" on {level}" * bool(level) + f" within the invariant subspace {bound}" * bool(bound)
    place = f"({', '.join(equations.names)}) = ({', '.join(claim.passes_near)})"
    return (
        f"the real motion{where} has a chaotic part: a horseshoe"
        f"{f' that passes near {place}' * bool(claim.passes_near)}, which is a compact invariant "
        "set with infinitely many periodic orbits, and on which the flow has topological entropy "
        f"at least {claim.entropy}."
    )


def _integrals(claim: Claim, level: str, known: str) -> list[str]:
    regular = "meromorphic or real-analytic" if claim.real else "meromorphic"
    near = f"in a connected neighbourhood of the certified {'complex ' * (not claim.real)}horseshoe"
    whole = "and so none is meromorphic on the whole complex phase space."
    if not level:
        return [f"no first integral that is not constant is {regular} {near}, {whole}"]
    return [
        f"on {level}, no first integral that is not constant is {regular} {near}.",
        f"no first integral independent of {known} is {regular} {near} in phase space, {whole}",
    ]
