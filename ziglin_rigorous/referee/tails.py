"""Bounds on the tails of Taylor series, by the method of majorants.

The series with Σ |yₖ| < ∞ form a Banach algebra of functions on the disc |τ| ≤ 1. A *majorant* of
order N is a list of bounds: on |y₀|, …, on the coefficient N − 1, and last on the *tail*, the sum
of all further |yₖ|. Each operation of a tape bounds the tail of its result by the majorants of its
arguments. Cancellation in the formulas thus costs one factor, and not one at each order.

For x′ = g(x), take the series that begin as the solution does and have tails below some bounds.
If Picard's map x ↦ x(0) + ∫g(x) keeps that set, it holds the solution, since each iteration makes
one more coefficient right. So the solution exists on the whole disc, and has those bounds.
"""

from collections.abc import Callable
from itertools import accumulate
from operator import mul

from .discs import UP
from .series import Expansion, Series
from .verdicts import Undecided, show

Majorant = list[float]
TINY = 1e-200  # more than underflow can lose


def tail_of_product(a: Majorant, b: Majorant) -> float:
    """Σ |aᵢ| |bⱼ| over i + j ≥ N."""
    return float(sum(map(mul, a, accumulate(reversed(b))))) * UP


def majorants(expansion: Expansion, state: list[Majorant], end: int) -> list[Majorant]:
    """Of the tape's operations up to `end`. This also proves that no denominator vanishes."""
    n, result = expansion.order, list(state)

    def head(at: int) -> Majorant:
        return [*expansion.series[at].upper, 0.0]

    for at in range(len(state), end):
        kind, u, *more = expansion.tape.operations[at]
        if kind == "sum":
            tail = sum(c.upper() * result[v][n] for c, v in zip(*more, strict=True))
        elif kind == "product":
            tail = tail_of_product(result[u], result[more[0]])
        elif kind == "inverse":
            # The head p has u·p = 1 + e, where e is all tail. So 1/u − p = −p·e/(1 + e).
            e = tail_of_product(result[u], head(at))
            show(e < 0.5, "a denominator or radicand may vanish")
            tail = sum(head(at)) * e / (1 - e)
        else:
            # y′ = ±g·u′ gives |yₖ| ≤ Σ (j/k) |uⱼ| |gₖ₋ⱼ|, and in the tail j/k ≤ min(1, j/N).
            slope = [bound * j / n for j, bound in enumerate(result[u])]
            if kind == "log":
                tail = tail_of_product(slope, result[more[0]])
            else:
                # The tail of g is the unknown itself; for sin and cos, the larger of their two.
                other = at + {"exp": 0, "sin": 1, "cos": -1}[kind]
                show(sum(slope) < 0.5, "an exponent or angle moves too fast")
                tail = max(tail_of_product(slope, head(g)) for g in (at, other)) / (1 - sum(slope))
        show(tail < 1e150, "a tail is unbounded")
        result.append([*expansion.series[at].upper, tail * UP + TINY])
    return result


def majorant(x: Series, remainder: float) -> Majorant:
    """Of an unknown with the coefficients 0 to N, and this bound on the sum of the others."""
    return [*x.upper[:-1], (x.upper[-1] + remainder) * UP]


def remainders(unknowns: list[Series], g: Callable[[list[Majorant]], list[float]]) -> list[float]:
    """For x′ = g(x), given up to the coefficient N: bounds on the sums of all further |xₖ|.

    `g` bounds the tails of the right sides. Integration divides these by at least N + 1.
    """
    tried = [0.0] * len(unknowns)
    for _ in range(16):
        tails = g(list(map(majorant, unknowns, tried)))
        needed = [tail / len(unknowns[0].upper) * UP + TINY for tail in tails]
        if all(map(float.__lt__, needed, tried)):
            return needed
        tried = [1.5 * bound for bound in needed]
    raise Undecided("Picard's map keeps none of the bounds that were tried")


def state_remainders(expansion: Expansion) -> list[float]:
    def field(state: list[Majorant]) -> list[float]:
        found = majorants(expansion, state, expansion.tape.ends[0])
        return [expansion.h.upper[0] * found[at][-1] for at in expansion.tape.groups[0]]

    return remainders(expansion.state, field)
