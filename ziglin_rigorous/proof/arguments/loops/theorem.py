"""The whole proof for one witness: periods, closure, normal part, criterion."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from ....enclosure.field import Centring, Field
from ....enclosure.matrix_model import MatrixModel
from ....errors import NotShown, require, require_shown
from ....system.equations import Equations
from ...shared.almost_all import HYPOTHESIS as ALMOST_ALL
from ...shared.almost_all import check_almost_all
from ...shared.branch import check_witness_branch
from ...shared.domain import Domain, terms_of
from ...shared.structure import check_not_zero, check_periods
from ...shared.witness import checking
from .algebra import check_algebra
from .claim import claim_of, decides_level
from .closed import Loops
from .criterion import check_criterion, evaluate_word, share_no_eigenvector
from .curve import check_curve_identities, close_on_curve
from .normal_part import check_normal_identities, normal_parts
from .parsed import ParsedWitness
from .polygon import close_polygons
from .reduction import check_reduction, followed
from .reversor import check_reversor_identities, close_by_reversor
from .unwinding import needs_periods
from .witness import LoopsWitness

_CLOSURES = {"reversor": close_by_reversor, "curve": close_on_curve, "polygon": close_polygons}
_IDENTITIES = {"reversor": check_reversor_identities, "curve": check_curve_identities}


@dataclass(frozen=True)
class Obstruction:
    loops: Loops
    normal_parts: list[MatrixModel]
    g: MatrixModel
    h: MatrixModel


def establish(equations: Equations, witness: LoopsWitness, domain: Domain = None) -> Obstruction:
    """Returns only if, for every parameter value in the domain, the identity component of the
    differential Galois group along some solution is not abelian, and the rest of the witness's
    claim holds. Raises Rejected otherwise."""
    try:
        return conclude(equations, witness, *enclose_monodromy(equations, witness, domain))
    except NotShown:
        with checking(witness):
            field = Field(followed(equations, witness), witness.accuracy, domain)
        if domain or not field.has_long_formulas:
            raise
    # The witness may have been fitted to the enclosures of plain models, with little to spare.
    enclosures = enclose_monodromy(equations, witness, domain, Centring.NEVER)
    return conclude(equations, witness, *enclosures)


def enclose_monodromy(
    equations: Equations,
    witness: LoopsWitness,
    domain: Domain = None,
    centring: Centring = Centring.IF_LONG,
) -> tuple[Loops, list[MatrixModel]]:
    """Proves that the paths are loops, and encloses the normal parts of their monodromy."""
    is_suited = witness.closure == "polygon" or not equations.is_linear
    require(is_suited, "closure", "a linear system takes the closure 'polygon'")
    if equations.energy is None:
        require(witness.level is None, "level", "the system names no energy")
    else:
        is_tied = witness.level is not None and witness.closure == "curve"
        require(is_tied, "level", "these loops are not tied to the system's energy")
    require(
        all(integral.level is None for integral in equations.declared_integrals),
        "level",
        "loops are not tied to the level that the system gives to an integral",
    )
    with checking(witness):
        flow = followed(equations, witness)
        parsed = ParsedWitness(flow, witness, terms_of(domain))
        field = Field(flow, replace(witness.accuracy, centring=centring), domain)
        check_reduction(parsed)
        _check_periods(parsed)
        loops = _CLOSURES[witness.closure](field, parsed)
        check_not_zero(field, parsed.periods.values(), loops.base)
        check_witness_branch(field, witness.branch, loops.base)
        return loops, normal_parts(field, parsed, loops)


def conclude(
    equations: Equations, witness: LoopsWitness, loops: Loops, normal: list[MatrixModel]
) -> Obstruction:
    """Checks what the witness claims about the group that these normal parts generate."""
    with checking(witness):
        g, h = (evaluate_word(word, normal) for word in witness.words)
        if witness.algebra is not None:
            check_algebra(witness, normal)
        if witness.algebra is None or witness.no_common_eigenvector:
            check_criterion(g, h)
        if witness.no_common_eigenvector:
            is_irreducible = share_no_eigenvector(g, h)
            require_shown(is_irreducible, "criterion", "g and h may share an eigenvector")
        if witness.tests.orbit is not None:
            _check_countable(equations, witness)
        require(
            witness.assumes_periods or not needs_periods(witness),
            "period",
            "the witness assumes none, but its tests use words that close only modulo one",
        )
        require(
            equations.energy is None or decides_level(equations, witness),
            "level",
            "on one level, the loops must bound the number of integrals below a complete set",
        )
        require(
            not witness.almost_all_parameters
            or all(text in equations.integral_texts for text in witness.integrals),
            ALMOST_ALL,
            "the loops close by an integral that the system does not declare",
        )
        identities = partial(check_identities, witness=witness)
        check_almost_all(equations, witness, claim_of(equations, witness), identities)
    return Obstruction(loops, normal, g, h)


def check_identities(equations: Equations, witness: LoopsWitness) -> None:
    """Every exact identity on which the loops of a nonlinear system rest."""
    parsed = ParsedWitness(followed(equations, witness), witness)
    check_reduction(parsed)
    _check_periods(parsed)
    _IDENTITIES[witness.closure](parsed)
    check_normal_identities(parsed)


def _check_periods(witness: ParsedWitness) -> None:
    shifts = [path.shift for path in witness.paths]
    integrals = witness.integrals + witness.invariants
    check_periods(witness.equations, witness.periods, shifts, integrals)


def _check_countable(equations: Equations, witness: LoopsWitness) -> None:
    """By Ziglin's lemma, r further integrals give r independent rational invariants on the whole
    normal part. The algebra kills them, so its orbits have a codimension of at least r."""
    require(not equations.is_linear, "count", "a linear system has no normal part to count on")
    require(not witness.block, "count", "it needs the whole normal part, and not a block")
    require(
        all(text in equations.integral_texts for text in witness.invariants),
        "count",
        "the normal part divides out an integral that the system does not declare",
    )
