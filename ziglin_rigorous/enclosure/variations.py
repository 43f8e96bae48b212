"""A polynomial Q close to the solution of Ξ' = A·Ξ, Ξ(0) = I, and a bound on its residual.

Let A lie in the model Σ Aᵢ·τⁱ. Let Â be A with midpoints in place of the Aᵢ for i < m, and Q the
Taylor polynomial of degree m for Â: (k + 1)·Qₖ₊₁ = Σ Âᵢ·Qₖ₋ᵢ, which ball arithmetic encloses. Then

    A·Q − Q' = (A − Â)·Q + Σ Âᵢ·Qⱼ·τ^(i+j), summed over i + j ≥ m.

With a parameter, the coefficients of Q for the powers of s are stacked in one tall matrix. They
solve an equation of the same form, and the powers of s that it leaves out join the residual.

On centred models the same gives P(σ), with P(0) = I and the residual R, for half of A. Then
Q = P·W with W = P(−1)⁻¹ starts at I, and its residual in τ is 2·R·W.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, zip_longest
from operator import mul
from typing import Any, NamedTuple

from flint import acb_mat, arb, arb_mat

from ..errors import NoEnclosure
from ..guessing.tubes import enough_bits
from ..system.context import precision
from .balls import UNIT_TIME, magnitudes
from .matrix_model import MatrixModel
from .model_algebra import ModelAlgebra
from .taylor_model import Ball, Model, terms_of

Matrix = Any
"""An arb_mat or an acb_mat."""
Position = tuple[int, int]

_ORDERS_PER_PRECISION = 12
_INNER_SIZE = 24
_HALF = arb(0.5)


class Variations(NamedTuple):
    """|A·Q − Q'| ≤ low[0] + low[1]·τ + … + high·τ^degree, entry by entry.

    On centred models the bound is instead some D with D(τ) = D(1 − τ) and the mean low[0] + high.
    """

    end: MatrixModel
    """Q at τ = 1."""
    low: list[arb_mat]
    high: arb_mat
    degree: int


def approximate_variations(
    algebra: ModelAlgebra, size: int, slopes: Sequence[tuple[Position, Model]]
) -> Variations:
    """A has these entries, and zeros elsewhere. The degree m is the algebra's order less 1."""
    count = max((len(terms_of(slope)) for _, slope in slopes), default=1)
    stacked: dict[Position, list[Ball]] = {}
    if algebra.centred:
        slopes = [(position, slope * _HALF) for position, slope in slopes]
    for (i, j), slope in slopes:
        for a, term in enumerate(terms_of(slope)):
            coefficients = term.coeffs()
            for b in range(count - a if coefficients else 0):
                stacked[(a + b) * size + i, b * size + j] = coefficients
    start = _selection(algebra.matrix, tuple(range(size)), count * size)[1]
    series, moved, low, high = _solve(algebra, stacked, start)
    if algebra.centred:
        return _from_the_middle(series, low, high)
    end: Matrix = sum(series[1:], start)
    degree = algebra.order - 1
    if count == 1:
        return Variations(MatrixModel([acb_mat(end)]), low, high, degree)

    # As |s| ≤ 1, the bounds for all powers of s add up.
    fold = arb_mat([[int(k % size == i) for k in range(count * size)] for i in range(size)])
    low, entries = [fold * bound for bound in low], end.entries()
    # Q(0) does not depend on s, so only Q − Q(0) reaches the powers that are left out.
    low[1] += _powers_left_out(size, count, slopes) * moved
    terms = [acb_mat(size, size, entries[b * size**2 : (b + 1) * size**2]) for b in range(count)]
    return Variations(MatrixModel(terms), low, fold * high, degree)


def _from_the_middle(series: Sequence[Matrix], low: Sequence[arb_mat], high: arb_mat) -> Variations:
    """From the terms of P, and the bounds on its residual by powers of |σ|."""
    start = series[0]
    even, odd = sum(series[2::2], start), sum(series[1::2], start * 0)
    try:
        # Elimination keeps zeros and small entries sharp, which a preconditioner does not.
        inverse = (even - odd).solve(start, algorithm="lu")
    except ZeroDivisionError:
        raise NoEnclosure("the variational matrix varies too much") from None
    factor, mean = magnitudes(inverse) * 2, low[0] + low[1] / 2 + low[2] / 3
    end = MatrixModel([acb_mat((even + odd) * inverse)])
    return Variations(end, [mean * factor], high * factor / len(series), 0)


def _powers_left_out(size: int, count: int, slopes: Sequence[tuple[Position, Model]]) -> arb_mat:
    """Block b bounds the terms of A that take the term sᵇ of Q to a power of `count` or more."""
    bounds = arb_mat(size, count * size)
    for (i, j), slope in slopes:
        for a, term in enumerate(terms_of(slope)):
            bound = term(UNIT_TIME).abs_upper()
            for b in range(count - a, count):
                bounds[i, b * size + j] += bound
    return bounds


@lru_cache(maxsize=64)
def _selection(matrix: Any, kept: tuple[int, ...], size: int) -> tuple[Matrix, Matrix]:
    """The matrix that picks these rows, and its transpose, which puts them back."""
    picking = matrix(len(kept), size, [int(k == j) for k in kept for j in range(size)])
    return picking, picking.transpose()


def _solve(
    algebra: ModelAlgebra, entries: dict[Position, list[Ball]], start: Matrix
) -> tuple[list[Matrix], arb_mat, list[arb_mat], arb_mat]:
    """The terms of Q, a bound on |Q − Q(0)|/|τ|, and `low` and `high` for the residual."""
    matrix, size, degree = algebra.matrix, start.nrows(), algebra.order - 1
    first = matrix(size, size)
    for position, coefficients in entries.items():
        first[position] = coefficients[0]
    # For speed, Aᵢ with i > 0 is spread·later[i − 1]·gather, where `later` has only the rows and
    # columns that vary in time.
    varying = [position for position, coefficients in entries.items() if len(coefficients) > 1]
    rows, columns = (tuple(sorted({position[k] for position in varying})) for k in (0, 1))
    spread, gather = _selection(matrix, rows, size)[1], _selection(matrix, columns, size)[0]
    block = [entries.get((i, j), ())[1:] for i in rows for j in columns]
    later = [matrix(len(rows), len(columns), c) for c in zip_longest(*block, fillvalue=0)]
    first_middle, middles = first.mid(), [term.mid() for term in later]

    series, gathered, nothing = [start], [gather * start], matrix(len(rows), start.ncols())
    memory = _Convolution(middles, nothing)
    for orders in range(1, degree + 1, _ORDERS_PER_PRECISION):
        with precision(enough_bits(series[-_ORDERS_PER_PRECISION:])):
            for k in range(orders, min(orders + _ORDERS_PER_PRECISION, degree + 1)):
                series.append((first_middle * series[-1] + spread * memory.total()) / arb(k))
                memory.append(gathered[-1])
                gathered.append(gather * series[-1])

    # `top` runs through Σ Aᵢ·τ^(i+j−m) over i ≥ m − j, by Horner's rule, for j = 0, 1, ….
    time, zero = matrix([[algebra.time]])[0, 0], matrix(len(rows), len(columns))
    top = zero
    for term in reversed(later[degree:]):
        top = top * time + term
    tail = nothing
    for j, factor in enumerate(gathered):
        top = top * time + (later[degree - j - 1] if 0 < degree - j <= len(later) else zero)
        tail += top * factor
    high = magnitudes(spread * tail + first * series[-1])

    change = start * 0
    for term in reversed(series[1:]):
        change = change * time + term
    moved, resting = magnitudes(change), magnitudes(start)
    # Each ball Aᵢ − Âᵢ is symmetric about 0, so it contains its own multiples by powers of τ.
    widths = sum((a - b for a, b in zip(later[: degree - 1], middles, strict=False)), zero)
    at_first, growing = magnitudes(first - first_middle), magnitudes(spread * widths * gather)
    low = [at_first * resting, at_first * moved + growing * resting, growing * moved]
    return series, moved, low, high


class _Convolution:
    """Σ factors[i]·terms[−1 − i], for a growing list of terms.

    A small product costs little less than a larger one, so `width` factors are set side by side,
    and as many terms on top of each other.
    """

    def __init__(self, factors: list[Matrix], zero: Matrix) -> None:
        self._zero, self._inner = zero, factors[0].ncols() if factors else 1
        self._width = width = max(1, min(_INNER_SIZE // self._inner, len(factors) // 5))
        self._factors = factors
        self._terms: list[Matrix] = []
        if width > 1:
            tables = [factor.tolist() for factor in factors]
            tables += [(factors[0] * 0).tolist()] * (-len(factors) % width)
            bands = (zip(*tables[k : k + width], strict=True) for k in range(0, len(tables), width))
            self._factors = [type(zero)([list(chain(*row)) for row in band]) for band in bands]
            self._window = [0] * (width * self._inner * zero.ncols())

    def append(self, term: Matrix) -> None:
        if self._width > 1:
            entries = term.entries()
            self._window = entries + self._window[: -len(entries)]
            term = type(term)(self._width * self._inner, term.ncols(), self._window)
        self._terms.append(term)

    def total(self) -> Matrix:
        return sum(map(mul, self._factors, self._terms[:: -self._width]), self._zero)
