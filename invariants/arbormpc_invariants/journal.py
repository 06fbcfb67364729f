"""What a step of an algorithm shows of itself. Checkers, the trace and the pages all read this.

An algorithm calls `graph.step(name, **columns)`. The observer then copies each column from the
machines' stores, so an entry shows what really lies there.

An entry whose name starts with _ is for the checkers alone, and stays out of the trace. The layers
below the algorithms write these:

    _memory-divided      A machine will hold so many `rows`: vertices, and edges in each direction.
    _laid-out            `vertices` has rows (vertex, degree), which a hub's machines repeat. Each
                         keeps `room` words for a scan or a count, and `notes` words for logs.
    _balls-grown         The `balls` of this name have taken a step towards the radius `goal`. The
                         other columns are the tables of a `BallColumn`.
    _sort-started        A `sort` in levels reckons with `places` rows of `width` words on so many
                         `machines`. These are its `rows`.
    _sort-level          A level of that `sort` has ended, and leaves these `rows` to the next.
    _components-started  A search begins on `edges` in `range(vertices)`. A loop names a vertex.
    _components-stepped  The `edges` after a `step`, between names: level * vertices + vertex.
    _components-found    `labels` has rows (vertex, the least vertex of its component).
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

    A listener asks for the entries of one name, or with this class for all that are traced.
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
