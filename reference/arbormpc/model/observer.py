"""Checkers see a run through an observer. Events go out to it, and nothing comes back."""

from collections.abc import Callable, Iterable, Sequence, Set
from typing import Protocol

from attrs import frozen

from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Letter, Store, Tally


@frozen
class Stored:
    """This stands for a table in `Cluster.mark`. The observer is shown the rows that lie there."""

    machines: range
    table: str
    shape: str = ""
    """The shape says what the words of a row stand for. See `arbormpc.graph.journal`."""
    merged: Callable[[Rows], dict[int, int]] | None = None
    """If a vertex has many rows that stand for one number, this function finds the numbers."""


@frozen
class StoredBalls:
    """This stands for some balls in `Cluster.mark`. The observer is shown a `BallColumn`."""

    radius: int
    centres: Stored
    members: Stored
    links: Stored
    annex: Stored


class Inspector(Protocol):
    """An inspector watches one group of machines for the observer, and recounts all their words.

    `arbormpc_invariants.inspector` has the real one, and says when each method is called.
    """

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
        """The class of the inspectors, which are made if the event `Inspected` is wanted."""

    def wants(self, kind: type | str) -> bool:
        """Whether events of this kind, or journal entries of this name, are worth building."""

    def see(self, event: object) -> None: ...
