from random import Random

import pytest
from flint import acb, acb_poly, arb

from ziglin_rigorous.enclosure.linear import disc as module
from ziglin_rigorous.enclosure.linear.disc import bound_on_disc, largest
from ziglin_rigorous.errors import NoEnclosure

Z = acb_poly([0, 1])
ONE = acb_poly([1])


def true_bounds(disc, z):
    growth = (sum(abs(p(z) / q(z)) for p in row) * disc.radius for q, *row in disc.rows)
    return [float(x) for x in growth], [float(abs(q[0] / q(z))) for q, *_ in disc.rows]


@pytest.mark.parametrize("seed", range(12))
def test_the_bounds_hold_round_the_edge(seed):
    random, radius = Random(seed), arb(0.75)

    def number():
        return acb(random.uniform(-2, 2), random.uniform(-2, 2))

    def row():
        roots = [acb(random.random() * 2).exp_pi_i() * 1.6 for _ in range(random.randint(0, 3))]
        scale = 2.0 ** random.randint(-30, 30)
        numerators = [acb_poly([number() for _ in range(random.randint(0, 3))]) for _ in range(3)]
        return [acb_poly.from_roots(roots) * number() * scale, *numerators]

    rows = [row() for _ in range(3)]
    disc = bound_on_disc(rows, [], radius)
    edge = [true_bounds(disc, acb(k / 16).exp_pi_i() * radius) for k in range(32)]
    for k, bound in enumerate((disc.growth, disc.damping)):
        attained = max(max(bounds[k]) for bounds in edge)
        assert attained * (1 - 1e-12) <= bound < 8 * attained
    for i, j in ((0, 1), (2, 0)):
        assert (disc.rows[i][j + 1](1) * disc.scales[i]).overlaps(
            rows[i][j + 1](1) * disc.scales[j]
        )


@pytest.mark.parametrize("guess", [[0.9, 0.9, 0.9, 0.9], [1, 1, 1, 1], [1.05] * 8])
def test_a_poor_guess_widens_the_bounds(monkeypatch, guess):
    """At z = 1/4, the quotient 1/(1 − z) is 4/3."""
    monkeypatch.setattr(module, "approximate_reciprocal", lambda _: acb_poly(guess))
    disc = bound_on_disc([[1 - Z, ONE]], [], arb(0.25))
    assert 4 / 3 - 1e-12 < disc.damping < 1.7 and 1 / 3 - 1e-12 < disc.growth < 0.5


def test_scales_remove_the_units_of_the_unknowns():
    huge = ONE * arb(2) ** 200
    disc = bound_on_disc([[huge, 0 * ONE, ONE], [ONE, huge, 0 * ONE]], [], arb(1))
    assert disc.growth < 5


@pytest.mark.parametrize("vanishing", [Z, 1 - Z, 1 + 4 * Z * Z, 0 * Z, acb_poly([acb("nan")])])
def test_a_zero_on_the_disc_is_refused(vanishing):
    with pytest.raises(NoEnclosure, match="may vanish"):
        bound_on_disc([[ONE, ONE]], [ONE, vanishing], arb(1))
    with pytest.raises(NoEnclosure, match="may vanish"):
        bound_on_disc([[vanishing, ONE]], [], arb(1))


def test_the_largest_modulus_is_an_upper_bound_or_an_error():
    assert 5.5 <= largest([acb(1), acb(arb(-5, 0.5)), acb(0, 5.25)]) < 5.51
    with pytest.raises(NoEnclosure):
        largest([arb(1), arb("nan"), arb(2)])


def test_wide_coefficients_count_at_their_largest():
    assert bound_on_disc([[ONE, acb_poly([arb(1, 0.5)])]], [], arb(1)).growth > 1.499


def test_a_guess_that_is_not_a_number_proves_nothing(monkeypatch):
    def guess(q):
        return acb_poly([acb("nan")]) if q.degree() else ONE

    monkeypatch.setattr(module, "approximate_reciprocal", guess)
    with pytest.raises(NoEnclosure, match="may vanish"):
        bound_on_disc([[ONE, ONE]], [Z], arb(1))


def test_a_negative_scale_does_not_cancel_the_growth(monkeypatch):
    monkeypatch.setattr(module, "balancing_scales", lambda _: [arb(1), arb(-1)])
    assert bound_on_disc([[ONE, 5 * ONE, 5 * ONE]] * 2, [], arb(1)).growth >= 10
