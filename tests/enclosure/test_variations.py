"""The polynomial Q and the bound on its residual, against the recurrence in mpmath."""

import pytest
from enclosure.sampling import Sampler, contains_matrix, midpoint, mp, real_to_mp, width
from flint import acb, acb_poly, arb

from ziglin_rigorous.enclosure.model_algebra import ModelAlgebra
from ziglin_rigorous.enclosure.taylor_model import ParametricModel, terms_of
from ziglin_rigorous.enclosure.variations import approximate_variations
from ziglin_rigorous.system.context import precision


def exact_terms(size, slopes, order, count):
    """The coefficient of τᵏ·sᵇ in Q, by k and then b."""
    middles = [[mp.zeros(size) for _ in range(count)] for _ in range(order)]
    for position, slope in slopes:
        for a, term in enumerate(terms_of(slope)):
            for i, c in enumerate(term.coeffs()[:order]):
                middles[i][a][position] = midpoint(acb(c))
    series = [[mp.eye(size) * (b == 0) for b in range(count)]]
    for k in range(1, order):
        series.append([mp.zeros(size) for _ in range(count)])
        for b in range(count):
            for i in range(k):
                for a in range(b + 1):
                    series[k][b] += middles[i][a] * series[k - 1 - i][b - a] / k
    return series


def check(size, slopes, order, real, value_of, points):
    """Returns the largest bound at τ = 1, and the largest residual that was met."""
    count = max(len(terms_of(slope)) for _, slope in slopes)
    found = approximate_variations(ModelAlgebra(order, 50, real, count > 1), size, slopes)
    series, bounds, residuals = exact_terms(size, slopes, order, count), [], []
    for time, s in points:
        time, s, slope = mp.mpf(time), mp.mpf(s), mp.zeros(size)
        for position, model in slopes:
            slope[position] = value_of(model, time, s)
        terms = [sum(q * s**b for b, q in enumerate(row)) for row in series]
        residual = slope * sum(q * time**k for k, q in enumerate(terms))
        residual -= sum(k * q * time ** (k - 1) for k, q in enumerate(terms) if k)
        parts = [*enumerate(found.low), (order - 1, found.high)]
        for n, entry in enumerate(residual):
            bound = sum(real_to_mp(part.entries()[n].upper()) * time**k for k, part in parts)
            assert abs(entry) <= bound + 1e-100
            bounds.append(bound), residuals.append(abs(entry))
        assert contains_matrix(found.end.at(acb(float(s))), sum(terms))
    assert width(found.end.at(acb(1))) < 1e-30
    return max(bounds), max(residuals)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(
    ("order", "length", "count", "radius"),
    [(2, 2, 1, 0), (3, 6, 1, 1e-3), (6, 3, 1, 1e-2), (4, 4, 3, 1e-4), (18, 18, 1, 0)],
)
def test_random_matrices_with_constant_and_empty_entries(real, order, length, count, radius):
    sampler = Sampler(f"{order} {count}")
    lengths = {(0, 1): 1, (1, 0): length, (1, 2): length, (2, 2): length - 1, (2, 1): 1}
    slopes = [
        (position, sampler.taylor_model(n, count, radius, real=real))
        for position, n in lengths.items()
    ]
    points = [(1, 1), (1, -1), (0, 1), (0.5, 0.5)]
    bound, residual = check(3, slopes, order, real, sampler.value_in, points)
    assert bound < 30 * residual


@pytest.mark.parametrize("order", [2, 3, 5, 14])
@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize(
    "row",
    [
        [arb(1, 0.25)],
        [arb(0.5), arb(0.25, 0.25)],
        [arb(0.5, 0.125), arb(0.25, 0.125), arb(0.125, 0.125), arb(0.5, 0.125)],
        [arb(1), *[arb(0.125)] * 13],
    ],
)
def test_the_bound_is_nearly_attained_where_every_term_is_positive(order, count, row):
    def largest(model, time, s):
        rows = enumerate(terms_of(model))
        terms = ((c, k, a) for a, term in rows for k, c in enumerate(term.coeffs()))
        return sum((midpoint(c) + real_to_mp(c.real.rad())) * time**k * s**a for c, k, a in terms)

    with precision(256):
        slope = ParametricModel([acb_poly(row)] * count) if count > 1 else acb_poly(row)
        bound, residual = check(
            1, [((0, 0), slope)], order, False, largest, [(1, 1), (0.5, 1), (0, 1)]
        )
    assert bound < 2 * residual


def test_powers_of_the_parameter_that_are_left_out_count_in_the_middle_of_the_step():
    slope = ParametricModel([acb_poly([]), acb_poly([1, -1])])
    bound, residual = check(1, [((0, 0), slope)], 6, False, Sampler().value_in, [(0.5, 1)])
    assert bound < 10 * residual
