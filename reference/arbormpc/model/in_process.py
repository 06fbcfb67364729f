"""The default engine keeps all machines in this process."""

from collections.abc import Sequence

from arbormpc.model.engine import Operation
from arbormpc.model.group import Group, Usage
from arbormpc_invariants.events import Snapshot


class InProcess:
    _group: Group

    def start(self, local_memory: int, audited: bool, inspected: bool = False) -> None:
        self._group = Group(local_memory, audited, inspected=inspected)

    def execute(self, operations: Sequence[Operation]) -> list[Usage]:
        usages = []
        for operation in operations:
            usage, mail = operation.apply(self._group)
            if (step := operation.mail_step) is not None:
                usage = self._group.deliver(step, usage, mail)
            usages.append(usage)
        return usages

    def read(self, machines: range, table: str) -> Snapshot:
        return self._group.read(machines, table)
