"""The periods that the arguments of exp, sin and cos suggest, as exact text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from ...errors import InputError
from ...system.equations import Equations
from ...system.exact.graph import Node, ancestors, partial_derivatives


def periodic_functions(equations: Equations) -> list[Node]:
    """What a period has to keep."""
    energy = [] if equations.energy_function is None else [equations.energy_function]
    return [*equations.field, *energy, *(sheet.radicand for sheet in equations.sheets.items)]


def frequencies(equations: Equations, index: int) -> list[Node]:
    """Each ω with which a variable occurs as in exp(iωx), and that does not depend on the state."""
    variable = equations.variables[index]
    found: dict[Node, None] = {}
    for node in ancestors(periodic_functions(equations)):
        if node.op in ("exp", "sin", "cos") and node.support & variable.support:
            (slope,) = partial_derivatives(node.args[0], [variable])
            found[slope * -equations.graph.i if node.op == "exp" else slope] = None
    found.pop(equations.graph.zero, None)
    state = sum(x.support for x in equations.variables)
    return [node for node in found if not node.support & state]


def named_frequencies(equations: Equations, index: int) -> list[Node]:
    """Those that hold the varying parameter, or else the first parameter that any of them holds."""
    for family in _families(equations) if frequencies(equations, index) else []:
        if named := [node for node in frequencies(family, index) if not node.is_constant]:
            return named
    return []


def _families(equations: Equations) -> Iterator[Equations]:
    if equations.varying is not None:
        yield equations
        return
    for name in reversed(equations.description.get("parameters", {})):
        with suppress(InputError):  # As where the parameter is an exponent.
            yield Equations(equations.description, name)


def period_text(frequency: Node, multiple: int) -> str:
    """2π·multiple/ω, up to its sign."""
    powers = Counter({"pi": 1})
    factor = abs(2 * multiple * _collect(frequency, -1, powers))
    powers["i"] %= 2
    above, below = ([*side.elements()] for side in (+powers, -powers))
    above = ([str(factor.numerator)] if factor.numerator > 1 or not above else []) + above
    return "/".join(
        ["*".join(above), *([str(factor.denominator)] if factor.denominator > 1 else []), *below]
    )


def _collect(node: Node, sign: int, powers: Counter[str]) -> Fraction:
    """Counts the factors of node^sign, and returns the rational one."""
    if node.op == "rational":
        return Fraction(node.value) ** sign
    if node.op == "mul":
        return _collect(node.args[0], sign, powers) * _collect(node.args[1], sign, powers)
    if node.op == "inverse":
        return _collect(node.args[0], -sign, powers)
    powers[_text(node)] += sign
    return Fraction(1)


def _text(node: Node) -> str:
    args: Sequence[str] = [_text(arg) for arg in node.args]
    match node.op:
        case "rational":
            is_plain = node.value.denominator == 1 and node.value > 0
            return str(node.value) if is_plain else f"({node.value})"
        case "variable":
            return str(node.value[0])
        case "add" | "mul":
            return f"({('+' if node.op == 'add' else '*').join(args)})"
        case "inverse":
            return f"(1/{args[0]})"
        case "root":
            return f"sqrt({args[0]})" if node.value == 2 else f"({args[0]}^(1/{node.value}))"
    return f"{node.op}({args[0]})" if args else node.op
