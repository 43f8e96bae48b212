"""The functions of a program, on Taylor models of one order."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, acb_mat, acb_poly, acb_series, arb, arb_mat, arb_poly, arb_series

from ..errors import NoEnclosure
from ..system.exact.program import Program
from ..system.exact.sheets import CUT_ROTATION
from .balls import SIGNED_UNIT, UNIT_TIME, disc, interval
from .exprel import exprel_model
from .matrix_model import MatrixModel
from .taylor_model import Ball, Model, ParametricModel, shortened, split_bound, terms_of

_LARGEST_SWING = 8
"""Past this variation of its argument, an exponential is better served by a shorter step."""


class ModelAlgebra:
    """Models keep `order` powers of τ, and series are summed to about `bits` bits.

    A `real` algebra takes real balls only. Its functions are then real, and so are its errors.
    In a `centred` one the time runs over [−1, 1], as `centred.py` explains.
    """

    def __init__(
        self,
        order: int,
        bits: int,
        real: bool = False,
        parametric: bool = False,
        centred: bool = False,
    ) -> None:
        if parametric and centred:
            raise ValueError("models with a parameter hold only for times in [0, 1]")
        self.time = SIGNED_UNIT if centred else UNIT_TIME
        """Every bound on a model must hold for all of these times."""
        self.bits, self.centred = bits, centred
        self.order, self.real, self.parametric = order, real, parametric
        self.polynomial: Any = arb_poly if real else acb_poly
        self.matrix: Any = arb_mat if real else acb_mat
        self.error: Callable[[arb], Ball] = interval if real else disc
        """A ball that contains every number of the algebra with at most this modulus."""
        self._series: Any = arb_series if real else acb_series
        self._negligible = arb(2) ** -bits

    def with_order(self, order: int) -> ModelAlgebra:
        if order == self.order:
            return self
        return ModelAlgebra(order, self.bits, self.real, self.parametric, self.centred)

    def scalar(self, ball: acb) -> Ball:
        if not self.real:
            return ball
        if not ball.imag.is_zero():
            raise ValueError("real arithmetic was given a number that may not be real")
        return ball.real

    def model(self, terms: Sequence[Model]) -> Model:
        """From the polynomial in τ for each power of s."""
        if self.parametric:
            return ParametricModel(terms)
        (only,) = terms
        return only

    def constant(self, scalar: Ball) -> Model:
        return self.model([self.polynomial([scalar])])

    def constants(self, matrix: MatrixModel) -> list[Model]:
        """The entries, as models that are constant in time."""
        return [
            self.model([self.polynomial([self.scalar(c)]) for c in entry])
            for entry in matrix.entries()
        ]

    def bind(
        self, program: Program, constants: Sequence[acb]
    ) -> Callable[[Sequence[Model]], list[Model]]:
        """The program as a function. Only a product of two models needs shortening."""
        scalars = [self.scalar(c) for c in constants]
        fixed = {k: self.constant(c) for k, c in enumerate(scalars, program.input_count)}
        functions: dict[str, Callable[[Any, Any], Any]] = {
            "add": operator.add,
            "sub": operator.sub,
            "scale": operator.mul,
            "mul": self.multiply,
            "inverse": lambda value, _: self.inverse(value),
            "exp": lambda value, _: self.exp(value),
            "exprel": lambda value, n: exprel_model(self, value, n, self._negligible),
            "sin_cos": lambda value, _: self.sin_cos(value),
            "sin": lambda pair, _: pair[0],
            "cos": lambda pair, _: pair[1],
        }
        code = [
            (functions["scale" if op == "mul" and right in fixed else op], left, right)
            for op, left, right in program.instructions
        ]

        def run(inputs: Sequence[Model]) -> list[Model]:
            registers = [*inputs, *scalars]
            for function, left, right in code:
                registers.append(function(registers[left], registers[right]))
            return [fixed[k] if k in fixed else registers[k] for k in program.outputs]

        return run

    def multiply(self, left: Model, right: Model) -> Model:
        return shortened(left * right, self.order, self.time)

    def _remainder(self, low: arb, high: arb) -> Model:
        """Contains every function of modulus at most low + high·|τ|^(order − 1)."""
        top = self.polynomial([self.error(high)]).left_shift(self.order - 1)
        return self.model([top + self.error(low)])

    def _midpoint_series(self, polynomial: Model) -> Any:
        return self._series([c.mid() for c in polynomial.coeffs()], prec=self.order)

    def inverse(self, value: Model) -> Model:
        """Raises NoEnclosure unless the value is proved non-zero on the whole domain."""
        guess = self._approximate_inverse(value)
        # With value·guess = 1 + e and |e| < 1, the value is not 0 and 1/value = guess/(1 + e).
        low, high = split_bound(value * guess + arb(-1), self.order - 1, self.time)
        room = 1 - low - high
        if not room > 0:
            raise NoEnclosure("a denominator or radicand may vanish")
        size = guess(self.time).abs_upper()
        return guess * (1 + self.error(low / room)) + self._remainder(arb(0), size * high / room)

    def _approximate_inverse(self, value: Model) -> Model:
        if not centre_of(value) != 0:
            raise NoEnclosure("a denominator or radicand may vanish")
        series = [self._midpoint_series(term) for term in terms_of(value)]
        terms = [series[0].inv()]
        for j in range(1, len(series)):
            terms.append(-terms[0] * sum(series[i] * terms[j - i] for i in range(1, j + 1)))
        return self.model([self.polynomial([c.mid() for c in t.coeffs()]) for t in terms])

    def _split(self, value: Model) -> tuple[Model, Model]:
        """An exact polynomial u in τ, and the small rest."""
        if not (value + -centre_of(value))(self.time).abs_upper() < _LARGEST_SWING:
            raise NoEnclosure("the argument of a function varies too much")
        exact = self.polynomial([c.mid() for c in terms_of(value)[0].coeffs()])
        return exact, value - self.model([exact])

    def _starting_at(self, first: Ball, series: Any) -> Model:
        """Arb's series is only a guess, since `ctx.cap` may cut it short."""
        return self.polynomial([first, *series.coeffs()[1:]])

    def _solution_error(self, swing: arb, residuals: Sequence[Model]) -> Model:
        """If y' = v'·y + r and y(0) = 0, then |y| ≤ exp(2·swing)·∫|r|, where `swing` is the radius
        of the range of Re v. Here |r| is at most the sum of the moduli of the residuals."""
        bounds = (split_bound(r, self.order - 1, self.time) for r in residuals)
        lows, highs = zip(*bounds, strict=True)
        growth = (2 * swing).exp()
        return self._remainder(growth * sum(lows), growth * sum(highs) / self.order)

    def exp(self, value: Model) -> Model:
        u, rest = self._split(value)
        guess = self._starting_at(u[0].exp(), self._series(u, prec=self.order).exp())
        residual = guess.derivative() - u.derivative() * guess
        error = self._solution_error(u(self.time).real.rad(), [residual])
        odd, even = self._odd_and_even(rest, 1)
        return self.multiply(self.model([guess]) + error, odd + even)

    def sin_cos(self, value: Model) -> tuple[Model, Model]:
        u, rest = self._split(value)
        series = self._series(u, prec=self.order).sin_cos()
        s, c = map(self._starting_at, u[0].sin_cos(), series)
        # The errors of c ± i·s solve the equation above with v = ±i·u.
        residuals = [s.derivative() - u.derivative() * c, c.derivative() + u.derivative() * s]
        error = self._solution_error(u(self.time).imag.rad(), residuals)
        s, c = self.model([s]) + error, self.model([c]) + error
        sine, cosine = self._odd_and_even(rest, -1)
        return (
            shortened(s * cosine + c * sine, self.order, self.time),
            shortened(c * cosine - s * sine, self.order, self.time),
        )

    def _odd_and_even(self, value: Model, sign: int) -> tuple[Model, Model]:
        """(sinh, cosh) for the sign 1, and (sin, cos) for −1."""
        size = value(self.time).abs_upper()
        odd = even = power = self.constant(1)
        degree, square = 2, None
        # The terms from this degree on sum to at most size^degree/degree!·e^size.
        tail = size * size / 2 * size.exp()
        while tail > self._negligible:
            if square is None:
                square = self.multiply(value, value) * arb(sign)
            power = self.multiply(power, square) * (arb(1) / (degree * (degree - 1)))
            even = even + power
            odd = odd + power * (arb(1) / (degree + 1))
            degree += 2
            tail = tail * size * size / (degree * (degree - 1))
        return self.multiply(odd, value) + self.error(tail), even + self.error(tail)

    def log(self, value: Model, centre: Ball) -> Model:
        """The branch that is principal at the exact number `centre`, with the cut moved just below
        the negative axis, so that rounding cannot choose the sheet of a negative number. In a real
        algebra the centre must be positive."""
        if acb(centre).arg() < CUT_ROTATION - arb.pi():
            total = self.constant((-centre).log() + acb(0, arb.pi()))
        else:
            total = self.constant(centre.log())
        ratio = value * (-1 / centre) + arb(1)
        size = ratio(self.time).abs_upper()
        if not size < 0.75:
            raise NoEnclosure("a radicand may vanish, or varies too much")
        # log(1 − r) = −Σ rᵏ/k, and the terms from this degree on sum to at most `tail`.
        power, degree, tail = ratio, 1, size / (1 - size)
        while tail > self._negligible:
            total = total - power * (arb(1) / degree)
            power, degree, tail = self.multiply(power, ratio), degree + 1, tail * size
        return total + self.error(tail)


def centre_of(model: Model) -> Ball:
    """An exact number near the value at τ = s = 0."""
    return terms_of(model)[0][0].mid()


def at_end(models: Sequence[Model], columns: int = 1) -> MatrixModel:
    """The values at τ = 1, row by row."""
    one = arb(1)
    return MatrixModel.from_entries([[term(one) for term in terms_of(m)] for m in models], columns)
