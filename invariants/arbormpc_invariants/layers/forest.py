"""The definitions of Grunau et al.: directions, subtrees, pivots, strict layers and good sets."""

from collections.abc import Collection, Iterator, Mapping, Set
from functools import cached_property
from math import ceil, inf, log2

from arbormpc_invariants.distances import Adjacency

Layering = Mapping[int, int]
"""The layers of some vertices. That of every other vertex is infinite."""


def peeling_layers(members: int) -> int:
    """L, for a set of so many members."""
    return ceil(log2(members + 1))


class Forest:
    """The forest that some `vertices` induce. A *direction* is named by a neighbour."""

    def __init__(self, graph: Adjacency, vertices: Set[int]) -> None:
        self.around = {v: {u for u in graph[v] if u in vertices} for v in vertices}

    def __len__(self) -> int:
        return len(self.around)

    def without(self, gone: Collection[int]) -> "Forest":
        return Forest(self.around, self.around.keys() - gone)

    def path(self, start: int, end: int) -> list[int] | None:
        """The path between two vertices, with both its ends, or None if there is none."""
        places = self._places
        if start not in places or end not in places or places[start][0] != places[end][0]:
            return None
        up, down = [start], [end]
        while up[-1] != down[-1]:
            deeper = up if places[up[-1]][1] >= places[down[-1]][1] else down
            deeper.append(places[deeper[-1]][2])
        return up + down[-2::-1]

    def toward(self, vertex: int, direction: int, hops: int) -> Iterator[int]:
        """The vertices in a direction within so many hops, the nearest first."""
        level = [(direction, vertex)]
        yield direction
        for _ in range(1, hops):
            farther = []
            for v, behind in level:
                for u in self.around[v]:
                    if u != behind:
                        farther.append((u, v))
                        yield u
            if not (level := farther):
                return

    def in_small_subtrees(self, most: int) -> set[int]:
        """Definition 6: a subtree is one side of an edge, or a whole component.

        The least subtree around a vertex is its component without its largest direction.
        """
        places, below = self._places, dict.fromkeys(self.around, 1)
        largest = dict.fromkeys(self.around, 0)
        for vertex, (root, _, parent) in reversed(places.items()):
            if vertex != root:
                below[parent] += below[vertex]
                largest[parent] = max(largest[parent], below[vertex])
        return {
            vertex
            for vertex, (root, _, _) in places.items()
            if min(below[vertex], below[root] - largest[vertex]) <= most
        }

    def higher(self, vertex: int, layers: Layering) -> list[int]:
        return [u for u in self.around[vertex] if layers.get(u, inf) > layers[vertex]]

    def pivots(self, layers: Layering) -> set[int]:
        return {vertex for vertex in layers if not self.higher(vertex, layers)}

    def not_strict(self, layers: Layering) -> Iterator[tuple[int, str]]:
        """The vertices that break Definition 3 or 4, each with what it has too many of."""
        pivots = self.pivots(layers)
        for vertex in sorted(layers):
            higher = self.higher(vertex, layers)
            beside = {u for u in self.around[vertex] if layers.get(u) == layers[vertex]}
            if (count := len(higher) + len(beside)) > 2:
                yield vertex, f"{count} neighbours in its own and higher layers"
            elif higher and len(higher) + len(beside - pivots) > 1:
                yield vertex, "two neighbours that are higher, or non-pivots of its layer"

    def is_good(self, members: Set[int], vertex: int) -> bool:
        """Whether a set is good for a vertex (Definition 18).

        Only the members count that the vertex reaches without leaving the set.
        """
        inside = self.around[vertex] & members
        if vertex not in members or len(self.around[vertex]) - len(inside) > 1:
            return False
        hops = 3 * peeling_layers(len(members)) + 1
        return all(u in members for each in inside for u in self.toward(vertex, each, hops))

    @cached_property
    def _places(self) -> dict[int, tuple[int, int, int]]:
        """Each vertex's (root, depth, parent) in some rooting. Parents come before children."""
        places: dict[int, tuple[int, int, int]] = {}
        for root in self.around:
            if root not in places:
                places[root] = root, 0, root
                for vertex in (reached := [root]):
                    children = [u for u in self.around[vertex] if u not in places]
                    places |= dict.fromkeys(children, (root, places[vertex][1] + 1, vertex))
                    reached += children
        return places
