"""How balls are stored, and how a step sees those on its machine.

Each *centre* has a slot, and a machine holds some consecutive slots. For each of its centres it
stores the *record* of every vertex within the radius, once however many of its balls share it.
Distance is symmetric, so a centre knows who holds its record: nobody needs to ask.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from attrs import frozen

from arbormpc.graph.mail import OVERFLOW, WEIGHTS
from arbormpc.model import Machine, Row, Rows
from arbormpc_invariants.events.graph import END_BITS, NO_SLOT

MEMBERS = "members"
"""The table of rows (vertex, slot, a machine on which it lies in the graph, *its values)."""
LINKS = "links"
"""The table of rows (vertex, neighbour, its slot). One that is no centre has `NO_SLOT`."""
ANNEX = "annex"
"""The table of any further rows that a centre adds to its record."""
RECORD = (MEMBERS, LINKS, ANNEX, WEIGHTS)

CENTRES = "centres"
"""The table of rows (centre, slot) for this machine's own balls."""
NOTES = "notes"
"""The table of a centre's *notes*: rows that it keeps to itself, such as what it has heard."""
REVISED = "revised"
"""The table of the centres whose record has changed since it was last sent."""
PRIVATE = (CENTRES, NOTES, REVISED)
SHOWN = (CENTRES, MEMBERS, LINKS, ANNEX)
"""The tables that the observer is shown of some balls."""


def edge_id(vertex: int, neighbour: int) -> int:
    """Pack an edge into one word, which is negative at its larger end."""
    if vertex < neighbour:
        return vertex << END_BITS | neighbour
    return -(neighbour << END_BITS | vertex)


def ends(edge: int) -> tuple[int, int]:
    """Unpack the two ends of an edge from its `edge_id`."""
    smaller, larger = divmod(abs(edge), 1 << END_BITS)
    return (smaller, larger) if edge > 0 else (larger, smaller)


def room_for(words: int) -> int:
    """Find the room for a ball of so many words, with a state and a message for each vertex."""
    return 3 * words + 32


@frozen
class Block:
    """A block is the machines of some balls.

    The balls fill at most half of each machine, and their notes a quarter. With `of_edges` they are
    a line graph's.
    """

    machines: range
    slots: int
    per_machine: int
    notes_room: int
    of_edges: bool
    radius: int = 0

    def holder(self, slot: int) -> int:
        return self.machines.start + slot // self.per_machine


class View:
    """A view shows the balls of one machine as a graph. It lives for one step."""

    def __init__(self, machine: Machine, block: Block) -> None:
        self.machine = machine
        self.block = block
        self.centres = [centre for centre, _ in machine.rows(CENTRES)]

    @cached_property
    def slots(self) -> dict[int, int]:
        """The slots of the stored vertices and of their neighbours."""
        slots = {u: slot for _, u, slot in self.machine.rows(LINKS) if slot != NO_SLOT}
        return slots | {row[0]: row[1] for row in self.machine.rows(MEMBERS)}

    @cached_property
    def revised(self) -> set[int]:
        return {centre for (centre,) in self.machine.rows(REVISED)}

    @cached_property
    def neighbours(self) -> dict[int, list[int]]:
        adjacent: dict[int, list[int]] = defaultdict(list)
        for vertex, neighbour, slot in self.machine.rows(LINKS):
            if slot != NO_SLOT:
                adjacent[vertex].append(neighbour)
        return adjacent

    def layers(self, starts: Iterable[int], radius: int) -> list[list[int]]:
        """List the vertices by their distance from `starts`, up to `radius` at most."""
        layers = [list(starts)]
        seen, neighbours = set(layers[0]), self.neighbours
        while len(layers) <= radius:
            layer = []
            for vertex in layers[-1]:
                for neighbour in neighbours[vertex]:
                    if neighbour not in seen:
                        seen.add(neighbour)
                        layer.append(neighbour)
            if not layer:
                break
            layers.append(layer)
        return layers

    def members(self, *centres: int) -> list[int]:
        """List the vertices in the balls of some centres."""
        return [vertex for layer in self.layers(centres, self.block.radius) for vertex in layer]

    def is_whole(self, centre: int) -> bool:
        """Whether the centre's ball holds all of its component."""
        return len(self.layers([centre], self.block.radius + 1)) <= self.block.radius + 1

    def loose_ends(self) -> set[Row]:
        """Find the pairs (vertex, a neighbour that is no centre)."""
        return {(v, u) for v, u, slot in self.machine.rows(LINKS) if slot == NO_SLOT}

    def take_notes(self) -> Rows:
        """Remove the notes and return them. Notes that were given up are empty, and stay so."""
        return () if self.machine.rows(NOTES) == OVERFLOW else self.machine.take(NOTES)

    def annex(self, rows: list[Row]) -> None:
        """Add rows to the centres' records, for `Balls.publish`."""
        new = set(rows).difference(self.machine.rows(ANNEX))
        self.machine.add(ANNEX, sorted(new))
        self.machine.put(REVISED, sorted({row[:1] for row in new}))

    def holder(self, vertex: int) -> int:
        return self.block.holder(self.slots[vertex])

    def words_in(self, tables: Iterable[str]) -> dict[int, int]:
        """Count the words that each vertex has in some tables."""
        words: dict[int, int] = defaultdict(int)
        for table in tables:
            for row in self.machine.rows(table):
                words[row[0]] += len(row)
        return words


def by_vertex(rows: Iterable[Row]) -> dict[int, list[Row]]:
    grouped: dict[int, list[Row]] = defaultdict(list)
    for row in rows:
        grouped[row[0]].append(row)
    return grouped


def keep_only(machine: Machine, tables: Iterable[str], vertices: set[int]) -> None:
    for table in tables:
        machine.put(table, [row for row in machine.rows(table) if row[0] in vertices])
