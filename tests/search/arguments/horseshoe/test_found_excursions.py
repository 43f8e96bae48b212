"""An excursion is a closed orbit that shadows the periodic one, leaves it and comes back."""

import numpy as np
import pytest
from prover.rounds import job_of

from ziglin_rigorous import System
from ziglin_rigorous.prover.arguments.horseshoe.finding import prospects
from ziglin_rigorous.prover.attempts import Notes
from ziglin_rigorous.prover.cache import system_of
from ziglin_rigorous.search.numerics.arrays import segments


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_an_excursion_of_duffings_oscillator():
    system = system_of(job_of(System.example("duffing")))
    random = np.random.default_rng(0)
    found = next(prospects(system, True, None, random, 0, Notes())).candidate(random, Notes())
    space, chain, home = found.space, found.excursion.orbit.chain, found.home.chain
    ends = system.flow(chain.nodes, segments(chain.times)).ends
    assert abs(space.difference(ends, np.roll(chain.nodes, -1, 0))).max() < 1e-5
    distances = [abs(space.difference(home.nodes, x)).max(axis=1).min() for x in chain.nodes]
    assert min(distances) < 1e-2 and max(distances) > 0.3
