"""A graph on machines, and its balls. The edge (u, v) with u < v is named `u << END_BITS | v`."""

from attrs import frozen

from arbormpc_invariants.events import Snapshot

END_BITS = 31
NO_SLOT = -1


@frozen
class MemoryDivided:
    """A machine will hold so many `rows` of the graph: vertices, and edges in each direction."""

    rows: int


@frozen
class GraphLaidOut:
    """Rows (vertex, degree), which a hub repeats on each of its machines.

    A machine keeps `room` words for each scan or count, and `notes` words for logs.
    """

    vertices: Snapshot
    room: int
    notes: int


@frozen
class BallsGrown:
    """After a step of exponentiation towards the radius `goal`, the stores of the named `balls`.

    The rows are (centre, slot), (vertex, slot, ...) and (vertex, neighbour, its slot or NO_SLOT);
    the `annex` has what else belongs to the vertices' records.
    """

    balls: str
    goal: int
    centres: Snapshot
    members: Snapshot
    links: Snapshot
    annex: Snapshot
