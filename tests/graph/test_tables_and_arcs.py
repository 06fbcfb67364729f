"""The way from a graph to tables and back, and messages along layers, with hubs in pieces."""

import networkx as nx
import pytest
from hypothesis import given, settings
from tests.model.harness import checked

from arbormpc.graph import Graph
from arbormpc.graph.site import Demand
from arbormpc.primitives import collect
from arbormpc.primitives.layout import load_graph
from arbormpc_invariants import strategies

HUBS = nx.disjoint_union_all(
    [nx.cycle_graph(5), nx.complete_bipartite_graph(2, 30), nx.empty_graph(2)]
)


def on_machines(network, memory, program, width):
    """The rows of the values that the program returns."""

    def main(cluster, rows):
        graph = yield from Graph.lay_out(cluster, rows, Demand())
        graph.output((yield from program(graph)))
        return graph.result(width)

    with checked(memory) as cluster:
        result = cluster.run(main(cluster, load_graph(cluster, len(network), list(network.edges))))
        return sorted(collect(cluster, result))


def labels_by_way_of_tables(graph):
    greatest = yield from graph.total(graph.vertices, lambda vertex: vertex.id, merge=max)
    edges = yield from graph.edge_rows().dealt()
    return (yield from graph.values_of((yield from edges.components((greatest or 0) + 1, seed=0))))


def least_vertices(network):
    return sorted((v, min(part)) for part in nx.connected_components(network) for v in part)


@settings(max_examples=10)
@given(strategies.low_arboricity_graphs())
def test_components_are_named_by_their_least_vertices(network):
    assert on_machines(network, 2048, labels_by_way_of_tables, 2) == least_vertices(network)


def test_every_piece_of_a_hub_learns_its_component():
    def heard_labels(graph):
        assert graph.span > 1
        labels = yield from labels_by_way_of_tables(graph)
        return (yield from graph.combine(labels, lambda row: row[1] + 1))

    label = dict(least_vertices(HUBS))
    expected = [(v, degree * (label[v] + 1)) for v, degree in HUBS.degree if degree]
    assert on_machines(HUBS, 192, heard_labels, 2) == expected


def test_components_are_those_of_the_vertices_that_are_left():
    def without_hubs(graph):
        yield from graph.remove(graph.vertices.where(lambda vertex: vertex.degree > 2))
        return (yield from labels_by_way_of_tables(graph))

    left = HUBS.subgraph(v for v, degree in HUBS.degree if degree <= 2)
    assert on_machines(HUBS, 192, without_hubs, 2) == least_vertices(left)


@pytest.mark.parametrize(("direction", "hears"), [("within", int.__eq__), ("down", int.__lt__)])
def test_a_vertex_hears_the_last_row_of_each_neighbour_in_its_own_or_a_later_layer(
    direction, hears
):
    forest = nx.path_graph(3)
    forest.add_edges_from((leaf % 3, leaf) for leaf in range(3, 90))

    def talk(graph):
        layers = yield from graph.in_layers(graph.vertices.map(lambda v: (v.id, 1 + (v.id < 3))))
        arcs = getattr(layers, direction)
        for factor in (1, 10):
            yield from arcs.tell(layers.vertices.map(lambda row, k: (row[0], k * row[0]), factor))
        return layers.vertices.map(
            lambda row, heard: (row[0], sum(x for _, x in heard)), arcs.heard
        )

    layer = {v: 1 + (v < 3) for v in forest}
    expected = [(v, sum(10 * u for u in forest[v] if hears(layer[v], layer[u]))) for v in range(90)]
    assert on_machines(forest, 192, talk, 2) == expected
