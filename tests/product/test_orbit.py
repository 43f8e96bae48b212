"""`orbit`, from guesses as papers print them."""

import cmath
import json
import math
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from flint import acb, arb

from ziglin_rigorous import InputError, InputWarning, System, orbit, transport, verify
from ziglin_rigorous.api.system import load
from ziglin_rigorous.system.context import precision

pytestmark = [
    pytest.mark.usefixtures("no_workers"),
    pytest.mark.filterwarnings("error::UserWarning"),
]

PROOFS = Path(__file__).parents[2] / "proofs"
RING = ["(a - x^2 - y^2)*x - y", "(a - x^2 - y^2)*y + x"]


def field(names, components, **parameters):
    more = {"parameters": parameters} if parameters else {}
    return System(variables=names.split(), vector_field=components, **more)


def floats(balls):
    return [complex(ball) for ball in balls]


def rounded(start):
    return [f"{x:#.4g}" if x % 1 else int(x) for x in start]


# Viswanath's orbits of the Lorenz system, and those of CAPD's examples.
@pytest.mark.parametrize(
    ("name", "start", "period", "trace"),
    [
        ("lorenz", (-13.7636106821342, -19.5787519424518, 27), 1.558652210716175, 4.71294727354),
        ("lorenz", (-12.595115397689, -16.970525307084, 27), 2.305907263940, None),
        ("lorenz", (-12.540338725913, -16.838310532108, 27), 3.023583703434, None),
        ("lorenz", (-14.222911245913, -20.635894964389, 27), 3.084276775822, None),
        ("lorenz", (10.606776841396, 12.801112001334, 27), 6.460259211911, None),
        ("rossler", (0, -8.3809417428299, 0.029590060630667), 5.881088455554, -2.40395353185),
        ("double-pendulum", (0, 0, 0.50268795960, -1.46237309248), 2.95348901039, -3.80865637),
    ],
)
def test_a_published_orbit_from_four_digits_and_no_period(name, start, period, trace):
    found = orbit(name, near=rounded(start)).orbit
    assert floats(found.start) == pytest.approx(start, abs=1e-11)
    assert complex(found.period) == pytest.approx(period, abs=1e-11)
    assert trace is None or sum(floats(found.multipliers)) == pytest.approx(trace, abs=1e-8)
    assert found.stability == "unstable"
    assert all(ball.rad() < 1e-15 for ball in [*found.start, found.period, *found.multipliers])


def test_the_comet_oterma_with_its_roots_on_a_given_level():
    system = load("restricted-three-body").with_parameters({"mu": "0.0009537"})
    found = orbit(system, near="0.9208, 0, 0, 1.025", energy="-1.514523604771845").orbit
    assert floats(found.start) == pytest.approx(
        [0.9208034913207435, 0, 0, 1.02525116402765], abs=1e-12
    )
    assert complex(found.period) == pytest.approx(2 * 1.541059563196, abs=1e-11)


def test_the_period_of_van_der_pol_to_100_digits():
    found = orbit("van-der-pol", near=[2, 0], digits=100).orbit
    assert found.stability == "attracting"
    assert all(ball.rad() < 1e-100 for ball in [*found.start, found.period, *found.multipliers])
    with mpmath.workdps(20):
        x, period = (
            mpmath.mpf(z.real.str(30, radius=False)) for z in (found.start[0], found.period)
        )
        flow = mpmath.odefun(lambda t, y: [y[1], (1 - y[0] ** 2) * y[1] - y[0]], 0, [x, 0])
        end = flow(period / 2)
        assert abs(end[0] + x) + abs(end[1]) < 1e-17


def test_every_digit_of_an_orbit_that_is_known_exactly():
    found = orbit(field("x y", RING, a=2), near="1.414, 0", digits=120).orbit
    with precision(1000):
        assert found.period.contains(acb(2 * arb.pi())) and found.period.rad() < 1e-120
        assert found.start[0].contains(acb(arb(2).sqrt()))
        assert found.multipliers[0].contains(acb((-8 * arb.pi()).exp()))


def test_a_forced_system_starts_at_the_phase_of_the_guess():
    system = System(time="t", equations=["x'' + x' + x + x^3 = cos(t)^3 - sin(t)"])
    result = orbit(system, near="0.5403, -0.8415, 1")
    assert floats(result.orbit.start) == pytest.approx([math.cos(1), -math.sin(1), 1], abs=1e-14)
    assert result.periods == [["t", "2*pi"]] and result.orbit.turns == {"t": 1}
    assert result.orbit.stability == "attracting"


def test_a_relaxation_cycle_is_gone_round_once():
    system = field("v w", ["v - v^3/3 - w + 1/2", "(v + 0.7 - 0.8*w)*0.08"])
    found = orbit(system, near="0, -0.2").orbit
    assert complex(found.period) == pytest.approx(39.4744149802, abs=1e-9)


def test_a_pendulum_has_a_period_and_no_multipliers():
    system = System(coordinates=["q"], momenta=["p"], hamiltonian="p^2/2 - cos(q)")
    result = orbit(system, near="1.571, 0", energy=0)
    assert complex(result.orbit.period) == pytest.approx(4 * float(mpmath.ellipk(0.5)), abs=1e-14)
    assert (result.orbit.multipliers, result.orbit.stability) == ([], "undecided")
    assert result.periods == []


def test_an_elliptic_orbit_is_linearly_stable_only_with_a_symplectic_form():
    near = "0, 0.3027, 0.4206, 0"
    assert (
        orbit("henon-heiles-classical", near=near, energy="1/8").orbit.stability
        == "linearly stable"
    )
    plain = System(
        variables=["x", "y", "u", "v"],
        vector_field=["u", "v", "-x - 2*x*y", "-y - x^2 + y^2"],
        integrals=["(u^2 + v^2 + x^2 + y^2)/2 + x^2*y - y^3/3 = 1/8"],
    )
    assert orbit(plain, near=near).orbit.stability == "undecided"


def test_a_pair_of_multipliers_just_off_the_circle_is_unstable():
    hamiltonian = "(p^2 + q^2)/2 + (x^2 + y^2)/4 + (q*x*y - p*(x^2 - y^2)/2)/10^10"
    system = System(coordinates=["q", "x"], momenta=["p", "y"], hamiltonian=hamiltonian)
    found = orbit(system, near=[1, 0, 0, 0]).orbit
    assert found.stability == "unstable"
    exact = [-math.exp(sign * math.tau / 10**10) for sign in (1, -1)]
    assert sorted(z.real for z in floats(found.multipliers)) == pytest.approx(exact, abs=1e-14)


def test_an_orbit_that_closes_up_to_a_symmetry():
    """In a planar motion round a flattened body, the radius oscillates while the orbit turns."""
    system = System(
        coordinates=["x", "y", "z"],
        momenta=["u", "v", "w"],
        hamiltonian="(u^2 + v^2 + w^2)/2 + (x^2 + y^2)^2/4 + (1 + x^2 + y^2)*z^2/3",
    )
    result = orbit(system, near="1, 0, 0, 0, 0.5, 0")
    assert len(result.reduced_by) == 1 and "up to a symmetry" in result.statement
    end = transport(system, result.orbit.start, [0, float(result.orbit.period.real)]).state
    (x, y), (a, b) = floats(result.orbit.start[:2]), floats(end[:2])
    (shift,) = floats(result.orbit.shifts)
    assert 1 < abs(shift) < math.pi  # That of one oscillation.
    sense = 1 if result.levels[0][1][0] != "-" else -1
    assert cmath.exp(1j * sense * shift) == pytest.approx((a + 1j * b) / (x + 1j * y))


@pytest.mark.parametrize(
    ("system", "near", "failed"),
    [
        ("lorenz", "8.485, 8.485, 27", "equilibrium"),
        ("lorenz", "0, 0, 0", "equilibrium"),
        (field("x v", ["v", "-x - v"]), "1, 0", "equilibrium"),
        (field("x v", ["v", "-x - v/10^6"]), "1, 0", "equilibrium"),
        (field("x v", ["v", "-x + v^3/10^6"]), "1, 0", "equilibrium"),
        (field("x v", ["v", "-x - v/10^20"]), "1, 0", "family"),
        (field("x y", ["x*(1 - y)", "y*(x - 1)"]), "2, 1", "family"),
        ("kepler", "1, 0, 0, 1.2", "family"),
        (field("x y", ["1", "y"]), "1, 1", "no orbit"),
    ],
)
def test_a_guess_that_leads_to_no_isolated_orbit(system, near, failed):
    result = orbit(system, near=near)
    assert (result.verdict, result.failed, result.orbit) == ("inconclusive", failed, None)
    assert "integrable" not in str(result)


def test_an_orbit_far_from_the_guess_is_reported():
    with pytest.warns(InputWarning, match="orbit is far from the guess"):
        assert "far from the guess" in str(orbit("van-der-pol", near="0.5, 0"))
    with pytest.warns(InputWarning, match="period, 6.66329, is far"):
        orbit("van-der-pol", near="2.009, 0", period=6)


@pytest.mark.slow
def test_a_range_ends_in_a_gap_where_the_orbit_shrinks_to_a_point():
    result = orbit(field("x y", RING, a=1), near=[1, 0], range=("a", -1, 1), pieces=2, jobs=1)
    ((low, high),) = result.covered
    assert 0 < low < Fraction(1, 10) and high == 1
    assert result.orbit.stability == "attracting" and result.orbit.period.contains(2 * math.pi)


def test_a_range_of_energies_starts_from_the_energy_of_the_guess():
    near = "0, 0.3027, 0.4206, 0"
    result = orbit("henon-heiles-classical", near=near, energy=("0.1", "0.11"), pieces=1, jobs=1)
    assert result.covered == [(Fraction(1, 10), Fraction(11, 100))]
    assert result.orbit.stability == "linearly stable"


def test_the_command_and_verify_give_the_same_keys(ziglin):
    words = "orbit lorenz --near -13.8,-19.6,27 --period 1.56 -o orbit.json --json"
    made, checked = ziglin(*words.split()), ziglin("verify", "orbit.json", "--json")
    assert made.status == checked.status == 0
    assert made.json == checked.json | {"certificate": "orbit.json"}
    assert made.json["claims"] == ["periodic orbit"]
    assert made.json["orbit"]["period"]["re"].startswith("1.5586522107161747")


def test_the_command_prints_the_system_back_without_a_proof(ziglin):
    run = ziglin("orbit", "lorenz", "--set", "r=1/2", "--near", "1,1,1")
    assert run.status == 1 and "equilibrium" in run.out and "r = 1/2" in run.out


@pytest.mark.parametrize(
    ("system", "options", "message"),
    [
        ("lorenz", {"near": "1, 2"}, "needs 3 numbers"),
        ("lorenz", {"near": "1, 2, 3i"}, "real state"),
        ("lorenz", {"near": "1, 2, 3", "period": -1}, "positive"),
        ("lorenz", {"near": "1, 2, 3", "digits": 0}, "digits"),
        ("lorenz", {"near": "1, 2, 3", "energy": 1}, "no Hamiltonian"),
        ("kepler", {"near": "0, 0, 1, 1"}, "near"),
        ("henon-heiles", {"near": "0, 0, 1, 1", "energy": "i"}, "real motion"),
        ("hypergeometric", {"near": "1, 2, 3"}, "linear"),
    ],
)
def test_bad_input(system, options, message):
    with pytest.raises(InputError, match=message):
        orbit(system, **options)


@pytest.mark.parametrize("suffix", ["html", "tex"])
def test_the_report_draws_the_orbit_and_its_multipliers(ziglin, suffix):
    assert ziglin("report", PROOFS / "lorenz-orbit.json", "-o", f"orbit.{suffix}").status == 0
    text = " ".join(Path(f"orbit.{suffix}").read_text(encoding="utf-8").split())
    for words in ("beside the unit circle", "Gershgorin", "4.713", "1.55865221071"):
        assert words in text


@pytest.mark.slow
def test_the_figure_eight_is_linearly_stable():
    near = "-1, 0, 1, 0, 0, 0, 0.3471, 0.5327, 0.3471, 0.5327, -0.6942, -1.0654"
    result = orbit("three-body", near=near)
    found, energy = result.orbit, 3 * (0.3471168881**2 + 0.5327249454**2) - 2.5
    assert found.stability == "linearly stable" and abs(found.shifts[0]) < 1e-15
    # By Kepler's scaling, T·|E|^(3/2) is the same on every level.
    scaled = float(found.period.real) * (float(result.energy) / energy) ** 1.5
    assert scaled == pytest.approx(6.3259139829, abs=1e-7)
    angles = sorted(float(z.arg()) / (2 * math.pi) for z in found.multipliers)
    assert angles[2:] == pytest.approx([0.00842272, 0.29809253], abs=1e-8)


@pytest.mark.parametrize(
    ("name", "velocity", "period"),
    [
        ("figure-eight", (0.3471168881, 0.5327249454), 6.3259139829),
        ("butterfly", (0.3068934205, 0.1255065670), 6.2346748391),
    ],
)
def test_the_stored_three_body_orbits_are_those_of_li_and_liao(name, velocity, period):
    document = json.loads((PROOFS / f"three-body-{name}.json").read_text(encoding="utf-8"))
    ratio = float(document["setting"]["energy"]) / (3 * math.hypot(*velocity) ** 2 - 2.5)
    (stated,) = document["conclusions"]
    assert float(stated["period"][0]) * ratio**1.5 == pytest.approx(period, abs=1e-7)
    start = [float(low) / ratio**0.5 for low, _ in stated["start"][6:8]]
    assert start == pytest.approx(velocity, abs=1e-8)


@pytest.mark.slow
def test_van_der_pol_is_attracting_on_the_whole_range():
    result = verify(PROOFS / "van-der-pol-mu-0.5-to-5.json", jobs=1)
    assert result.covered == [(Fraction(1, 2), 5)] and result.orbit.stability == "attracting"


def test_stored_bounds_have_room_for_another_integrator_and_keep_their_digits():
    result = orbit(field("x y", RING, a="1"), near=(1, 0), digits=30)
    witness, found = result.certificate["witness"], result.orbit
    pairs = zip([witness["period"], *witness["start"]], [found.period, *found.start], strict=True)
    with precision(256):
        for (low, high), ball in pairs:
            room = arb(0, 20 * ball.real.rad() + arb("5e-34"))
            assert arb(low) < ball.real + room < arb(high)
            assert Fraction(high) - Fraction(low) < Fraction(1, 10**30)


def test_a_guess_may_lie_where_the_hamiltonian_reads_0_over_0():
    system = System(coordinates=["x"], momenta=["p"], hamiltonian="(p^2 + x^2)/2 + x/(exp(x) - 1)")
    result = orbit(system, near=[0, 1], jobs=1)
    assert result.verdict == "proved" and "H = 1.5" in result.statement.replace("3/2", "1.5")
    assert "For the field extended by continuity" in result.statement
