"""The finite singularities of a linear system: every zero of a denominator in its matrix."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from flint import acb, acb_poly, arb, ctx, fmpq_mpoly

from ..errors import InputError, NoEnclosure
from . import limits
from .equations import Equations
from .exact.constants import enclose_constants
from .exact.graph import Node
from .exact.identities import NormalForm
from .exact.quotients import Quotient


class _OpaqueConstants(NormalForm):
    """Each irrational constant is an atom, so that (t − i)² still factors as a square."""

    def convert(self, node: Node, args: list[Quotient]) -> Quotient:
        if node.op in ("rational", "add", "mul", "inverse"):
            return super().convert(node, args)
        return self.ring.atom(node)


def singularities(equations: Equations, parameter: Sequence[complex] = ()) -> list[acb]:
    """Disjoint balls that hold all finite singularities, at the working precision.

    Zeros that this precision cannot tell apart share a ball, and removable ones are included.
    """
    form, time = _OpaqueConstants({}), equations.variables[0]
    factors: list[fmpq_mpoly] = []
    for guard in equations.guards:
        if guard.support & time.support:
            numerator = form.of(guard.args[0]).numerator
            _check_degree([numerator])
            factors += [factor for factor, _ in numerator.factor()[1] if factor not in factors]
            _check_degree(factors)
    values = {node: acb(value) for node, value in zip(equations.parameter, parameter, strict=True)}
    roots: list[acb] = []
    for factor in factors:
        for root in _roots(_in_time(factor, form, time, values)):
            # A union may reach a ball that neither of its parts did.
            while touching := [other for other in roots if other.overlaps(root)]:
                roots = [other for other in roots if not other.overlaps(root)]
                root = reduce(acb.union, touching, root)
            roots.append(root)
    return sorted(roots, key=lambda z: (round(float(z.real), 12), float(z.imag)))


def _check_degree(factors: list[fmpq_mpoly]) -> None:
    if sum(factor.total_degree() for factor in factors) > limits.DENOMINATOR_DEGREE:
        raise InputError(f"the denominators pass the limit of degree {limits.DENOMINATOR_DEGREE}")


def _in_time(factor: fmpq_mpoly, form: NormalForm, time: Node, values: dict[Node, acb]) -> acb_poly:
    keys, total = form.ring.atom_keys(), acb_poly([])
    for exponents, coefficient in factor.terms():
        term = acb_poly([acb(coefficient)])
        for key, exponent in zip(keys, exponents[-len(keys) :], strict=True):
            if exponent and isinstance(key, Node):
                if key is not time and key not in values:
                    if not key.is_constant:
                        raise InputError("a denominator has a function of the varying parameter")
                    values[key] = enclose_constants([key])[0]
                base = acb_poly([0, 1] if key is time else [values[key]])
                term = math.prod([base] * int(exponent), start=term)
        total += term
    return total


def _roots(polynomial: acb_poly) -> list[acb]:
    if polynomial.degree() < 1:
        return []
    try:
        tolerance = float(arb(2) ** -min(1000, ctx.prec // 2))
        return list(polynomial.roots(tol=tolerance, maxprec=4 * ctx.prec))
    except ValueError:
        raise NoEnclosure("the zeros of a denominator cannot be isolated; factor it") from None
