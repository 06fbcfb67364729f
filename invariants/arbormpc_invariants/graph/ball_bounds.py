"""When balls may fail to fit, counted on the graph itself."""

from collections.abc import Mapping
from math import inf

import networkx as nx

from arbormpc_invariants.distances import distances

MOST_WAVES = 8
_PLENTY = 1 << 50


def wave_words(local_memory: int) -> int:
    return 3 * local_memory // 4


def steps_to(radius: int, start: int = 0) -> int:
    """The steps of exponentiation from one radius to another."""
    steps = 0
    while start < radius:
        start, steps = 2 * start + 1, steps + 1
    return steps


def room(words: int) -> int:
    """What a ball of so many words needs on its machine, in order to grow."""
    return 3 * words + 32


def may_overflow(
    graph: "nx.Graph[int]",
    record: Mapping[int, int],
    private: Mapping[int, int],
    radius: int,
    local_memory: int,
    budget: float | None,
) -> bool:
    """Whether balls of this radius could pass half of S, their budget or their senders' waves.

    While a ball grows, a record may come once for each walk that leads to it and never turns back,
    which in a tree is once.
    """
    words, members = _along_walks(graph, record, radius), _along_walks(graph, None, radius)
    total = 0
    for component in nx.connected_components(graph):
        whole = sum(map(record.__getitem__, component))
        for vertex in component:
            needed = room(min(words[vertex], len(component) * whole) + private[vertex])
            sent = min(members[vertex], len(component)) * min(words[vertex], whole)
            if needed > local_memory // 2 or sent > MOST_WAVES * wave_words(local_memory):
                return True
            total += needed
    return budget is not None and total > budget


def _along_walks(
    graph: "nx.Graph[int]", weight: Mapping[int, int] | None, radius: int
) -> dict[int, int]:
    """For each vertex, the weights at the ends of its walks of up to `radius` edges."""
    own = dict.fromkeys(graph, 1) if weight is None else {v: weight[v] for v in graph}
    behind = dict.fromkeys(((v, u) for v in graph for u in graph[v]), 0)
    total = own
    for _ in range(radius):
        longer = {(v, u): min(_PLENTY, total[u] - behind[u, v]) for v, u in behind}
        if longer == behind:
            break
        behind, total = longer, {v: own[v] + sum(longer[v, u] for u in graph[v]) for v in graph}
    return total


def longest_path(graph: "nx.Graph[int]") -> int:
    """A bound on the diameter of each component, which is at most twice too high."""
    least = map(min, nx.connected_components(graph))
    return 2 * max(distances(graph.adj, least, graph, inf).values(), default=0)
