"""The input of a run: a simple undirected graph whose vertices are numbered."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from attrs import field, frozen


@frozen
class NumberedGraph:
    """Vertex `v` is the caller's `labels[v]`. Each edge stands once, its smaller end first.

    `as_given` holds the labels in the order in which the input first names them, if that is known.
    """

    labels: tuple[Hashable, ...]
    edges: tuple[tuple[int, int], ...]
    dropped_loops: int = 0
    dropped_repeats: int = 0
    as_given: tuple[Hashable, ...] = field(default=(), eq=False, repr=False)


class Draft:
    """A graph while it is read: each label once, with its place, and two places for an edge."""

    def __init__(
        self, vertices: Iterable[Hashable] = (), edges: Iterable[tuple[Hashable, Hashable]] = ()
    ) -> None:
        self.places: dict[Any, int] = {}
        self.ends = array("I")
        for label in vertices:
            self.vertex(label)
        for u, v in edges:
            self.edge(u, v)

    @property
    def edges(self) -> int:
        return len(self.ends) // 2

    def vertex(self, label: Hashable) -> None:
        self.places.setdefault(label, len(self.places))

    def edge(self, u: Hashable, v: Hashable) -> None:
        places = self.places
        self.ends.append(places.setdefault(u, len(places)))
        self.ends.append(places.setdefault(v, len(places)))

    def rename(self, labels: Iterable[Hashable]) -> None:
        """Give the vertices these distinct labels, in the order of their places."""
        self.places = dict(zip(labels, self.places.values(), strict=True))

    def numbered(self) -> NumberedGraph:
        """The graph. This empties the draft, so that the two never fill the memory together."""
        as_given, size, stated = tuple(self.places), len(self.places), self.edges
        labels = tuple(_in_order(list(as_given)))
        number_at = array("I", [0]) * size
        for vertex, label in enumerate(labels):
            number_at[self.places[label]] = vertex
        ends = map(number_at.__getitem__, self.ends)
        self.places, self.ends = {}, array("I")
        keys = array("Q", _edge_keys(ends, size))
        proper = len(keys)
        keys = array("Q", dict.fromkeys(keys))
        # All edges at a vertex share one object for its number.
        numbers = list(range(size))
        edges = tuple((numbers[key // size], numbers[key % size]) for key in keys)
        return NumberedGraph(labels, edges, stated - proper, proper - len(edges), as_given)


def number(
    vertices: Iterable[Hashable], edges: Iterable[tuple[Hashable, Hashable]]
) -> NumberedGraph:
    """Number `vertices` and the ends of `edges`, dropping loops and repeated edges.

    Coins are keyed by these numbers, so they follow the labels' order and not the input's.
    """
    return Draft(vertices, edges).numbered()


def namer(labels: Sequence[Hashable]) -> Callable[[Hashable], str]:
    """How labels become text: by `str`, unless that would confuse two, such as 1 and "1"."""
    return str if len(set(map(str, labels))) == len(labels) else repr


def _edge_keys(ends: Iterator[int], size: int) -> Iterator[int]:
    pairs = zip(ends, ends, strict=True)
    return (u * size + v if u < v else v * size + u for u, v in pairs if u != v)


def _in_order(labels: list[Any]) -> list[Any]:
    if all(isinstance(label, str) for label in labels):
        # Shorter text first, so that "2" precedes "10" as 2 precedes 10.
        return sorted(sorted(labels), key=len)
    try:
        ordered = sorted(labels)
        # Sets and NaN sort without an error, but into no order of their own.
        return ordered if all(a < b for a, b in pairwise(ordered)) else labels
    except TypeError:
        return labels
