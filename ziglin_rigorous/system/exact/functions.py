"""The functions of a system file, in terms of exp, sin, cos, roots and logarithms."""

from __future__ import annotations

from fractions import Fraction

from ...errors import InputError
from ..context import precision
from .constants import enclose_constants
from .graph import Node
from .sheets import Sheets

_RECIPROCALS = {"sec": "cos", "csc": "sin", "sech": "cosh", "csch": "sinh"}
_OF_RECIPROCAL = {
    "acot": "atan",
    "asec": "acos",
    "acsc": "asin",
    "acoth": "atanh",
    "asech": "acosh",
    "acsch": "asinh",
}
_INVERSES = ("asin", "acos", "atan", "asinh", "acosh", "atanh", *_OF_RECIPROCAL)
ALIASES = {
    "ln": "log",
    **{f"arc{name[1:]}": name for name in _INVERSES},
    **{f"ar{name[1:]}": name for name in _INVERSES if name.endswith("h")},
}
FUNCTIONS = (
    *("sin", "cos", "tan", "cot", "exp", "log", "sqrt", "cbrt", "sinh", "cosh", "tanh", "coth"),
    *_RECIPROCALS,
    *_INVERSES,
    *ALIASES,
)
_HALF = Fraction(1, 2)


def apply(name: str, u: Node, text: str, sheets: Sheets, unit: str = "i") -> Node:
    """`text` spells u and `unit` spells √−1, for the labels of sheets."""
    graph, name = u.graph, ALIASES.get(name, name)
    if name in _RECIPROCALS:
        return graph.inverse(apply(_RECIPROCALS[name], u, text, sheets))
    if name in _OF_RECIPROCAL:
        return _inverse(_OF_RECIPROCAL[name], graph.inverse(u), f"1/({text})", sheets, unit)
    if name in _INVERSES:
        return _inverse(name, u, text, sheets, unit)
    if name in ("exp", "sin", "cos"):
        return graph.function(name, u)
    if name in ("sqrt", "log"):
        return sheets.branch(u, 2 if name == "sqrt" else None, text)
    if name == "cbrt":
        if u.is_constant and not _is_positive_or_zero(u):
            raise InputError(
                "ambiguous: the real cube root, or the principal one? Write -cbrt(-u) or u^(1/3)."
            )
        sheets.cube_roots.add(root := sheets.branch(u, 3, text))
        return root
    if name in ("tan", "cot"):
        sine, cosine = graph.function("sin", u), graph.function("cos", u)
        return sine / cosine if name == "tan" else cosine / sine
    rising, falling = graph.function("exp", u), graph.function("exp", -u)
    if name == "tanh":
        return (rising - falling) / (rising + falling)
    if name == "coth":
        return (rising + falling) / (rising - falling)
    return graph.scale(_HALF, rising + (falling if name == "cosh" else -falling))


def _is_positive_or_zero(constant: Node) -> bool:
    with precision(256):
        (ball,) = enclose_constants([constant])
    return bool(ball.imag.is_zero() and ball.real >= 0)


def _inverse(name: str, u: Node, text: str, sheets: Sheets, unit: str) -> Node:
    """Principal roots and logarithms give the principal value of each."""
    graph = u.graph
    one, i = graph.one, sheets.turning_unit
    if name == "acos":
        return graph.scale(_HALF, graph.pi) - _inverse("asin", u, text, sheets, unit)
    if name in ("asin", "atan") and u.is_constant:
        constant = graph.node(name, u)
        graph.inverse(one + u * u if name == "atan" else one)  # Recorded, as for a logarithm.
        return graph.zero if u.is_zero else constant
    label = f"{name}({text})"

    def root_of(radicand: Node, shown: str) -> Node:
        sheets.within_inverses.add(root := sheets.branch(radicand, 2, shown))
        return root

    def log_of(radicand: Node, shown: str, angle_of: Node | None = None) -> Node:
        sheets.within_inverses.add(logarithm := sheets.logarithm(radicand, shown, angle_of))
        return logarithm

    if name == "asin":
        return -i * log_of(root_of(one - u * u, f"1-({text})^2") + i * u, f"{unit}*{label}", u)
    if name == "atan":
        turn = (one + i * u) / (one - i * u)
        return graph.scale(-_HALF, i * log_of(turn, f"2*{unit}*{label}", u))
    if name == "atanh":
        return graph.scale(_HALF, log_of((one + u) / (one - u), f"2*{label}"))
    if name == "asinh":
        return log_of(u + root_of(u * u + one, f"({text})^2+1"), label)
    return log_of(u + root_of(u - one, f"{text}-1") * root_of(u + one, f"{text}+1"), label)
