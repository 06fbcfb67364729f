"""An engine is the place where the machines live.

The driver hands an engine a batch of operations, of which only the last may move rows, and gets
sums and maxima back. Operations can be pickled and rows cross only as messages, so an engine may
keep groups of machines (`model.group`) in other processes.
"""

from collections.abc import Callable, Sequence
from typing import Any, Concatenate, ParamSpec, Protocol

from arbormpc.model.group import Group, Mail, Usage, name_of
from arbormpc_invariants.events import Snapshot

P = ParamSpec("P")


class Operation:
    """A method of `Group` with its arguments. Each group carries it out on its own machines."""

    def __init__(
        self,
        method: Callable[Concatenate[Group, P], Usage | None],
        /,
        *arguments: P.args,
        **keywords: P.kwargs,
    ) -> None:
        self.method: Callable[..., Usage | None] = method
        self.arguments: tuple[Any, ...] = arguments
        self.keywords = keywords

    @property
    def step(self) -> str | None:
        """The step's name. An operation that runs no step and brings no input has none."""
        if self.method in (Group.compute, Group.round):
            return name_of(self.arguments)
        return "load" if self.method in (Group.load, Group.fetch) else None

    @property
    def mail_step(self) -> str | None:
        """The step under which the operation's mail is delivered, or None if it has no mail."""
        return self.step if self.method in (Group.round, Group.fetch) else None

    def apply(self, group: Group) -> tuple[Usage, Mail]:
        """Carry the operation out. A round is complete once its mail has been delivered."""
        try:
            usage = self.method(group, *self.arguments, **self.keywords) or Usage(group.words)
        finally:
            mail = group.take_mail()
        return usage if self.mail_step is not None else group.tallied(usage), mail


class Engine(Protocol):
    def start(self, local_memory: int, audited: bool, inspected: bool = False) -> None:
        """Begin a run, with no machines. If it is `inspected`, each group gets an inspector."""

    def execute(self, operations: Sequence[Operation]) -> list[Usage]:
        """Carry out the operations in order. Raises `ModelViolation` at the first broken rule."""

    def read(self, machines: range, table: str) -> Snapshot:
        """Read a table, for the output or the observer."""
