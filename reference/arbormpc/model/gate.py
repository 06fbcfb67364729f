"""The gate is the driver's one way to the engine. While a program runs, no row passes it.

The observer is served here too, so that the rows which it is shown never reach the driver.
"""

from collections.abc import Mapping, Sequence

from arbormpc.model.engine import Engine, Operation
from arbormpc.model.group import Group, Usage
from arbormpc.model.machine import ModelViolation
from arbormpc.model.observer import Observer, Stored, StoredBalls
from arbormpc_invariants.events import Snapshot
from arbormpc_invariants.events.model import Inspected
from arbormpc_invariants.journal import BallColumn, Column, Entry

_CONTACTS = frozenset({Group.load, Group.fetch, Group.export, Group.survey})
"""The operations that bring the input in or take the output out."""


class Gate:
    def __init__(
        self, engine: Engine, observer: Observer | None, local_memory: int, audited: bool
    ) -> None:
        self.closed = False
        self.__engine, self.__observer = engine, observer
        engine.start(local_memory, audited, self.wants(Inspected))

    def require_open(self, action: str) -> None:
        if self.closed:
            detail = "inside a program, the driver reaches the machines only through rounds"
            raise ModelViolation("model.rounds", action, None, detail)

    def execute(self, operations: Sequence[Operation]) -> list[Usage]:
        for contact in _CONTACTS.intersection(each.method for each in operations):
            self.require_open(contact.__name__)
        return self.__engine.execute(operations)

    def read(self, stored: Stored) -> Snapshot:
        self.require_open("read")
        return self.__snapshot(stored)

    def wants(self, kind: type | str) -> bool:
        return self.__observer is not None and self.__observer.wants(kind)

    def tell(self, event: object) -> None:
        if self.__observer:
            self.__observer.see(event)

    def show(self, kind: type | str, fields: Mapping[str, object]) -> None:
        """Tell the observer an event or a journal entry, with rows in place of `Stored` fields."""
        seen = {name: self.__filled(field) for name, field in fields.items()}
        self.tell(Entry(kind, **seen) if isinstance(kind, str) else kind(**seen))

    def __filled(self, field: object) -> object:
        if isinstance(field, StoredBalls):
            tables = field.centres, field.members, field.links, field.annex
            return BallColumn(field.radius, *map(self.__snapshot, tables))
        if not isinstance(field, Stored):
            return field
        held = self.__snapshot(field)
        if field.merged:
            held = {at: tuple(field.merged(rows).items()) for at, rows in held.items()}
        return Column(held, field.shape)

    def __snapshot(self, stored: Stored) -> Snapshot:
        return self.__engine.read(stored.machines, stored.table)
