"""`section`, against published figures and against SciPy."""

from pathlib import Path

import numpy as np
import pytest
from benchmarks.catalogue import FLOWS
from scipy.integrate import solve_ivp

from ziglin_rigorous import InputError, InputWarning, NoSection, System, section
from ziglin_rigorous.explore.section import portrait
from ziglin_rigorous.report.pictures.lettering import symbol


@pytest.fixture(autouse=True)
def less_work(monkeypatch):
    monkeypatch.setattr(portrait, "_ROUNDS", 3)
    monkeypatch.setattr(portrait, "_SCATTERED", 4000)
    monkeypatch.setattr(portrait, "_WORK", 4e7)
    monkeypatch.setattr(portrait, "_CHAOTIC_POINTS", 5000)


def kinds(found):
    return {orbit.kind for orbit in found.orbits}


def test_henon_heiles_agrees_with_another_integrator(ziglin):
    run = ziglin("section", "henon-heiles-classical", "--energy=1/8", "--plot=s.png", "--json")
    table = run.json
    assert run.status == 0 and Path("s.png").read_bytes().startswith(b"\x89PNG")
    assert table["system"]["energy"] == "1/8"
    assert (table["floating_point"], table["dimension"], table["axes"]) == (True, 2, ["y", "py"])
    assert {orbit["kind"] for orbit in table["orbits"]} == {"regular", "chaotic"}

    def field(_, state):
        x, y, px, py = state
        return px, py, -x - 2 * x * y, -y - x * x + y * y

    def surface(_, state):
        return state[0]

    surface.direction = 1
    for orbit in table["orbits"][:4]:
        x, y, px, py = orbit["start"]
        assert (px**2 + py**2 + x**2 + y**2) / 2 - y**3 / 3 == pytest.approx(1 / 8)
        solution = solve_ivp(
            field, (0, 60), [0, y, px, py], "DOP853", events=surface, rtol=1e-11, atol=1e-12
        )
        expected = solution.y_events[0][solution.t_events[0] > 1e-6][:5, [1, 3]]
        assert np.allclose(orbit["points"][1:6], expected, atol=1e-6)


@pytest.mark.parametrize(("name", "exponent"), [("lorenz", 0.906), ("rossler", 0.0714)])
def test_an_attractor_has_its_known_exponent(name, exponent, tmp_path):
    found = section(name, plot=tmp_path / "s.svg")
    assert found.is_attractor and kinds(found) == {"chaotic"} and "proves nothing" in str(found)
    assert np.mean([orbit.exponent for orbit in found.orbits]) == pytest.approx(exponent, rel=0.05)


def test_a_limit_cycle_is_regular():
    found = section(System.example("rossler").with_parameters(c="3.5"))
    assert kinds(found) == {"regular"}
    assert len(np.unique(found.orbits[0].points.round(4), axis=0)) == 2


def test_a_slow_variable_is_left_to_settle():
    """Hindmarsh and Rose's neuron, whose z takes some hundred spikes to reach the attractor."""
    field = ["y - x^3 + 3*x^2 + 3.25 - z", "1 - 5*x^2 - y", "0.006*(4*(x + 8/5) - z)"]
    found = section(System(variables=["x", "y", "z"], vector_field=field), plane="x = 0")
    heights = np.concatenate([orbit.points[:, found.axes.index("z")] for orbit in found.orbits])
    assert found.is_attractor and found.is_settled and found.motion == "chaotic"
    assert heights.min() > 2.9 and heights.max() < 3.4


def test_chaos_that_ends_in_rest_is_no_chaos():
    """Below r = 24.06, Lorenz's flow has chaotic transients and no strange attractor."""
    with pytest.raises(NoSection, match="come to rest"):
        section(System.example("lorenz").with_parameters(r=22))


def test_chaos_that_ends_on_a_cycle_is_no_chaos():
    found = section(System.example("rossler").with_parameters(c="5.3"))
    points = np.vstack([orbit.points for orbit in found.orbits])
    assert found.motion == "regular" and len(np.unique(points.round(4), axis=0)) in (3, 6)


def test_orbits_that_never_settle_are_not_said_to():
    field = ["(1 - x^2 - y^2)*x - y", "(1 - x^2 - y^2)*y + x + z/1000", "(1 - z)/10^6"]
    found = section(System(variables=["x", "y", "z"], vector_field=field), near=[1, 0, 0])
    assert not found.is_settled and "still drift" in str(found)


@pytest.mark.parametrize(
    ("plane", "normal", "value", "direction", "caption"),
    [
        ("z = r - 1", [0, 0, 1], 27, "rising", "z = 27, rising"),
        ("54 = 2*z", [0, 0, 1], 27, "falling", "z = 27, falling"),
        ("x + z/2 = 2*(y + 5)", [1, -2, 0.5], 10, "rising", "x − 2*y + 0.5*z = 10, rising"),
    ],
)
def test_a_plane_of_the_user_agrees_with_another_integrator(
    plane, normal, value, direction, caption
):
    found = section("lorenz", plane=plane)
    table = found.to_json()
    assert (table["normal"], table["motion"], found.caption()) == (normal, "chaotic", caption)
    assert (found.surface["value"], found.surface["direction"]) == (value, direction)

    def field(_, state):
        x, y, z = state
        return 10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z

    def surface(_, state):
        return np.dot(normal, state) - value

    surface.direction = 1 if direction == "rising" else -1
    orbit, axes = found.orbits[0], [found.variables.index(name) for name in found.axes]
    solution = solve_ivp(
        field, (0, 8), orbit.start, "DOP853", events=surface, rtol=1e-12, atol=0.1**12
    )
    expected = solution.y_events[0][solution.t_events[0] > 1e-6][:3, axes]
    assert surface(0, orbit.start) == pytest.approx(0, abs=1e-8)
    assert np.allclose(orbit.points[1:4], expected, atol=1e-5)


def test_an_oblique_plane_is_filled_with_starts_on_the_level(ziglin):
    words = "henon-heiles-classical", "--energy=1/8", "--plane", "-x=y/2", "--plot=s.png", "--json"
    table = ziglin("section", *words).json
    x, y, px, py = np.array([orbit["start"] for orbit in table["orbits"]]).T
    assert table["surface"]["variable"] == "x + 0.5*y" and table["axes"] == ["y", "py"]
    assert np.allclose(x + y / 2, 0, atol=1e-9) and (px + py / 2 < 0).all()
    assert np.allclose((px**2 + py**2 + x**2 + y**2) / 2 + x**2 * y - y**3 / 3, 1 / 8)
    assert len(x) == 24 and np.ptp(y) > 0.4


def test_a_plane_through_angles_comes_again_with_each_turn():
    field = ["1 + sin(b - a)/9", "sqrt(5) + z/9", "sin(a) - z"]
    found = section(System(variables=["a", "b", "z"], vector_field=field), plane="a = b")
    assert (found.surface["direction"], found.motion) == ("falling", "regular")
    assert found.surface["period"] == pytest.approx(2 * np.pi)
    assert all(np.cos(x.start[0] - x.start[1]) == pytest.approx(1) for x in found.orbits)


@pytest.mark.slow
def test_a_plane_that_a_symmetry_moves_keeps_the_system_whole():
    energy = "(px^2 + py^2 + pz^2 + x^2 + y^2 + 2*z^2)/2 + (x^2 + y^2)*z^2"
    system = System(coordinates=["x", "y", "z"], momenta=["px", "py", "pz"], hamiltonian=energy)
    assert section(system, near="1,0,0,0,1,1", plane="z = 0").reduced_by
    assert not section(system, near="1,0,0,0,1,1", plane="x = 0").reduced_by


def test_a_plane_that_is_never_crossed_says_where_the_orbits_are(ziglin):
    run = ziglin("section", "lorenz", "--plane", "z = 100")
    assert run.status == 1 and "never cross the plane z = 100" in run.err
    assert "z lies between" in run.err


def test_a_flow_that_no_variable_feels_gives_no_section():
    with pytest.raises(NoSection):
        section(System(variables=["x", "y", "z"], time="t", vector_field=["cos(t)", "sin(t)", "0"]))


def test_a_forced_system_is_seen_once_a_period():
    found = section(System.example("duffing").with_parameters(omega="1.3"))
    assert found.surface["period"] == pytest.approx(2 * np.pi / 1.3) and found.axes == ["x", "v"]


@pytest.mark.slow
def test_angles_are_wrapped_and_the_energy_beside_a_time_is_ignored():
    found = section("hyperion")
    assert (found.surface["variable"], found.energy, found.dimension) == ("f", None, 2)
    assert max(np.abs(orbit.points[:, 0]).max() for orbit in found.orbits) <= np.pi / 2


@pytest.mark.slow
@pytest.mark.parametrize(("name", "energy"), [("henon-heiles-kdv5", None), ("kepler", -4)])
def test_an_integrable_system_shows_no_chaos(name, energy):
    assert kinds(section(name, energy=energy)) == {"regular"}


def test_scattering_shows_the_three_exits_of_henon_heiles(tmp_path):
    found = section("henon-heiles-classical", energy="1/4", plot=tmp_path / "s.pdf")
    directions = {basin.exit.partition("≈ ")[2] for basin in found.basins}
    assert directions == {"(0, 1)", "(0.87, −0.5)", "(−0.87, −0.5)"}


@pytest.mark.slow
def test_near_sets_the_levels_of_declared_integrals():
    found = section("euler-poisson", near=[1, 0, 1, "3/5", 0, "4/5"])
    assert list(found.integrals.values()) == pytest.approx([2.85, 1, 3]) and found.dimension == 2
    assert np.allclose([(orbit.start[3:] ** 2).sum() for orbit in found.orbits], 1)


def coupled_tops(*integrals):
    spins = [[f"{axis}{k}" for axis in "xyz"] for k in (1, 2)]
    return System(
        variables=spins[0] + spins[1],
        brackets=[f"{{{s[k - 2]}, {s[k - 1]}}} = {s[k]}" for s in spins for k in range(3)],
        hamiltonian="-x1 - x2 - 2*z1*z2",
        integrals=integrals,
    )


def squared_lengths(found):
    return np.array([(orbit.start.reshape(2, 3) ** 2).sum(axis=1) for orbit in found.orbits])


SPINS = "x1^2 + y1^2 + z1^2", "x2^2 + y2^2 + z2^2"


def test_each_integral_of_a_system_with_brackets_has_its_own_level():
    found = section(coupled_tops(*SPINS), near="0,2,0,0,0,3")
    assert (found.energy, found.integrals) == (0, {SPINS[0]: 4, SPINS[1]: 9})
    assert np.allclose(squared_lengths(found), [4, 9]) and "{x1, y1} = z1" in str(found)


def test_a_declared_level_overrules_near():
    with pytest.warns(InputWarning, match="is 4 there, not 1"):
        found = section(coupled_tops(f"{SPINS[0]} = 1", SPINS[1]), near="2,0,0,0,0,3")
    assert (found.energy, found.integrals) == (-1, {SPINS[0]: 1, SPINS[1]: 9})
    assert np.allclose(squared_lengths(found), [1, 9])


@pytest.mark.parametrize(
    ("integral", "message"), [(f"{SPINS[0]} = -1", "declared levels"), ("y1 = 1", "not conserved")]
)
def test_a_declared_level_must_hold_real_motion(integral, message):
    with pytest.raises(InputError, match=message):
        section(coupled_tops(integral))


@pytest.mark.slow
def test_a_projection_says_so():
    assert "a projection from 4 dimensions" in str(section("yang-mills-3d", energy=1))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["double-pendulum", "--energy", "-4"], "no real motion"),
        (["double-pendulum", "--energy", "i"], "no real motion"),
        (["double-pendulum", "--energy", "0:1"], "one level"),
        (["lorenz", "--energy", "1"], "no Hamiltonian"),
        (["lorenz", "--near", "1,2"], "needs 3 numbers"),
        (["lorenz", "--set", "r=i"], "complex constants"),
        (["lorenz", "--plot", "a.gif"], ".png, .svg or .pdf"),
        (["lorenz", "--plane", "z"], "one equation"),
        (["lorenz", "--plane", "x = y = 0"], "one equation"),
        (["lorenz", "--plane", "z ="], "one equation"),
        (["lorenz", "--plane", "x*y = 1"], "not affine"),
        (["lorenz", "--plane", "sin(x) = 0"], "not affine"),
        (["lorenz", "--plane", "1/x = 1"], "not affine"),
        (["lorenz", "--plane", "x + r = x"], "no variable"),
        (["lorenz", "--plane", "w = 0"], "not declared"),
        (["lorenz", "--plane", "z = i"], "not real"),
        (["lorenz", "--plane", "z = 1/0"], "plane"),
        (["lorenz", "--plane", "z = 1e309"], "1.8e308"),
        (["lorenz", "--plane", "z = 1", "--plane", "z = 2"], "--plane"),
        (["kepler", "--near", "0,0,1,1"], "singular"),
        (["hypergeometric"], "nonlinear"),
        (["henon-heiles", "--set", "lambda=1e309"], "1.8e308"),
        (["henon-heiles", "--energy", "1e309"], "1.8e308"),
    ],
)
def test_bad_input_is_explained(ziglin, words, message):
    run = ziglin("section", *words)
    assert run.status == 2 and message in run.err


def test_a_false_integral_is_refused():
    with pytest.raises(InputError, match="not conserved"):
        section(System(**System.example("lorenz").to_dict(), integrals=["x"]))


def test_inverse_functions_are_refused_by_name():
    with pytest.raises(InputError, match="atan"):
        section(System(variables=["x", "y", "z"], vector_field=["y", "z", "-atan(x) - y"]))


def test_orbits_that_come_to_rest_give_no_section(ziglin):
    assert ziglin("section", "lorenz", "--set", "r=1/2").status == 1
    with pytest.raises(NoSection, match="escape or come to rest"):
        section("henon-heiles-classical", energy=-1)


def test_names_are_set_as_mathematics():
    names = ["q1", "px", "p_theta", "x'", "speed"]
    assert list(map(symbol, names)) == ["$q_{1}$", "$p_{x}$", r"$p_{\theta }$", "$x'$", "speed"]


@pytest.mark.slow
def test_a_torus_that_attracts_only_weakly():
    assert section(System.from_file(FLOWS / "CaTwoPlusQuasiperiodic.toml")).motion == "regular"
