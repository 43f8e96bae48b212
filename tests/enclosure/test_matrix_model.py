"""Each operation contains mpmath's value at exact points of its arguments, and is narrow."""

import operator

import pytest
from enclosure.sampling import Sampler, contains_matrix, mp, real_to_mp, square, width
from flint import acb, acb_mat, arb

from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.errors import NoEnclosure
from ziglin_rigorous.system.context import precision


def check(sampler, result, reference, arguments, widest):
    for _ in range(6):
        parameter = sampler.coordinate()
        exact = reference(*(sampler.matrix_in(model, parameter) for model in arguments))
        assert contains_matrix(result.at(acb(parameter)), exact)
        assert contains_matrix(result.range(), exact)
        bounds = zip(exact, result.magnitudes().entries(), strict=True)
        assert all(abs(x) <= real_to_mp(bound.upper()) for x, bound in bounds)
        assert width(result.at(acb(parameter))) <= widest


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@pytest.mark.parametrize("terms", [(1, 1), (1, 3), (3, 1), (2, 2), (5, 4)])
def test_arithmetic(operation, terms):
    sampler = Sampler(str(terms))
    for size, radius, bits in [(1, 0, 128), (2, 1e-4, 128), (3, 0, 10)]:
        with precision(bits):
            models = [sampler.matrix_model(size, size, n, radius, decay=0.1) for n in terms]
            result = operation(*models)
        dropped = 20 * 0.1 ** max(terms) * (min(terms) > 1 and operation is operator.mul)
        check(sampler, result, operation, models, dropped + 100 * (radius + 2.0**-bits))


@pytest.mark.parametrize("terms", [1, 3])
def test_rearranging_scaling_and_widening(terms):
    sampler = Sampler(terms)
    model, other = sampler.matrix_model(2, 3, terms, 1e-6), sampler.matrix_model(2, 1, 1, 1e-6)
    error, factor = sampler.matrix_model(2, 3, 1, 1e-6), square(2j, 1e-6)
    cases = [
        (model.transpose(), lambda a: a.T, [model]),
        (model.select([1]), lambda a: a[1, :], [model]),
        (model.select([1, 0], [2]), lambda a: mp.matrix([a[1, 2], a[0, 2]]), [model]),
        (model.scaled(factor), lambda a: a * sampler.point_in(factor), [model]),
        (model.widened(error.range()), operator.add, [model, error]),
        (
            MatrixModel.from_blocks([[model, other], [other, model]]),
            lambda a, b: mp.matrix(
                [
                    p + q
                    for x, y in ((a, b), (b, a))
                    for p, q in zip(x.tolist(), y.tolist(), strict=True)
                ]
            ),
            [model, other],
        ),
    ]
    for result, reference, arguments in cases:
        check(sampler, result, reference, arguments, 1e-4)


@pytest.mark.parametrize("size", [1, 2, 4])
@pytest.mark.parametrize(
    ("terms", "radius", "bits", "widest"),
    [
        (1, 0, 128, 1e-35),
        (1, 1e-2, 128, 0.02),
        (1, 0, 12, 0.01),
        (2, 0, 128, 0.01),
        (8, 0, 128, 1e-7),
    ],
)
def test_inverse(size, terms, radius, bits, widest):
    sampler = Sampler(size)
    model = sampler.matrix_model(size, size, terms, radius, decay=0.1)
    model += MatrixModel.identity(size).scaled(acb(4))
    with precision(bits):
        result = model.inverse()
    check(sampler, result, mp.inverse, [model], widest)


@pytest.mark.parametrize("spread", [0.1, 0.5, 0.9])
def test_a_wide_inverse_is_held_by_the_tail_of_its_series(spread):
    result = MatrixModel([acb_mat([[arb(1, spread)]])]).inverse().range()
    assert contains_matrix(result, [1 / (1 - mp.mpf(spread))])
    assert width(result) < 1.001 * spread / (1 - spread)


def test_the_first_order_term_of_the_inverse_corrects_a_bad_guess(monkeypatch):
    monkeypatch.setattr(MatrixModel, "approximate_inverse", lambda _: MatrixModel.identity(1))
    result = MatrixModel([acb_mat([[1.125]])]).inverse().range()
    assert contains_matrix(result, [mp.mpf(8) / 9])
    assert width(result) < 0.02


@pytest.mark.parametrize(
    "terms",
    [
        [[[1, 2], [2, 4]]],
        [[[1, 2], [2, arb(4.5, 1)]]],
        [[[arb(1, 1.5)]]],
        [[[1]], [[1]]],
        [[[1, 0], [0, arb("nan")]]],
        [[[1]], [[arb("nan")]]],
    ],
)
def test_a_matrix_that_may_be_singular_has_no_inverse(terms):
    with pytest.raises(NoEnclosure, match="singular"):
        MatrixModel([acb_mat(term) for term in terms]).inverse()


def test_an_error_of_norm_exactly_one_is_refused(monkeypatch):
    monkeypatch.setattr(MatrixModel, "approximate_inverse", lambda _: MatrixModel.identity(1))
    with pytest.raises(NoEnclosure, match="singular"):
        MatrixModel([acb_mat([[0]])]).inverse()


def test_the_real_part_holds_the_real_matrices_of_a_model():
    part = MatrixModel([acb_mat([[square(1 + 0.25j, 0.5), 2]])]).real_part()
    assert part.is_real() and contains_matrix(part.range(), [[1.5, 2]])


@pytest.mark.parametrize("entry", [acb(1, 1e-30), acb(1, arb("nan"))])
def test_a_model_with_no_real_matrix_has_no_real_part(entry):
    with pytest.raises(NoEnclosure, match="not real"):
        MatrixModel([acb_mat([[1, entry]])]).real_part()
