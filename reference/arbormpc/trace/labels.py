"""The one decoder: from the rows in the stores to the caller's labels.

`arbormpc.graph.journal` explains the shapes of columns.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping
from typing import Any

from attrs import fields_dict

from arbormpc.graph.view import ends
from arbormpc.trace.frozen_dict import NOTHING, FrozenDict
from arbormpc.trace.steps import NamedStep, S, Vertex, Vertices
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.journal import BallColumn, Column, Entry

BALLS = "vertex -> {vertex}"


class Labels(dict[int, Hashable]):
    """The label of each vertex, by its number."""

    def __missing__(self, number: int) -> Hashable:
        """Only a faulty run stores a number that is no vertex, and its trace should show it."""
        return number

    def step(self, entry: Entry) -> NamedStep:
        """Make a step of a journal entry, with all its columns in the caller's labels."""
        columns = {name: self.read(column) for name, column in entry.columns.items()}
        return NamedStep(
            name=entry.name,
            machines=self.machines(*entry.columns.values()),
            graph=columns.pop("graph", None),
            columns=FrozenDict(columns),
            shapes=FrozenDict({name: shape_of(entry.columns[name]) for name in columns}),
        )

    def fill(self, kind: type[S], entry: Entry, *at: Column, **derived: Any) -> S:
        """Make a step of a class. An attribute that is not `derived` is the column of its name.

        Its `machines` are those of the columns `at`, or else of all that it reads.
        """
        names = fields_dict(kind).keys() - derived.keys()
        columns = {name: each for name, each in entry.columns.items() if name in names}
        if "machines" not in derived:
            derived["machines"] = self.machines(*at or columns.values())
        return kind(**{name: self.read(each) for name, each in columns.items()}, **derived)

    def read(self, column: Any, shape: str = "") -> Any:
        """Decode a column by its own shape, or by this one. A number or a text stays as it is."""
        if isinstance(column, BallColumn):
            return Balls(column, self)
        if not isinstance(column, Mapping):
            return column
        keys, arrow, values = (shape or shape_of(column)).partition(" -> ")
        if not keys:
            return NOTHING
        key, value = keys.split(), values.strip("{}").split()
        found = [row for row in all_rows(column) if key != ["edge"] or row[:1] != row[1:2]]
        pairs = [self._pair(row, key, value) for row in found]
        if not arrow:
            return frozenset(key for key, _ in pairs)
        if not values.startswith("{"):
            return FrozenDict(pairs)
        sets = defaultdict(set)
        for owner, member in pairs:
            sets[owner].add(member)
        return FrozenDict({owner: frozenset(members) for owner, members in sets.items()})

    def machines(self, *columns: object) -> Mapping[Vertex, int]:
        """Find the first machine with a row of each vertex. An edge's row counts for one end."""
        found: dict[int, int] = {}
        for column in (each for each in columns if isinstance(each, Column)):
            of_edges = shape_of(column).startswith("edge-id")
            for machine, held in column.items():
                for row in held:
                    vertex = ends(row[0])[0] if of_edges else row[0]
                    found[vertex] = min(machine, found.get(vertex, machine))
        return FrozenDict({self[vertex]: machine for vertex, machine in found.items()})

    def _pair(self, row: Row, key: list[str], value: list[str]) -> tuple[Any, Any]:
        words = iter(row)
        return self._part(key, words, row), self._part(value, words, row)

    def _part(self, kinds: list[str], words: Iterator[int], row: Row) -> Any:
        parts: list[Any] = []
        for kind in kinds:
            word = 0 if kind == "row" else _next(words, row)
            if kind == "vertex":
                parts.append(self[word])
            elif kind in ("edge", "edge-id"):
                u, v = sorted((word, _next(words, row)) if kind == "edge" else ends(word))
                parts.append((self[u], self[v]))
            elif kind != "_":
                parts.append(row if kind == "row" else word)
        return parts[0] if len(parts) == 1 else tuple(parts)

    def vertices(self, numbers: Iterable[int]) -> Vertices:
        return frozenset(map(self.__getitem__, numbers))


def vertices_in(thing: object, vertices: Container[Vertex]) -> Iterator[Vertex]:
    """Find the vertices in a thing: a vertex, or any collection of vertices and of pairs."""
    try:
        is_vertex = thing in vertices
    except TypeError:
        is_vertex = False
    if is_vertex:
        yield thing
    elif isinstance(thing, Iterable) and not isinstance(thing, str):
        for part in thing:
            yield from vertices_in(part, vertices)


def _next(words: Iterator[int], row: Row) -> int:
    if (word := next(words, None)) is None:
        raise ValueError(f"a step shows the row {tuple(row)}, which is shorter than its shape")
    return word


def shape_of(column: object) -> str:
    """Complete a shape that ends with "->" from its rows. Without rows, such a shape is ""."""
    if isinstance(column, BallColumn):
        return BALLS
    if not isinstance(column, Column) or not column.shape.endswith("->"):
        return getattr(column, "shape", "")
    key, widths = column.shape.removesuffix(" ->"), set(map(len, all_rows(column)))
    if not widths or widths == {1}:
        return key if widths else ""
    return f"{key} -> {'number' if widths == {2} else 'row'}"


class Balls(Mapping[Vertex, Any]):
    """The vertices in each centre's ball, found when asked for: all could take n^2 words."""

    def __init__(self, column: BallColumn, labels: Labels) -> None:
        self.column, self.labels = column, labels
        self.centres = {
            labels[row[0]]: (row[0], machine)
            for machine, centres in column.centres.items()
            for row in centres
        }

    def __getitem__(self, vertex: Vertex) -> Any:
        return self.around(vertex)

    def around(self, vertex: Vertex) -> Vertices:
        column, (centre, machine), around = self.column, self.centres[vertex], defaultdict(list)
        for u, v, _ in column.links.get(machine, ()):
            around[u].append(v)
        members = {row[0] for row in column.members.get(machine, ())}
        return self.labels.vertices(distances(around, [centre], members, column.radius))

    def __contains__(self, vertex: object) -> bool:
        return vertex in self.centres

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self.centres)

    def __len__(self) -> int:
        return len(self.centres)

    def __repr__(self) -> str:
        return f"<{len(self):,} balls of radius {self.column.radius:,}>"
