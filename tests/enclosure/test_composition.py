import pytest
from enclosure.sampling import Sampler, contains_matrix, mp, width
from flint import acb, acb_mat, arb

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
        for whole in (composition.total, composition.sharp_total()):
            total, image = whole.matrix.at(acb(parameter)), whole.apply(deviation.range())
            assert contains_matrix(total, matrix)
            assert width(total) < widest
            assert contains_matrix(image, point)
            assert width(image) < (widest if terms == 1 else 1 + mp.norm(point))


def test_many_rotations_do_not_wrap():
    """A running product of 100 such factors already has a radius above 1."""
    with precision(53):
        eighth = MatrixModel([acb_mat([[acb(1, 1) / acb(2).sqrt()]])])
        composition = Composition(1)
        for _ in range(1000):
            composition.append(AffineEnclosure(eighth, acb_mat(1, 1)))
    assert contains_matrix(composition.total.matrix.range(), [1])
    assert width(composition.total.matrix.range()) < 1e-11


@pytest.mark.parametrize("kept", [3, 4, 5])
def test_the_sharp_total_holds_the_largest_map_however_much_history_is_kept(monkeypatch, kept):
    monkeypatch.setattr("ziglin_rigorous.enclosure.composition._LONGEST_HISTORY", kept)
    composition, ball = Composition(1), acb_mat([[arb(2, 1)]])
    for _ in range(5):
        composition.append(AffineEnclosure(MatrixModel([ball]), ball))
    total = composition.sharp_total()
    assert contains_matrix(total.matrix.range(), [243]) and width(total.matrix.range()) < 211.1
    assert contains_matrix(total.shift, [363]) and width(total.shift) < 301.1


def test_the_sharp_total_of_rotations_adds_their_errors_and_no_more():
    cosine, sine = arb(0.6, 1e-12), arb(0.8, 1e-12)
    turn = AffineEnclosure(MatrixModel([acb_mat([[cosine, -sine], [sine, cosine]])]), acb_mat(2, 1))
    composition = Composition(2)
    for _ in range(100):
        composition.append(turn)
    sharp, plain = (width(x.matrix.range()) for x in (composition.sharp_total(), composition.total))
    assert 1e-10 < sharp < 2e-10 and plain > 3 * sharp
