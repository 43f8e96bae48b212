"""(exp(u) − 1)/u and its derivatives, in each arithmetic, against values found without them."""

import random

import mpmath
import numpy as np
import pytest
from flint import acb, arb

from ziglin_rigorous import System, transport
from ziglin_rigorous.enclosure.exprel import exprel_model
from ziglin_rigorous.enclosure.model_algebra import ModelAlgebra
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.guessing.flow import approximate_flow
from ziglin_rigorous.search.numerics.exprel import exprel_array
from ziglin_rigorous.search.numerics.float_system import FloatSystem
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.equations import Equations

# x = t − 1, so y(2) is the integral of x/(exp(x) − 1) from −1 to 1.
DEBYE = System(variables=["x", "y"], vector_field=["1", "x/(exp(x) - 1)"])


def by_parts(u, n):
    """At 2,000 bits the cancellation does no harm."""
    with precision(2000):
        value = (u.exp() - 1) / u
        for m in range(1, n + 1):
            value = (u.exp() - m * value) / u
        return value


def debye_integral():
    with mpmath.workdps(60):
        half = mpmath.quad(lambda x: x * mpmath.coth(x / 2), [0, 1])
        return arb(mpmath.nstr(half, 55), "1e-50")


@pytest.mark.parametrize("real", [True, False])
@pytest.mark.parametrize(("order", "bits"), [(1, 60), (4, 4), (4, 60), (30, 60)])
def test_a_model_contains_the_function(real, order, bits):
    rng, kind = random.Random(order), arb if real else acb

    def number(size):
        return kind(*(rng.uniform(-size, size) for _ in range(1 if real else 2)))

    with precision(128):
        algebra = ModelAlgebra(order, bits, real)
        for size in (0, 0.01, 1, 12, 200):
            terms = [number(size), number(0.3), number(0.03)]
            value = algebra.polynomial([terms[0] + arb(0, 1e-12), *terms[1:]])
            for n in (0, 1, 2):
                model = exprel_model(algebra, value, kind(n), arb(2) ** -bits)
                for time in map(arb, (0, 0.4, 1)):
                    u = (algebra.polynomial(terms)(time) + rng.choice([-9e-13, 9e-13])).mid()
                    assert model(time).contains(by_parts(u, n))
                    assert order < 30 or model(time).rad() < 1e-10 * abs(by_parts(u, n))


def test_floats_have_all_their_digits():
    points = np.array([1e-30, 1e-8j, 0.99, -1.01, 2.5, -7 + 3j, 20j, 30, -45, 300, -900])
    for n in (0, 1, 2, 9, 24):
        true = [complex(by_parts(acb(u), n)) if abs(u) > 1e-20 else 1 / (n + 1) for u in points]
        np.testing.assert_allclose(exprel_array(points, n), true, rtol=1e-13)


def test_transport_crosses_the_zero_with_real_balls_and_says_so():
    end = transport(DEBYE, [-1, 0], [0, 1, 2], digits=40)
    with precision(200):
        assert end.state[1].real.overlaps(debye_integral()) and end.state[1].imag.is_zero()
    assert end.matrix[1, 0].contains(-1)
    assert "extended by continuity" in str(end) and end.to_json()["extended_by_continuity"]


def test_transport_stops_at_the_other_zeros_and_at_a_near_miss():
    with pytest.raises(NoEnclosure):
        transport(DEBYE, [0, 0], [0, "7i"], digits=3)
    near_miss = System(variables=["x", "y"], vector_field=["1", "x/(exp(x + 1e-7) - 1)"])
    with pytest.raises(NoEnclosure):
        transport(near_miss, [-1, 0], [0, 2], digits=3)
    assert "extended_by_continuity" not in transport(near_miss, [1, 0], [0, 1]).to_json()


@pytest.mark.parametrize("bits", [40, 120])
def test_the_guesser_steps_from_the_zero(bits):
    path = [acb(0), acb(1), acb(2)]
    end = approximate_flow(Equations(DEBYE.to_dict()), [acb(-1), acb(0)], path, bits)
    with precision(200):
        assert abs(end[1] - debye_integral()) < 2.0 ** (6 - bits)


def test_the_search_steps_from_the_zero():
    system = FloatSystem(Equations(DEBYE.to_dict()))
    np.testing.assert_allclose(system.velocity(np.zeros((1, 2))), [[1, 1]])
    flight, tangents = system.flow_with_tangents(np.array([[-1.0, 0]]), np.array([[0, 1, 2.0]]))
    np.testing.assert_allclose(flight.ends, [[1, float(debye_integral())]], rtol=1e-13)
    np.testing.assert_allclose(tangents, [[[1, 0], [-1, 1]]], atol=1e-12)
