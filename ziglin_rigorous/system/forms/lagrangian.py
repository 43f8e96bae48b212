"""The Legendre transform and Routh reduction of a Lagrangian quadratic in the velocities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain

from ...errors import InputError, quoted
from .. import limits
from ..exact.graph import Node, substitute
from ..exact.identities import all_zero
from ..exact.sheets import Sheets


def legendre_transform(
    lagrangian: Node,
    velocities: list[Node],
    momenta: Sequence[Node],
    cyclic: Mapping[str, Node],
    sheets: Sheets,
) -> Node:
    """For L = v·Mv/2 + b·v + c, returns H = (p − b)·M⁻¹(p − b)/2 − c.

    Routh reduction is the same formula with a constant for the momentum of a cyclic coordinate.
    """
    graph = lagrangian.graph
    if len(velocities) > limits.LAGRANGIAN_COORDINATES:
        raise InputError(f"more coordinates than the limit of {limits.LAGRANGIAN_COORDINATES}")
    for name, coordinate in cyclic.items():
        if not all_zero(sheets.gradient(lagrangian, [coordinate]), sheets):
            raise InputError(f"cyclic: {quoted(name)} is not cyclic: the Lagrangian depends on it")
    at_rest = dict.fromkeys([*velocities, *cyclic.values()], graph.zero)
    removed = sum(node.support for node in at_rest)
    if any(reciprocal.support & removed for reciprocal in graph.reciprocals):
        raise InputError(
            "lagrangian: it must be quadratic in the velocities, with no velocity or cyclic "
            "coordinate in a denominator, root or logarithm"
        )
    linear = sheets.gradient(lagrangian, velocities)
    mass = [sheets.gradient(entry, velocities) for entry in linear]
    resting = [substitute(row, at_rest) for row in mass]
    if not all_zero((a - b for a, b in zip(chain(*mass), chain(*resting), strict=True)), sheets):
        raise InputError("lagrangian: it must be quadratic in the velocities")

    constant, *linear = substitute([lagrangian, *linear], at_rest)
    determinant, adjugate = _determinant_and_adjugate(resting)
    if all_zero([determinant], sheets):
        raise InputError("lagrangian: the mass matrix is singular, so there is no Hamiltonian")
    shifted = [p - b for p, b in zip(momenta, linear, strict=True)]
    quadratic = graph.dot(shifted, (graph.dot(row, shifted) for row in adjugate))
    return graph.scale(Fraction(1, 2), quadratic / determinant) - constant


def _determinant_and_adjugate(matrix: list[list[Node]]) -> tuple[Node, list[list[Node]]]:
    """For a symmetric matrix, by cofactors: elimination would add denominators of its own."""
    graph = matrix[0][0].graph

    def without(indices: tuple[int, ...], position: int) -> tuple[int, ...]:
        return indices[:position] + indices[position + 1 :]

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Node:
        if not rows:
            return graph.one
        return graph.sum(
            matrix[rows[0]][column] * cofactor(rows, columns, 0, k)
            for k, column in enumerate(columns)
        )

    def cofactor(rows: tuple[int, ...], columns: tuple[int, ...], i: int, j: int) -> Node:
        return graph.scale(Fraction((-1) ** (i + j)), minor(without(rows, i), without(columns, j)))

    every = tuple(range(len(matrix)))
    adjugate = [[cofactor(every, every, min(i, j), max(i, j)) for j in every] for i in every]
    return minor(every, every), adjugate
