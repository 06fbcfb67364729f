"""What a machine does in the operations of a `Graph`."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from attrs import frozen

from arbormpc.graph.mail import drop_vertices
from arbormpc.graph.numbers import Merge, Numbers, as_rows, to_words
from arbormpc.graph.values import Bound, Column
from arbormpc.model import Machine, Row
from arbormpc.primitives.layout import EDGES, PIECES, VERTICES, continued, rows_of


class Vertex(NamedTuple):
    """A row of `Graph.vertices`."""

    id: int
    degree: int


def adopt_layout(machine: Machine, vertices: str, edges: str) -> None:
    machine.put(vertices, map(Vertex._make, machine.take(VERTICES)))
    machine.put(edges, machine.take(EDGES))


def widest_hub(machine: Machine, vertices: str) -> int:
    if not (pieces := machine.rows(PIECES)):
        return 1
    left = Column(vertices).ids(machine)
    return max((last - first + 1 for hub, first, last in pieces if hub in left), default=1)


@frozen
class Total:
    """The steps of `Graph.total`. A part of the total is (1, number), or (0, 0) if it is empty."""

    merge: Merge

    def here(self, machine: Machine, say: Bound) -> Row:
        """Merge what the vertices of one machine say. A hub is counted on its first piece."""
        elsewhere, said = continued(machine), say.said(machine)
        return self.of_parts([(1, number) for v, number in said.items() if v not in elsewhere])

    def of_parts(self, parts: Sequence[Row]) -> Row:
        numbers = [number for anybody, number in parts if anybody]
        return (1, reduce(self.merge, numbers)) if numbers else (0, 0)


def say(machine: Machine, say: Bound, edges: str, heard: Numbers) -> None:
    """What several speakers of a machine say to one vertex travels as one number."""
    said, merge = say.said(machine), heard.merge
    due: dict[Row, int] = {}
    for vertex, neighbour, there in machine.rows(edges) if said else ():
        if vertex in said:
            to = there, neighbour
            due[to] = merge(due[to], said[vertex]) if to in due else said[vertex]
    letters = as_rows(zip([neighbour for _, neighbour in due], due.values(), strict=True))
    machine.send_each([there for there, _ in due], heard.name, letters)


def tell(machine: Machine, say: Bound, edges: str, heard: Numbers, found: str) -> None:
    """Send each speaker's number to the neighbour that it names.

    A speaker records in `found` whether it has that edge. Of a hub's pieces, only one can.
    """
    rows, letters, searched = say.rows(machine), [], []
    for row, said in zip(rows, say.results(machine, rows), strict=True):
        if said is not None:
            if not isinstance(said, tuple) or len(said) != 2:
                raise ValueError(f"a speaker must say (neighbour, number) or None, not {said!r}")
            neighbour, number = said
            homes = [
                there for _, u, there in rows_of(machine.rows(edges), row[0]) if u == neighbour
            ]
            letters += [(there, (neighbour, *to_words(number))) for there in homes]
            searched.append((row[0], len(homes)))
    machine.put(found, searched)
    machine.scatter(heard.name, letters)


def require_found(machine: Machine, found: Numbers) -> None:
    if not all(found.by_id(machine.take(found.name)).values()):
        raise ValueError(
            "a speaker told a vertex that is not its neighbour; "
            "let it say None, or use graph.look_up to reach further"
        )


def leave(machine: Machine, gone: Column, vertices: str, edges: str, notices: str) -> None:
    ids = gone.ids(machine)
    machine.scatter(notices, {(there, (v,)) for v, _, there in machine.rows(edges) if v in ids})
    drop_vertices(machine, ids, vertices, edges)


def cut_edges(machine: Machine, vertices: str, edges: str, notices: str) -> None:
    """Cut the edges to the vertices in `notices`, which then gets a row for each lost edge."""
    gone, rows = {vertex for (vertex,) in machine.rows(notices)}, machine.rows(edges)
    machine.put(notices, [(v,) for v, u, _ in rows if u in gone])
    machine.put(edges, [edge for edge in rows if edge[1] not in gone])


def lower_degree(vertex: Vertex, lost: int) -> Vertex:
    return Vertex(vertex.id, vertex.degree - lost)


def greet(machine: Machine, edges: str, notices: str) -> None:
    machine.scatter(notices, {(there, (v,)) for v, _, there in machine.rows(edges)})


def keep_greeted(machine: Machine, edges: str, notices: str) -> None:
    members = {vertex for (vertex,) in machine.rows(notices)}
    machine.put(edges, [edge for edge in machine.rows(edges) if edge[1] in members])
    machine.put(notices, [edge[:1] for edge in machine.rows(edges)])


def set_degree(vertex: Vertex, kept: int | None) -> Vertex:
    return Vertex(vertex.id, kept or 0)
