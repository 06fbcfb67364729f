"""What the tellers of one run's steps share: its graph, its names, and what is decided so far."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from heapq import nsmallest
from typing import Any
from unicodedata import bidirectional

from arbormpc.explorer.frames import CHOSEN, CHOSEN_EARLIER, REMOVED, REMOVED_EARLIER, Look
from arbormpc.report.markup import legible
from arbormpc.trace.steps import Item, Trace, Vertex

_MOST_NAMED = 6
_HEAD, _TAIL = 10, 9
"""The letters that a long name keeps."""


class Cast:
    """The vertices of a graph, by their labels."""

    def __init__(
        self, labels: Sequence[Vertex], names: Sequence[str], edges: Iterable[tuple[int, int]]
    ) -> None:
        self.number = {label: number for number, label in enumerate(labels)}
        self.names = [*map(legible, names)]
        self.short = _shortened(self.names)
        self.adjacent: dict[Vertex, list[Vertex]] = {label: [] for label in labels}
        for u, v in edges:
            self.adjacent[labels[u]].append(labels[v])
            self.adjacent[labels[v]].append(labels[u])

    @property
    def max_degree(self) -> int:
        return max(map(len, self.adjacent.values()), default=0)

    def name(self, vertex: Vertex) -> str:
        """For a sentence. A faulty run may hold a number that is no vertex."""
        text = self.short[self.number[vertex]] if vertex in self.number else legible(str(vertex))
        # A name that runs from right to left would change places with what stands beside it.
        leftward = any(bidirectional(letter) in ("R", "AL") for letter in text)
        return f"\N{FIRST STRONG ISOLATE}{text}\N{POP DIRECTIONAL ISOLATE}" if leftward else text

    def pairs(self, pairs: Collection[Any], one: str = "", several: str = "") -> str:
        """As `some`, for pairs of vertices."""
        if not 0 < len(pairs) <= _MOST_NAMED:
            return (
                f"{len(pairs):,} pairs {several}".rstrip() if pairs else f"no pair {one}".rstrip()
            )
        ordered = sorted(pairs, key=lambda pair: [self.number.get(end, -1) for end in pair])
        named = [f"({self.name(u)}, {self.name(v)})" for u, v in ordered]
        return _listed(named, "pair", "pairs", one, several)

    def within(self, things: Iterable[Any]) -> Iterator[Vertex]:
        """The vertices among some things, and in the pairs and sets among them."""
        for thing in things:
            if isinstance(thing, Hashable) and thing in self.number:
                yield thing
            elif isinstance(thing, tuple | Set):
                yield from self.within(thing)

    def first(self, vertices: Iterable[Vertex], most: int) -> list[Vertex]:
        return nsmallest(most, vertices, key=lambda vertex: self.number.get(vertex, -1))

    def some(self, vertices: Collection[Vertex], one: str = "", several: str = "") -> str:
        """Their names if they are few, or else their count; then the verb that agrees."""
        if len(vertices) > _MOST_NAMED:
            return f"{len(vertices):,} vertices {several}".rstrip()
        if not vertices:
            return f"no vertex {one}".rstrip()
        named = [*map(self.name, self.first(vertices, _MOST_NAMED))]
        return _listed(named, "vertex", "vertices", one, several)

    def nearest(
        self, sources: Iterable[Vertex], within: Collection[Vertex], radius: int
    ) -> dict[Vertex, Vertex]:
        """For each vertex within the radius of a source, a nearest one."""
        found = {v: v for v in sorted(sources, key=lambda vertex: self.number.get(vertex, -1))}
        layer = dict(found)
        for _ in range(radius):
            layer = {
                u: source
                for v, source in layer.items()
                for u in self.adjacent.get(v, ())
                if u not in found and u in within
            }
            found |= layer
        return found


def _listed(names: list[str], noun: str, nouns: str, one: str, several: str) -> str:
    *others, last = names
    if others:
        return f"{nouns} {', '.join(others)} and {last} {several}".rstrip()
    return f"{noun} {last} {one}".rstrip()


def _shortened(names: Sequence[str]) -> list[str]:
    """A long name loses its middle. Those that would then be the same are numbered."""
    cut = [n if len(n) <= _HEAD + _TAIL + 3 else f"{n[:_HEAD]}…{n[-_TAIL:]}" for n in names]
    times, seen = Counter(cut), Counter[str]()
    for at, name in enumerate(cut):
        if times[name] > 1:
            seen[name] += 1
            cut[at] = f"{name} #{seen[name]}"
    return cut


class Story:
    """`left` are the vertices still in the graph, and `chosen` the items taken out of it."""

    def __init__(self, cast: Cast, trace: Trace) -> None:
        self.cast, self.trace, self.problem = cast, trace, trace.subject.problem
        self.matching = self.problem == "matching"
        self.left: Collection[Vertex] = cast.adjacent
        self.chosen: frozenset[Item] = frozenset()
        self._partners: dict[Vertex, Vertex] = {}

    def choose(self, items: Collection[Item]) -> None:
        self.chosen = self.chosen.union(items)
        self._partners |= self.partners(items)

    def ends(self, item: Any) -> tuple[Vertex, ...]:
        return tuple(item) if self.matching else (item,)

    def partners(self, items: Iterable[Item]) -> dict[Vertex, Vertex]:
        """A vertex of an independent set counts as its own."""
        return {u: v for e in map(self.ends, items) for u, v in zip(e, reversed(e), strict=True)}

    def choices(self, items: Collection[Item]) -> str:
        if not self.matching:
            return self.cast.some(items, "joins the set", "join the set")
        return self.cast.pairs(items, "is matched", "are matched")

    def decided(self, vertex: Vertex, partners: Mapping[Vertex, Vertex]) -> Look:
        """A vertex that is decided in this step."""
        if vertex not in partners:
            why = "no edge is left to it" if self.matching else "a neighbour has joined the set"
            return Look(REMOVED, f"Is out, as {why}.")
        partner = self.cast.name(partners[vertex])
        return Look(CHOSEN, f"Is matched to {partner}." if self.matching else "Joins the set.")

    def gone(self, vertex: Vertex) -> Look:
        return Look(CHOSEN_EARLIER if vertex in self._partners else REMOVED_EARLIER)

    def matched(self, more: Collection[Item] = ()) -> dict[str, Collection[object]]:
        return {"matched earlier": self.chosen, "matched": more} if self.matching else {}


def sentence(*clauses: str) -> str:
    text = "; ".join(filter(None, clauses))
    return f"{text[:1].upper()}{text[1:]}."
