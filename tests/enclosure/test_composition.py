import pytest
from enclosure.sampling import Sampler, contains_matrix, mp, width
from flint import acb, acb_mat

from ziglin_rigorous.enclosure.composition import AffineEnclosure, Composition
from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.system.context import precision


@pytest.mark.parametrize(("terms", "widest"), [(1, 1e-5), (4, 1e-3)])
@pytest.mark.parametrize("seed", range(3))
def test_every_prefix_contains_the_composed_map(terms, widest, seed):
    sampler, composition = Sampler(seed), Composition(2)
    parameter, deviation = sampler.coordinate(), sampler.matrix_model(2, 1, 1, 1e-9)
    matrix, point = mp.eye(2), sampler.matrix_in(deviation)
    for _ in range(11):
        step = sampler.matrix_model(2, 2, terms, 1e-9, decay=0.01)
        shift = sampler.matrix_model(2, 1, 1, 1e-9)
        composition.append(AffineEnclosure(step, shift.range()))
        factor = sampler.matrix_in(step, parameter)
        matrix, point = factor * matrix, factor * point + sampler.matrix_in(shift)
        total, image = composition.total.matrix.at(acb(parameter)), composition.total.apply
        assert contains_matrix(total, matrix)
        assert width(total) < widest
        assert contains_matrix(image(deviation.range()), point)
        assert width(image(deviation.range())) < (widest if terms == 1 else 1 + mp.norm(point))


def test_many_rotations_do_not_wrap():
    """A running product of 100 such factors already has a radius above 1."""
    with precision(53):
        eighth = MatrixModel([acb_mat([[acb(1, 1) / acb(2).sqrt()]])])
        composition = Composition(1)
        for _ in range(1000):
            composition.append(AffineEnclosure(eighth, acb_mat(1, 1)))
    assert contains_matrix(composition.total.matrix.range(), [1])
    assert width(composition.total.matrix.range()) < 1e-11
