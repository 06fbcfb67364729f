"""Luby's algorithm on the part of a graph that some vertices induce."""

from collections.abc import Iterable
from itertools import count

from arbormpc_invariants import coins
from arbormpc_invariants.events import Row


def luby_independent_set(
    vertices: set[int], edges: Iterable[Row], seed: int
) -> tuple[set[Row], int]:
    """The set, and the iterations that it takes."""
    chosen: set[int] = set()
    for iteration in count():
        if not vertices:
            break
        edges = [(u, v) for u, v in edges if u in vertices and v in vertices]
        lots = {v: (coins.lot((seed, "luby", 0, iteration), v), v) for v in vertices}
        winners = vertices - {u if lots[u] > lots[v] else v for u, v in edges}
        chosen |= winners
        vertices = vertices - winners - {end for e in edges if winners & {*e} for end in e}
    return {(vertex,) for vertex in chosen}, iteration


def luby_matching(vertices: set[int], edges: Iterable[Row], seed: int) -> tuple[set[Row], int]:
    """Each edge has its smaller end first."""
    chosen: set[Row] = set()
    for iteration in count():
        edges = [(u, v) for u, v in edges if u in vertices and v in vertices]
        if not edges:
            break
        least: dict[int, Row] = {}
        for _, edge in sorted((coins.lot((seed, "luby", 0, iteration), *e), e) for e in edges):
            for end in edge:
                least.setdefault(end, edge)
        winners = {(u, v) for u, v in edges if least[u] == least[v]}
        chosen |= winners
        vertices = vertices - {end for edge in winners for end in edge}
    return chosen, iteration
