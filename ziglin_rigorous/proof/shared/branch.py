"""Which branch of the roots and logarithms a proof is about.

The roots define a covering of phase space that may fall apart, and its components carry different
systems: (x⁴)^(1/3) is the square of (x²)^(1/3) on one of them only. A reader means the component
through a real point at which each radicand is positive and each root real. The base point lies on
it if continuing the roots from there, along some path, gives their values at the base point.
For asin and atan, the argument must be real there, and the angle is the principal one.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from flint import acb, arb

from ...enclosure.field import Field, bind
from ...enclosure.matrix_model import MatrixModel
from ...errors import InputError, require
from ...system.equations import Equations
from ...system.exact.constants import enclose_constants
from ...system.exact.exprel import exprel
from ...system.exact.sheets import Sheet
from .numbers import decimal_ball
from .witness import Branch

_EVALUATIONS = 20_000
_SHORTEST_STEP = 2.0**-12
_PARAMETER_BISECTIONS = 8
_STATED_DIGITS = 3


def moving_sheets(equations: Equations) -> list[Sheet]:
    """Those that depend on the variables. The others are principal at each parameter value."""
    support, moving = sum(variable.support for variable in equations.variables), []
    for sheet in equations.sheets.items:
        if sheet.radicand.support & support:
            support |= sheet.variable.support
            moving.append(sheet)
    return moving


def same_branch(sheet: Sheet, left: acb, right: acb) -> bool:
    """Whether two values of the sheet above one radicand are equal. Other roots of degree n are
    at least 4/n away, relatively, and other logarithms 2π."""
    if sheet.degree is None:
        return bool(abs(left - right) < 1)
    return bool(abs(left / right - 1) * sheet.degree < 1)


def check_witness_branch(field: Field, branch: Branch | None, base: MatrixModel) -> None:
    """A reader takes cbrt to be real on the negative axis. Only a real point shows which root the
    proof is about: on a range, an untied radicand may even become a negative constant."""
    cube_roots = field.equations.sheets.cube_roots
    require(
        bool(branch and branch.real_point)
        or not any(sheet.variable in cube_roots for sheet in moving_sheets(field.equations)),
        "branch",
        "cbrt needs a real point with a positive radicand; else write -cbrt(-u) or u^(1/3)",
    )
    if branch is not None:
        check_branch(field, branch, base)


def check_branch(field: Field, branch: Branch, base: MatrixModel) -> None:
    """`base` contains the state at the base point, for each s."""
    require(bool(moving_sheets(field.equations)), "branch", "the system has no branch to choose")
    if branch.base_state:
        _check_stated_values(branch.base_state, base, len(field.equations.variables))
        return
    equations = field.equations
    start = [equations.parse_constant(text, "the real point") for text in branch.real_point]
    if not all(node.is_constant for node in start):
        raise InputError("the real point depends on the varying parameter")
    corners = [
        enclose_constants(start),
        *(list(map(decimal_ball, row)) for row in branch.path or ()),
    ]
    if any(len(corner) != len(equations.variables) for corner in corners):
        raise InputError("branch: each point needs one number for each variable")
    require(all(x.imag.is_zero() for x in corners[0]), "branch", "its real point is not real")

    continuation, pending = _Continuation(field), [(0.0, 1.0)]
    while pending:
        centre, radius = pending.pop()
        failure = continuation.failure(corners, base, acb(arb(centre, radius)))
        if failure:
            require(
                bool(field.parameter) and radius > 2.0**-_PARAMETER_BISECTIONS, "branch", failure
            )
            pending += [(centre - radius / 2, radius / 2), (centre + radius / 2, radius / 2)]


def _check_stated_values(texts: Sequence[str], base: MatrixModel, variables: int) -> None:
    state = base.range().entries()
    if len(texts) != len(state):
        raise InputError("branch: the base state needs each variable, root and logarithm")
    for k, (text, value) in enumerate(zip(texts, state, strict=True)):
        allowed = (abs(value) + arb(int(k < variables)) / 1000) / 10**_STATED_DIGITS
        require(abs(decimal_ball(text) - value) < allowed, "branch", "it misstates the base point")


class _BallAlgebra:
    """A pole gives a ball that is not finite, and so does everything computed from it."""

    def constant(self, scalar: acb) -> acb:
        return scalar

    def inverse(self, value: acb) -> acb:
        return 1 / value

    def exp(self, value: acb) -> acb:
        return value.exp() if value.is_finite() else value

    def exprel(self, value: acb, n: acb) -> acb:
        return exprel(value, n) if value.is_finite() else value

    def sin_cos(self, value: acb) -> tuple[acb, acb]:
        return value.sin_cos() if value.is_finite() else (value, value)


class _Continuation:
    """Follows the logarithm of each radicand. Where u·exp(−L) has a positive real part on a
    connected set, L + Log(u·exp(−L)) is a continuous logarithm of u there, and the only one that
    comes within 1 of L."""

    def __init__(self, field: Field) -> None:
        equations = field.equations
        self._field, self._count = field, len(equations.variables)
        moving = moving_sheets(equations)
        self._sheets = [
            (k, sheet, bind(equations.program([sheet.radicand]), _BallAlgebra()))
            for k, sheet in enumerate(equations.sheets.items, self._count)
            if sheet in moving
        ]
        self._evaluations = 0

    def failure(self, corners: list[list[acb]], base: MatrixModel, s: acb) -> str:
        """Empty if the base point is reached on its own branch, for every s in the ball."""
        end = base.at(s).entries()
        rest = end[self._count :] + [model.at(s)[0, 0] for model in self._field.parameter]
        logarithms = self._real_logarithms(corners[0] + rest)
        if logarithms is None:
            return "a radicand may not be positive at the real point"
        for origin, target in pairwise([*corners, end[: self._count]]):
            logarithms = self._follow(origin, target, rest, logarithms)
            if logarithms is None:
                return "a radicand may vanish on the way from the real point"
        for (k, sheet, _), logarithm in zip(self._sheets, logarithms, strict=True):
            if not same_branch(sheet, _value(sheet, logarithm), end[k]):
                return f"from the real point, {sheet.label} arrives on another branch"
        return ""

    def _real_logarithms(self, inputs: list[acb]) -> list[acb] | None:
        """The principal ones, or None unless each root, logarithm and angle is real."""
        logarithms = []
        for k, sheet, radicand in self._sheets:
            (value,) = radicand(inputs)
            if sheet.angle_of is None:
                if not (value.imag.is_zero() and value.real > 0):
                    return None
                logarithms.append(value.log())
            else:
                program = self._field.equations.program([sheet.angle_of])
                if not bind(program, _BallAlgebra())(inputs)[0].imag.is_zero():
                    return None
                logarithms.append(acb(0, value.arg()))  # The radicand has modulus 1.
            inputs[k] = _value(sheet, logarithms[-1])
        return logarithms

    def _follow(
        self, origin: list[acb], target: list[acb], rest: list[acb], logarithms: list[acb]
    ) -> list[acb] | None:
        def inputs(share: arb) -> list[acb]:
            return [a + (b - a) * share for a, b in zip(origin, target, strict=True)] + rest

        done, step = 0.0, 1.0  # Exact: these are dyadic numbers of few bits.
        while done < 1:
            step = min(step, 1 - done)
            references = [value.mid() for value in logarithms]
            near = all(abs(a - b) < 1 for a, b in zip(logarithms, references, strict=True))
            on_step = self._logarithms(inputs(arb(done + step / 2, step / 2)), references)
            at_end = on_step and self._logarithms(inputs(arb(done + step)), references)
            if near and at_end:
                logarithms, done, step = at_end, done + step, step * 2
            elif (step := step / 2) < _SHORTEST_STEP:
                return None
        return logarithms

    def _logarithms(self, inputs: list[acb], references: list[acb]) -> list[acb] | None:
        self._evaluations += 1
        require(self._evaluations <= _EVALUATIONS, "branch", "its path passes the limit on steps")
        logarithms = []
        for (k, sheet, radicand), reference in zip(self._sheets, references, strict=True):
            ratio = radicand(inputs)[0] * (-reference).exp()
            if not (ratio.is_finite() and ratio.real > 0):
                return None
            logarithms.append(reference + ratio.log())
            inputs[k] = _value(sheet, logarithms[-1])
        return logarithms


def _value(sheet: Sheet, logarithm: acb) -> acb:
    return logarithm if sheet.degree is None else (logarithm / sheet.degree).exp()
