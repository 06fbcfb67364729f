"""How checkers see a run: events go out, and nothing comes back."""

from collections.abc import Callable, Iterable, Sequence, Set
from typing import Protocol

from attrs import frozen

from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Letter, Store, Tally


@frozen
class Stored:
    """In `Cluster.mark`, a field that the engine fills with the rows that lie in a table."""

    machines: range
    table: str
    shape: str = ""
    """What the words of a row stand for. See `arbormpc.graph.journal`."""
    merged: Callable[[Rows], dict[int, int]] | None = None
    """For a table in which a vertex has many rows that stand for one number."""


@frozen
class StoredBalls:
    """Like `Stored`, for the tables of a `BallColumn`."""

    radius: int
    centres: Stored
    members: Stored
    links: Stored
    annex: Stored


class Inspector(Protocol):
    """The observer's deputy in each group of machines. See `model.inspector`."""

    def allocated(self, block: range, machines: Iterable[int]) -> None: ...

    def released(self, machine: int, store: Store, read: Set[str]) -> None: ...

    def erased(self, machine: int, table: str) -> None: ...

    def received(self, machine: int, store: Store, table: str, rows: Sequence[Row]) -> None: ...

    def woken(self, machine: int, store: Store, read: Set[str]) -> None: ...

    def stepped(
        self,
        machine: int,
        store: Store,
        read: Set[str],
        letters: Sequence[Letter],
        reports: Sequence[Row],
    ) -> None: ...

    def round_began(self) -> None: ...

    def tally(self) -> Tally | None: ...

    @staticmethod
    def added(tallies: Sequence[Tally]) -> Tally: ...


class Observer(Protocol):
    @property
    def inspector(self) -> type[Inspector]:
        """What makes the tallies of the event `Inspected`, if that is wanted."""

    def wants(self, kind: type | str) -> bool:
        """Whether events of this kind, or journal entries of this name, are worth building."""

    def see(self, event: object) -> None: ...
