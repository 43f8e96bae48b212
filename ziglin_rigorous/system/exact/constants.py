"""Balls that contain exact constants, at the working precision."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz_poly

from ...errors import InputError
from .. import limits
from .exprel import exprel
from .graph import Node, ancestors


def rational_ball(value: Fraction) -> acb:
    return acb(fmpq(value.numerator, value.denominator))


def enclose_constants(nodes: Iterable[Node], known: dict[Node, acb] | None = None) -> list[acb]:
    """Finite balls that contain the constants; raises InputError for one that has none.

    `known` carries balls from one call to the next.
    """
    nodes = list(nodes)
    largest = arb(2) ** limits.NUMBER_BITS
    balls = {} if known is None else known
    for node in ancestors(nodes, balls):
        ball = _enclose(node, [balls[arg] for arg in node.args])
        if not (ball.is_finite() and ball.abs_upper() < largest):
            raise InputError(
                "a constant is undefined (as 1/0 or log(0) is), or past the size limit of "
                f"2^{limits.NUMBER_BITS}. Check the values of the parameters."
            )
        balls[node] = ball
    return [balls[node] for node in nodes]


def _enclose(node: Node, args: list[acb]) -> acb:
    match node.op:
        case "rational":
            return rational_ball(node.value)
        case "i":
            return acb(0, 1)
        case "pi":
            return acb.pi()
        case "algebraic":
            return _nearest_root(node.value[0], node.value[1], ctx.prec)
        case "root":
            return args[0].root(node.value)
        case "asin":
            return args[0].asin()
        case "atan" if args[0].imag.is_zero():
            return args[0].atan()
        case "atan":
            return ((1 + args[0] * acb(0, 1)) / (1 - args[0] * acb(0, 1))).log() / acb(0, 2)
        case "add":
            return args[0] + args[1]
        case "mul":
            return args[0] * args[1]
        case "inverse":
            return 1 / args[0]
        case "exprel":
            return exprel(args[0], args[1])
    return {"exp": acb.exp, "log": acb.log, "sin": acb.sin, "cos": acb.cos}[node.op](args[0])


@lru_cache(maxsize=16)
def _nearest_root(coefficients: tuple[int, ...], near: Node, _precision: int) -> acb:
    """The root that is provably nearer to `near` than any other, so the same at each precision."""
    # Roots can be as close as 2^−size, and the time to separate them grows accordingly.
    size = (len(coefficients) - 1) * max(c.bit_length() for c in coefficients)
    if size > limits.ALGEBRAIC_BITS:
        raise InputError(
            f"a polynomial passes the limit of {limits.ALGEBRAIC_BITS} on its degree times its bits"
        )
    (target,) = enclose_constants([near])
    isolated: Any = fmpz_poly(list(coefficients)).complex_roots()
    roots: list[acb] = [root for root, _ in isolated]
    for root in roots:
        if all(abs(root - target) < abs(other - target) for other in roots if other is not root):
            return root
    raise InputError("an algebraic number has no single root nearest to its approximation")
