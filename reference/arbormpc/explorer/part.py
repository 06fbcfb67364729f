"""Which vertices the page shows."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from arbormpc.explorer.story import Cast
from arbormpc.trace.steps import Vertex

MOST_VERTICES = 300
MOST_EDGES = 1500

_NEIGHBOURS_PER_HOP = 4


def shown(cast: Cast, centres: Sequence[Vertex]) -> list[Vertex]:
    """Choose all vertices if they fit, or else those nearest the centres, in the graph's order."""
    ends = sum(map(len, cast.adjacent.values()))
    if len(cast.adjacent) <= MOST_VERTICES and ends <= 2 * MOST_EDGES:
        return list(cast.adjacent)
    part: set[Vertex] = set()
    edges = 0
    for vertex in _outward(cast, centres):
        edges += len(part.intersection(cast.adjacent[vertex]))
        if len(part) == MOST_VERTICES or edges > MOST_EDGES:
            break
        part.add(vertex)
    return cast.first(part, len(part))


def _outward(cast: Cast, centres: Sequence[Vertex]) -> Iterator[Vertex]:
    """A hub's later neighbours count as farther away, or its leaves would fill the picture."""
    seen = set()
    waiting = [(0, index, vertex) for index, vertex in enumerate(centres)]
    pushed = len(waiting)
    while waiting:
        distance, _, vertex = heappop(waiting)
        if vertex not in seen:
            seen.add(vertex)
            yield vertex
            around = sorted(cast.adjacent[vertex], key=lambda other: -len(cast.adjacent[other]))
            for rank, other in enumerate(around[:MOST_VERTICES]):
                pushed += 1
                heappush(waiting, (distance + 1 + rank // _NEIGHBOURS_PER_HOP, pushed, other))
