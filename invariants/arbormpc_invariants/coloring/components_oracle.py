"""The components algorithm of Behnezhad et al. on one processor, step by step, with the same coins.

A vertex's *name* is level * n + id. A step gives each name a target, and the edges follow them.
"""

from collections.abc import Iterable, Iterator
from itertools import count
from math import ceil, isqrt, log

from attrs import evolve, frozen

from arbormpc_invariants import coins

Edges = frozenset[tuple[int, int]]
Adjacent = dict[int, set[int]]

FREE_WORDS = 16
"""Random contraction ends once each vertex has this many, which pays for a budget of 4."""


@frozen
class Step:
    """One step of the search. It works on `size` edges, moves some names, and leaves `edges`."""

    name: str
    iteration: int
    size: int
    moves: dict[int, int]
    edges: Edges


@frozen
class _Levels:
    n: int
    first: int
    cap: int

    def budget(self, name: int) -> int:
        budget = min(self.first, self.cap)
        for _ in range(name // self.n):
            budget = min(self.cap, ceil(budget**1.25))
        return budget

    def chance_to_lead(self, name: int) -> float:
        return float(min(self.budget(name) ** -0.5, 3 * log(self.n + 2) / self.budget(name)))

    def peers(self, near: Adjacent) -> Adjacent:
        return {v: {u for u in near[v] if u // self.n == v // self.n} for v in near}


def largest_budget(local_memory: int) -> int:
    return max(4, isqrt(isqrt(local_memory)))


def proper(rows: Iterable[tuple[int, int]]) -> Edges:
    return frozenset((min(u, v), max(u, v)) for u, v in rows if u != v)


def steps(edges: Edges, named: int, n: int, seed: int, local_memory: int) -> Iterator[Step]:
    """The steps that a graph on `named` of the n vertices needs, until no edge is left."""
    left, words, iterations = named, named + len(edges), count(1)
    while edges and left * FREE_WORDS > words:
        near, iteration = _adjacent(edges), next(iterations)
        leaders = {v for v in near if coins.flip((seed, "components-shrink", 0, iteration), 0.5, v)}
        moves = {v: max(near[v] & leaders) for v in near.keys() - leaders if near[v] & leaders}
        yield (step := _contract("random contraction", iteration, near, moves))
        edges, left = step.edges, len(near) - len(moves)
    levels = _Levels(n, max(4, isqrt(words // max(1, left))), largest_budget(local_memory))
    while edges:
        near, iteration = _adjacent(edges), next(iterations)
        linked = proper((v, u) for v, links in _two_hops(near, levels).items() for u in links)
        yield (step := evolve(_contract("two hops", iteration, near, {}), edges=linked))
        near = _adjacent(step.edges)
        moves = {v: max(near[v]) for v in near if max(near[v]) // n > v // n}
        yield (step := _contract("across levels", iteration, near, moves))
        near = _adjacent(step.edges)
        moves = _within_levels(near, levels, (seed, "components-lead", 0, iteration))
        yield (step := _contract("within levels", iteration, near, moves))
        edges = step.edges


def _adjacent(edges: Edges) -> Adjacent:
    near: Adjacent = {}
    for u, v in edges:
        near.setdefault(u, set()).add(v)
        near.setdefault(v, set()).add(u)
    return near


def _contract(name: str, iteration: int, near: Adjacent, moves: dict[int, int]) -> Step:
    edges = proper((moves.get(u, u), moves.get(v, v)) for v in near for u in near[v])
    return Step(name, iteration, sum(map(len, near.values())) // 2, moves, edges)


def _two_hops(near: Adjacent, levels: _Levels) -> Adjacent:
    """A name with fewer than b peers links to the least b + 1 names within two hops of peers."""
    peers, linked = levels.peers(near), dict(near)
    known = {v: sorted(peers[v] | {v})[: levels.budget(v) + 1] for v in near}
    for v in near:
        if len(peers[v]) < (budget := levels.budget(v)):
            heard = sorted({w for u in peers[v] | {v} for w in known[u]})
            linked[v] = near[v].union(heard[: budget + 1]) - {v}
    return linked


def _within_levels(near: Adjacent, levels: _Levels, key: coins.Key) -> dict[int, int]:
    n, peers = levels.n, levels.peers(near)
    least = {v: min(near[v] | {v}) for v in near}
    topmost = {v for v in near if max(near[v]) // n <= v // n}
    saturated = {v for v in topmost if len(peers[v]) >= levels.budget(v)}
    leaders = {v for v in saturated if coins.flip(key, levels.chance_to_lead(v), v)}
    leader = _greatest_within_two({v: v if v in leaders else -1 for v in near}, peers)
    highest = _greatest_within_two(least, peers)
    lowest = _greatest_within_two({v: -least[v] for v in near}, peers)
    moves = {v: least[v] for v in topmost if peers[v] == near[v] and highest[v] == -lowest[v]}
    moves |= {v: leader[v] + n for v in saturated if leader[v] >= 0} | {v: v + n for v in leaders}
    return {v: target for v, target in moves.items() if target != v}


def _greatest_within_two(value: dict[int, int], near: Adjacent) -> dict[int, int]:
    for _ in range(2):
        value = {v: max(value[u] for u in near[v] | {v}) for v in near}
    return value


def jumps_to_labels(moves: Iterable[tuple[int, int]]) -> int:
    """Count the pointer jumps until no pointer moves, the idle last one included.

    If a name has moved more than once, its highest target counts.
    """
    pointer, jumps = dict(sorted(moves)), 1
    while (onward := {name: pointer.get(to, to) for name, to in pointer.items()}) != pointer:
        pointer, jumps = onward, jumps + 1
    return jumps
