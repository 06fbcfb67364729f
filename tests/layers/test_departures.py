"""The inputs that docs/departures.md names, where the text needs care."""

import networkx as nx
from tests.layers.helpers import unpeeled
from tests.running import spider

from arbormpc.algorithms.layers.conservative import peel_set
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.layers.bounds import Dials, good_radius
from arbormpc_invariants.layers.forest import Forest
from arbormpc_invariants.layers.oracle import Iteration

LEAVES = Dials(1, good_radius(1))
SIXTEEN = nx.Graph(list(enumerate([0, 1, 2, 3, 2, 5, 1, 0, 8, 9, 10, 9, 12, 8, 0], 1)))
"""From each vertex's parent."""


def whole(tree):
    return Forest(tree.adj, set(tree))


def after_one_iteration(tree):
    return whole(tree).without(Iteration.on(whole(tree), LEAVES).layers(1, 99))


def test_seven_vertices_are_the_fewest_that_need_a_second_iteration():
    assert not any(after_one_iteration(t) for n in range(2, 7) for t in nx.nonisomorphic_trees(n))
    assert unpeeled(spider((1, 0), (1, 0), (1, 0))).reached["layers.iteration"] == 2


def test_line_9_must_count_the_degrees_anew():
    rest = whole(SIXTEEN).without(Iteration.on(whole(SIXTEEN), LEAVES).subtrees)
    thin = {v for v, around in rest.around.items() if len(around) <= 2}
    by_old_degrees = {v for v in thin if len(rest.around[v]) <= 1 or rest.around[v] <= thin}
    assert list(rest.not_strict(dict.fromkeys(by_old_degrees, 1)))
    assert unpeeled(SIXTEEN).checks["layers.strict"].status == "passed"


def test_the_peeling_of_a_set_needs_the_true_degrees():
    path = whole(nx.path_graph(3))
    assert list(path.not_strict(peel_set({1: set()}, {1: 0})))
    assert peel_set({1: set()}, {1: 2}) == {}


def test_a_vertex_can_be_a_pivot_that_no_peeling_calls_one():
    """Each set is one half of the path, so an inner vertex always has a neighbour outside."""
    seen = {}
    steps = {name: lambda entry: seen.setdefault(entry.name, entry) for name in ("sets", "pivots")}
    unpeeled(nx.path_graph(4), listeners=steps, subtree_size=2)
    assert {(owner < 2, member < 2) for owner, member, _ in all_rows(seen["sets"].members)} == {
        (True, True),
        (False, False),
    }
    assert {vertex for vertex, _ in all_rows(seen["pivots"].color)} == {0, 1, 2, 3}
