"""Vectors and matrices of discs. Each result holds for every choice of points in them."""

from collections.abc import Sequence
from typing import TypeVar

from .discs import ONE, UP, ZERO, Disc, dot
from .verdicts import show

Vector = list[Disc]
Matrix = list[list[Disc]]
T = TypeVar("T")


def identity(n: int) -> Matrix:
    return [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]


def transpose(rows: Sequence[Sequence[T]]) -> list[list[T]]:
    return [list(column) for column in zip(*rows, strict=True)]


def centres(a: Matrix) -> Matrix:
    return [[entry.centre() for entry in row] for row in a]


def plus(u: Vector, v: Vector) -> Vector:
    return [x + y for x, y in zip(u, v, strict=True)]


def minus(u: Vector, v: Vector) -> Vector:
    return [x - y for x, y in zip(u, v, strict=True)]


def difference(a: Matrix, b: Matrix) -> Matrix:
    return [minus(u, v) for u, v in zip(a, b, strict=True)]


def apply(a: Matrix, v: Vector) -> Vector:
    return [dot(row, v) for row in a]


def product(a: Matrix, *others: Matrix) -> Matrix:
    for b in others:
        columns = transpose(b)
        a = [apply(columns, row) for row in a]
    return a


def commutator(a: Matrix, b: Matrix) -> Matrix:
    return difference(product(a, b), product(b, a))


def size(v: Vector) -> float:
    """A bound on the maximum norm."""
    return max(entry.upper() for entry in v)


def norm(a: Matrix) -> float:
    """A bound on the row-sum norm."""
    return max(sum(entry.upper() for entry in row) for row in a) * UP


def eliminate(rows: Matrix, columns: int) -> list[tuple[int, int, Vector]]:
    """Gauss–Jordan elimination, for as long as a pivot in the first `columns` misses 0.

    Gives each pivot's row and column, and the reduced row. Those rows are linearly independent.
    """
    rows = list(rows)
    pivots: dict[int, int] = {}
    while len(pivots) < min(len(rows), columns):
        least, i, j = max(
            (row[j].lower(), i, j)
            for i, row in enumerate(rows)
            if i not in pivots
            for j in range(columns)
        )
        if least <= 0:
            break
        pivots[i] = j
        scale = rows[i][j].inverse()
        rows[i] = [ONE if k == j else entry * scale for k, entry in enumerate(rows[i])]
        for other, row in enumerate(rows):
            if other != i:
                rows[other] = minus(row, [row[j] * entry for entry in rows[i]])
                rows[other][j] = ZERO
    return [(i, j, rows[i]) for i, j in pivots.items()]


def independent(rows: Matrix) -> bool:
    return len(eliminate(rows, len(rows[0]))) == len(rows)


def inverse(a: Matrix, name: str = "a matrix") -> Matrix:
    """Also proves that every matrix in `a` is invertible."""
    n = len(a)
    reduced = eliminate([row + unit for row, unit in zip(a, identity(n), strict=True)], n)
    show(len(reduced) == n, f"{name} may be singular")
    return [row[n:] for _, _, row in sorted(reduced, key=lambda pivot: pivot[1])]


def solve(a: Matrix, b: Matrix) -> Matrix:
    """a⁻¹b. Multiplying both by an approximate inverse first keeps elimination narrow."""
    c = centres(inverse(centres(a)))
    return product(inverse(product(c, a)), product(c, b))


def krawczyk(values: Vector, jacobian: Matrix, radius: float, name: str) -> Vector:
    """Encloses the one zero of a map on the polydisc of this radius round 0.

    `values` holds the map at 0, and `jacobian` its derivative on the polydisc. For any matrix C,
    z ↦ z − C·map(z) has its image in K = −C·values + (I − C·jacobian)·polydisc. If K lies strictly
    inside the polydisc, that map is a contraction, C is invertible, and K holds the only zero.
    """
    c = centres(inverse(centres(jacobian), f"{name}: the Jacobian"))
    newton = [-entry for entry in apply(c, values)]
    defect = difference(identity(len(c)), product(c, jacobian))
    zero = plus(newton, apply(defect, [Disc(0, 0, radius)] * len(c)))
    ratio = size(zero) * UP / radius
    show(ratio < 1, f"{name}: Krawczyk's test needs {ratio:.3g} times the radius")
    for _ in range(4):
        zero = plus(newton, apply(defect, zero))
    return zero
