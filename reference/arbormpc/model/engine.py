"""An engine is the place where the machines live.

The driver hands an engine a batch of operations, of which only the last may move rows, and gets
sums and maxima back. Operations are plain picklable records and rows cross only as messages, so an
engine may keep groups of machines (`model.group`) in other processes.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Protocol

from attrs import frozen

from arbormpc.model.rounds import Call
from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Peak, Tally


@frozen
class Allocate:
    machines: range


@frozen
class Release:
    machines: range


@frozen
class Erase:
    """Drop the tables whose names start with `prefix`, but for the `spared`."""

    machines: range
    prefix: str
    spared: tuple[str, ...] = ()


@frozen
class Load:
    """Store the input, of which the driver has dealt each machine its share."""

    table: str
    shares: Mapping[int, Rows]


@frozen
class Compute:
    """Run a step that sends nothing. It is part of the round that follows."""

    call: Call


@frozen
class Round:
    calls: tuple[Call, ...]


@frozen
class Survey:
    """Share out jobs that look at the input before it is loaded. Each reports one row."""

    jobs: tuple[Callable[[], Row], ...]


@frozen
class Fetch:
    """Let the engine's own processes read the input, and deal it out as `Load` would.

    Each part is the position of its first row, and a function that reads its rows.
    """

    table: str
    machines: range
    per_machine: int
    parts: tuple[tuple[int, Callable[[], Iterable[Row]]], ...]


@frozen
class Export:
    """Let the engine's own processes write the output. Each `write(group, rows)` reports a row."""

    machines: range
    table: str
    write: Callable[[int, Iterable[Row]], Row]


@frozen
class Weigh:
    """Find the fullest machine, idle ones included, for an observer."""


Operation = Allocate | Release | Erase | Load | Compute | Round | Survey | Fetch | Export | Weigh

NO_PEAK = Peak()


@frozen
class Usage:
    """The words that one operation took.

    `reports` pairs each row for the driver with the index of its call. The `tally` is what the
    inspector has counted by itself, and the ledger takes nothing from it.
    """

    global_words: int
    stored: Peak = NO_PEAK
    sent: Peak = NO_PEAK
    received: Peak = NO_PEAK
    message_words: int = 0
    reports: tuple[tuple[int, Row], ...] = ()
    tally: Tally | None = None


class Engine(Protocol):
    def start(self, local_memory: int, audited: bool, inspected: bool = False) -> None:
        """Begin a run, with no machines. If it is `inspected`, each group gets an inspector."""

    def execute(self, operations: Sequence[Operation]) -> list[Usage]:
        """Carry out the operations in order. Raises `ModelViolation` at the first broken rule."""

    def read(self, machines: range | None, table: str | None) -> dict[int, dict[str, Rows]]:
        """Read the stores, or one table of them, for the output or the observer. None means all."""
