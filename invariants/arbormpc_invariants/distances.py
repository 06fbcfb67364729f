"""A breadth-first search, by which the checkers find balls and neighbourhoods."""

from collections.abc import Container, Iterable, Mapping

Adjacency = Mapping[int, Iterable[int]]


def distances(
    graph: Adjacency, sources: Iterable[int], within: Container[int], radius: float
) -> dict[int, int]:
    """The distance from `sources` of each vertex up to `radius`, in the graph on `within`."""
    found = dict.fromkeys(sources, 0)
    layer, distance = set(found), 0
    while layer and distance < radius:
        distance += 1
        layer = {u for v in layer for u in graph[v] if u not in found and u in within}
        found.update(dict.fromkeys(layer, distance))
    return found
