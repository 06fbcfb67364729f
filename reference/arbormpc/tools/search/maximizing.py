"""The worst input of a given size: draw cases, and keep changing the worst one a little."""

from collections.abc import Iterator
from itertools import count, cycle, pairwise
from random import Random

import networkx as nx
from attrs import evolve

from arbormpc.numbering import NumberedGraph
from arbormpc.structure import find_cycle
from arbormpc.tools.search.cases import Case, Scope, Variant
from arbormpc.tools.search.drawing import CaseDraft, drafts, examples
from arbormpc.tools.search.measures import find_measure
from arbormpc.tools.search.shrinking import renumbered
from arbormpc.tools.search.trying import Maximum, Search
from arbormpc_invariants import strategies
from arbormpc_invariants.families import FAMILIES
from arbormpc_invariants.hints import Hint

_FRESH_EVERY = 3
"""One case in so many is drawn anew, so that the climb does not stay on one hill."""


def climb(search: Search, key: str) -> None:
    """Raise the search's `maximum` until the search is over.

    The constants and S stay as they are: changing those would say nothing of the input.
    """
    scope = search.scope
    measure, random, fresh = find_measure(str(scope.maximize)), Random(key), _fresh(scope, key)
    for turn in count():
        best = search.maximum
        case = _changed(best.case, random) if best and turn % _FRESH_EVERY else next(fresh)
        run = search.run(evolve(case, options=evolve(case.options, trace=measure.needs_trace)))
        reading = measure.read(run) if run else None
        # A tie is taken too, to cross a plain.
        if reading and (best is None or reading[0] >= best.value):
            search.maximum = Maximum(*reading, case)
        if search.is_over():
            return


def _fresh(scope: Scope, key: str) -> Iterator[Case]:
    """Cases from each algorithm's hints and from the families, brought to the wanted size."""
    streams: list[tuple[Variant, Iterator[CaseDraft]]] = []
    for variant in reversed(scope.variants()):
        own = [evolve(hint, constants={}) for hint in variant.hints]
        for hint in (_families(variant, scope.vertices), *own):
            drawn = drafts(variant, hint, scope)
            streams.append((variant, examples(drawn, f"{key}/{len(streams)}")))
    for variant, stream in cycle(streams):
        draft = next(stream)
        options = evolve(draft.options, set=scope.set, delta=0.5)
        case = _resized(Case(variant.problem, draft.graph, options), scope.vertices)
        yield CaseDraft(case.graph, case.options, spare=None).case_for(variant)


def _families(variant: Variant, size: int) -> Hint:
    names = [name for name, each in FAMILIES.items() if each.is_forest or not variant.forests_only]
    return Hint(
        graphs=lambda _: strategies.family_graphs(names, min_vertices=size, max_vertices=size)
    )


def _resized(case: Case, size: int) -> Case:
    """Too large a graph loses its last vertices. A path joins its components and any new ones."""
    case = renumbered(case, {vertex: vertex for vertex in range(min(size, len(case.graph.labels)))})
    graph: nx.Graph[int] = nx.Graph(case.graph.edges)
    graph.add_nodes_from(range(size))
    path = tuple(pairwise(sorted(map(min, nx.connected_components(graph)))))
    return evolve(case, graph=NumberedGraph(tuple(map(str, range(size))), case.graph.edges + path))


def _changed(case: Case, random: Random) -> Case:
    """Another seed, another wait for one coin, or a few edges moved."""
    way = random.choice(["seed", "coin", "edges", "edges", "edges"])
    waiting = [at for at, coin in enumerate(case.coins) if coin.first is not None]
    if way == "coin" and waiting:
        coins, at = list(case.coins), random.choice(waiting)
        coins[at] = evolve(
            coins[at], first=random.randrange(min(2 * (coins[at].first or 1) + 1, 999))
        )
        return case.with_coins(coins)
    if way == "edges" and case.graph.edges:
        return evolve(case, graph=_rewired(case.graph, random))
    return evolve(case, options=evolve(case.options, seed=random.randrange(1 << 32)))


def _rewired(graph: NumberedGraph, random: Random) -> NumberedGraph:
    """Each moved edge keeps one end. A forest stays a forest."""
    moved: nx.Graph[int] = nx.Graph(graph.edges)
    is_forest = not find_cycle(graph)
    moved.add_nodes_from(range(len(graph.labels)))
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        stays, left = random.sample(random.choice(list(moved.edges)), 2)
        moved.remove_edge(stays, left)
        barred = nx.node_connected_component(moved, stays) if is_forest else {stays, *moved[stays]}
        moved.add_edge(stays, random.choice([vertex for vertex in moved if vertex not in barred]))
    return NumberedGraph(graph.labels, tuple(sorted((min(e), max(e)) for e in moved.edges)))
