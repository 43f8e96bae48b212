import pytest
from flint import acb

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.equations import Equations
from ziglin_rigorous.system.rational_matrix import RationalMatrix, is_rational_in_time


def equations(*rows):
    return Equations({"time": "t", "matrix": [list(row) for row in rows]})


def test_each_row_has_its_least_common_denominator():
    matrix = RationalMatrix(
        equations(["(t^2-1)/(3*(t-1)*t^2)", "pi^2/(t*(t-i))"], ["0", "t^3/(7*sqrt(2)) - 1"])
    )
    assert [[p.degree for p in row] for row in matrix.rows] == [[3, 2, 1], [0, 0, 3]]
    assert [guard.degree for guard in matrix.guards] == [1, 1, 1]
    with precision(100):
        t = acb(2, 3)
        truth = [
            [(t + 1) / (3 * t * t), acb.pi() ** 2 / (t * (t - 1j))],
            [0, t**3 / (7 * acb(2).sqrt()) - 1],
        ]
        for (q, *row), values in zip(matrix.rows, truth, strict=True):
            for p, value in zip(row, values, strict=True):
                assert abs(p.enclose()(t) / q.enclose()(t) - value) < 1e-25


@pytest.mark.parametrize(
    "entry", ["cos(t)", "sin(t)", "exp(1/t)", "sqrt(t)", "0*log(t)", "0/sin(t)"]
)
def test_functions_of_the_time_are_not_rational(entry):
    assert not is_rational_in_time(equations([entry]))
    with pytest.raises(InputError, match="rational functions of t"):
        RationalMatrix(equations([entry]))


def test_functions_of_constants_are():
    assert is_rational_in_time(equations(["cos(1)/(t - exp(2)) + sqrt(2)*log(3)"]))
    assert not is_rational_in_time(Equations({"variables": ["t", "y"], "vector_field": ["1", "y"]}))


@pytest.mark.parametrize(
    "row",
    [
        ["1/(t^201+1)", "0"],
        ["1/(t^202+2*t^101+1)", "0"],
        ["1/(t^101+2)", "1/(t^100+3)"],
        ["t^1000*t", "0"],
        ["t^-1000/t", "0"],
        ["t^-600", "(t+1)^-401"],
    ],
)
def test_the_degree_is_limited(row):
    with pytest.raises(InputError, match="limit"):
        _ = RationalMatrix(equations(row, ["0", "0"])).rows


def test_a_denominator_that_vanishes_everywhere_is_refused():
    with pytest.raises(InputError, match="identically zero"):
        RationalMatrix(equations(["1 + 0/((t+1)^2 - t^2 - 2*t - 1)"]))
