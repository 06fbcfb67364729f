"""What the tellers of one run's steps share: its graph, its names, and what is decided so far."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from heapq import nsmallest
from typing import Any
from unicodedata import bidirectional

from arbormpc.explorer.frames import CHOSEN, CHOSEN_EARLIER, REMOVED, REMOVED_EARLIER, Look
from arbormpc.formats.messages import counted, plural
from arbormpc.numbering import namer
from arbormpc.report.markup import legible
from arbormpc.trace.steps import Item, Trace, Vertex

_MOST_NAMED = 6
_HEAD, _TAIL = 10, 9
"""The letters that a long name keeps."""


class Cast:
    """The vertices of a graph, by their labels."""

    def __init__(self, labels: Sequence[Vertex], edges: Iterable[tuple[int, int]]) -> None:
        self.number = {label: number for number, label in enumerate(labels)}
        self.names = [*map(legible, map(namer(labels), labels))]
        self.short = _shortened(self.names)
        self.adjacent: dict[Vertex, list[Vertex]] = {label: [] for label in labels}
        for u, v in edges:
            self.adjacent[labels[u]].append(labels[v])
            self.adjacent[labels[v]].append(labels[u])

    @property
    def max_degree(self) -> int:
        return max(map(len, self.adjacent.values()), default=0)

    def name(self, vertex: Vertex) -> str:
        """Name a vertex in a sentence. A faulty run may hold a number that is no vertex."""
        text = self.short[self.number[vertex]] if vertex in self.number else legible(str(vertex))
        # A name that runs from right to left would change places with what stands beside it.
        leftward = any(bidirectional(letter) in ("R", "AL") for letter in text)
        return f"\N{FIRST STRONG ISOLATE}{text}\N{POP DIRECTIONAL ISOLATE}" if leftward else text

    def first(self, vertices: Iterable[Vertex], most: int) -> list[Vertex]:
        return nsmallest(most, vertices, key=self._rank)

    def some(self, vertices: Collection[Vertex], one: str = "", several: str = "") -> str:
        """Name the vertices if they are few, or else count them. Then add the verb that agrees."""
        named = sorted(vertices, key=self._rank) if len(vertices) <= _MOST_NAMED else []
        return _listed(len(vertices), "vertex", [*map(self.name, named)], one, several)

    def pairs(self, pairs: Collection[Any], one: str = "", several: str = "") -> str:
        """Name or count pairs of vertices, as `some` does vertices."""
        first = nsmallest(_MOST_NAMED, pairs, key=lambda pair: [*map(self._rank, pair)])
        named = [f"({self.name(u)}, {self.name(v)})" for u, v in first]
        return _listed(len(pairs), "pair", named, one, several)

    def _rank(self, vertex: Vertex) -> int:
        return self.number.get(vertex, -1)

    def nearest(
        self, sources: Iterable[Vertex], within: Collection[Vertex], radius: int
    ) -> dict[Vertex, Vertex]:
        """Find a nearest source for each vertex that is within the radius of one."""
        found = {v: v for v in sorted(sources, key=self._rank)}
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


def _listed(count: int, noun: str, names: list[str], one: str, several: str) -> str:
    if count > _MOST_NAMED:
        return f"{counted(count, noun)} {several}".rstrip()
    if count > 1:
        return f"{plural(noun)} {', '.join(names[:-1])} and {names[-1]} {several}".rstrip()
    return (f"{noun} {names[0]} {one}" if names else f"no {noun} {one}").rstrip()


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
    """A run as told so far: the vertices `left` in the graph, and the items `chosen` from it."""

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
        """Map each end of an item to the other. A vertex of an independent set is its own."""
        return {u: v for e in map(self.ends, items) for u, v in zip(e, reversed(e), strict=True)}

    def size(self, items: Collection[Item]) -> str:
        return counted(len(items), "edge" if self.matching else "vertex")

    def choices(self, items: Collection[Item]) -> str:
        if not self.matching:
            return self.cast.some(items, "joins the set", "join the set")
        return self.cast.pairs(items, "is matched", "are matched")

    def decided(self, vertex: Vertex, partners: Mapping[Vertex, Vertex]) -> Look:
        """Give the look of a vertex that is decided in this step."""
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
