"""The two rootings on one processor: what each batch of trials and each doubling must yield.

Vertices go by their numbers, and a rooted forest is a mapping from each child to its parent.
"""

from collections import defaultdict
from collections.abc import Iterator

from attrs import frozen

from arbormpc_invariants import coins

Parents = dict[int, int]
Frontiers = dict[int, list[int]]
"""By arc, as in the step "double". An arc whose frontier is empty is left out.

The arc from a to b is a * n + b, where n numbers are in use, and -1 stands for "heavy".
"""

HEAVY = -1


@frozen
class Batch:
    """The edges that the trials keep, between copies, and the children that find their parents."""

    kept: set[tuple[int, int]]
    found: set[int]


def batch_of_trials(parent: Parents, n: int, trials: int, key: coins.Key, chance: float) -> Batch:
    """A child finds its parent if their edge is the only deleted one on its way to the root."""
    kept, found = set(), set()
    for first in range(0, trials * n, n):
        deleted = set()
        for child, above in parent.items():
            a, b = sorted((child, above))
            if coins.flip(key, chance, first + a, b):
                deleted.add(child)
            else:
                kept.add((first + a, first + b))
        found |= {child for child in deleted if deleted.isdisjoint(ancestors(parent, child))}
    return Batch(kept, found)


def ancestors(parent: Parents, vertex: int) -> Iterator[int]:
    while vertex in parent:
        yield (vertex := parent[vertex])


def doublings(orphans: Parents, n: int, budget: int) -> Iterator[Frontiers]:
    """One phase on the edges of the `orphans`: the frontiers after 1, 2, 4, ... steps."""
    arcs = [a * n + b for edge in orphans.items() for a, b in (edge, edge[::-1])]
    exits = defaultdict(list)
    for arc in arcs:
        exits[arc // n].append(arc)
    onward = {v: exits[v] if v in orphans else [HEAVY] for v in exits}
    first = _compose({arc: [arc % n] for arc in arcs}, onward, budget)
    ahead = {arc: [to for to in first[arc] if to != arc % n * n + arc // n] for arc in arcs}
    yield (frontiers := {arc: beyond for arc, beyond in ahead.items() if beyond})
    while any(beyond != [HEAVY] for beyond in frontiers.values()):
        yield (frontiers := _compose(frontiers, frontiers, budget))


def _compose(first: Frontiers, second: Frontiers, budget: int) -> Frontiers:
    composed = {}
    for arc, vias in first.items():
        parts = [[HEAVY] if via == HEAVY else second.get(via, []) for via in vias]
        if [HEAVY] in parts or sum(map(len, parts)) > budget:
            composed[arc] = [HEAVY]
        elif any(parts):
            composed[arc] = [to for part in parts for to in part]
    return composed
