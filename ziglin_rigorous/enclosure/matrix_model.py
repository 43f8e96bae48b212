"""Taylor models in the parameter s alone, with matrix values.

They contain functions in the sense of `taylor_model`. With one term, a model is a ball matrix, so
a proof at one parameter value and a proof on an interval run the same code.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from flint import acb, acb_mat, arb, arb_mat

from ..errors import NoEnclosure
from .balls import disc, identity, magnitudes
from .packing import Packed, packed, unpacked
from .parameter import is_on_disc, parameter_ball


class MatrixModel:
    """`terms[j]` is the coefficient of sʲ."""

    __slots__ = ("terms",)

    def __init__(self, terms: Sequence[acb_mat]) -> None:
        self.terms = terms

    def __getstate__(self) -> list[Packed]:
        return [packed(term) for term in self.terms]

    def __setstate__(self, terms: list[Packed]) -> None:
        self.terms = [unpacked(term) for term in terms]

    @staticmethod
    def identity(size: int) -> MatrixModel:
        return MatrixModel([identity(size)])

    @staticmethod
    def from_entries(entries: Sequence[Sequence[acb]], columns: int = 1) -> MatrixModel:
        """From the coefficients in s of each entry, row by row."""
        terms = zip_longest(*entries, fillvalue=acb(0))
        return MatrixModel([acb_mat(len(entries) // columns, columns, term) for term in terms])

    @staticmethod
    def from_blocks(blocks: Sequence[Sequence[MatrixModel]]) -> MatrixModel:
        rows: list[list[tuple[acb, ...]]] = []
        for band in blocks:
            for parts in zip(*(block._rows() for block in band), strict=True):
                rows.append([entry for part in parts for entry in part])
        return MatrixModel.from_entries([entry for row in rows for entry in row], len(rows[0]))

    @property
    def shape(self) -> tuple[int, int]:
        return self.terms[0].nrows(), self.terms[0].ncols()

    def entries(self) -> list[tuple[acb, ...]]:
        return list(zip(*(term.entries() for term in self.terms), strict=True))

    def _rows(self) -> list[list[tuple[acb, ...]]]:
        entries, (rows, columns) = self.entries(), self.shape
        return [entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def is_real(self) -> bool:
        """Whether every imaginary part is exactly 0, and s is real."""
        if is_on_disc():
            return False
        return all(z.imag.is_zero() for term in self.terms for z in term.entries())

    def real_part(self) -> MatrixModel:
        """Contains the real matrices in the model; raises NoEnclosure if there are plainly none."""
        if not all(z.is_finite() and z.imag.contains(0) for z in self.range().entries()):
            raise NoEnclosure("a start or a time is not real")
        return MatrixModel([acb_mat(term.real) for term in self.terms])

    def select(self, rows: Iterable[int], columns: Iterable[int] | None = None) -> MatrixModel:
        kept = list(range(self.shape[1]) if columns is None else columns)
        chosen = list(rows)
        return MatrixModel(
            [
                acb_mat(len(chosen), len(kept), [term[i, j] for i in chosen for j in kept])
                for term in self.terms
            ]
        )

    def __add__(self, other: MatrixModel) -> MatrixModel:
        pairs = zip_longest(self.terms, other.terms, fillvalue=acb_mat(*self.shape))
        return MatrixModel([a + b for a, b in pairs])

    def __sub__(self, other: MatrixModel) -> MatrixModel:
        pairs = zip_longest(self.terms, other.terms, fillvalue=acb_mat(*self.shape))
        return MatrixModel([a - b for a, b in pairs])

    def scaled(self, factor: acb) -> MatrixModel:
        return MatrixModel([term * factor for term in self.terms])

    def widened(self, error: acb_mat) -> MatrixModel:
        return MatrixModel([self.terms[0] + error, *self.terms[1:]])

    def __mul__(self, other: MatrixModel) -> MatrixModel:
        if len(self.terms) == len(other.terms) == 1:
            return MatrixModel([self.terms[0] * other.terms[0]])
        terms: list[acb_mat] = []
        for i, left in enumerate(self.terms):
            for j, right in enumerate(other.terms):
                if i + j < len(terms):
                    terms[i + j] += left * right
                else:
                    terms.append(left * right)
        length = max(len(self.terms), len(other.terms))
        for dropped in terms[length:]:
            terms[0] += dropped * acb(parameter_ball())
        return MatrixModel(terms[:length])

    def transpose(self) -> MatrixModel:
        return MatrixModel([term.transpose() for term in self.terms])

    def at(self, parameter: acb) -> acb_mat:
        """Contains the values for every s in the ball that lies in the domain of s."""
        value = self.terms[-1]
        for term in reversed(self.terms[:-1]):
            value = value * parameter + term
        return value

    def range(self) -> acb_mat:
        return self.terms[0] if len(self.terms) == 1 else self.at(acb(parameter_ball()))

    def magnitudes(self) -> arb_mat:
        """Upper bounds on the moduli of the entries, for every s."""
        bounds = [magnitudes(term) for term in self.terms]
        return sum(bounds[1:], bounds[0])

    def midpoint(self) -> MatrixModel:
        return MatrixModel([term.mid() for term in self.terms])

    def approximate_inverse(self) -> MatrixModel:
        """An exact polynomial that is close to the inverse, with no guarantee."""
        exact = self.midpoint().terms
        try:
            terms = [exact[0].solve(identity(self.shape[0]), algorithm="approx").mid()]
        except ZeroDivisionError:
            raise NoEnclosure("a matrix may be singular") from None
        for j in range(1, len(exact)):
            products = [exact[i] * terms[j - i] for i in range(1, j + 1)]
            terms.append((-terms[0] * sum(products[1:], products[0])).mid())
        return MatrixModel(terms)

    def inverse(self) -> MatrixModel:
        """Contains the inverse of every matrix in the model; raises NoEnclosure if it cannot."""
        size = self.shape[0]
        guess = self.approximate_inverse()
        error = MatrixModel.identity(size) - guess * self
        # With guess·A = I − E, the inverse is (I + E + E² + …)·guess. The sum of the moduli of all
        # entries is a submultiplicative norm, and bounds each entry.
        norm = sum(error.magnitudes().entries(), arb(0))
        if not norm < 1:
            raise NoEnclosure("a matrix may be singular")
        tail = acb_mat(size, size, [disc(norm * norm / (1 - norm))] * size**2)
        return guess + error.widened(tail) * guess
