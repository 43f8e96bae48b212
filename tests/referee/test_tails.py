"""The integrator at orders so low that the bounds on the tails are all that keeps it true."""

import cmath
import math
import random
from itertools import chain, starmap, zip_longest
from operator import sub
from unittest import mock

import pytest

from ziglin_rigorous.referee import flow
from ziglin_rigorous.referee.discs import BITS, ZERO, Disc
from ziglin_rigorous.referee.expansion import Centres, Length, Solutions
from ziglin_rigorous.referee.flow import Start, Transport
from ziglin_rigorous.referee.matrices import identity
from ziglin_rigorous.referee.pace import Accuracy
from ziglin_rigorous.referee.products import Products
from ziglin_rigorous.referee.removable import Extension
from ziglin_rigorous.referee.step import Reference, Step
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.tails import Tails, missed_tails
from ziglin_rigorous.referee.verdicts import Undecided


def tape_of(*field):
    table = {"variables": ["x", "y"][: len(field)], "vector_field": list(field)}
    return Extension(System(table)).tape


def disc(z):
    return Disc.of(z.real, z.imag)


def expand(tape, point, radius, h, for_one, for_all):
    p = Centres(tape, tape.run(point, None, tape.ends[0])[0], h, for_one)
    return p, Solutions(p, tape.run([z.widened(radius) for z in point], None)[0], for_all)


def step(tape, point, radius, h, for_one, for_all):
    values, angles = tape.run([z.widened(radius) for z in point], None)
    return Step(Reference(tape, point, angles, h, for_one), values, angles, for_all)


def coefficient(y, k):
    if k >= len(y.re):
        return disc(y.centre[k]).widened(y.bound[k].imag)
    return Disc(y.re[k] << BITS - y.bits, y.im[k] << BITS - y.bits, y.bound[k].imag)


def all_series(every):
    return every.series + [y for column in every.columns for y in column]


# Where all coefficients are positive, nothing cancels and the bounds are nearly attained.
FIELDS = ["x^2", "1/(2 - x)", "exp(x)", "-log(1 - x)", "sin(i*x)/i", "cos(i*x)", "(2 - x)^(-1/3)"]
FIELDS += ["y*sin(x + y)/(3 + cos(x)) - sqrt(x + i*y)", "1/(1 - y) + exp(3*y) + cos(3*i*y)"]
FIELDS += ["(exp(2*x - 1) - 1)/(2*x - 1)", "(exp(4*y) - 1)/y/4", "3*x/(1 - exp(-9*x))"]
LONG = Length(30, 30, 300)


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize(("first", "order"), [(2, 2), (3, 3), (8, 3), (8, 8)])
@pytest.mark.parametrize("radius", [0.0, 0.01])
def test_each_bound_holds_the_coefficients_of_a_solution(field, first, order, radius):
    tape, h, point = tape_of(field, "1"), disc(0.04), [disc(0.5), disc(0.5)]
    p, short = expand(tape, point, radius, h, Length(first, 2, 200), Length(order, 1, 100))
    tails = Tails(p, missed_tails(p), short)
    _, long = expand(tape, [z + disc(radius) for z in point], 0.0, h, LONG, LONG)
    for mine, true in zip(all_series(short), all_series(long), strict=True):
        assert all(coefficient(mine, k).meets(coefficient(true, k)) for k in range(len(mine.bound)))
    for y, bound in zip(long.series, tails.bounds, strict=True):
        assert sum(map(abs, y.centre[order:])) <= bound[-1]
    for x, centres, rest in zip(long.state, p.state, tails.spread, strict=True):
        errors = starmap(sub, zip_longest(x.centre, centres.centre, fillvalue=0))
        assert sum(map(abs, list(errors)[order + 1 :])) <= rest < 0.01
    for y, rest in zip(chain(*long.columns), chain(*tails.columns), strict=True):
        assert sum(map(abs, y.centre[order + 1 :])) <= rest


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize(("exact", "bits"), [(1, 300), (6, 300), (20, 80)])
def test_rounded_coefficients_hold_the_true_ones(field, exact, bits):
    """The starts are exact, so the radii hold little but the rounding."""
    tape, h, point = tape_of(field, "1/3"), disc(0.3 + 0.1j), [disc(0.5), disc(0.3 - 0.1j)]
    length, true_length = Length(20, exact, bits), Length(20, 21, 400)
    _, rounded = expand(tape, point, 0.0, h, length, length)
    _, true = expand(tape, point, 0.0, h, true_length, true_length)
    for mine, other in zip(all_series(rounded), all_series(true), strict=True):
        assert len(mine.re) <= exact
        for k in range(len(mine.bound)):
            assert coefficient(mine, k).meets(coefficient(other, k))
        assert mine.total(0.0).meets(other.total(0.0))
        assert mine.total(0.0).rad < 1e-6 * max(1, sum(other.upper))


def test_cancellation_in_the_formulas_does_not_shorten_a_step():
    """The field is x, but to discs its slope is 4,001."""
    tape = tape_of("1000*(x + 1)^2 - 1000*x^2 - 1000 - 1999*x")
    end = step(tape, [disc(1)], 1e-30, disc(1), Length(30, 20, 150), Length(30, 20, 150))
    assert end.ends[0].meets(disc(1).exp()) and end.ends[0].rad < 1e-20


def test_shared_products_keep_each_monomial():
    rng, products, primes = random.Random(0), Products(), [2, 3, 5, 7, 11, 13]
    wanted = [[(p, rng.choice([1, 1, 2, 5, 23])) for p in rng.sample(primes, 4)] for _ in range(50)]
    monomials = list(map(products.monomial, wanted))
    products.plan(monomials[:40])

    def value(number):
        return number if number >= 0 else math.prod(map(value, products.factors[number]))

    for powers, monomial in zip(wanted, monomials, strict=True):
        assert value(products.number(monomial)) == math.prod(p**k for p, k in powers)
    assert len(products.factors) < sum(map(len, monomials)) / 2


# Each has the end and its derivative, from the start x after the time t.
SOLUTIONS = {
    "x^2": lambda x, t: (x / (1 - x * t), (1 - x * t) ** -2),
    "1/x": lambda x, t: (cmath.sqrt(x * x + 2 * t), x / cmath.sqrt(x * x + 2 * t)),
    "exp(x)": lambda x, t: (-cmath.log(cmath.exp(-x) - t), 1 / (1 - t * cmath.exp(x))),
    "sqrt(x)": lambda x, t: ((x**0.5 + t / 2) ** 2, 1 + t / 2 / x**0.5),
    "x*log(x)": lambda x, t: (x ** cmath.exp(t), cmath.exp(t) * x ** (cmath.exp(t) - 1)),
}


@pytest.mark.parametrize("field", SOLUTIONS)
@pytest.mark.parametrize("bits", [8, 14, 30])
@pytest.mark.parametrize("radius", [0.0, 1e-3])
def test_a_set_of_starts_ends_in_its_enclosure(field, bits, radius):
    tape, x, path = tape_of(field), 0.75, [0, 0.2j, 0.25]
    start = Start([disc(x)], identity(1), [radius], tape.run([disc(x)], None)[1])
    end = Transport(tape, start, list(map(disc, path)), radius, Accuracy(bits, bits))
    [[slope]] = end.derivative(identity(1))
    for way in (1, 1j, -1, -1j):
        exact = SOLUTIONS[field](x + way * radius, path[-1] + way * radius)
        for mine, value in zip([end.ends[0], slope], exact, strict=True):
            assert mine.meets(disc(value).widened(1e-14))
            assert mine.rad < 50 * radius + 2.0 ** (6 - bits)


@pytest.mark.parametrize("field", SOLUTIONS)
@pytest.mark.parametrize(("first", "order"), [(2, 2), (6, 2)])
@pytest.mark.parametrize("bits", [14, 100])
def test_one_step_of_the_lowest_order_holds_the_end(field, first, order, bits):
    lengths = Length(first, first, bits), Length(order, order, bits)
    found = step(tape_of(field), [disc(0.75)], 1e-4, disc(0.03), *lengths)
    assert found.image[0].meets(disc(SOLUTIONS[field](0.75, 0.03)[0]).widened(1e-14))
    for start in (0.7499, 0.7501):
        end, slope = (disc(z).widened(1e-14) for z in SOLUTIONS[field](start, 0.03))
        assert found.ends[0].meets(end) and found.ends[0].rad < 5e-3
        assert found.derivative[0][0].meets(slope)


def test_a_step_holds_for_every_time_in_its_disc():
    """x = t³/3 moves only at an order that the discs of the solutions do not reach."""
    lengths = Length(8, 8, 100), Length(2, 2, 100)
    found = step(tape_of("y^2", "1"), [ZERO, ZERO], 0.0, disc(1).widened(0.01), *lengths)
    assert found.image[0].meets(disc(1.01**3 / 3)) and found.image[0].rad < 0.02


def test_each_step_starts_from_all_solutions():
    path = [disc(k / 64) for k in range(33)]
    start = Start([disc(0.75)], identity(1), [0.05], {})
    with mock.patch.object(flow, "Step", wraps=Step) as steps:
        Transport(tape_of("x^2"), start, path, 0.0, Accuracy(40, 40))
    for time, call in zip(path, steps.call_args_list, strict=True):
        starts = call.args[1][0]
        assert starts.meets(disc(SOLUTIONS["x^2"](0.8, complex(time))[0]).widened(1e-15))


def test_a_root_changes_its_sign_round_its_branch_point():
    tape, path = tape_of("1", "sqrt(x)"), [0, 1j - 1, -2, -1j - 1, 0]
    centre = [disc(1), ZERO]
    start = Start(centre, identity(2), [0.0, 0.0], tape.run(centre, None)[1])
    end = Transport(tape, start, list(map(disc, path)), 0.0, Accuracy(30, 30))
    assert end.centre[1].widened(1e-15).meets(disc(-4 / 3)) and end.centre[1].rad < 1e-6


@pytest.mark.parametrize(
    ("field", "h"),
    [("x^2", 1), ("1 + 0/x", -1), ("1 + 0*log(exp(x))", 4j), ("1 + 0*log(x^2)", 0.5)],
    ids=["pole", "cancelled denominator", "half a turn", "beyond the sector"],
)
def test_a_step_is_refused(field, h):
    tape, length = tape_of(field), Length(13, 1, 100)
    step(tape, [disc(1)], 0.0, disc(h / 20), length, length)
    with pytest.raises(Undecided):
        step(tape, [disc(1)], 0.0, disc(h), length, length)
