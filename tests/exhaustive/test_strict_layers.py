"""`strict-layers` with no peeling on every tree of up to 12 vertices, which the peeling empties."""

import networkx as nx
import pytest
from tests.exhaustive.test_small_graphs import TREES_OF_SIZE, sizes
from tests.layers.helpers import PROBLEMS, unpeeled
from tests.running import assert_solves


@pytest.mark.parametrize(("subtree", "radius"), [(1, None), (2, None), (4, None), (6, 2)])
@pytest.mark.parametrize("size", sizes(range(2, max(TREES_OF_SIZE) + 1), quick=5))
def test_every_tree(size, subtree, radius):
    for number, tree in enumerate(nx.nonisomorphic_trees(size)):
        problem = PROBLEMS[number % len(PROBLEMS)]
        result = unpeeled(tree, problem, subtree_size=subtree, view_radius=radius)
        assert_solves(problem, tree, result)
        assert result.checks["layers.equals-oracle"].status == "passed"
