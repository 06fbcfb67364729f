"""How checkers see a run: events go out, and nothing comes back."""

from collections.abc import Iterable, Sequence, Set
from typing import Protocol

from attrs import frozen

from arbormpc_invariants.events import Row
from arbormpc_invariants.events.model import Letter, Store, Tally


@frozen
class Stored:
    """In `Cluster.mark`, a field that the engine fills with the rows that lie in a table."""

    machines: range
    table: str


class Inspector(Protocol):
    """The observer's deputy in each group of machines. See `arbormpc_invariants.inspector`."""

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

    def wants(self, kind: type) -> bool:
        """Whether events of this kind are worth building."""

    def see(self, event: object) -> None: ...
