"""Seeded families of sparse graphs, as edge lists on the vertices 0 to size - 1.

Every generator takes linear time. Chance comes from ``random.Random(seed).random()`` alone, the
one method whose sequence Python promises to keep, so (family, size, seed) names a graph for good.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from math import isqrt
from random import Random
from types import MappingProxyType

import attrs

__all__ = ["FAMILIES", "Family", "find_family", "generate"]

Edge = tuple[int, int]

_CHAIN_HUBS = 60
_CHAIN_LONGEST_LINK = 3
_CHAIN_LARGEST_HUB = 60
# A third phase ends at the eighth root of the largest degree, which is 2 from here on.
_CHAIN_THREE_PHASES = 256
# Vertices that a cut-off chain keeps for the row, lest the largest hub make a mere star of it.
_CHAIN_RESERVE = 120

_LADDER_STEP = 7
_LADDER_LEAST_DEGREE = 4
_COUNT = r"([1-9][0-9]{0,17})"


@attrs.frozen
class Family:
    """A kind of graph, with what holds for it at every size and seed.

    ``arboricity`` is an upper bound. A family with ``is_forest`` is a single tree at any
    positive size. ``least_edges`` bounds the edges at a size from below, without building them.
    """

    description: str
    arboricity: int
    _build: Callable[[int, Random], list[Edge]] = attrs.field(repr=False, eq=False)
    least_edges: Callable[[int], int] = attrs.field(
        default=lambda size: size - 1, repr=False, eq=False
    )

    @property
    def is_forest(self) -> bool:
        return self.arboricity == 1


def generate(family: str, size: int, seed: int = 0) -> list[Edge]:
    """Return the edges of a graph on the vertices 0 to size - 1, each once, lower end first.

    The graph is connected, so only at size 1 is there a vertex that no edge names.

    >>> generate("star", 4)
    [(0, 1), (0, 2), (0, 3)]
    """
    build = find_family(family)._build
    if not _is_integer(size) or size < 0:
        raise ValueError(f"the size of a graph must be a whole number, 0 or more, not {size!r}")
    if not _is_integer(seed):
        raise ValueError(f"the seed of a graph must be a whole number, not {seed!r}")
    return build(size, Random(seed)) if size > 1 else []


def find_family(name: str) -> Family:
    """Return the family of this name.

    It is a key of ``FAMILIES``, ``hub-chain-LEAVES``, or ``hub-ladder-DEGREE-EXPONENT``.

    >>> find_family("hub-chain-600").is_forest
    True
    """
    if name in FAMILIES:
        return FAMILIES[name]
    if match := re.fullmatch(f"hub-chain-{_COUNT}", name):
        return _hub_chain_family(int(match[1]))
    if match := re.fullmatch(rf"hub-ladder-{_COUNT}-(0\.[1-9][0-9]{{0,2}})", name):
        return _hub_ladder_family(int(match[1]), float(match[2]))
    raise ValueError(
        f"unknown graph family {name!r}; choose from {', '.join(FAMILIES)}, "
        "hub-chain-LEAVES for a largest hub of 1 or more leaves (such as hub-chain-600), "
        "or hub-ladder-DEGREE-EXPONENT for the phases of a degree_exponent from 0.1 to 0.999 "
        "(such as hub-ladder-40-0.88)"
    )


def _is_integer(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def _below(bound: int, rng: Random) -> int:
    return int(rng.random() * bound)


def _permutation(size: int, rng: Random) -> list[int]:
    order = list(range(size))
    for last in range(size - 1, 0, -1):
        other = _below(last + 1, rng)
        order[last], order[other] = order[other], order[last]
    return order


def _edge(one: int, other: int) -> Edge:
    return (one, other) if one < other else (other, one)


def _renumbered(edges: list[Edge], size: int, rng: Random) -> list[Edge]:
    number = _permutation(size, rng)
    return [_edge(number[one], number[other]) for one, other in edges]


def _random_tree(size: int, rng: Random) -> list[Edge]:
    """Decode a random Pruefer sequence, which makes every labelled tree equally likely."""
    sequence = [_below(size, rng) for _ in range(size - 2)]
    children_left = [0] * size
    for parent in sequence:
        children_left[parent] += 1
    edges = []
    leaf = scanned = children_left.index(0)
    for parent in sequence:
        edges.append(_edge(leaf, parent))
        children_left[parent] -= 1
        if children_left[parent] == 0 and parent < scanned:
            leaf = parent
        else:
            leaf = scanned = children_left.index(0, scanned + 1)
    return [*edges, (leaf, size - 1)]


def _preferential_tree(size: int, rng: Random) -> list[Edge]:
    edges = [(0, 1)]
    for vertex in range(2, size):
        # A uniform end of a uniform edge is a vertex chosen in proportion to its degree.
        index, end = divmod(_below(2 * len(edges), rng), 2)
        edges.append((edges[index][end], vertex))
    return edges


def _star(size: int, _: Random) -> list[Edge]:
    return [(0, leaf) for leaf in range(1, size)]


def _path(size: int, _: Random) -> list[Edge]:
    return [(vertex - 1, vertex) for vertex in range(1, size)]


def _complete_tree(children: int, size: int, _: Random) -> list[Edge]:
    return [((child - 1) // children, child) for child in range(1, size)]


def _caterpillar(size: int, rng: Random) -> list[Edge]:
    edges = []
    spine = 0
    for vertex in range(1, size):
        edges.append((spine, vertex))
        if rng.random() < 1 / 4:
            spine = vertex
    return edges


def _hub_sizes(largest: int, rng: Random) -> list[int]:
    """Return the number of leaves of each hub but the largest, in random order."""
    sizes = [10] * (_CHAIN_HUBS * 15 // 100)
    if largest >= _CHAIN_THREE_PHASES:
        # Degrees just under the first threshold, sqrt(largest), and of 4, which is under the
        # second one: each later phase then has hubs of its own, however thresholds are rounded.
        sizes += [isqrt(largest) - 4] * (_CHAIN_HUBS // 10) + [2] * (_CHAIN_HUBS // 3)
    sizes += [3] * (_CHAIN_HUBS - 1 - len(sizes))
    return [min(sizes[index], largest) for index in _permutation(len(sizes), rng)]


def _hub_chain(largest: int, size: int, rng: Random) -> list[Edge]:
    """Put 60 hubs in a row, and hang a path of the remaining vertices off its last hub.

    Hubs of different phases lie within a few hops of each other while balls stay small, which is
    what makes vertices pend and phases overlap. The row grows outward from its largest hub, so
    a size too small for all of it keeps the part around that hub.
    """
    parents: list[int] = []

    def attach(parent: int) -> int:
        parents.append(parent)
        return len(parents)

    sizes = _hub_sizes(largest, rng)
    shorter_arm = _below(_CHAIN_HUBS // 2, rng)
    parents += [0] * min(largest, size - 1 - min(size // 2, _CHAIN_RESERVE))
    ends = [0, 0]  # the outermost vertex on either side of the largest hub, vertex 0
    for index, leaves in enumerate(sizes):
        side = index % 2 if index < 2 * shorter_arm else 1
        for _ in range(_below(_CHAIN_LONGEST_LINK + 1, rng) + 1):
            ends[side] = attach(ends[side])
        parents += [ends[side]] * min(leaves, size)
    tail = ends[1]
    while len(parents) < size - 1:
        tail = attach(tail)
    return _renumbered(list(zip(parents, range(1, size), strict=False)), size, rng)


def _hub_chain_family(largest: int) -> Family:
    description = f"60 hubs in a row, the largest with {largest} leaves, then a long path"
    return Family(description, 1, partial(_hub_chain, largest))


def ladder_degrees(largest: int, exponent: float) -> list[int]:
    """Return the greatest whole degree that is high in each phase and in none before it.

    The phases lower the degree from Delta to Delta^exponent, as long as Delta is 4 or more. One
    whose range holds no whole number gets no hub.

    >>> ladder_degrees(300, 0.5)
    [300, 17, 4]
    """
    degrees, degree = [], float(largest)
    while degree >= _LADDER_LEAST_DEGREE:
        whole, degree = int(degree), degree**exponent
        degrees += [whole] * (whole > degree)
    return degrees


def _hub_ladder(largest: int, exponent: float, size: int, _: Random) -> list[Edge]:
    """Put a hub for each phase on a path, and let the path go on through the remaining vertices.

    The hubs are too far apart to decide each other's leaves, and near enough that each is pending
    on the one before. The first has a twin, so that one leaves the phase before the other and
    hands on its history. A size too small for all of them keeps the largest.
    """
    parents: list[int] = []
    degrees = ladder_degrees(largest, exponent)
    for degree in degrees[:1] + degrees:
        if (hub := len(parents)) >= size:
            break
        parents += [hub] * min(degree - (hub > 0), size)
        parents += range(len(parents), len(parents) + _LADDER_STEP - 1)
    parents += range(len(parents), size - 1)
    return list(zip(parents, range(1, size), strict=False))


def _hub_ladder_family(largest: int, exponent: float) -> Family:
    description = f"a hub for each phase from degree {largest} down, then a long path"
    return Family(description, 1, partial(_hub_ladder, largest, exponent))


def _forest_union(size: int, rng: Random) -> list[Edge]:
    trees = (_renumbered(_preferential_tree(size, rng), size, rng) for _ in range(3))
    return list(dict.fromkeys(edge for tree in trees for edge in tree))


def _grid(size: int, _: Random) -> list[Edge]:
    width = isqrt(size - 1) + 1
    across = [(vertex - 1, vertex) for vertex in range(size) if vertex % width]
    return across + [(vertex - width, vertex) for vertex in range(width, size)]


def _grid_edges(size: int) -> int:
    """Each vertex has an edge to the left and one upward, but in the first column and row."""
    width = isqrt(max(size - 1, 0)) + 1
    return 2 * size - len(range(0, size, width)) - width


def _planar(size: int, rng: Random) -> list[Edge]:
    """Put each new vertex into a random triangle and join it to the corners."""
    edges = [(0, 1), (0, 2), (1, 2)] if size > 2 else [(0, 1)]
    faces = [(0, 1, 2)]
    for vertex in range(3, size):
        index = _below(len(faces), rng)
        first, second, third = faces[index]
        edges += [(first, vertex), (second, vertex), (third, vertex)]
        faces[index] = (first, second, vertex)
        faces += [(first, third, vertex), (second, third, vertex)]
    return edges


FAMILIES: Mapping[str, Family] = MappingProxyType(
    {
        "random-tree": Family("a uniformly random labelled tree", 1, _random_tree),
        "preferential-tree": Family(
            "a tree whose new vertices attach in proportion to degree", 1, _preferential_tree
        ),
        "star": Family("one vertex joined to all the others", 1, _star),
        "path": Family("the vertices in a line", 1, _path),
        "kary-tree": Family(
            "8 children a vertex, filled level by level", 1, partial(_complete_tree, 8)
        ),
        "caterpillar": Family("a path whose vertices have 3 leaves on average", 1, _caterpillar),
        "hub-chain": _hub_chain_family(_CHAIN_LARGEST_HUB),
        "forest-union": Family("3 preferential trees, each with its own hubs", 3, _forest_union),
        "grid": Family("a square grid, filled row by row", 2, _grid, _grid_edges),
        "planar": Family(
            "a random stacked triangulation, which has hubs", 3, _planar, lambda size: 3 * size - 6
        ),
        "binary-tree": Family(
            "2 children a vertex, filled level by level", 1, partial(_complete_tree, 2)
        ),
        "hub-ladder": _hub_ladder_family(40, 0.5),
    }
)
