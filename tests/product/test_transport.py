from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import acb, ctx
from product.references import END, FIRST_ROW, PATH, START, agrees, from_json

from ziglin_rigorous import NoEnclosure, System, transport
from ziglin_rigorous.system.context import precision


def largest_radius(table):
    return max(Fraction(b["rad"]) for row in [table["state"], *table["matrix"]] for b in row)


def test_the_reference_transport(ziglin):
    run = ziglin(
        "transport", "henon-heiles", "--from", START, "--path", PATH, "--digits", 30, "--json"
    )
    assert run.status == 0 and largest_radius(run.json) < Fraction(1, 10**30)
    balls = run.json["state"] + run.json["matrix"][0]
    assert all(map(agrees, map(from_json, balls), END + FIRST_ROW))


def test_a_wide_start_grows_like_the_flow_and_holds_its_corners():
    wide = transport("henon-heiles", START, PATH, radius="1e-6")
    table = wide.to_json()
    assert max(float(ball["rad"]) for ball in table["state"]) < 2e-4
    assert largest_radius(table) < 2e-3
    for signs in ("++++", "+-+-", "-++-"):
        corner = [f"{x}{s}1e-6*(1-i)" for x, s in zip(START.split(","), signs, strict=True)]
        exact = transport("henon-heiles", corner, PATH, digits=8)
        assert wide.matrix.contains(exact.matrix)
        assert all(map(acb.contains, wide.state, exact.state))


def test_precision_rises_where_a_path_loses_many_digits():
    growth = System(variables=["x"], vector_field=["x"])
    end = transport(growth, [1], [0, 60], digits=20)
    with precision(300):
        assert end.state[0].contains(acb(60).exp()) and end.state[0].rad() < 1e-20


def test_an_irrational_constant_can_be_subtracted():
    end = transport(System(variables=["x"], vector_field=["x - sqrt(2)"]), [1], [0, 1])
    with precision(200):
        assert end.state[0].contains(acb(2).sqrt() + (1 - acb(2).sqrt()) * acb(1).exp())


def test_a_path_into_a_singularity_names_the_time(ziglin):
    with pytest.raises(NoEnclosure, match=r"t = 1\+0i"):
        transport(System(variables=["x"], vector_field=["x^2"]), [1], [0, 2])
    run = ziglin("transport", "henon-heiles", "--from", START, "--path", "1,5", "--digits", 5)
    assert (run.status, run.out) == (1, "") and "t = 4.09" in run.err


def test_values_may_start_with_a_minus_and_be_complex(ziglin):
    run = ziglin(
        "transport", "henon-heiles", "--from", "-1,2.5j,0.2-2.5i,1/5+5*I/2", "--path", "-i,-i"
    )
    assert run.status == 0 and "q2 = 0 + 2.5i" in run.out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["henon-heiles", "--from", "1,2", "--path", "0,1"], "needs 4 numbers"),
        (["henon-heiles", "--path", "0,1"], "needs 4 numbers"),
        (["henon-heiles", "--from", START, "--path", "0"], "two vertices"),
        (["henon-heiles", "--from", START, "--path", "0,x"], "path, entry 2"),
        (["henon-heiles", "--from", START, "--path", "0,1", "--digits", 10**6], "limit"),
        (["henon-heiles", "--from", START, "--path", "0,1", "--radius", "-1"], "negative"),
        (["hypergeometric", "--from", "1,0", "--path", "2,3"], "takes no start"),
    ],
)
def test_bad_arguments(ziglin, words, message):
    run = ziglin("transport", *words)
    assert run.status == 2 and message in run.err


def test_conversions_keep_their_digits_and_the_callers_context():
    end = transport("henon-heiles", START, PATH, digits=30)
    assert end.to_numpy()["matrix"].shape == (4, 4)
    assert np.allclose(end.to_numpy()["state"], list(map(float, END)), rtol=1e-15)
    state = end.to_mpmath()["state"]
    with mpmath.workdps(40):
        assert abs(state[0] - mpmath.mpf(END[0])) < 1e-29
    assert END[0][:25] in end._repr_html_()
    assert (ctx.prec, ctx.cap) == (53, 10)
