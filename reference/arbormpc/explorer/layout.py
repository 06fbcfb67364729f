"""Where the vertices stand. Hubs get room for a fan of their leaves, and a long graph is folded."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import pi, sin, sqrt

import networkx as nx

from arbormpc.explorer.placement import extent, in_rows, settle

Points = dict[int, complex]

_APART = 0.5
"""The room for one vertex, where an edge is 1 long."""
_NEAREST_RING = 0.8
_MOST_IN_ONE_RING = 20
_PUSHES = 10
_ASPECT = 2.2
_LONGEST_ROW = 30


def layout(adjacent: Sequence[Sequence[int]]) -> list[complex]:
    graph: nx.Graph[int] = nx.from_dict_of_lists(dict(enumerate(adjacent)))
    components = sorted(nx.connected_components(graph), key=lambda each: (-len(each), min(each)))
    return in_rows([_component(adjacent, sorted(each)) for each in components]) if adjacent else []


def outward(point: complex, neighbours: Sequence[complex]) -> float:
    """The angle at which a vertex's name stands: in the widest gap between its edges, or above."""
    gaps = _gaps([phase(other - point) for other in neighbours] or [pi / 2])
    middles = [(start + gap / 2, gap) for start, gap in gaps]
    return max(middles, key=lambda middle: middle[1] - sin(middle[0]) / 2)[0]


def _gaps(angles: list[float]) -> list[tuple[float, float]]:
    """Give the start and the width of each gap between these angles."""
    starts = sorted(angles)
    return [(start, end - start) for start, end in pairwise([*starts, starts[0] + 2 * pi])]


def _component(adjacent: Sequence[Sequence[int]], vertices: list[int]) -> Points:
    inner = [v for v in vertices if len(adjacent[v]) > 1] or vertices[:1]
    core: nx.Graph[int] = nx.empty_graph(inner)
    leaves = {v: [u for u in adjacent[v] if u not in core] for v in inner}
    room = {v: _rings(len(leaves[v]))[-1] if leaves[v][2:] else 0.0 for v in inner}
    core.add_weighted_edges_from(
        (v, u, max(1, room[v] + room[u] + _APART)) for v in inner for u in adjacent[v] if u in core
    )
    at = settle(inner, dict(nx.all_pairs_dijkstra_path_length(core)))
    at = _pushed_apart(_widened(_folded(at, max(_NEAREST_RING, *room.values()))), room)
    for v in inner:
        fan = _fan(len(leaves[v]), [phase(at[u] - at[v]) for u in core[v]])
        at |= {leaf: at[v] + offset for leaf, offset in zip(leaves[v], fan, strict=True)}
    at = _pushed_apart(at, dict.fromkeys(at, 0.0))
    corner = -extent([-point for point in at.values()])
    return {vertex: point - corner for vertex, point in at.items()}


def _rings(leaves: int) -> list[float]:
    """Give the radii of the rings over which that many leaves of one vertex are spread."""
    rings = 1 if leaves <= _MOST_IN_ONE_RING else round(sqrt(leaves / (2 * pi)))
    first = max(_NEAREST_RING, _APART * leaves / (2 * pi * rings))
    return [first + _APART * ring for ring in range(rings)]


def _fan(leaves: int, edges: list[float]) -> Iterator[complex]:
    """The leaves share the gaps between the other edges, which leave at these angles."""
    gaps = _gaps(edges or [pi])
    counts, rings = [0] * len(gaps), _rings(leaves)
    for _ in range(leaves):
        counts[max(range(len(gaps)), key=lambda at: gaps[at][1] / (counts[at] + 2))] += 1
    for (start, gap), count in zip(gaps, counts, strict=True):
        for at in range(count):
            yield rect(rings[at % len(rings)], start + gap * (at + 1) / (count + bool(edges)))


def _folded(at: Points, margin: float) -> Points:
    """Bend a flat drawing into rows that run to and fro."""
    size = extent(list(at.values()))
    radius = size.imag / 2 + margin + _APART
    rows = round(sqrt(size.real / (2 * radius * _ASPECT)))
    if rows < 2 or size.real < _LONGEST_ROW:
        return at
    turn = pi * radius
    straight = (size.real + turn) / rows - turn

    def bent(point: complex) -> complex:
        row, along = divmod(point.real, straight + turn)
        side = 1 if row % 2 == 0 else -1
        off = radius - side * (point.imag - size.imag / 2)
        rest = rect(off, max(0, along - straight) / radius - pi / 2) + min(along, straight)
        return complex(
            straight / 2 + side * (rest.real - straight / 2), rest.imag + 2 * radius * row
        )

    return {vertex: bent(point) for vertex, point in at.items()}


def _widened(at: Points) -> Points:
    """Stretch a round drawing of many vertices, which would leave the sides of a screen empty."""
    size = extent(list(at.values())) + extent([-point for point in at.values()])
    stretch = _ASPECT * size.imag / size.real if len(at) > _MOST_IN_ONE_RING else 1
    return {v: complex(point.real * max(1, stretch), point.imag) for v, point in at.items()}


def _pushed_apart(at: Points, room: dict[int, float]) -> Points:
    for _ in range(_PUSHES):
        for u, v in combinations(at, 2):
            gap, needed = at[u] - at[v] or 1e-9, room[u] + room[v] + _APART
            if abs(gap) < needed:
                move = gap * (needed / abs(gap) - 1) / 2
                at[u] += move
                at[v] -= move
    return at
