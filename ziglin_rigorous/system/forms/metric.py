"""The geodesics of a metric: the Lagrangian ds²/2."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from itertools import chain, combinations

from ...errors import InputError
from ..description import differentials
from ..exact.identities import all_zero
from .lagrangian import (
    Quadratic,
    at_zero,
    check_cyclic,
    legendre_transform,
    quadratic_parts,
    symmetric,
)
from .matrix import read_rows
from .reader import Reader, Translation

_DEGENERATE = (
    "metric: it is degenerate in {}: the determinant is 0 everywhere. Add the missing terms, or "
    "remove a coordinate that the metric does not measure."
)
_FREE = "with no differential or cyclic coordinate in a denominator, root or logarithm"


def translate(reader: Reader) -> Translation:
    read = _line_element if isinstance(reader.description["metric"], str) else _rows
    return legendre_transform(reader, partial(read, reader), _DEGENERATE)


def _line_element(reader: Reader, cyclic: list[str]) -> Quadratic:
    graph, names = reader.graph, differentials(reader.description)
    velocities = reader.declare(names)
    square = reader.parse(reader.description["metric"], "metric")
    check_cyclic(reader, [square], cyclic, "metric")
    parts = quadratic_parts(reader, graph.scale(Fraction(1, 2), square), velocities, cyclic)
    if parts is None or not all_zero([parts.constant, *parts.linear], reader.sheets):
        raise InputError(
            f"metric: write ds^2, each of whose terms has degree two in {', '.join(names)}, {_FREE}"
        )
    reader.forget(names)
    return Quadratic(parts.mass, [graph.zero] * len(names), graph.zero)


def _rows(reader: Reader, cyclic: list[str]) -> Quadratic:
    rows, zero = read_rows(reader, "metric"), reader.graph.zero
    for i, j in combinations(range(len(rows)), 2):
        if not all_zero([rows[i][j] - rows[j][i]], reader.sheets):
            raise InputError(
                f"metric: it must be symmetric, but row {i + 1}, entry {j + 1} is not row "
                f"{j + 1}, entry {i + 1}. Each holds half of the line element's cross term."
            )
    entries = [*chain(*rows)]
    check_cyclic(reader, entries, cyclic, "metric")
    resting = at_zero(reader, [reader.scope[name] for name in cyclic], entries)
    if resting is None:
        raise InputError(f"metric: write it {_FREE}")
    return Quadratic(symmetric(resting, len(rows)), [zero] * len(rows), zero)
