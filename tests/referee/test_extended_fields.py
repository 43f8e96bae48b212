"""Fields that are extended by continuity, and the functions Eₙ."""

import pytest
from referee.samples import ROOT, edited, opinion_on, read

from ziglin_rigorous.referee.discs import MP, Disc
from ziglin_rigorous.referee.exprel import taylor
from ziglin_rigorous.referee.parser import Scope
from ziglin_rigorous.referee.removable import Extension
from ziglin_rigorous.referee.structure import Subspace, field_tape
from ziglin_rigorous.referee.system import System
from ziglin_rigorous.referee.verdicts import Refuted, Undecided


@pytest.mark.parametrize("w", [0, 1e-40, -0.99, 1.01, 0.3 + 0.9j, -12, 9 - 4j, -250, 120])
@pytest.mark.parametrize("radius", [0.0, 2.0**-10])
def test_the_coefficients_of_exprel_hold_the_true_ones(w, radius):
    for n in (0, 2):
        found = taylor(Disc.of(w.real, w.imag).widened(radius), n, 20)
        for j in (0, 1, 19):
            m = n + j + 1
            true = MP.hyp1f1(m, m + 1, MP.mpc(w) + radius) / m / MP.factorial(j)
            assert found[j].meets(Disc.from_mpmath(true))
            assert found[j].rad <= 1000 * radius * abs(true) + 1e-80 * (1 + abs(true))


def system_of(text):
    parameters = {"k": "sqrt(2)", "a": "3"}
    return System({"variables": ["x", "y"], "vector_field": [text, "1"], "parameters": parameters})


# Each has this limit at x = 1 and y = 2.
RATES = {
    "(x - 1)/(1 - exp(1 - x))": 1,
    "0.1*(x - 1)*y/(exp(-(x - 1)/10) - 1)": -2,
    "(k*x - k)/(1 - exp(k - k*x))": 1,
    "(x - 1)/k/(1 - exp(-(x - 1)/k))": 1,
    "(x - 1)*exp(a)/(exp(a) - exp(a*x))": -1 / 3,
    "(x - 1)/(1 - 1/exp(x - 1))": 1,
    "(x - 1)/(y - y*exp((x - 1)*y))": -1 / 4,
    "(1 - x)^2/(1 - exp(x - 1))^2": 1,
    "(x - 1)^2/(1 - exp((x - 1)^2))": -1,
    "sinh(2*x - 2)/(x - 1)": 2,
    "(x - 1)*coth(x - 1)": 1,
    "(x - 1)*log(2)/(2^(x - 1) - 1)": 1,
    "1/(3 + (x - 1)/(1 - exp(1 - x)))": 1 / 4,
    "1/((x - 1)/(1 - exp(2 - 2*x)))": 2,
    "exp((x - 1)/(1 - exp(1 - x)) - 1)": 1,
}


@pytest.mark.parametrize("text", RATES)
def test_a_rate_takes_its_limit_and_keeps_its_other_values(text):
    system = system_of(text)
    tape, near = Extension(system).tape, [Disc.of(1.3, 0.2), Disc.of(2)]
    limit = tape.results([Disc.of(1), Disc.of(2)], None)[0][0]
    assert limit.rad < 1e-100 and limit.widened(1e-15).meets(Disc.of(RATES[text]))
    mine, written = (one.results(near, None)[:2] for one in (tape, field_tape(system)))
    for ours, theirs in zip(mine, written, strict=True):
        assert all(map(Disc.meets, ours, theirs))


@pytest.mark.parametrize(
    "text",
    [
        "(x - 1.0000001)/(1 - exp(1 - x))",
        "(x - 1)/(1 - exp(1 - x))^2",
        "(x - 1)/(2 - y*exp(1 - x))",
        "(x*y - 2)/(1 - exp(1 - x))",
        "(x - 1)/(1 - exp(1 - x)) + 1/(1 - exp(1 - x))",
        "(x - 1)/(1 - exp(1 - x)) + 0/(y - 2)",
        "(x - 1)/(1 - exp((1 - x)*(y - 2)))",
        "sqrt((x - 1)/(1 - exp(1 - x)))",
        "0/((x - 1)/(1 - exp(1 - x)) - (1 - x)/(exp(1 - x) - 1))",
    ],
)
def test_what_the_rule_does_not_reach_stays_undefined(text):
    with pytest.raises((Undecided, Refuted)):
        Extension(system_of(text)).tape.run([Disc.of(1), Disc.of(2)], None)


def test_a_hamiltonian_is_extended_before_it_is_differentiated():
    table = {"coordinates": ["q"], "momenta": ["p"], "hamiltonian": "p^2/2 + q/(exp(q) - 1)"}
    field, jacobian, _ = Extension(System(table)).tape.results([Disc(0), Disc.of(3)], None)
    for z, value in zip(field + jacobian, [3, 1 / 2, 0, 1, -1 / 6, 0], strict=True):
        assert z.widened(1e-15).meets(Disc.of(value))


def test_a_denominator_may_not_vanish_on_the_whole_subspace():
    system = system_of("(x - y)/(1 - exp(y - x))")
    scope = Scope(system.graph, dict(zip(system.names, system.variables, strict=True)))
    extension, box = Extension(system), [Disc.of(1).widened(1e-3)] * 2
    extension.require_dense(Subspace(system, {"y": "1"}, scope), box)
    with pytest.raises(Undecided, match="extension"):
        extension.require_dense(Subspace(system, {"y": "x"}, scope), box)


@pytest.mark.parametrize(
    ("changes", "verdict", "reason"),
    [
        ({}, "agrees", ""),
        ({"witness.extended_by_continuity": None}, "undecided", "transport"),
        ({"witness.extended_by_continuity": False}, "disagrees", "schema"),
        ({"setting": {}}, "disagrees", "the setting has 'extended_by_continuity'"),
        (
            {"witness.reduction": [{"components": ["0", "1"], "slice": "y"}]},
            "disagrees",
            "extension",
        ),
    ],
)
def test_an_orbit_through_a_removable_singularity(changes, verdict, reason):
    opinion = opinion_on(edited(read(ROOT / "proofs" / "rectified-oscillator-orbit.json"), changes))
    assert opinion.verdict == verdict and reason in opinion.reason
