"""Luby's algorithm on the part of a graph that some vertices induce."""

from collections.abc import Iterable, Iterator
from itertools import count

from arbormpc_invariants import coins
from arbormpc_invariants.events import Row


def luby_independent_set(vertices: set[int], edges: Iterable[Row], seed: int) -> Iterator[set[Row]]:
    """The vertices that each iteration chooses."""
    for iteration in count():
        if not vertices:
            break
        edges = [(u, v) for u, v in edges if u in vertices and v in vertices]
        lots = {v: (coins.lot((seed, "luby", 0, iteration), v), v) for v in vertices}
        winners = vertices - {u if lots[u] > lots[v] else v for u, v in edges}
        yield {(vertex,) for vertex in winners}
        vertices = vertices - winners - {end for e in edges if winners & {*e} for end in e}


def luby_matching(vertices: set[int], edges: Iterable[Row], seed: int) -> Iterator[set[Row]]:
    """The edges that each iteration chooses. Each has its smaller end first."""
    for iteration in count():
        edges = [(u, v) for u, v in edges if u in vertices and v in vertices]
        if not edges:
            break
        least: dict[int, Row] = {}
        for _, edge in sorted((coins.lot((seed, "luby", 0, iteration), *e), e) for e in edges):
            for end in edge:
                least.setdefault(end, edge)
        winners: set[Row] = {(u, v) for u, v in edges if least[u] == least[v]}
        yield winners
        vertices = vertices - {end for edge in winners for end in edge}
