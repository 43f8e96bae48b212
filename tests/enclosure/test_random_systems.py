"""Transport of random systems: against mpmath's integrator, and against the laws of flows."""

import mpmath
import pytest
from enclosure.flows import field_of
from enclosure.sampling import Sampler, column, contains_matrix, mp, polygon, width
from flint import acb_mat

from ziglin_rigorous.enclosure.balls import identity
from ziglin_rigorous.enclosure.field import Accuracy, Field
from ziglin_rigorous.enclosure.transport import transport
from ziglin_rigorous.system.description import describe
from ziglin_rigorous.system.equations import Equations

POTENTIALS = ["x^2*y", "cos(x - y)", "exp(x)*y", "1/(3 + x*y)", "sqrt(4 + x + y^2)", "log(3 + x)*y"]
SYMPLECTIC_FORM = [[0, 0, 1, 0], [0, 0, 0, 1], [-1, 0, 0, 0], [0, -1, 0, 0]]


@pytest.mark.parametrize("seed", range(4))
def test_quadratic_fields_agree_with_mpmath(seed):
    sampler = Sampler(seed)
    a, b, c, d, e, f = (sampler.randint(-8, 8) / 8 for _ in range(6))
    components = [f"({a})*x*y + ({b})*y^2 + ({c})", f"({d})*x^2 + ({e})*x*y + ({f})*y"]
    start, time = [sampler.number(0.5), sampler.number(0.5)], sampler.number(0.5)

    def rates(_, state):
        x, y, u, v = state
        return [
            time * (a * x * y + b * y**2 + c),
            time * (d * x**2 + e * x * y + f * y),
            time * (a * y * u + (a * x + 2 * b * y) * v),
            time * ((2 * d * x + e * y) * u + (e * x + f) * v),
        ]

    with mpmath.workdps(18):
        exact = mpmath.odefun(rates, 0, [mpmath.mpc(z) for z in [*start, 1, 0]])(1)
    for accuracy, widest in [(Accuracy.of(40, 40), 1e-9), (Accuracy(8, 8, 4), 0.2)]:
        field = field_of(components, accuracy)
        arrival = transport(field, column(start), column(start), polygon(0, time))
        for model, values in [(arrival.state, exact[:2]), (arrival.matrix, exact[2:])]:
            ball = model.select([0, 1], [0]).range()
            assert contains_matrix(ball, [mp.mpc(z) for z in values], error=1e-16)
            assert width(ball) < widest


@pytest.fixture(params=POTENTIALS)
def orbit(request):
    """A random Hamiltonian with this term, a start, and two times."""
    sampler = Sampler(request.param)
    a, b, c = (sampler.randint(1, 8) for _ in range(3))
    hamiltonian = f"(p^2 + q^2)/2 + {a}/8*x*q + {b}/8*y^3 + {c}/8*{request.param}"
    table = {"coordinates": ["x", "y"], "momenta": ["p", "q"], "hamiltonian": hamiltonian}
    field = Field(Equations(describe(table)), Accuracy.of(44, 40))
    (start,) = field.lift(column([sampler.number(0.4) for _ in range(4)]))
    return field, start, sampler.number(0.4), sampler.number(0.4)


def assert_zero(ball):
    assert contains_matrix(ball, mp.zeros(ball.nrows(), ball.ncols()))
    assert width(ball) < 1e-8


def test_out_and_back_is_the_identity(orbit):
    field, start, first, second = orbit
    arrival = transport(field, start, start, polygon(0, first, second, first, 0))
    assert_zero((arrival.state - start).range())
    assert_zero(arrival.matrix.range() - identity(4))


def test_homotopic_paths_agree_and_keep_the_energy_and_the_symplectic_form(orbit):
    field, start, first, second = orbit
    direct = transport(field, start, start, polygon(0, second))
    detour = transport(field, start, start, polygon(0, first, second))
    assert_zero((direct.state - detour.state).range())
    assert_zero((direct.matrix - detour.matrix).range())
    energy = [[field.equations.hamiltonian]]
    assert_zero((field.evaluate(energy, detour.state) - field.evaluate(energy, start)).range())
    matrix, form = detour.matrix.range(), acb_mat(SYMPLECTIC_FORM)
    assert_zero(matrix.transpose() * form * matrix - form)
