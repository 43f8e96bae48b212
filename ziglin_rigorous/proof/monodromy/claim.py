"""What exact loops prove, as data and in words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...system.equations import Equations
from ..claim import NOT_INTEGRABLE, Claim, setting_of


def claim_of(equations: Equations, witness: Mapping[str, Any]) -> Claim:
    """True if `establish` accepts the witness."""
    return Claim(
        "monodromy",
        [NOT_INTEGRABLE],
        not_solvable=bool(witness.get("no_common_eigenvector")),
        further_integrals_at_most=0 if has_two_degrees(equations) else None,
        **setting_of(equations, witness),
    )


def has_two_degrees(equations: Equations) -> bool:
    return equations.hamiltonian is not None and len(equations.names) == 4


def conclusions(equations: Equations, claim: Claim) -> tuple[list[str], str]:
    """Sentences that are each true when quoted alone, in lower case; and what is not claimed."""
    if equations.form == "matrix":
        group = f"its differential Galois group over C({equations.names[0]})"
        if claim.not_solvable:
            return [
                f"{group} is not virtually abelian and not virtually solvable, so not all of its "
                "solutions are Liouvillian."
            ], ""
        return [
            f"{group} is not virtually abelian."
        ], "Nothing is claimed about Liouvillian solutions."
    if claim.energy is not None:
        return [
            f"on the level where the energy is {claim.energy}, no non-constant first integral is "
            "meromorphic in a connected neighbourhood of the certified complex solution, and so "
            "none is on the irreducible component of the complex level that holds it."
        ], "Nothing is claimed about smooth or real-analytic integrals, or about other levels."
    if equations.hamiltonian is None:
        return [
            "it is not meromorphically integrable in Bogoyavlensky's sense in any connected "
            "neighbourhood of the certified complex solution, and so not on the whole complex "
            "phase space."
        ], "Nothing is claimed about smooth or real-analytic integrals."
    freedom = len(equations.names) // 2
    missing = (
        "no first integral independent of the Hamiltonian is"
        if freedom == 2
        else f"no complete set of {freedom} independent first integrals in involution is"
    )
    conclusion = (
        f"{missing} meromorphic in a connected neighbourhood of the certified complex solution, "
        "and so none is on the whole complex phase space."
    )
    return [conclusion], (
        "Nothing is claimed about smooth or real-analytic integrals, or about one chosen real "
        "energy."
    )
