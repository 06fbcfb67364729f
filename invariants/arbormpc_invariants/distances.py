"""The set over which Property 1 is stated, and the searches that define it."""

from collections.abc import Container, Iterable, Mapping, Set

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


def working_set(
    graph: Adjacency, remaining: Set[int], unfinished: Iterable[int], lagging: Set[int], r: int
) -> set[int]:
    """What a phase still works on, in the graph G(j) that `remaining` induces.

    `unfinished` are the high vertices that have not used up the phase's K executions. With their
    r-hop neighbourhood they are the paper's H+, if none has. `lagging` are the vertices whose
    simulation a pending message cut short: they stay until they have caught up.
    """
    return {*distances(graph, unfinished, remaining, r), *(lagging & remaining)}
