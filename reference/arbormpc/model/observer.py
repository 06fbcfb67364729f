"""Checkers see a run through an observer. Events go out to it, and nothing comes back."""

from collections.abc import Callable
from typing import Protocol

from attrs import frozen

from arbormpc_invariants.events import Rows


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


class Observer(Protocol):
    def wants(self, kind: type | str) -> bool:
        """Whether events of this kind, or journal entries of this name, are worth building."""

    def see(self, event: object) -> None: ...
