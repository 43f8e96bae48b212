"""Random balls and models, exact points inside them, and comparison with mpmath."""

import random

import mpmath
from flint import acb, acb_mat, acb_poly, arb, arb_poly

from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.enclosure.taylor_model import ParametricModel, terms_of

mp = mpmath.MPContext()
mp.prec = 400
REFERENCE_ERROR = mp.mpf(10) ** -60


def real_to_mp(number):
    mantissa, exponent = number.man_exp()
    return mp.ldexp(int(mantissa), int(exponent))


def midpoint(ball):
    return mp.mpc(real_to_mp(ball.real.mid()), real_to_mp(ball.imag.mid()))


def radii(ball):
    return real_to_mp(ball.real.rad()), real_to_mp(ball.imag.rad())


def width(balls):
    """The largest half-width in a ball or a matrix."""
    entries = [balls] if isinstance(balls, acb) else balls.entries()
    assert all(entry.is_finite() for entry in entries)
    return max(max(radii(entry)) for entry in entries)


def contains(ball, value, error=REFERENCE_ERROR):
    """Decided in mpmath, and False for a ball that is not finite."""
    if not ball.is_finite():
        return False
    miss, (real, imaginary) = midpoint(ball) - value, radii(ball)
    return abs(miss.real) <= real + error and abs(miss.imag) <= imaginary + error


def contains_matrix(balls, values, error=REFERENCE_ERROR):
    values = mp.matrix(values)
    assert (balls.nrows(), balls.ncols()) == (values.rows, values.cols)
    return all(contains(b, v, error) for b, v in zip(balls.entries(), values, strict=True))


def column(values, radius=0):
    return MatrixModel([acb_mat([[square(value, radius)] for value in values])])


def square(centre, radius):
    return acb(arb(centre.real, radius), arb(centre.imag, radius))


def polygon(*vertices):
    return [column([vertex]) for vertex in vertices]


def value_at(model, time, parameter):
    """The ball that a Taylor model allows at one point."""
    return acb_poly([term(acb(time)) for term in terms_of(model)])(acb(parameter))


class Sampler(random.Random):
    def number(self, size=1.0):
        return complex(self.uniform(-size, size), self.uniform(-size, size))

    def coordinate(self):
        """In [−1, 1], and mostly at an end, where bounds are attained."""
        return self.choice([-1.0, 1.0, self.uniform(-1, 1)])

    def time(self):
        return self.choice([0.0, 1.0, 1.0, self.random()])

    def point_in(self, ball):
        real, imaginary = radii(ball)
        return midpoint(ball) + mp.mpc(real * self.coordinate(), imaginary * self.coordinate())

    def taylor_model(self, order, terms, radius=0, centre=0, size=1.0, decay=0.5, real=False):
        rows = [
            [square(self.number(size * decay ** (j + k)), radius) for k in range(order)]
            for j in range(terms)
        ]
        rows[0][0] += centre
        polynomials = [arb_poly([c.real for c in row]) if real else acb_poly(row) for row in rows]
        return ParametricModel(polynomials) if terms > 1 else polynomials[0]

    def value_in(self, model, time, parameter):
        return mp.fsum(
            self.point_in(acb(c)) * mp.mpf(parameter) ** j * mp.mpf(time) ** k
            for j, term in enumerate(terms_of(model))
            for k, c in enumerate(term.coeffs())
        )

    def matrix_model(self, rows, columns, terms, radius=0, decay=0.5):
        def term(size):
            entries = [square(self.number(size), radius) for _ in range(rows * columns)]
            return acb_mat(rows, columns, entries)

        return MatrixModel([term(decay**j) for j in range(terms)])

    def matrix_in(self, model, parameter=0):
        total = mp.zeros(*model.shape)
        for j, term in enumerate(model.terms):
            point = mp.matrix([[self.point_in(entry) for entry in row] for row in term.tolist()])
            total += point * mp.mpf(parameter) ** j
        return total
