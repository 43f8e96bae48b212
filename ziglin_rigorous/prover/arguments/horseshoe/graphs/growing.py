"""Grows a graph to the size of its stage, and checks it."""

from __future__ import annotations

import time
from dataclasses import replace

import numpy as np

from .....certificate.document import Document
from .....proof.arguments.horseshoe.argument import HORSESHOE
from .....proof.arguments.horseshoe.witness import HorseshoeWitness
from .....search.arguments.horseshoe.graphs.branches import cycle_graph
from .....search.arguments.horseshoe.graphs.graph import Graph
from .....search.arguments.horseshoe.graphs.growth import Growth
from .....search.arguments.horseshoe.graphs.sizes import centred
from .....search.orbits.space import Space
from .....system import limits
from .....system.equations import Equations
from ....anchor import Anchor
from ....cache import system_of
from ....documents import point_document
from ....progress import finishing, report
from .stage import Grown, Stage
from .trials import Trials
from .witnesses import first_frame, graph_witness, legs_of_cycle, space_of, weighted

_FIRST_LINKS, _GROWTH_OF_A_STAGE = 150, 3
_MOST_LINKS = 4000
_LONGEST_CHECK = 60
"""In seconds on one core."""
_PATIENCE = 6
"""Rounds without a gain, after which a stage ends."""
_ROUNDS_WHEN_FULL = 4


def grown(stage: Stage) -> Grown:
    deadline, model = time.monotonic() + stage.seconds, HORSESHOE.read(stage.witness)
    space = space_of(system_of(stage.job), model)
    pace = stage.earlier.seconds_for_a_link if stage.earlier else None
    trials = Trials(Equations(stage.job.description), model, space, pace)
    if stage.earlier is None:
        frame, legs = first_frame(model, space), legs_of_cycle(model, space.system, 0)
        radius = float(model.boxes[0].radii.split(",")[0]) * np.linalg.norm(frame[:, 0])
        graph = trials.measured(cycle_graph(space, *legs, frame, stage.effort), radius)
        horizon = 6 * len(graph) + 10
    else:
        graph, horizon = Graph(**stage.earlier.arrays), stage.earlier.horizon
    growth = Growth(space, graph, trials.measured, stage.effort, stage.distortion, horizon)
    random = np.random.default_rng([stage.job.seed, stage.number, round(stage.effort)])
    wanted = _FIRST_LINKS * _GROWTH_OF_A_STAGE**stage.number
    idle, full, is_cut_short, last_round = 0, 0, False, 0.0
    while idle < _PATIENCE and full < _ROUNDS_WHEN_FULL and len(growth.graph) < wanted:
        start, entropy = time.monotonic(), growth.weights.entropy
        # Two checks follow, of a graph that is a little larger.
        needed = 1.5 * last_round + 2.8 * len(growth.graph) * trials.seconds_waited
        if is_cut_short := start + needed > deadline:
            break
        report(f"growing a graph of {len(growth.graph)} links")
        most = min(_most_links(space, model), int(_LONGEST_CHECK / trials.seconds_worked))
        growth.advance(random, most)
        if idle == _PATIENCE // 2 and len(growth.graph) == len(growth.graph.centres):
            # Its boxes are needlessly small, so the known excursion is only the second choice.
            growth.add_cycle(*legs_of_cycle(model, space.system, 1))
        idle = 0 if growth.weights.entropy > entropy else idle + 1
        full += len(growth.graph) > 0.95 * most
        last_round = time.monotonic() - start
    graph, document = growth.graph, None
    entropy = growth.weights.entropy if len(graph) > len(graph.centres) else 0.0
    if entropy > max(float(model.entropy or 0), 1.005 * stage.proved):
        with finishing(f"checking a graph of {len(graph)} links"):
            graph, document = _checked(stage, model, space, trials, growth)
    pace = trials.seconds_worked, trials.seconds_waited
    return Grown(vars(graph), growth.horizon, entropy, is_cut_short, document, pace)


def _most_links(space: Space, model: HorseshoeWitness) -> int:
    """With as many boxes, a certificate is within the limits on its values and its text."""
    turns = sum(len(name) + 1 for name in model.periods) + (5 if model.periods else 0)
    values = len(space.units) + len(model.periods) + 8
    return min(
        _MOST_LINKS, limits.CERTIFICATE_VALUES // values, limits.WITNESS_CHARACTERS // (56 + turns)
    )


def _checked(
    stage: Stage, model: HorseshoeWitness, space: Space, trials: Trials, growth: Growth
) -> tuple[Graph, Document | None]:
    """The certificate of the links that hold. The others count as rougher from now on."""
    graph, sizes = centred(space, growth.graph, growth.sizes), growth.sizes
    whole = graph_witness(model, space, graph, sizes.radius, sizes.thickness)
    holds = trials.verdicts(whole)
    factors = np.where(graph.in_own_order(np.array(holds)), 1, 2)
    graph = replace(graph, roughness=graph.roughness * factors[:, None])
    if (witness := weighted(whole, holds)) is None:
        return graph, None
    base = space.system.lift(np.array(witness.boxes[0].centre.split(","), complex))
    branch = Anchor([system_of(stage.job)], stage.job.goal).branch(space.system, base, True)
    witness = replace(witness, branch=branch)
    return graph, point_document(trials.equations, HORSESHOE, witness, [], stage.job.goal)
