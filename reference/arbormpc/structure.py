"""What the front door finds out about a graph before a run, each in linear time."""

from collections.abc import Sequence

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.numbering import NumberedGraph

SHOWN_OF_CYCLE = 8
_LONGEST_LABEL = 40


@frozen
class GraphShape:
    """A graph in a few words. What nobody has measured is None."""

    vertices: int
    edges: int
    max_degree: int
    degeneracy: int | None = None


def shape_of(graph: NumberedGraph) -> GraphShape:
    adjacent = neighbours(graph)
    max_degree = max(map(len, adjacent), default=0)
    return GraphShape(len(graph.labels), len(graph.edges), max_degree, degeneracy(adjacent))


def neighbours(graph: NumberedGraph) -> list[list[int]]:
    adjacent: list[list[int]] = [[] for _ in graph.labels]
    for u, v in graph.edges:
        adjacent[u].append(v)
        adjacent[v].append(u)
    return adjacent


def degeneracy(adjacent: list[list[int]]) -> int:
    """The least k for which removing vertices of degree up to k leaves nothing.

    A vertex is scanned once for each level up to its degree, so the scans take O(n + m) in all.
    """
    degree = list(map(len, adjacent))
    left, level = [vertex for vertex, edges in enumerate(degree) if edges], 0
    while left:
        level += 1
        removed = [vertex for vertex in left if degree[vertex] <= level]
        for vertex in removed:
            for other in adjacent[vertex]:
                degree[other] -= 1
                if degree[other] == level:
                    removed.append(other)
        left = [vertex for vertex in left if degree[vertex] > level]
    return level


def find_cycle(graph: NumberedGraph) -> list[int] | None:
    """The vertices of the first cycle that a breadth-first search closes, in order."""
    adjacent = neighbours(graph)
    parent = [-1] * len(adjacent)
    for root in range(len(adjacent)):
        if parent[root] >= 0:
            continue
        parent[root], queue = root, [root]
        for vertex in queue:
            for other in adjacent[vertex]:
                if parent[other] < 0:
                    parent[other] = vertex
                    queue.append(other)
                elif other != parent[vertex]:
                    return _closed(*sorted(_from_root(parent, end) for end in (vertex, other)))
    return None


def _from_root(parent: list[int], vertex: int) -> list[int]:
    path = [vertex]
    while parent[path[-1]] != path[-1]:
        path.append(parent[path[-1]])
    return path[::-1]


def _closed(one: list[int], other: list[int]) -> list[int]:
    shared = sum(a == b for a, b in zip(one, other, strict=False))
    return one[shared - 1 :] + other[shared:][::-1]


def require_forest(graph: NumberedGraph, algorithm: str) -> None:
    if (cycle := find_cycle(graph)) is None:
        return
    raise cycle_refusal(algorithm, len(cycle), [graph.labels[vertex] for vertex in cycle])


def cycle_refusal(algorithm: str, length: int, labels: Sequence[object]) -> InputError:
    """Of the cycle's `labels`, only the first `SHOWN_OF_CYCLE` and the last are needed."""
    gap = ["..."] if length > SHOWN_OF_CYCLE + 1 else []
    shown = [*map(_brief, labels[:-1][:SHOWN_OF_CYCLE]), *gap, _brief(labels[-1])]
    return InputError(
        f"{algorithm} needs a forest, but the graph has a cycle of {length:,} vertices: "
        + " - ".join([*shown, shown[0]])
    )


def _brief(label: object) -> str:
    long = isinstance(label, str) and len(label) > _LONGEST_LABEL
    return repr(f"{str(label)[:_LONGEST_LABEL]}..." if long else label)
