import random
from fractions import Fraction

import pytest
from flint import acb, arb

from ziglin_rigorous.report.rounding import (
    covered_percentage,
    round_marks,
    rounded,
    rounded_apart,
    rounded_interval,
    rounded_matrix,
)
from ziglin_rigorous.system.context import precision


def random_ball(rng, exponent):
    """A ball, and the exact corners of a rectangle that fills it."""
    re, im = (rng.randrange(-(2**90), 2**90) for _ in range(2))
    radius = 2 ** rng.randrange(80)
    with precision(200):
        ball = acb(*(arb((part, exponent), (radius, exponent)) for part in (re, im)))
    unit, ends = Fraction(2) ** exponent, (-radius, radius)
    return ball, [((re + a) * unit, (im + b) * unit) for a in ends for b in ends]


def assert_tight_disc(corners, re, im, radius, size, digits):
    assert all((x - re) ** 2 + (y - im) ** 2 <= radius**2 for x, y in corners)
    assert radius < 3 * (corners[-1][0] - corners[0][0]) + 5 * size / 10 ** (digits - 1)


@pytest.mark.parametrize("bits", [10, 53])
def test_a_printed_disc_contains_the_ball_at_any_precision_of_the_caller(bits):
    rng = random.Random(bits)
    for _ in range(200):
        ball, corners = random_ball(rng, rng.randrange(-300, 100))
        with precision(bits):
            disc = rounded(ball, 13)
        parts = (Fraction(disc[key]) for key in ("re", "im", "rad"))
        assert_tight_disc(corners, *parts, max(map(abs, corners[0])), 13)


def test_one_radius_serves_every_entry_of_a_matrix():
    rng = random.Random(1)
    for _ in range(100):
        exponent = rng.randrange(-150, -30)
        drawn = [random_ball(rng, exponent - rng.randrange(12)) for _ in range(4)]
        entries, radius, power = rounded_matrix([[ball for ball, _ in drawn]], 5)
        scale = Fraction(10) ** power
        for (_, corners), entry in zip(drawn, entries[0], strict=True):
            re, im, reach = (Fraction(text) * scale for text in (*entry, radius))
            assert all((x - re) ** 2 + (y - im) ** 2 <= reach**2 for x, y in corners)
        assert Fraction(radius) * scale < Fraction(2) ** (exponent + 83)


def test_only_an_exact_number_is_printed_without_a_radius():
    assert rounded(acb(0.5, -2), 13) == {"re": "0.5", "im": "-2", "rad": "0"}
    assert rounded(acb(0.1), 13)["rad"] != "0"


def test_close_moduli_get_the_digits_that_tell_them_apart():
    larger, smaller = rounded_apart([arb(1 + 2**-40, 2**-60), arb(1 - 2**-40, 2**-60)], 7)
    distance = Fraction(larger["re"]) - Fraction(smaller["re"])
    assert distance > Fraction(larger["rad"]) + Fraction(smaller["rad"])


def test_a_gap_is_rounded_outward_and_the_covered_share_down():
    assert rounded_interval((Fraction(-1, 3), Fraction(2, 3))) == ("-0.34", "0.67")
    nearly_all = [(Fraction(0), 1 - Fraction(1, 10**30))]
    assert covered_percentage(nearly_all, (Fraction(0), Fraction(1))) == "99.99"


def test_axis_marks_resolve_a_range_that_floats_cannot():
    low = Fraction(1)
    marks = round_marks((low, low + Fraction(1, 10**18)))
    assert len(marks) > 1
    assert all(Fraction(text) == value for value, text in marks)
