"""Algorithms 1 to 3 and the two corollaries on one processor, with the whole forest in sight."""

from collections.abc import Iterable, Mapping, Set
from itertools import product

from attrs import frozen

from arbormpc_invariants.distances import Adjacency
from arbormpc_invariants.layers.bounds import Dials
from arbormpc_invariants.layers.forest import Forest, Layering, peeling_layers
from arbormpc_invariants.layers.views_oracle import Pair, Views


def conservative_peeling(forest: Forest, members: Set[int]) -> dict[int, int]:
    """Algorithm 2. A member with two neighbours outside the set never leaves."""
    layers: dict[int, int] = {}
    able = {v for v in members if len(forest.around[v]) <= len(members) + 1}
    for layer in range(1, peeling_layers(len(members)) + 1):
        left = {v: forest.around[v] - layers.keys() for v in able if v not in layers}
        pivots = {v for v in left if all(w in left and len(left[w]) <= 2 for w in {v, *left[v]})}
        layers |= {v: layer for v in left if v in pivots or len(left[v] - pivots) <= 1}
    return layers


def minimum(layerings: Iterable[Layering]) -> dict[int, int]:
    least: dict[int, int] = {}
    for layers in layerings:
        least |= {v: layer for v, layer in layers.items() if layer <= least.get(v, layer)}
    return least


def compress_and_rake(forest: Forest) -> set[int]:
    """Lines 7 to 9 of Algorithm 1."""
    around = forest.around
    pivots = {v for v in around if all(len(around[w]) <= 2 for w in {v, *around[v]})}
    return pivots | {v for v in around if len(around[v] - pivots) <= 1}


@frozen
class Iteration:
    """One iteration of Algorithm 1. `subtrees` has Algorithm 3's layers, and `rest` leaves next."""

    repetitions: list[set[Pair]]
    views: set[Pair]
    sets: dict[int, set[int]]
    subtrees: dict[int, int]
    rest: set[int]

    @classmethod
    def on(cls, forest: Forest, dials: Dials) -> "Iteration":
        views = Views(forest, dials)
        repetitions, sets = list(views.repetitions()), views.sets()
        subtrees = minimum(conservative_peeling(forest, members) for members in sets.values())
        rest = compress_and_rake(forest.without(subtrees))
        return cls(repetitions, views.pairs(), sets, subtrees, rest)

    def layers(self, index: int, offset: int) -> dict[int, int]:
        lifted = {v: index * offset + layer for v, layer in self.subtrees.items()}
        return lifted | dict.fromkeys(self.rest, (index + 1) * offset)


def matching(graph: Adjacency, layers: Layering, colors: Mapping[int, int]) -> set[Pair]:
    """Theorem 17. Of the proposers to one target, the greatest comes first and is accepted."""
    targets = {
        v: sorted((u for u in graph[v] if (layers[u], u) > (layers[v], v)), reverse=True)
        for v in sorted(layers, reverse=True)
    }
    partners: dict[int, int] = {}
    for color, attempt in product(range(3), range(2)):
        for vertex, own in targets.items():
            proposes = colors[vertex] == color and vertex not in partners and attempt < len(own)
            if proposes and own[attempt] not in partners:
                partners |= {vertex: own[attempt], own[attempt]: vertex}
    return {(v, u) for v, u in partners.items() if v < u}
