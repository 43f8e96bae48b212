"""Linear relations between functions, from their values at sample states in high precision."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import acb, acb_mat

from ..numerics.angles import sample_points
from ..numerics.arrays import Array
from ..numerics.float_system import FloatSystem, as_midpoints
from .recognition import recognise, sum_text

BITS = 1_024
"""Everything here is called at this precision, so that 0 is told from small in any units."""
_TRUSTED_BITS = 400
_ZERO, _RANK, _ENTRY = 2.0**-700, 1e-11, 1e-8
_ORDERS = 12


def generic_points(system: FloatSystem, count: int) -> Array:
    return as_midpoints(sample_points(system, np.random.default_rng(0), count))


def rounded(values: Array) -> Array:
    """As doubles, in which what has cancelled is 0."""
    floats = np.nan_to_num(values.astype(complex), posinf=0, neginf=0)
    return np.where(np.abs(floats) < _ZERO, 0, floats)


def relations(columns: Array) -> list[Array]:
    """A basis of the vectors v with `columns` @ v = 0. The sparsest come first, and the first
    entry of each that is not 0 is 1. A relation that holds only in doubles is left out."""
    floats, kernel = _kernel(rounded(columns))
    polished = (_polished(columns, floats, np.flatnonzero(row)) for row in _sparse_basis(kernel))
    return [vector for vector in polished if vector is not None]


def related(floats: Array) -> Array:
    """The columns of doubles that occur in some relation."""
    return np.flatnonzero(np.abs(_kernel(floats)[1]).max(axis=0, initial=0) > _ENTRY)


def _kernel(floats: Array) -> tuple[Array, Array]:
    """The matrix with its rows and columns balanced, and a basis of the kernel of that."""
    for axis in (0, 1, 0):
        floats = _normalised(floats, axis)
    _, values, rows = np.linalg.svd(floats)
    return floats, rows[(values > _RANK * values.max(initial=0)).sum() :].conj()


def independent(vectors: Array, given: int = 0) -> list[int]:
    """The rows, after the `given` ones, that are independent of all before them. They are counted
    from the first of those."""
    basis, kept = np.zeros((0, vectors.shape[1]), complex), []
    for k, row in enumerate(_normalised(vectors, 1)):
        if len(basis) == vectors.shape[1]:
            break
        for _ in range(2):
            row = row - (basis.conj() @ row) @ basis
        if np.linalg.norm(row) > _ENTRY:
            basis = np.vstack([basis, row / np.linalg.norm(row)])
            kept.append(k - given)
    return [k for k in kept if k >= 0]


def combination_text(coefficients: Array, terms: Sequence[str]) -> str | None:
    """None if a coefficient is not recognised."""
    used: list[int] = np.flatnonzero(rounded(coefficients)).tolist()
    exact = recognise(list(coefficients[used]), _TRUSTED_BITS, "algebraic")
    if exact is None or exact.numbers:
        return None
    return sum_text([(text, terms[k]) for text, k in zip(exact.texts, used, strict=True)])


def _normalised(values: Array, axis: int) -> Array:
    return values / (np.linalg.norm(values, axis=axis, keepdims=True) + 1e-300)


def _sparse_basis(kernel: Array) -> Array:
    """The sparsest rows among several echelon forms."""
    if not len(kernel):
        return kernel
    kernel = np.where(np.abs(kernel).max(axis=0) > _ENTRY, kernel, 0)
    random, forms = np.random.default_rng(0), []
    for _ in range(_ORDERS):
        order = random.permutation(kernel.shape[1])
        pivots = order[independent(kernel.T[order])]
        forms.append(np.linalg.lstsq(kernel[:, pivots], kernel, rcond=None)[0])
    rows = _normalised(np.vstack(forms), 1)
    rows[np.abs(rows) < _ENTRY] = 0
    rows = np.array(sorted(rows, key=lambda row: (np.count_nonzero(row), *np.flatnonzero(row))))
    return rows[independent(rows)][: len(kernel)]


def _polished(columns: Array, floats: Array, support: Array) -> Array | None:
    """The one relation between these columns, by least squares on as few rows as settle it."""
    vector = np.full(columns.shape[1], acb(0), object)
    vector[support[0]] = acb(1)
    if len(support) > 1:
        enough = independent(floats[:, support[1:]])
        rows = columns[enough] if len(enough) == len(support) - 1 else columns
        first, rest = (acb_mat(rows[:, part].tolist()) for part in (support[:1], support[1:]))
        adjoint = rest.conjugate().transpose()
        solution = (adjoint * rest).solve(-(adjoint * first), nonstop=True, algorithm="approx")
        vector[support[1:]] = [entry.mid() for entry in solution.entries()]
    terms = columns[:, support] * vector[support]
    misses = np.abs(terms.sum(axis=1).astype(complex))
    return vector if (misses < _ZERO * (1 + np.abs(rounded(terms)).max())).all() else None
