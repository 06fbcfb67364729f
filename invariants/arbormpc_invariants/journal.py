"""What a step of an algorithm shows of itself. Checkers, the trace and the pages all read this.

An algorithm calls `graph.step(name, **columns)`. The observer then copies each column from the
machines' stores, so an entry shows what really lies there.
"""

from typing import Any

from attrs import frozen

from arbormpc_invariants.events import Rows, Snapshot


class Column(dict[int, Rows]):
    """The rows of one table, by the machine that holds them. A hub's pieces repeat its row.

    The `shape` says what the words of a row stand for, as "vertex -> number" does.
    """

    def __init__(self, rows: Snapshot, shape: str = "") -> None:
        super().__init__(rows)
        self.shape = shape


@frozen
class BallColumn:
    """The stores of the machines that hold some balls.

    Attributes:
        radius: The hops that each ball reaches.
        centres: Rows (centre, slot), on the machine that holds the centre's ball.
        members: Rows (vertex, slot, ...) for all vertices in the balls of a machine.
        links: Rows (vertex, neighbour, the neighbour's slot).
        annex: Whatever else belongs to the members' records.
    """

    radius: int
    centres: Snapshot
    members: Snapshot
    links: Snapshot
    annex: Snapshot


class Entry:
    """One step. Each column is an attribute: a `Column`, a `BallColumn`, or a public value.

    A listener asks for the entries of one name, or with this class for all of them.
    """

    def __init__(self, name: str, /, **columns: Any) -> None:
        self.name, self.columns = name, columns

    def __getattr__(self, column: str) -> Any:
        try:
            return self.__dict__["columns"][column]
        except KeyError:
            name = self.__dict__.get("name")
            raise AttributeError(f"the step {name!r} has no column {column!r}") from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return f"<Entry {self.name}: {', '.join(self.columns)}>"

    def but(self, **columns: Any) -> "Entry":
        """A copy in which these columns are replaced."""
        return Entry(self.name, **self.columns | columns)
