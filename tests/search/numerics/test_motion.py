"""The long look at the motion, on flows whose character is known."""

import numpy as np
import pytest
from prover.rescaling import rescaled
from prover.rounds import job_of

from ziglin_rigorous import System
from ziglin_rigorous.prover.cache import system_of
from ziglin_rigorous.search.numerics.motion import Kind, observed, unwrapped
from ziglin_rigorous.search.numerics.region import Region

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def look(system):
    region = Region(system_of(job_of(system)))
    return observed(region.tracer, region.sample(np.random.default_rng(0), 16))


@pytest.mark.parametrize("time", [-8, 0, 8])
def test_lorenzs_exponent_in_any_unit_of_time(time):
    motion = look(rescaled(System.example("lorenz"), [time, 0, -time], time))
    assert motion.kind is Kind.CHAOTIC
    assert motion.exponent * 10.0**time == pytest.approx(0.906, abs=0.03)


def test_near_collisions_of_an_integrable_system_are_not_chaos():
    assert look(System.example("swinging-atwood-mu3")).kind is Kind.REGULAR


def test_a_clock_gets_its_turns_back():
    forced = System(variables=list("xyt"), vector_field=["y", "cos(t)/1000 - x/100", "1"])
    tracer = Region(system_of(job_of(forced))).tracer
    tracks = tracer.follow(np.array([[1, 0, 0j]]), None, 200, 200)
    assert tracks.times[0, -1] > 100 > abs(tracks.states[..., 2]).max()
    assert unwrapped(tracer, tracks)[0, :, 2] == pytest.approx(tracks.times[0])


def test_no_step_runs_into_the_wall_of_an_exponential():
    """A diode's current is e⁻¹⁰⁰ for most of a lap. The orbit has |x| < 7 for all time."""
    field = ["y", "z", "-z - x - (exp(y/0.026) - 1)/10^9"]
    tracer = Region(system_of(job_of(System(variables=list("xyz"), vector_field=field)))).tracer
    tracks = tracer.follow(np.array([[-1.3, 0.065, 0.918]]), None, 40_000, 40_000, 1e8)
    assert not tracks.has_left.any() and abs(tracks.states[..., 0]).max() < 7
