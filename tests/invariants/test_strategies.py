import networkx as nx
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis.errors import InvalidArgument

from arbormpc_invariants.families import generate
from arbormpc_invariants.strategies import (
    chosen_coins,
    dense_graphs,
    family_graphs,
    forests,
    hub_chains,
    hub_trees,
    low_arboricity_graphs,
    trees,
)

few = settings(max_examples=25)
search = settings(derandomize=True, max_examples=200, phases=[Phase.generate, Phase.shrink])


def max_degree(graph):
    return max((degree for _, degree in graph.degree), default=0)


def has_cycle(graph):
    return bool(nx.cycle_basis(graph))


@few
@given(trees(min_vertices=3, max_vertices=15))
def test_trees_are_trees_of_the_size_asked_for(graph):
    assert nx.is_tree(graph)
    assert list(graph) == list(range(len(graph)))
    assert 3 <= len(graph) <= 15


@few
@given(forests())
def test_forests_have_no_cycle(graph):
    assert not has_cycle(graph)
    assert graph.graph["arboricity"] == 1


@few
@given(low_arboricity_graphs(max_vertices=20, max_arboricity=2))
def test_degeneracy_stays_within_the_bound(graph):
    assert max(nx.core_number(graph).values(), default=0) <= graph.graph["arboricity"] == 2


@few
@given(hub_chains(largest_hub=30))
def test_hub_chains_are_caterpillars_with_one_large_hub(graph):
    assert nx.is_tree(graph)
    assert 31 <= max_degree(graph) <= 32
    assert sum(degree > 12 for _, degree in graph.degree) == 1
    assert max_degree(graph.subgraph(v for v, degree in graph.degree if degree > 1)) <= 2


@few
@given(family_graphs(max_vertices=100))
def test_a_family_graph_is_rebuilt_from_its_name(graph):
    _, family, size, seed = graph.name.split(":")
    assert list(graph) == list(range(int(size)))
    assert nx.utils.edges_equal(graph.edges, generate(family, int(size), int(seed)))


@pytest.mark.parametrize(
    ("strategy", "wanted"),
    [
        (trees(), lambda graph: max_degree(graph) >= 12),
        (trees(), lambda graph: nx.diameter(graph) >= 12),
        (forests(), lambda graph: len(graph) == 0),
        (forests(), lambda graph: graph.size() > 5 and nx.number_of_isolates(graph) > 0),
        (low_arboricity_graphs(), lambda graph: 3 in nx.core_number(graph).values()),
        (dense_graphs(), lambda graph: len(graph) > 12 and nx.density(graph) == 1),
        (dense_graphs(), lambda graph: graph.size() > 60 and nx.is_bipartite(graph)),
    ],
    ids=["hub", "long path", "empty", "isolated vertex", "dense core", "clique", "biclique"],
)
def test_interesting_shapes_occur(strategy, wanted):
    assert wanted(find(strategy, wanted, settings=settings(search, phases=[Phase.generate])))


@pytest.mark.parametrize(
    ("strategy", "wanted", "smallest"),
    [
        (trees(max_vertices=15), lambda graph: max_degree(graph) >= 4, nx.star_graph(4)),
        (low_arboricity_graphs(max_vertices=10), has_cycle, nx.cycle_graph(3)),
        (hub_chains(max_hubs=4, largest_hub=5), lambda graph: len(graph) > 6, nx.star_graph(6)),
        (family_graphs("path"), lambda graph: graph.size() > 6, nx.path_graph(8)),
    ],
    ids=["trees", "low arboricity", "hub chains", "families"],
)
def test_a_failure_shrinks_to_the_smallest_graph(strategy, wanted, smallest):
    assert nx.is_isomorphic(find(strategy, wanted, settings=search), smallest)


def test_a_failure_shows_the_edges():
    @search
    @given(trees(max_vertices=4))
    def has_no_edge(graph):
        assert graph.size() == 0

    with pytest.raises(AssertionError) as failure:
        has_no_edge()
    assert "graph: 2 vertices, edges [(0, 1)]" in "\n".join(failure.value.__notes__)


@pytest.mark.parametrize(
    ("strategy", "arguments", "message"),
    [
        (trees, {"min_vertices": 0}, "1 <= min_vertices"),
        (forests, {"min_vertices": 5, "max_vertices": 4}, "not 5 and 4"),
        (low_arboricity_graphs, {"max_arboricity": 0}, "max_arboricity"),
        (dense_graphs, {"min_vertices": 1}, "2 <= min_vertices"),
        (hub_chains, {"min_hubs": 0}, "1 <= min_hubs"),
        (hub_chains, {"largest_hub": 0}, "largest_hub"),
        (family_graphs, {"families": []}, "at least one"),
        (family_graphs, {"families": ["tree"]}, "unknown graph family 'tree'"),
    ],
)
def test_impossible_arguments_are_refused(strategy, arguments, message):
    with pytest.raises(InvalidArgument, match=message):
        strategy(**arguments)


@given(hub_trees([9, 4, 3], [2, 5]))
def test_hub_trees_have_their_degrees_and_distances(graph):
    hubs = sorted(graph, key=graph.degree, reverse=True)[:3]
    assert nx.is_tree(graph)
    assert [graph.degree(hub) for hub in hubs] == [9, 4, 3]
    assert nx.shortest_path_length(graph, hubs[0], hubs[1]) in (2, 5)


@given(chosen_coins("x", [None, 1, (1, 2)], phase=3, firsts=[7], max_coins=2))
def test_chosen_coins_name_their_owners(coins):
    common = {"coin": "x", "phase": 3, "first": 7}
    assert len(coins) <= 2
    assert all(c in (common, common | {"vertex": 1}, common | {"edge": (1, 2)}) for c in coins)
