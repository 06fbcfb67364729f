"""A round of the LOCAL model on the machines: each edge carries a message of its own."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple, Protocol

from attrs import frozen

from arbormpc.graph.values import Bound, Column
from arbormpc.model import Machine, Row, Rows
from arbormpc.primitives.layout import rows_of
from arbormpc.primitives.scan import Scanned

EVERYONE = -1
"""In what a vertex says, the key of the message for all the neighbours that get no other."""
WEIGHTS = "weights"
"""The table of the given weights, with sorted rows (vertex, neighbour, weight)."""

Speech = Mapping[int, int]
"""What a vertex says in a round: a message for each of some neighbours."""


class Edges(NamedTuple):
    """The edges of a vertex that speaks. A hub speaks once for each of its pieces."""

    rows: Sequence[Row]
    letters: Rows = ()
    """The sorted rows (receiver, sender, message) of the last round, also those for others."""
    quiet_before: int = 0
    weighted: Rows = ()
    """The machine's table `WEIGHTS`."""

    def neighbours(self) -> list[int]:
        """List the neighbours at the other ends of these edges, in ascending order."""
        return [edge[1] for edge in self.rows]

    def weights(self) -> dict[int, int]:
        """Map each of the `neighbours` to the weight of its edge, which is 1 if none were given."""
        given = {u: w for edge in self.rows[:1] for _, u, w in rows_of(self.weighted, edge[0])}
        return {neighbour: given.get(neighbour, 1) for neighbour in self.neighbours()}

    def quiet(self) -> Iterator[tuple[int, int]]:
        """List (rank, neighbour) for those who said nothing to this vertex in the last round."""
        spoke = {u for edge in self.rows[:1] for _, u, _ in rows_of(self.letters, edge[0])}
        return enumerate((u for u in self.neighbours() if u not in spoke), self.quiet_before)

    def carry(self, speech: Speech) -> list[tuple[Row, int]]:
        """List the edges over which something is said, each with its message."""
        if (to_all := speech.get(EVERYONE)) is not None:
            return [(edge, speech.get(edge[1], to_all)) for edge in self.rows]
        return [(edge, speech[edge[1]]) for edge in self.rows if edge[1] in speech]


class Listener(Protocol):
    """A listener sums up a vertex's mail in a *tally* of O(1) words.

    A vertex that says one of the listener's `farewells` to everyone leaves the graph.
    """

    @property
    def farewells(self) -> tuple[int, ...]: ...

    def tally(self, mail: Mapping[int, int]) -> Row: ...

    def merge(self, tallies: Sequence[Row]) -> Row: ...


@frozen
class Mail(Column):
    """A table of rows (receiver, sender, message). It reads as the tally of each vertex."""

    listener: Listener
    edges: str

    @property
    def hubs(self) -> str:
        """The table of rows (hub, the quiet edges of its earlier pieces, *its whole tally)."""
        return self.name + "hubs"

    @property
    def tables(self) -> tuple[str, ...]:
        return self.name, self.hubs

    def ids(self, machine: Machine) -> set[int]:
        return set(map(itemgetter(0), machine.rows(self.name) + machine.rows(self.hubs)))

    def read(self, machine: Machine, ids: Iterable[int]) -> Iterable[Row]:
        listener, boxes = self.listener, by_receiver(machine.rows(self.name))
        silence = listener.tally({})
        hubs = {row[0]: listener.merge([row[2:]]) for row in machine.rows(self.hubs)}
        return [hubs.get(v) or (listener.tally(boxes[v]) if v in boxes else silence) for v in ids]

    @property
    def width(self) -> int:
        return 1 + len(self.listener.tally({}))

    def share(self, machine: Machine, hub: int) -> Row:
        box = {sender: message for _, sender, message in rows_of(machine.rows(self.name), hub)}
        return len(rows_of(machine.rows(self.edges), hub)) - len(box), *self.listener.tally(box)

    def merge_shares(self, shares: Sequence[Row]) -> Row:
        return sum(share[0] for share in shares), *self.listener.merge([s[1:] for s in shares])

    def adopt(self, machine: Machine, hub: int, found: Scanned) -> None:
        machine.add(self.hubs, [(hub, found.before[0] if found.before else 0, *found.total[1:])])


def by_receiver(letters: Iterable[Row]) -> dict[int, dict[int, int]]:
    boxes: dict[int, dict[int, int]] = {}
    for receiver, sender, message in letters:
        if receiver in boxes:
            boxes[receiver][sender] = message
        else:
            boxes[receiver] = {sender: message}
    return boxes


def speak(machine: Machine, bound: Bound, vertices: str, last: Mail, mail: Mail) -> None:
    """Send what the speakers say, in place of the `last` mail."""
    rows, table = bound.rows(machine), machine.rows(mail.edges)
    old, before = machine.take(last.name), {row[0]: row[1] for row in machine.take(last.hubs)}
    weights = machine.rows(WEIGHTS)
    edges = [Edges(rows_of(table, row[0]), old, before.get(row[0], 0), weights) for row in rows]
    letters: list[tuple[int, Row]] = []
    left, farewells = set(), mail.listener.farewells
    for row, own, speech in zip(rows, edges, bound.results(machine, rows, edges), strict=True):
        if speech:
            letters += [(there, (u, v, message)) for (v, u, there), message in own.carry(speech)]
            if speech.get(EVERYONE) in farewells:
                left.add(row[0])
    machine.scatter(mail.name, letters)
    if left:
        drop_vertices(machine, left, vertices, mail.edges)


def hear_farewells(machine: Machine, mail: Mail) -> None:
    farewells = mail.listener.farewells
    if left := {sender for _, sender, message in machine.rows(mail.name) if message in farewells}:
        machine.put(mail.edges, [edge for edge in machine.rows(mail.edges) if edge[1] not in left])


def drop_vertices(machine: Machine, gone: Container[int], *tables: str) -> None:
    for table in tables:
        machine.put(table, [row for row in machine.rows(table) if row[0] not in gone])


OVERFLOW: Rows = ((-1,),)
"""These rows stand in a table of notes that grew too large. No balls fit from then on."""
