"""Bounds on the tails of Taylor series, by the method of majorants.

The series with Σ |yₖ| < ∞ form a Banach algebra of functions on the disc |τ| ≤ 1. A *majorant* of
order N is a list of bounds: on |y₀|, …, on the coefficient N − 1, and last on the *tail*, the sum
of all further |yₖ|. Each operation of a tape bounds the tail of its result by the majorants of its
arguments. Cancellation in the formulas thus costs one factor, and not one at each order.

For x = δ + ∫g(x), take the series that begin as the solution does and have tails below some bounds.
If Picard's map x ↦ δ + ∫g(x) keeps that set, it holds the solution, since each iteration makes
one more coefficient right. So the solution exists on the whole disc, and has those bounds.
"""

from collections.abc import Callable
from itertools import accumulate
from operator import mul

from .discs import UP
from .expansion import Centres, Expansion, Solutions
from .exprel import taylor, taylor_tail
from .verdicts import Undecided, show

Majorant = list[float]
Bounds = list[list[float]]
TINY = 1e-200  # more than underflow can lose


def tail_of_product(a: Majorant, b: Majorant) -> float:
    """Σ |aᵢ| |bⱼ| over i + j ≥ N."""
    return float(sum(map(mul, a, accumulate(reversed(b))))) * UP


def _tail_of_exprel(expansion: Expansion, u: int, n: int, argument: Majorant) -> float:
    """Eₙ(u) is a power series in d = u − u₀, and the powers from the N-th on are all tail."""
    start, order, d = expansion.values[u], expansion.order, [0.0, *argument[1:]]
    tails = [d[-1]]
    for power in expansion.powers[u][:-1]:
        tails.append(tail_of_product([*power.upper, tails[-1]], d) + TINY)
    weights = (c.upper() for c in taylor(start, n, order)[1:])
    return float(sum(map(mul, weights, tails))) + taylor_tail(start, n, order, sum(d) * UP)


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
        elif kind == "exprel":
            tail = _tail_of_exprel(expansion, u, more[0], result[u])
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


def majorant(upper: list[float], remainder: float) -> Majorant:
    """From bounds on the coefficients 0 to N, and on the sum of the others."""
    return [*upper[:-1], (upper[-1] + remainder) * UP]


def missed_tails(p: Centres) -> list[float]:
    """For each δᵢ, the sum of the moduli of its coefficients beyond the order of p."""
    found = majorants(p, [majorant(x.upper, 0.0) for x in p.state], p.tape.ends[0])
    return [p.h.upper() * found[at][-1] / (p.order + 1) * UP for at in p.tape.groups[0]]


def remainders(
    heads: Bounds, forcing: list[float], g: Callable[[Bounds], list[float]]
) -> list[float]:
    """For x = δ + ∫g(x), given bounds up to the coefficient N: bounds on the sums of the others.

    `forcing` is that sum for δ. `g` bounds the tails of the integrands, given the majorants of x,
    and integration divides these by at least N + 1. Its last call is with bounds that hold.
    """
    tried = [head[-1] + 2 * more for head, more in zip(heads, forcing, strict=True)]
    for _ in range(16):
        tails = zip(g(list(map(majorant, heads, tried))), forcing, strict=True)
        needed = [(tail / len(heads[0]) + more) * UP + TINY for tail, more in tails]
        if all(map(float.__lt__, needed, tried)):
            return needed
        tried = [1.5 * bound for bound in needed]
    raise Undecided("Picard's map keeps none of the bounds that were tried")


class Tails:
    """The remainders of the `spread`, the `drift` and the `columns` of Ξ.

    `bounds` has the majorants of the whole tape, for all series between p and a solution.
    """

    def __init__(self, p: Centres, missed: list[float], every: Solutions) -> None:
        self._every, beyond = every, slice(every.order + 1, None)
        self._beyond = [sum(x.upper[beyond]) for x in p.state]
        forcing = [sum(m[beyond]) + tail for m, tail in zip(p.misses, missed, strict=True)]
        self.spread = remainders(every.spread, forcing, self._integrands_of_spread)
        self.drift = remainders(every.drift, forcing, self._integrands)
        self.columns = [
            remainders([y.upper for y in column], [0.0] * len(column), self._integrands)
            for column in every.columns
        ]

    def _integrands_of_spread(self, spread: Bounds) -> list[float]:
        """Df depends on E, so it is bounded afresh."""
        every = self._every
        parts = zip(every.state, self._beyond, spread, strict=True)
        state = [majorant(x.upper, beyond + e[-1]) for x, beyond, e in parts]
        self.bounds = majorants(every, state, len(every.series))
        # With these partial sums, the tail of a product is one inner product.
        self._rows = [
            [(j, list(accumulate(reversed(self.bounds[at])))) for j, at in row]
            for row in every.tape.jacobian
        ]
        return self._integrands(spread)

    def _integrands(self, x: Bounds) -> list[float]:
        """The tails of h·Df·x."""
        h = self._every.h.upper() * UP
        return [h * sum([sum(map(mul, x[j], sums)) for j, sums in row]) for row in self._rows]
