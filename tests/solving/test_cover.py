"""The matching and its cover certify each other, against the true optima."""

from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import arbormpc
from arbormpc import InvariantViolation
from arbormpc_invariants import strategies


def least_cover(graph):
    sets = (set(each) for size in range(len(graph) + 1) for each in combinations(graph, size))
    return next(len(each) for each in sets if all(each.intersection(e) for e in graph.edges))


@settings(max_examples=60)
@given(
    strategies.low_arboricity_graphs(max_vertices=11) | strategies.dense_graphs(max_vertices=9),
    st.integers(0, 99),
)
def test_both_optima_lie_in_their_ranges(graph, seed):
    run = arbormpc.vertex_cover(graph, seed=seed)
    largest, least = len(nx.max_weight_matching(graph, maxcardinality=True)), least_cover(graph)
    assert run.matching == arbormpc.maximal_matching(graph, seed=seed).solution
    assert run.solution == {end for edge in run.matching for end in edge}
    assert arbormpc.verify("cover", graph, run.solution)
    assert (2 * len(run.matching) >= largest, len(run.solution) <= 2 * least) == (True, True)
    for name, optimum in (("matching", largest), ("cover", least)):
        low, high = run.optimum[name]
        assert low <= optimum <= high


def test_the_cover_of_a_matching_that_is_not_maximal_fails_and_has_no_range():
    nothing = arbormpc.algorithm("matching")(lambda graph, task: graph.nobody())
    with pytest.raises(InvariantViolation, match=r"replay: arbormpc\.vertex_cover") as caught:
        arbormpc.vertex_cover(nx.path_graph(2), algorithm=nothing)
    assert (caught.value.checks["cover.valid"].status, caught.value.run.optimum) == ("failed", None)
