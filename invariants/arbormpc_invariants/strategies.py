"""Hypothesis strategies for NetworkX graphs on the vertices 0 to n - 1, and for chosen coins.

Each graph carries a bound on its arboricity in ``graph.graph["arboricity"]``, and a failing test
prints what rebuilds the graph. All but ``family_graphs`` draw piece by piece, so that a failure
shrinks to a few edges; ``family_graphs`` reaches sizes at which that would be too slow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import networkx as nx
from hypothesis import note
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from arbormpc_invariants.families import FAMILIES, Edge, find_family, generate

__all__ = [
    "chosen_coins",
    "dense_graphs",
    "family_graphs",
    "forests",
    "hub_chains",
    "hub_trees",
    "low_arboricity_graphs",
    "trees",
]

# The way in which a new vertex picks an earlier one, and a number that settles the choice.
_Pick = tuple[str, int]
_HUBS = 3


def trees(*, min_vertices: int = 1, max_vertices: int = 40) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw trees, among them ones with hubs and ones with long paths."""
    _require_range("vertices", 1, min_vertices, max_vertices)
    return _grown(min_vertices, max_vertices, least_edges=1, most_edges=1)


def forests(*, min_vertices: int = 0, max_vertices: int = 40) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw forests, with isolated vertices and the empty graph among them."""
    _require_range("vertices", 0, min_vertices, max_vertices)
    return _grown(min_vertices, max_vertices, least_edges=0, most_edges=1)


def low_arboricity_graphs(
    *, min_vertices: int = 0, max_vertices: int = 40, max_arboricity: int = 3
) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw graphs whose degeneracy, and hence arboricity, is at most ``max_arboricity``."""
    _require_range("vertices", 0, min_vertices, max_vertices)
    if max_arboricity < 1:
        raise InvalidArgument(f"max_arboricity must be 1 or more, not {max_arboricity}")
    return _grown(min_vertices, max_vertices, least_edges=0, most_edges=max_arboricity)


def dense_graphs(
    *, min_vertices: int = 2, max_vertices: int = 24
) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw complete and complete multipartite graphs that lack some edges.

    The theorems promise no speed on them, but every run must keep to the model.
    """
    _require_range("vertices", 2, min_vertices, max_vertices)
    return _dense(min_vertices, max_vertices)


def hub_chains(
    *, min_hubs: int = 2, max_hubs: int = 12, largest_hub: int = 60
) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw short rows of hubs, joined by paths of 0 to 3 vertices as in ``hub-chain``.

    One hub has ``largest_hub`` leaves. That number does not shrink, because the thresholds of
    the phases follow from it. The other hubs have up to 10 leaves.
    """
    _require_range("hubs", 1, min_hubs, max_hubs)
    if largest_hub < 1:
        raise InvalidArgument(f"largest_hub must be 1 or more, not {largest_hub}")
    return _hub_chains(min_hubs, max_hubs, largest_hub)


def hub_trees(degrees: Sequence[int], distances: Sequence[int]) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw trees with a hub for each of the ``degrees``, which has that degree.

    A path, whose length is one of the ``distances``, joins each hub to an earlier one. A hub's
    other neighbours are leaves.
    """
    if not degrees or not distances or min(*degrees, *distances) < 1:
        raise InvalidArgument("need at least one degree and one distance, all of them 1 or more")
    return _hub_trees(degrees, distances)


def chosen_coins(
    coin: str,
    owners: Sequence[Any],
    *,
    phase: int = 0,
    firsts: Sequence[int] = (0, 1, 2),
    max_coins: int = 12,
) -> st.SearchStrategy[list[dict[str, Any]]]:
    """Draw a list for ``coins=``, in which each coin first says yes in one of the ``firsts``.

    An owner is a vertex, an edge as a pair, or None for everybody. Most owners get a coin, up to
    ``max_coins``, and the others are left to the seed.
    """
    if not firsts:
        raise InvalidArgument("firsts must have at least one execution")
    return _chosen_coins({"coin": coin, "phase": phase}, owners, firsts, max_coins)


def family_graphs(
    families: Iterable[str] | None = None, *, min_vertices: int = 0, max_vertices: int = 500
) -> st.SearchStrategy[nx.Graph[int]]:
    """Draw a family (by default any), a size and a seed, and generate that graph.

    ``graph.name`` is the ``gen:FAMILY:N:SEED`` by which the command line knows it.
    """
    _require_range("vertices", 0, min_vertices, max_vertices)
    if isinstance(families, str):
        families = [families]
    names = list(FAMILIES if families is None else families)
    if not names:
        raise InvalidArgument("families must name at least one family")
    try:
        bounds = {name: find_family(name).arboricity for name in names}
    except ValueError as error:
        raise InvalidArgument(str(error)) from None
    return _family_graphs(bounds, min_vertices, max_vertices)


def _require_range(what: str, floor: int, least: int, most: int) -> None:
    if not floor <= least <= most:
        raise InvalidArgument(f"need {floor} <= min_{what} <= max_{what}, not {least} and {most}")


def _graph(size: int, edges: list[Edge], arboricity: int) -> nx.Graph[int]:
    graph: nx.Graph[int] = nx.Graph(arboricity=arboricity)
    graph.add_nodes_from(range(size))
    graph.add_edges_from(edges)
    return graph


def _renumbered(draw: st.DrawFn, size: int, edges: list[Edge], arboricity: int) -> nx.Graph[int]:
    """Build the graph, at times with shuffled numbers: else hubs would win every tie by id."""
    if draw(st.booleans()):
        number = draw(st.permutations(range(size)))
        edges = [(number[one], number[other]) for one, other in edges]
    graph = _graph(size, edges, arboricity)
    note(f"graph: {size} vertices, edges {list(graph.edges)}")
    return graph


def _earlier_vertex(vertex: int, pick: _Pick) -> int:
    """Resolve a pick. Any pick suits any vertex, so the shrinker may delete vertices freely."""
    way, number = pick
    if way == "previous":
        return vertex - 1
    return number % (min(vertex, _HUBS) if way == "hub" else vertex)


@st.composite
def _grown(
    draw: st.DrawFn, min_vertices: int, max_vertices: int, *, least_edges: int, most_edges: int
) -> nx.Graph[int]:
    """Add vertices one by one, each with a bounded number of edges to earlier ones."""
    # Lists are short unless told otherwise; this floor shrinks first and then frees the list.
    floor = draw(st.integers(min_vertices, max_vertices))
    ways = st.sampled_from(["any", "hub", "previous"])
    # With a favourite way in each graph, large hubs and long paths are common.
    pick = st.tuples(ways | st.just(draw(ways)), st.integers(0, max_vertices))
    edges_back = st.lists(pick, min_size=least_edges, max_size=most_edges)
    vertices = draw(st.lists(edges_back, min_size=floor, max_size=max_vertices))
    edges = [
        (_earlier_vertex(vertex, chosen), vertex)
        for vertex in range(1, len(vertices))
        for chosen in vertices[vertex]
    ]
    return _renumbered(draw, len(vertices), edges, most_edges)


@st.composite
def _dense(draw: st.DrawFn, min_vertices: int, max_vertices: int) -> nx.Graph[int]:
    size = draw(st.integers(min_vertices, max_vertices))
    parts = draw(st.sampled_from([size, 2, 3]))
    pairs = [(u, v) for u, v in combinations(range(size), 2) if (v - u) % parts]
    missing = draw(st.sets(st.sampled_from(pairs)))
    edges = [pair for pair in pairs if pair not in missing]
    return _renumbered(draw, size, edges, (size + 1) // 2)


@st.composite
def _hub_chains(draw: st.DrawFn, min_hubs: int, max_hubs: int, largest_hub: int) -> nx.Graph[int]:
    floor = draw(st.integers(min_hubs, max_hubs))
    link_and_leaves = st.tuples(st.integers(0, 3), st.sampled_from([0, 2, 3, 3, 3, 10]))
    row = draw(st.lists(link_and_leaves, min_size=floor, max_size=max_hubs))
    largest = draw(st.integers(0, max_hubs - 1)) % len(row)
    parents: list[int] = []
    hub = 0
    for index, (link, leaves) in enumerate(row):
        for _ in range(link + 1 if index else 0):
            parents.append(hub)
            hub = len(parents)
        parents += [hub] * (largest_hub if index == largest else min(leaves, largest_hub))
    edges = [(parent, child) for child, parent in enumerate(parents, start=1)]
    return _renumbered(draw, len(parents) + 1, edges, 1)


@st.composite
def _hub_trees(draw: st.DrawFn, degrees: Sequence[int], distances: Sequence[int]) -> nx.Graph[int]:
    parents: list[int] = []
    lacking = {0: degrees[0]}
    for degree in degrees[1:]:
        end = draw(st.sampled_from([hub for hub in lacking if lacking[hub] > 0] or [0]))
        lacking[end] -= 1
        for _ in range(draw(st.sampled_from(distances))):
            parents.append(end)
            end = len(parents)
        lacking[end] = degree - 1
    parents += [hub for hub, leaves in lacking.items() for _ in range(leaves)]
    edges = [(parent, child) for child, parent in enumerate(parents, start=1)]
    return _renumbered(draw, len(parents) + 1, edges, 1)


@st.composite
def _chosen_coins(
    draw: st.DrawFn, keys: dict[str, Any], owners: Sequence[Any], firsts: Sequence[int], most: int
) -> list[dict[str, Any]]:
    if len(owners) > most:
        owners = draw(st.lists(st.sampled_from(owners), unique=True, max_size=most))
    coins = []
    for owner in owners:
        if (first := draw(st.sampled_from([None, *firsts]))) is not None:
            kind = "edge" if isinstance(owner, tuple) else "vertex"
            coins.append(keys | ({} if owner is None else {kind: owner}) | {"first": first})
    note(f"coins: {coins}")
    return coins


@st.composite
def _family_graphs(
    draw: st.DrawFn, arboricity: dict[str, int], min_vertices: int, max_vertices: int
) -> nx.Graph[int]:
    family = draw(st.sampled_from(list(arboricity)))
    size = draw(st.integers(min_vertices, max_vertices))
    seed = draw(st.integers(0, 2**32 - 1))
    graph = _graph(size, generate(family, size, seed), arboricity[family])
    graph.name = f"gen:{family}:{size}:{seed}"
    note(f"graph: {graph.name}")
    return graph
