"""The corollary on almost all parameter values.

Let the equations be rational in the variables, in some parameters, and in exponentials of linear
forms that hold none of those. Let a certificate exclude every further integral, and let its exact
identities hold with these parameters as symbols. Its inequalities are strict, so it holds on a
neighbourhood of their values.

The values at which a further integral exists that is rational of degree at most k, with the
theorem's periods, form a constructible set (Chevalley). That set misses an open one, so it lies
in a proper algebraic subset. The union of these over k has measure zero, in the real and in the
complex values. The same holds for any part of the parameters, with the rest at their given values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...errors import InputError, Rejected, quoted, require
from ...system.equations import Equations
from ...system.exact.graph import Node, ancestors, partial_derivatives
from ..conclusions.almost_all import AlmostAll
from ..conclusions.not_integrable import FewIntegrals
from .conclusion import Claim, Conclusion
from .witness import Witness

IdentityCheck = Callable[[Equations], None]
"""Redoes every exact identity of a witness on these equations, or raises Rejected."""

HYPOTHESIS = "almost all parameters"


def corollary(witness: Witness, conclusions: Iterable[Conclusion]) -> list[AlmostAll]:
    """What the witness claims for its `almost_all_parameters`, beside these conclusions. Empty
    unless one of them leaves no further integral."""
    counts = [x for x in conclusions if isinstance(x, FewIntegrals) and x.at_most == 0]
    if not (witness.almost_all_parameters and counts):
        return []
    known = dict.fromkeys(text for count in counts for text in count.beside)
    return [AlmostAll(witness.almost_all_parameters, tuple(known))]


def check_almost_all(
    equations: Equations, witness: Witness, claim: Claim, check_identities: IdentityCheck
) -> None:
    """For a claim whose other conclusions are proved: returns only if the corollary holds."""
    if not witness.almost_all_parameters:
        return
    try:
        check_identities(rational_family(equations, witness, claim))
    except (InputError, Rejected) as error:
        reason = error.reason if isinstance(error, Rejected) else str(error)
        raise Rejected(HYPOTHESIS, f"with the parameters as symbols, {reason}") from None


def rational_family(equations: Equations, witness: Witness, claim: Claim) -> Equations:
    """The equations with these parameters as symbols, if all but the identities is as required."""
    names, given = witness.almost_all_parameters, equations.description.get("parameters", {})
    is_complete = bool(corollary(witness, claim.conclusions))
    require(is_complete, HYPOTHESIS, "a further integral is not excluded")
    require(equations.varying is None, HYPOTHESIS, "a parameter has a range")
    # This is no open condition: at a nearby value, the 0/0 that a link crosses may be a pole.
    require(not claim.setting.extended_by_continuity, HYPOTHESIS, "the field is extended")
    require(
        sorted(names) == sorted(name for name in given if name in names),
        HYPOTHESIS,
        "the names are not distinct parameters",
    )
    for name in names:
        try:
            equations.parse_without_names(given[name], name)
        except InputError:
            raise Rejected(HYPOTHESIS, f"{quoted(name)} is defined by other parameters") from None

    family = Equations(equations.description, symbols=names)
    require(family.names == equations.names, HYPOTHESIS, "the system has other variables")
    require(not family.sheets.items, HYPOTHESIS, "the system has a root or a logarithm")
    # No proof shows such a denominator to be non-zero if its term drops out at the given values.
    moving = sum(variable.support for variable in family.variables)
    require(
        not any(guard.support & moving for guard in family.integral_guards),
        HYPOTHESIS,
        "an integral has a denominator that the equations do not have",
    )
    known = list(family.integrals)
    known += [] if family.energy_function is None else [family.energy_function]
    require(
        all(_is_rational(family, node) for node in ancestors(family.field + family.guards + known)),
        HYPOTHESIS,
        "an exponential, sine or cosine holds one of them, or is not that of a linear form",
    )
    require(
        all(
            family.parse_constant(text, "a period").is_constant for text in witness.periods.values()
        ),
        HYPOTHESIS,
        "a period holds one of them",
    )
    return family


def _is_rational(family: Equations, node: Node) -> bool:
    if node.op not in ("exp", "sin", "cos"):
        return True
    slopes = partial_derivatives(node.args[0], family.variables)
    symbols = sum(parameter.support for parameter in family.parameter)
    return not node.support & symbols and all(slope.is_constant for slope in slopes)
