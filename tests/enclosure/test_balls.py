"""The comparisons, and the pitfalls of python-flint that they exist for."""

import pytest
from enclosure.sampling import Sampler, contains, mp, real_to_mp, square, width
from flint import acb, acb_mat, arb, arb_mat

from ziglin_rigorous.enclosure.balls import (
    disc,
    discs,
    excludes_zero,
    magnitudes,
    size_exponent,
    strictly_below,
)

NAN, INFINITY = arb("nan"), arb("inf")


@pytest.mark.parametrize("radius", [arb(1), arb(3, 1), arb(1) / 3, arb(2) ** -5000])
def test_a_disc_holds_its_whole_circle(radius):
    largest = real_to_mp(radius.mid()) + real_to_mp(radius.rad())
    for ball in (disc(radius), discs(arb_mat([[radius]]))[0, 0]):
        assert all(contains(ball, largest * unit, 0) for unit in (1, -1, 1j, -1j))
        assert width(ball) < 1.001 * largest


def test_a_disc_of_unknown_radius_is_not_finite():
    assert not disc(NAN).is_finite()


def test_magnitudes_bound_every_point():
    sampler = Sampler(0)
    for _ in range(100):
        ball = square(sampler.number(), 0.25)
        bound = real_to_mp(magnitudes(acb_mat([[ball]]))[0, 0])
        assert abs(sampler.point_in(ball)) <= bound < abs(sampler.point_in(ball)) + mp.mpf(0.75)


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (arb(1), arb(2), True),
        (arb(1, 0.25), arb(2, 0.25), True),
        (arb(1), arb(1), False),
        (arb(1, 0.75), arb(2, 0.75), False),
        (arb(2), arb(1), False),
        (NAN, arb(1), False),
        (arb(1), NAN, False),
        (arb(float("nan")), arb(1), False),
        (arb(1), INFINITY, False),
    ],
)
def test_strictly_below_needs_certainty_in_every_entry(left, right, expected):
    assert strictly_below(arb_mat([[0, left]]), arb_mat([[1, right]])) is expected


@pytest.mark.parametrize(
    "ball", [acb(0), square(1, 1), acb(NAN, 1), acb(INFINITY), 1 / square(0, 1)]
)
def test_a_ball_that_may_be_zero_does_not_exclude_it(ball):
    assert not excludes_zero(ball)


@pytest.mark.parametrize("ball", [acb(1), acb(arb(0, 1), 1), acb(2) ** -5000])
def test_one_part_away_from_zero_excludes_it(ball):
    assert excludes_zero(ball)


@pytest.mark.parametrize("exponent", [-5000, 0, 5000])
def test_sizes_beyond_the_range_of_floats(exponent):
    assert size_exponent(arb(2) ** exponent * 5) == exponent + 3
