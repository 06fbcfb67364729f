"""The graph as it lies on the machines, against its plain adjacency."""

from collections import Counter, defaultdict

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.model.harness import checked

from arbormpc.model import Machine
from arbormpc.primitives import layout
from arbormpc.primitives.layout import EDGES, PIECES, VERTICES


def laid_out(vertices, edges, memory, per_machine):
    """Lay a graph out, and check all that `lay_out` promises."""
    with checked(memory) as cluster:
        graph = layout.load_graph(cluster, vertices, edges)
        result = cluster.run(layout.lay_out(cluster, graph, per_machine))
    held = {
        table: {a: cluster.collect(range(a, a + 1), table) for a in result.machines}
        for table in (VERTICES, EDGES, PIECES)
    }
    degrees = Counter(end for edge in edges for end in edge)
    halves = [(a, *row) for a, rows in held[EDGES].items() for row in rows]
    assert [(u, v) for _, u, v, _ in halves] == sorted([*edges, *((v, u) for u, v in edges)])
    home = {(u, v): address for address, u, v, _ in halves}
    assert all(home[v, u] == reverse for _, u, v, reverse in halves)
    homes = defaultdict(list)
    for address, rows in held[VERTICES].items():
        assert len(rows) + len(held[EDGES][address]) <= per_machine * 5 // 4 + 1
        for vertex, degree in rows:
            assert degree == degrees[vertex]
            homes[vertex].append(address)
    assert list(homes) == list(range(vertices))
    assert all(address in homes[u] for address, u, _, _ in halves)
    cut = {vertex: on for vertex, on in homes.items() if len(on) > 1}
    pieces = [(address, *row) for address, rows in held[PIECES].items() for row in rows]
    assert pieces == sorted((a, v, on[0], on[-1]) for v, on in cut.items() for a in on)
    assert result.max_degree == max(degrees.values(), default=0)
    assert result.span == max(map(len, homes.values()), default=1)
    assert cluster.reached["model.split-hub"] == len(cut)
    return result


@pytest.mark.parametrize("hub", [0, 300, 600])
def test_a_star_s_hub_is_spread_over_more_machines_than_one_has_words(hub):
    edges = [(hub, leaf) for leaf in range(601) if leaf != hub]
    assert laid_out(601, edges, 64, 6).span == 101


@pytest.mark.parametrize("vertices", [0, 1, 50])
def test_graphs_without_edges(vertices):
    assert laid_out(vertices, [], 64, 6).max_degree == 0


@settings(max_examples=30)
@given(st.integers(2, 30), st.floats(0, 0.6), st.integers(0, 99), st.integers(64, 300), st.data())
def test_any_graph(vertices, density, seed, memory, data):
    edges = list(nx.gnp_random_graph(vertices, density, seed).edges)
    laid_out(vertices, edges, memory, data.draw(st.integers(1, memory // 8)))


def test_the_rows_of_a_vertex():
    rows = ((1, 5), (3, 0), (3, 9), (4, 1))
    assert [layout.rows_of(rows, vertex) for vertex in (2, 3)] == [(), ((3, 0), (3, 9))]


def test_a_hub_is_counted_on_its_first_machine_only():
    machine = Machine(5)
    machine.put(PIECES, [(1, 3, 5), (2, 5, 8)])
    assert layout.continued(machine) == {1}
