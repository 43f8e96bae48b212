"""The bound must hold however early the series is cut, and however coarse the arithmetic."""

from itertools import product
from random import Random

import pytest
from flint import acb, acb_mat, acb_poly, arb
from linear.operators import is_narrow

from ziglin_rigorous.enclosure.linear import series
from ziglin_rigorous.enclosure.linear.companion import is_companion
from ziglin_rigorous.enclosure.linear.disc import bound_on_disc
from ziglin_rigorous.enclosure.linear.series import sum_series
from ziglin_rigorous.system.context import precision

Z = acb_poly([0, 1])
ONE = acb_poly([1])
CLOSED_FORMS = [
    ([ONE, 3 * ONE], 1, lambda z: (3 * z).exp()),
    ([ONE, ONE * 0.0625], 16, lambda z: (z / 16).exp()),
    ([ONE, 8 * Z**7], 1, lambda z: (z**8).exp()),
    ([(1 - Z) ** 4, Z * 0.001], 0.625, None),
    ([1 - Z, 2 * ONE], 0.5, lambda z: 1 / (1 - z) ** 2),
    ([3 - 3 * Z**3, 3 * Z**2], 0.625, lambda z: (1 - z**3) ** (acb(-1) / 3)),
]


def _with_quartic_pole(z):
    return (0.001 * (1 / (3 * (1 - z) ** 3) - 1 / (2 * (1 - z) ** 2) + acb(1) / 6)).exp()


@pytest.mark.parametrize(("row", "radius", "solution"), CLOSED_FORMS)
@pytest.mark.parametrize("terms", [0, 1, 2, 3, 7, 8, 30])
def test_a_truncated_series_holds_the_solution(row, radius, solution, terms):
    disc = bound_on_disc([row], [], arb(radius))
    points = [acb(radius), acb(-radius), acb(0, radius), acb(0)]
    for z, matrix in zip(points, sum_series(disc, points, arb(0), terms), strict=True):
        assert is_narrow(matrix, 1e5)
        assert matrix[0, 0].contains((solution or _with_quartic_pole)(z))


@pytest.mark.parametrize(("row", "radius", "solution"), CLOSED_FORMS)
def test_the_series_runs_to_its_tolerance(row, radius, solution):
    disc = bound_on_disc([row], [], arb(radius))
    (matrix,) = sum_series(disc, [acb(radius)], arb(2) ** -100, 1000)
    assert is_narrow(matrix, 1e-24) and not is_narrow(matrix, 1e-45)
    assert matrix[0, 0].contains((solution or _with_quartic_pole)(acb(radius)))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("kept", [0, 10**6])
def test_rounding_and_wide_coefficients_are_covered(monkeypatch, seed, kept):
    """Y' = C·Y/(1 − z) has the solution exp(−C·log(1 − z)); each row gets another factor."""
    monkeypatch.setattr(series, "_KEPT_WEIGHTS", kept)
    random = Random(seed)
    size, width = random.randint(1, 3), random.choice((0, 1e-4))
    residue = acb_mat(
        size, size, [complex(random.random(), random.random()) for _ in range(size**2)]
    )
    rows = []
    for entries in residue.tolist():
        factor = (Z + acb(2, random.randint(-2, 2))) ** random.randint(0, 2)
        blurred = [c + width + arb(0, 2 * width) for c in entries]
        rows.append([factor * (1 - Z), *(factor * c for c in blurred)])
    disc, z = bound_on_disc(rows, [], arb(0.5)), acb(random.random() * 2).exp_pi_i().mid() * 0.499
    with precision(random.choice((20, 30, 53))):
        (matrix,) = sum_series(disc, [z], arb(2) ** -60, 200)
    truth = (residue * -(1 - z).log()).exp()
    assert is_narrow(matrix, 0.5)
    for i in range(size):
        for j in range(size):
            assert matrix[i, j].contains(truth[i, j] * disc.scales[j] / disc.scales[i])


def _third_order(scale):
    """(1 − z)³·y‴ = 6·y, in the unknowns y, y′/2 and y″/(2·scale). Solutions: (1 − z)ᵃ."""
    zero = acb_poly([])
    return [
        [ONE, zero, 2 * ONE, zero],
        [3 * ONE, zero, zero, 3 * scale * ONE],
        [2 * scale * (1 - Z) ** 3, 6 * ONE, zero, zero],
    ]


@pytest.mark.parametrize("scale", [acb(1), acb(2, 1) / 3])
@pytest.mark.parametrize(
    ("terms", "bits", "widest"),
    [(0, 64, 1e4), (1, 64, 1e4), (5, 64, 100), (8, 64, 9), (30, 24, 0.1), (900, 300, 1e-75)],
)
def test_a_scalar_equation_needs_one_row(scale, terms, bits, widest):
    with precision(400):
        scale = scale.mid()
        disc, z = bound_on_disc(_third_order(scale), [], arb(0.25)), acb(0.125, -0.1875)
        exponents = (Z * (Z - 1) * (Z - 2) + 6).roots(tol=1e-100)

        def solutions(x):
            rows = [
                [x**a, -a * x ** (a - 1) / 2, a * (a - 1) * x ** (a - 2) / (2 * scale)]
                for a in exponents
            ]
            return acb_mat(rows).transpose()

        truth = solutions(1 - z) * solutions(acb(1)).inv()
        with precision(bits):
            (matrix,) = sum_series(disc, [z], arb(2) ** -280, terms)
        assert is_companion(disc.rows) and is_narrow(matrix, widest)
        for i, j in product(range(3), repeat=2):
            assert matrix[i, j].contains(truth[i, j] * disc.scales[j] / disc.scales[i])


@pytest.mark.parametrize(
    ("place", "entry"),
    [(0, 1 + Z), (1, ONE), (2, 1 + Z), (2, ONE * arb(0, 1)), (2, 0 * Z), (3, ONE)],
)
def test_any_other_system_is_no_scalar_equation(place, entry):
    rows = _third_order(1)
    rows[0][place] = entry
    assert not is_companion(rows)
