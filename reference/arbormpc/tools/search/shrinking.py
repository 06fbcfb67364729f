"""Shrinking a failing case. Hypothesis could only shrink within the strategy that drew it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import networkx as nx
from attrs import evolve

from arbormpc.formats.coins import Coin
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.tools.search.cases import Case

SEEDS = 6
"""A smaller graph has other keyed coins, so one that passes is tried with this many more seeds."""

Fails = Callable[[Case], bool]


def shrink_case(case: Case, fails: Fails, fixed: Collection[str] = ()) -> Case:
    """First with the case's own seed, and then with other seeds as well."""
    shrinker = Shrinker(case, fails)
    for shrinker.seeds in (0, SEEDS):
        before = None
        while shrinker.case != before:
            before = shrinker.case
            shrinker.shrink_coins()
            shrinker.first_of(_without_a_branch)
            shrinker.first_of(lambda case: _plainer(case, fixed), reseed=False)
            shrinker.by_ranges(_contracted, lambda case: len(case.graph.edges))
            shrinker.by_ranges(_without_vertices, lambda case: len(case.graph.labels))
            shrinker.by_ranges(_without_edges, lambda case: len(case.graph.edges))
    return shrinker.case


class Shrinker:
    def __init__(self, case: Case, fails: Fails) -> None:
        self.case, self.seeds = case, 0
        self._fails = fails

    def shrink_coins(self) -> None:
        self.by_ranges(_without_coins, lambda case: len(case.coins), reseed=False)
        self.first_of(_with_a_shorter_wait, reseed=False)

    def first_of(self, smaller: Callable[[Case], Iterable[Case]], reseed: bool = True) -> None:
        """Adopt the first smaller case that fails, and start again from it."""
        while any(self._adopt(candidate, reseed) for candidate in smaller(self.case)):
            pass

    def by_ranges(
        self,
        without: Callable[[Case, range], Case],
        size: Callable[[Case], int],
        reseed: bool = True,
    ) -> None:
        """Take out ever shorter ranges, for as long as the case still fails."""
        length = size(self.case)
        while length:
            for start in reversed(range(0, size(self.case), length)):
                if start < size(self.case):
                    self._adopt(without(self.case, range(start, start + length)), reseed)
            length //= 2

    def _adopt(self, candidate: Case, reseed: bool) -> bool:
        for seed in dict.fromkeys([candidate.options.seed, *range(self.seeds if reseed else 0)]):
            seeded = evolve(candidate, options=evolve(candidate.options, seed=seed))
            if self._fails(seeded):
                self.case = seeded
                return True
        return False


def _without_coins(case: Case, gone: range) -> Case:
    return case.with_coins(case.coins[: gone.start] + case.coins[gone.stop :])


def _with_a_shorter_wait(case: Case) -> Iterator[Case]:
    for at, coin in enumerate(case.coins):
        for first in dict.fromkeys([0, coin.first // 2, coin.first - 1] if coin.first else []):
            yield case.with_coins(
                [*case.coins[:at], evolve(coin, first=first), *case.coins[at + 1 :]]
            )


def _plainer(case: Case, fixed: Collection[str]) -> Iterator[Case]:
    options, changed = case.options, []
    for name in options.set:
        if name not in fixed:
            changed.append(
                evolve(options, set={k: to for k, to in options.set.items() if k != name})
            )
    for name in ("local_memory", "delta"):
        if (default := getattr(Options(), name)) != getattr(options, name):
            changed.append(evolve(options, **{name: default}))
    changed += [evolve(options, seed=seed) for seed in range(min(SEEDS, options.seed))]
    return (evolve(case, options=each) for each in changed)


def _without_a_branch(case: Case) -> Iterator[Case]:
    """Cut off all that lies beyond a bridge, the largest part first."""
    graph: nx.Graph[int] = nx.Graph(case.graph.edges)
    branches = []
    bridges: list[Any] = list(nx.bridges(graph))
    for u, v in bridges:
        graph.remove_edge(u, v)
        # A branch that is cut in the middle of a path goes with the one that is cut at its start.
        forks = [end for end, other in ((u, v), (v, u)) if graph.degree(other) > 1]
        branches += [nx.node_connected_component(graph, end) for end in forks]
        graph.add_edge(u, v)
    for branch in sorted(branches, key=len, reverse=True):
        if len(branch) > 1:
            yield _without_vertices(case, branch)


def _without_vertices(case: Case, gone: Collection[int]) -> Case:
    kept = (vertex for vertex in range(len(case.graph.labels)) if vertex not in gone)
    return renumbered(case, {old: index for index, old in enumerate(kept)})


def _contracted(case: Case, edges: range) -> Case:
    """This shortens a path without breaking it, and a forest stays a forest."""
    merged = list(range(len(case.graph.labels)))
    for u, v in case.graph.edges[edges.start : edges.stop]:
        least, other = sorted((merged[u], merged[v]))
        merged = [least if each == other else each for each in merged]
    index = {old: new for new, old in enumerate(sorted(set(merged)))}
    return renumbered(case, {vertex: index[each] for vertex, each in enumerate(merged)})


def _without_edges(case: Case, gone: range) -> Case:
    edges = case.graph.edges[: gone.start] + case.graph.edges[gone.stop :]
    return evolve(case, graph=NumberedGraph(case.graph.labels, edges))


def renumbered(case: Case, new: dict[int, int]) -> Case:
    """Vertex v becomes `new[v]`, or goes if it has no new number. Its coins follow it."""
    pairs = ((new[u], new[v]) for u, v in case.graph.edges if u in new and v in new)
    edges = dict.fromkeys((min(pair), max(pair)) for pair in pairs if pair[0] != pair[1])
    graph = NumberedGraph(tuple(map(str, range(len(set(new.values()))))), tuple(edges))
    names = {str(case.graph.labels[old]): str(number) for old, number in new.items()}
    coins: dict[Coin, Coin] = {}
    for coin in case.coins:
        ends = [names.get(str(end)) for end in coin.edge or [coin.vertex] if end is not None]
        if None in ends or len(set(ends)) < len(ends):
            continue
        if coin.edge:
            coin = evolve(coin, edge=(min(ends, key=str), max(ends, key=str)))
        elif ends:
            coin = evolve(coin, vertex=ends[0])
        # Of two vertices that have merged, the first keeps its coin.
        coins.setdefault(evolve(coin, first=None, outcome=None), coin)
    return evolve(case, graph=graph).with_coins([*coins.values()])
