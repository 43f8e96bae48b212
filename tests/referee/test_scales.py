"""Horseshoes and links whose numbers are far from 1."""

from decimal import Decimal
from unittest.mock import Mock

import pytest
from referee.samples import ROOT, read

from ziglin_rigorous.referee import links
from ziglin_rigorous.referee.context import Context
from ziglin_rigorous.referee.discs import ONE, ZERO, Disc
from ziglin_rigorous.referee.flow import Start, Transport
from ziglin_rigorous.referee.matrices import identity
from ziglin_rigorous.referee.pace import Accuracy
from ziglin_rigorous.referee.periods import Periods
from ziglin_rigorous.referee.structure import field_tape
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.theorem import establish
from ziglin_rigorous.referee.verdicts import Refuted, Undecided


def scaled(row, exponents):
    pairs = zip(row.split(","), exponents, strict=True)
    return ", ".join(f"{Decimal(text).scaleb(k):f}" for text, k in pairs)


@pytest.mark.parametrize(("a", "b", "c"), [(8, -8, 0), (-8, -8, -6), (8, 0, 6)])
def test_a_horseshoe_in_other_units_passes_at_the_first_try(a, b, c, monkeypatch):
    """Duffing's x, v and t are multiplied by these powers of ten."""
    monkeypatch.setattr(links, "Transport", transport := Mock(wraps=Transport))
    witness = read(ROOT / "proofs" / "duffing-chaos.json")["witness"]
    force = f"x/1e{a} - (x/1e{a})^3 - v/1e{b}/4 + 0.3*cos(t/1e{c})"
    field = [f"v*1e{a - b - c}", f"({force})*1e{b - c}", "1"]
    del witness["almost_all_parameters"]
    witness["periods"] = {"t": f"2*pi*1e{c}"}
    witness["entropy"] = scaled(witness["entropy"], [-c])
    for box in witness["boxes"]:
        box["centre"] = scaled(box["centre"], [a, b, c])
        box["frame"] = [scaled(column, [a, b, c]) for column in box["frame"]]
    for link in witness["cycles"][0] + witness["cycles"][1]:
        link["vertices"], link["slack"] = scaled(link["vertices"], [c]), scaled(link["slack"], [c])
    theorem = establish({"variables": ["x", "v", "t"], "vector_field": field}, witness, Context())
    assert "chaos" in [one["kind"] for one in theorem.conclusions]
    assert transport.call_count == sum(map(len, witness["cycles"]))


@pytest.mark.parametrize(("radius", "time"), [(2.0**-70, 1), (2.0**-200, 1), (2.0**-70, 6)])
def test_a_tiny_box_stays_narrow_under_a_strong_contraction(radius, time):
    """y − x² shrinks by exp(−32) in each unit of time."""
    system = System({"variables": ["x", "y"], "vector_field": ["x/8", "-32*(y - x^2) + x^2/4"]})
    basis = [[z * Disc.of(radius) for z in row] for row in identity(2)]
    start = Start([ONE, ONE], basis, [1.0, 1.0], {})
    end = Transport(field_tape(system), start, [ZERO, Disc.of(time)], 0.0, Accuracy(90, 70))
    left = [[z * Disc.of(1 / radius) for z in row] for row in identity(2)]
    x, shrunk = Disc.of(time / 8).exp(), Disc.of(-32 * time).exp()
    true = [x, ZERO, (x * x - shrunk) * Disc.of(2), shrunk]
    found = [z for row in end.derivative(left) for z in row]
    assert all(map(Disc.meets, found, true)) and max(z.rad for z in found) < 1e-13
    assert end.centre[1].meets(x * x) and end.centre[1].rad < 1e-22


@pytest.mark.parametrize(
    ("omega", "period"),
    [
        ("2*pi*140000", "2*pi/w"),
        ("1 + sqrt(2)", "2*pi/w"),
        ("sqrt(2)", "sqrt(2)*pi"),
        ("1e9", "2*pi/w"),
    ],
)
def test_a_period_in_terms_of_its_frequency_is_shown(omega, period):
    field = ["x*sin(w*t) + cos(w*t + 1)/x", "1"]
    system = System({"variables": ["x", "t"], "vector_field": field, "parameters": {"w": omega}})
    Periods(system, {"t": period}).require_kept([], [])
    with pytest.raises((Refuted, Undecided), match="period"):
        Periods(system, {"t": f"{period}/2"}).require_kept([], [])
