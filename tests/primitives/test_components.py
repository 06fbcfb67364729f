"""The components primitive on any graph, under its own checkers, and the helpers that it added."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.model.harness import checked, monitor_of_parts

from arbormpc.model import Cluster
from arbormpc.preparing.profiles import PROFILES
from arbormpc.primitives import collect, connected_components, load
from arbormpc.primitives.components.budgets import Budgets
from arbormpc.primitives.groups import repeat
from arbormpc.primitives.keyed import running_totals
from arbormpc_invariants import strategies
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.coloring.specification import RANDOM_ROOTING

memories = st.sampled_from([192, 211, 1024])


def components(rows, vertices, memory, seed=0):
    """Label a graph with all checks on; compare the labels with NetworkX's, and return the cost."""
    constants = PROFILES["practical"].constants()
    subject = Subject("coloring", "", (), (), seed, 0.5, memory, 1, constants, RANDOM_ROOTING)
    monitor = monitor_of_parts(subject)
    cluster = Cluster(memory, observer=monitor)
    with cluster.stage("components"):
        labels = cluster.run(connected_components(cluster, load(cluster, rows, 2), vertices, seed))
    assert not monitor.findings.failures
    assert monitor.checks()["components.memory"].status == ("passed" if rows else "vacuous")
    parts = nx.connected_components(nx.Graph(rows))
    assert sorted(collect(cluster, labels)) == sorted((v, min(p)) for p in parts for v in p)
    return cluster.cost


def of_graph(graph, memory, seed=0):
    graph = nx.convert_node_labels_to_integers(graph)
    return components([*graph.edges, *((v, v) for v in graph)], len(graph), memory, seed)


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30))), memories, st.integers(0, 99))
def test_any_rows_with_loops_and_repeats(rows, memory, seed):
    components(rows, 31, memory, seed)


@settings(max_examples=20)
@given(strategies.low_arboricity_graphs(max_arboricity=6), memories, st.integers(0, 99))
def test_sparse_graphs(graph, memory, seed):
    of_graph(graph, memory, seed)


@pytest.mark.parametrize(
    "graph",
    [
        nx.star_graph(150),
        nx.complete_graph(24),
        nx.grid_2d_graph(12, 12),
        nx.lollipop_graph(30, 40),
        nx.disjoint_union(nx.complete_bipartite_graph(3, 60), nx.cycle_graph(50)),
    ],
    ids=["star", "clique", "grid", "lollipop", "two-parts"],
)
def test_hubs_and_dense_parts_in_the_least_memory(graph):
    assert of_graph(graph, 192).peak_local_words <= 192


def test_a_leader_that_stays_behind_at_its_old_level_splits_no_component():
    """The lone vertices pay for the budgets, so the levels start on the trees as they are."""
    trees = [nx.barabasi_albert_graph(30, 1, seed) for seed in range(20)]
    of_graph(nx.disjoint_union_all([*trees, nx.empty_graph(3000)]), 10**5)


def test_rounds_grow_with_the_logarithm_of_the_diameter():
    short, long = (of_graph(nx.path_graph(size), 10**6).rounds for size in (64, 2048))
    assert long <= 3 * short


def test_ids_may_be_large_and_sparse():
    components([(2**40, 5), (7, 2**40), (2**39, 2**39)], 2**40 + 1, 192)


def test_budgets_grow_by_the_power_five_quarters_up_to_the_cap():
    budgets = Budgets.of(vertices=100, words_per_vertex=16, local_memory=10**8)
    assert budgets.by_level == (4, 6, 10, 18, 38, 95, 100)
    assert [budgets.budget(name) for name in (99, 100, 10**4)] == [4, 6, 100]


@pytest.mark.parametrize(
    ("memory", "row", "vertices", "message"),
    [
        (192, (0, 1, 2), 3, "2 words"),
        (191, (0, 1), 3, "at least 192"),
        (192, (0, 3), 3, r"vertex 3 is not in range\(3\)"),
        (192, (-1, 2), 3, "vertex -1 is not"),
        (192, (0, 1), 2**62, "at most 2\\^56"),
    ],
)
def test_what_it_cannot_take_is_refused(memory, row, vertices, message):
    cluster = Cluster(memory)
    with pytest.raises(ValueError, match=message):
        cluster.run(connected_components(cluster, load(cluster, [row], len(row)), vertices))


@settings(max_examples=25)
@given(st.lists(st.integers(1, 5) | st.integers(1, 400), max_size=30))
def test_repeat(counts):
    with checked(192) as cluster:
        copies = cluster.run(repeat(cluster, load(cluster, list(enumerate(counts)), 2)))
    expected = [(row, index) for row, count in enumerate(counts) for index in range(count)]
    assert list(collect(cluster, copies)) == expected


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 9)), min_size=50),
    st.sampled_from([None, 1]),
)
def test_running_totals(rows, column):
    with checked(128) as cluster:
        result = cluster.run(running_totals(cluster, load(cluster, rows, 2), column))
    rows = sorted(rows)

    def weight(some, key):
        return sum(value if column else 1 for other, value in some if other == key)

    expected = [(k, v, weight(rows[:at], k), weight(rows, k)) for at, (k, v) in enumerate(rows)]
    assert list(collect(cluster, result)) == expected
