"""A range with integrable values. docs/arguments/classification.md has the hypotheses, in order."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..enclosure.balls import excludes_zero
from ..enclosure.decimals import exact
from ..errors import InputError, Rejected, failing_at, quoted, require, require_shown
from ..proof.conclusions.classification import Classification, IntegrableAt
from ..proof.conclusions.integrable import Integrable
from ..proof.conclusions.not_integrable import NotIntegrable
from ..proof.shared.conclusion import Claim
from ..proof.shared.cover import Interval
from ..proof.shared.numbers import decimal_ball
from ..proof.shared.setting import Setting, common_setting
from ..system.context import precision
from ..system.equations import Equations
from ..system.exact.constants import enclose_constants
from ..system.exact.graph import Node, ancestors
from ..system.kinds import CanonicalSystem
from ..system.text.printing import compact
from .pieces import Cover, Piece, equations_of, read_witness, with_own_level

_FRACTION = re.compile(r"-?[0-9]{1,100}(/[1-9][0-9]{0,99})?")
_BITS = 256


@dataclass(frozen=True)
class IntegrableValue:
    """The family has a complete set of meromorphic integrals at this value."""

    text: str
    bounds: Interval
    """They hold the value, and are equal for a fraction."""
    conclusion: Integrable


def check_family(equations: Equations) -> None:
    """With roots, the integrals and the pieces might be about different sheets."""
    require(not equations.is_linear, "family", "the system is linear")
    require(not equations.sheets.items, "family", "the system has a root or a logarithm")
    levels = [equations.energy, *(integral.level for integral in equations.declared_integrals)]
    require(all(level is None for level in levels), "family", "the system names a level")


def integrable_value(family: Equations, table: Mapping[str, Any]) -> IntegrableValue:
    text, name = table["value"], str(family.varying)
    with failing_at(f"at the value {quoted(text)}, "), precision(_BITS):
        parameters = {**family.description["parameters"], name: text}
        equations = equations_of(family.description | {"parameters": parameters}, None)
        check_family(equations)
        is_same = equations.names == family.names and type(equations.kind) is type(family.kind)
        require(is_same, "integrable value", "the system has other variables there")
        argument, witness = read_witness(table["witness"])
        argument.establish(equations, witness)
        claim = argument.claim(equations, witness)
        conclusion = claim.conclusions[0]
        if not isinstance(conclusion, Integrable):
            raise Rejected("integrable value", "the witness shows no complete set of integrals")
        require(not conclusion.own_roots, "meromorphic", "an integral has a root or a logarithm")
        try:
            _check_meromorphic(equations, witness.integrals)
            _check_moving(equations, claim.setting.real_point)
            return IntegrableValue(compact(text), _bounds(text, equations.scope[name]), conclusion)
        except InputError as error:
            raise Rejected("integrable value", str(error)) from None


def _check_meromorphic(equations: Equations, integrals: Sequence[str]) -> None:
    """Without roots, a function is a quotient of entire ones unless it is like exp(1/x)."""
    functions = [equations.parse_function(text, "an integral") for text in integrals]
    functions += [*equations.field, *(x for row in equations.poisson_tensor or () for x in row)]
    if equations.energy_function is not None:
        functions.append(equations.energy_function)
    calls = [x for x in ancestors(functions) if x.op not in ("add", "mul", "inverse")]
    has_pole = any(x.op == "inverse" and not x.is_constant for x in ancestors(calls))
    require(not has_pole, "meromorphic", "the argument of an exp, sin or cos has a denominator")


def _check_moving(equations: Equations, point: Sequence[str]) -> None:
    """In Bogoyavlensky's sense, the system's own field is one of the independent ones."""
    if not isinstance(equations.kind, CanonicalSystem):
        balls = dict(zip(equations.variables, map(decimal_ball, point), strict=True))
        moves = any(map(excludes_zero, enclose_constants(equations.field, balls)))
        require_shown(moves, "integrable value", "the field may be 0 at the witness's point")


def _bounds(text: str, value: Node) -> Interval:
    if _FRACTION.fullmatch(text):
        return Fraction(text), Fraction(text)
    (ball,) = enclose_constants([value])
    require_shown(ball.imag.is_zero(), "integrable value", "it may not be real")
    centre, radius = exact(ball.real.mid()), exact(ball.real.rad())
    return centre - radius, centre + radius


def check_places(cover: Cover, values: Sequence[IntegrableValue]) -> None:
    """The values rise within the range. No piece holds one, and each disc holds one."""
    bounds, (start, end) = [value.bounds for value in values], cover.whole
    require(
        all(start <= a and b <= end for a, b in bounds)
        and all(left[1] < right[0] for left, right in pairwise(bounds)),
        "integrable value",
        "they must lie in the range, in rising order",
    )
    for piece in cover.pieces:
        low, high = piece.interval
        met = [(a, b) for a, b in bounds if low <= b and a <= high]
        if piece.entry is None:
            require(not met, "cover", f"the piece [{low}, {high}] holds an integrable value")
        else:
            holds_one = len(met) == 1 and low < met[0][0] and met[0][1] < high
            reason = f"that on [{low}, {high}] must hold one integrable value, strictly inside"
            require(holds_one, "disc", reason)


def periods_of(equations: Equations, piece: Piece) -> Setting:
    """Those that an accepted piece assumes, if it excludes integrability in all of phase space."""
    system = with_own_level(equations.description, piece)
    own = equations if piece.energy is None else equations_of(system, equations.varying)
    claim = piece.argument.claim(own, piece.witness)
    # For a canonical system, that in Bogoyavlensky's sense excludes Liouville's too.
    excludes = any(
        isinstance(x, NotIntegrable)
        and x.where == "phase space"
        and (x.sense == "Bogoyavlensky" or isinstance(equations.kind, CanonicalSystem))
        for x in claim.conclusions
    )
    reason = "a piece does not exclude integrability in the whole phase space"
    require(excludes and not claim.setting.slices, "claim", reason)
    require(not claim.setting.extended_by_continuity, "extension", "a classification takes none")
    return Setting(periods=claim.setting.periods)


def classified(equations: Equations, cover: Cover, values: Sequence[IntegrableValue]) -> Claim:
    """True if each piece is accepted, and `check_family` and `check_places` have returned.

    On a disc the criterion fails at no more than one point. It fails at the integrable value, whose
    integrals have the loops' periods. So it holds everywhere else."""
    setting = common_setting(equations, [periods_of(equations, x) for x in cover.pieces])
    for value in values:
        reason = f"the integrals at {value.text} are not shown to have each one that is assumed"
        require({*setting.periods} <= {*value.conclusion.periodic}, "period", reason)
    conclusion = Classification(
        sense="Liouville" if isinstance(equations.kind, CanonicalSystem) else "Bogoyavlensky",
        integrable_at=tuple(IntegrableAt(x.text, x.conclusion.functions) for x in values),
        decided=tuple((str(low), str(high)) for low, high in cover.covered),
    )
    return Claim(setting, (conclusion,))
