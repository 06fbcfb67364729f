"""One machine, as a step sees it: its own store and a way to send rows."""

from collections.abc import Iterable
from operator import itemgetter

from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Letter

Holders = dict[str, set[int]]
"""The engine's index: for each table's name, the addresses of the machines that hold rows of it."""

_RECEIVER, _ROW = itemgetter(0), itemgetter(1)


class ModelViolation(RuntimeError):
    """A step broke a rule of the model. `invariant` is that rule's name, such as `memory.local`."""

    def __init__(self, invariant: str, step: str, machine: int | None, detail: str) -> None:
        super().__init__(invariant, step, machine, detail)
        self.invariant = invariant
        self.step = step
        self.machine = machine
        self.detail = detail

    def __str__(self) -> str:
        where = "" if self.machine is None else f" on machine {self.machine}"
        return f"{self.invariant}: step {self.step}{where}: {self.detail}"


def words(rows: Iterable[Row]) -> int:
    return sum(map(len, rows))


class Machine:
    """A machine stores named tables of integer rows.

    There is no separate inbox. Rows sent to a table are appended to the receiver's table of that
    name when the round ends, in ascending order, and count as stored from then on.
    """

    __slots__ = ("_holders", "_id", "_letters", "_read", "_reports", "_sizes", "_tables", "_words")
    _read: set[str]

    def __init__(self, address: int, holders: Holders | None = None) -> None:
        self._id = address
        self._holders = {} if holders is None else holders
        self._tables: dict[str, Rows] = {}
        self._sizes: dict[str, int] = {}
        self._words = 0
        self._letters: list[Letter] = []
        self._reports: list[Row] = []

    @property
    def id(self) -> int:
        """This machine's address."""
        return self._id

    def rows(self, table: str) -> Rows:
        """Read the rows of a table. A table that does not exist is empty."""
        return self._tables.get(table, ())

    def take(self, table: str) -> Rows:
        """Remove a table and return its rows."""
        return self._drop(table)

    def _drop(self, table: str) -> Rows:
        if table not in self._tables:
            return ()
        holders = self._holders[table]
        holders.remove(self._id)
        if not holders:
            del self._holders[table]
        self._words -= self._sizes.pop(table, 0)
        return self._tables.pop(table)

    def put(self, table: str, rows: Iterable[Row]) -> None:
        """Replace the rows of a table."""
        if not (new := tuple(rows)):
            self._drop(table)
        elif new is not self._tables.get(table):
            self._store(table, new, sum(map(len, new)))

    def add(self, table: str, rows: Iterable[Row]) -> None:
        """Append rows to a table."""
        if new := tuple(rows):
            size = self._sizes.get(table, 0) + sum(map(len, new))
            self._store(table, self._tables.get(table, ()) + new, size)

    def _store(self, table: str, rows: Rows, size: int) -> None:
        if table in self._tables:
            self._words -= self._sizes[table]
        elif table in self._holders:
            self._holders[table].add(self._id)
        else:
            self._holders[table] = {self._id}
        self._tables[table], self._sizes[table] = rows, size
        self._words += size

    def send(self, receiver: int, table: str, rows: Iterable[Row]) -> None:
        """Send rows to a table of one machine."""
        if letter := tuple(rows):
            self._letters.append((table, receiver, letter))

    def scatter(self, table: str, addressed: Iterable[tuple[int, Row]]) -> None:
        """Send each row of the (receiver, row) pairs to its own machine."""
        if pairs := list(addressed):
            self._letters.append((table, tuple(map(_RECEIVER, pairs)), tuple(map(_ROW, pairs))))

    def send_each(self, receivers: Iterable[int], table: str, rows: Iterable[Row]) -> None:
        """Send the first row to the first receiver, the second to the second, and so on."""
        addresses, letter = tuple(receivers), tuple(rows)
        if len(addresses) != len(letter):
            raise ValueError(f"{len(letter)} rows cannot go to {len(addresses)} receivers")
        if letter:
            self._letters.append((table, addresses, letter))

    def report(self, row: Row) -> None:
        """Send a row to the driver, which accepts O(1) words a round."""
        self._reports.append(row)


class Watched(Machine):
    """This machine records which of its tables are read, for an inspector."""

    __slots__ = ()

    def __init__(self, address: int, holders: Holders | None = None) -> None:
        super().__init__(address, holders)
        self._read = set()

    def rows(self, table: str) -> Rows:
        self._read.add(table)
        return self._tables.get(table, ())

    def take(self, table: str) -> Rows:
        self._read.add(table)
        return self._drop(table)
