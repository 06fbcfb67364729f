"""Wrong answers to the problems that no built-in algorithm states by itself."""

import networkx as nx
import pytest
from tests.planted.planting import assert_caught
from tests.solving.lowest import lowest

import arbormpc


@pytest.mark.catches("cover.valid")
def test_the_ends_of_a_matching_that_is_not_maximal():
    nothing = arbormpc.algorithm("matching")(lambda graph, task: graph.nobody())
    assert_caught("cover.valid", lambda: arbormpc.vertex_cover([(0, 1)], algorithm=nothing))


@pytest.mark.catches("solution.equals-oracle")
def test_a_run_that_prefers_other_vertices_than_its_oracle():
    declared = arbormpc.algorithm("mis", oracle=lambda graph, task: {1})(lowest.program)
    solve = arbormpc.maximal_independent_set
    assert_caught("solution.equals-oracle", lambda: solve(nx.path_graph(3), algorithm=declared))
