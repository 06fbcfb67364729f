"""Theorem 2 on one processor. Every route of a real run must give exactly these colours."""

from collections.abc import Iterable
from itertools import count

import networkx as nx

from arbormpc_invariants import coins


def four_coloring(forest: "nx.Graph[int]", iterations: int, seed: int) -> dict[int, int]:
    """The colours of a forest on the vertices 0 to n - 1, after N = `iterations` of peeling."""
    left, layers = forest.copy(), []
    for _ in range(iterations):
        layers.append(left.subgraph(v for v in left if left.degree(v) <= 2).copy())
        left.remove_nodes_from(layers[-1])
    side = sides(left, seed)
    left.remove_edges_from([(u, v) for u, v in left.edges if side[u] != side[v]])
    color = {v: 2 * side[v] + depth % 2 for v, depth in depths_from_least(left).items()}
    for layer in reversed(layers):
        turn = turns(layer, len(forest))
        for vertex in sorted(layer, key=turn.__getitem__):
            color[vertex] = _least_but(color[u] for u in forest[vertex] if u in color)
    return color


def sides(vertices: Iterable[int], seed: int) -> dict[int, int]:
    return {vertex: int(coins.flip((seed, "partition", 0, 0), 0.5, vertex)) for vertex in vertices}


def depths_from_least(forest: "nx.Graph[int]") -> dict[int, int]:
    depth: dict[int, int] = {}
    for vertex in sorted(forest):
        if vertex not in depth:
            depth |= nx.single_source_shortest_path_length(forest, vertex)
    return depth


def turns(paths: "nx.Graph[int]", vertices: int) -> dict[int, int]:
    """Cole and Vishkin's three turns for a layer.

    The edges to higher ids make two forests. Each gets three colours, and then the nine pairs do.
    """
    first, second = (_cole_vishkin(paths, forest, vertices) for forest in range(2))
    turn = {v: 3 * first[v] + second[v] if paths[v] else 0 for v in paths}
    return _down_to_three(paths, turn, (6, 7, 8, 3, 4, 5))


def _cole_vishkin(paths: "nx.Graph[int]", forest: int, colors: int) -> dict[int, int]:
    higher = {v: sorted(u for u in paths[v] if u > v)[forest:] for v in paths}
    color = {vertex: vertex for vertex in paths}
    while colors > 6:
        above = {v: color[higher[v][0]] if higher[v] else color[v] ^ 1 for v in paths}
        bit = {v: next(i for i in count() if (color[v] ^ above[v]) >> i & 1) for v in paths}
        color = {v: 2 * bit[v] + (color[v] >> bit[v] & 1) for v in paths}
        colors = 2 * (colors - 1).bit_length()
    return _down_to_three(paths, color, (5, 4, 3))


def _down_to_three(
    paths: "nx.Graph[int]", color: dict[int, int], order: Iterable[int]
) -> dict[int, int]:
    for dropped in order:
        acting = [vertex for vertex in paths if color[vertex] == dropped]
        color = color | {v: _least_but(color[u] for u in paths[v]) for v in acting}
    return color


def _least_but(taken: Iterable[int]) -> int:
    return min({0, 1, 2} - set(taken))


def mis_by_classes(graph: "nx.Graph[int]", color: dict[int, int]) -> set[int]:
    chosen: set[int] = set()
    for vertex in sorted(graph, key=color.__getitem__):
        if chosen.isdisjoint(graph[vertex]):
            chosen.add(vertex)
    return chosen
