"""The entropy, the pruning and the sizes of graphs whose answers are known."""

import math

import numpy as np
import pytest

from ziglin_rigorous.search.arguments.horseshoe.graphs.graph import Graph
from ziglin_rigorous.search.arguments.horseshoe.graphs.sizes import Maps, room_of, sizes_of
from ziglin_rigorous.search.arguments.horseshoe.graphs.weights import pruned, weights_of


def graph_of(*links):
    """Each link is a source, a target and a time. A box's centre is its first number."""
    sources, targets, times = map(np.array, zip(*links, strict=True))
    boxes = np.arange(max(*sources, *targets) + 1)
    return Graph(boxes, boxes, sources, targets, times.astype(float), np.zeros((len(links), 3)))


def test_the_golden_mean_graph_has_its_entropy_and_its_frequencies():
    graph, golden = graph_of((0, 0, 2), (0, 1, 2), (1, 0, 2)), (1 + math.sqrt(5)) / 2
    weights = weights_of(graph)
    assert weights.entropy == pytest.approx(math.log(golden) / 2)
    assert weights.future == pytest.approx([1, 1 / golden])
    assert weights.of_links(graph) == pytest.approx(np.array([golden, 1, 1]) / (2 * golden + 4))


def test_two_links_between_the_same_boxes_both_count():
    assert weights_of(graph_of((0, 0, 1), (0, 0, 1))).entropy == pytest.approx(math.log(2))


def test_one_cycle_has_no_entropy():
    assert 0 < weights_of(graph_of((0, 1, 1), (1, 0, 3))).entropy < 1e-8


def test_the_core_is_the_part_that_branches():
    graph = graph_of((0, 1, 1), (1, 0, 1), (1, 2, 1), (2, 3, 1), (3, 2, 1), (3, 3, 1), (3, 4, 1))
    assert graph.core().tolist() == [2, 3]
    assert graph_of((0, 1, 1), (1, 2, 1)).core().tolist() == []


def test_pruning_takes_the_whole_stretch_that_is_worth_the_least():
    slow, quick = [(0, 1, 2), (1, 2, 2), (2, 0, 2)], [(0, 3, 1), (3, 0, 1)]
    rest = pruned(graph_of((0, 0, 1), *slow, *quick), 5)
    assert rest.centres.tolist() == [0, 3] and len(rest) == 3


def test_rows_in_the_order_of_a_witness_return_to_their_links():
    graph = graph_of((2, 0, 1), (0, 1, 2), (1, 2, 3), (0, 0, 4))
    assert graph.in_own_order(np.array([2, 4, 3, 1])).tolist() == [1, 2, 3, 4]


def thirds(limit):
    """x′ = 3x ± 2 and y′ = y/4 ± 3/8, whose invariant set spans |x| ≤ 1 and |y| ≤ 1/2."""
    one, misses = np.ones(2), np.array([[3 / 8], [-3 / 8]])
    parts = 3 * one, np.array([2.0, -2.0]), 0 * one, 0 * misses, one / 4, misses
    return graph_of((0, 0, 1), (0, 0, 1)), Maps(*parts, np.zeros((2, 3)), limit * one, 1e-9)


def test_a_box_is_just_larger_than_the_hull_of_its_orbits():
    sizes = sizes_of(*thirds(10))
    assert 1 < sizes.high[0] < 1.001 and sizes.low == pytest.approx(-sizes.high)
    assert 0.5 < sizes.thickness[0] < 0.501
    assert [*sizes.first, *sizes.last] == pytest.approx([-1, 1 / 3, -1 / 3, 1], abs=1e-3)


@pytest.mark.parametrize(("limit", "high"), [(10, 1.7), (1.2, 1.2)])
def test_a_box_has_room_until_its_links_would_meet_or_it_is_too_large(limit, high):
    graph, maps = thirds(limit)
    room = room_of(graph, maps, sizes_of(graph, maps))
    assert (room.low[0], room.high[0]) == pytest.approx((-high, high), abs=3e-3)
