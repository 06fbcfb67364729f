"""Checkers see a run through an observer. Events go out to it, and nothing comes back."""

from collections.abc import Callable
from typing import Protocol

from attrs import frozen

from arbormpc.model.engine import Engine
from arbormpc_invariants.events import Rows
from arbormpc_invariants.journal import BallColumn, Column


@frozen
class Stored:
    """This stands for a table in `Cluster.mark`. The observer is shown the rows that lie there."""

    machines: range
    table: str
    shape: str = ""
    """The shape says what the words of a row stand for. See `arbormpc.graph.journal`."""
    merged: Callable[[Rows], dict[int, int]] | None = None
    """If a vertex has many rows that stand for one number, this function finds the numbers."""

    def shown(self, engine: Engine) -> Column:
        held = engine.read(self.machines, self.table)
        if self.merged:
            held = {at: tuple(self.merged(rows).items()) for at, rows in held.items()}
        return Column(held, self.shape)


@frozen
class StoredBalls:
    """This stands for some balls in `Cluster.mark`. The observer is shown a `BallColumn`."""

    radius: int
    centres: Stored
    members: Stored
    links: Stored
    annex: Stored

    def shown(self, engine: Engine) -> BallColumn:
        tables = self.centres, self.members, self.links, self.annex
        return BallColumn(self.radius, *(table.shown(engine) for table in tables))


class Observer(Protocol):
    def wants(self, kind: type | str) -> bool:
        """Whether events of this kind, or journal entries of this name, are worth building."""

    def see(self, event: object) -> None: ...
