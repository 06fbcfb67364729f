"""The steps that are due. Without this, a run could escape a check by leaving out its step."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, Handlers, Kind
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.accounted import ACCOUNTED

_PLACES = ("iteration", "phase", "age", "time")


class Due:
    """A step that has one of these kinds, and these values in its columns."""

    def __init__(self, *kinds: Kind, **columns: int) -> None:
        self.kinds, self.columns = kinds, columns

    def has_columns_of(self, event: object) -> bool:
        return all(getattr(event, name, None) == value for name, value in self.columns.items())

    def is_met_by(self, event: object) -> bool:
        return _kind(event) in self.kinds and self.has_columns_of(event)

    def __str__(self) -> str:
        names = " or ".join(f"`{getattr(kind, '__name__', kind)}`" for kind in self.kinds)
        values = ", ".join(f"{column} {value}" for column, value in self.columns.items())
        return f"{names} ({values})" if values else names


class Maybe(Due):
    """A step that may come any number of times, or never.

    In a list with due steps, it may come until the last of those has.
    """


Steps = Iterator[Due | list[Due]]
"""One step after another. In a list, only the steps that have equal columns keep their order."""


class Course(Checker):
    """Holds a run to the steps that the oracle needs on this input, in their order.

    A subclass lists them in `steps`. That generator is resumed only when the next step arrives, so
    it can ask the other checkers what their oracles have made of all the steps before. A course
    must come before them in its specification, since they rely on the order that it checks.

    Attributes:
        guards: For each kind of step, the claim that fails if it is missing or out of turn.
        shown: The steps that have arrived since `steps` last yielded.
    """

    guards: ClassVar[Mapping[Kind, Invariant]]

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.shown: list[Any] = []
        self._guards = {"_laid-out": ACCOUNTED, **self.guards}
        self._steps: Steps = self.steps()
        self._due = [Due("_laid-out")]
        self._allowed: list[Due] = []
        self._is_lost = False

    def steps(self) -> Steps:
        """The steps that follow the layout."""
        raise NotImplementedError

    def where(self) -> dict[str, Any]:
        """The place that a failure names."""
        return {}

    def handlers(self) -> Handlers:
        return dict.fromkeys([*self._guards, RunEnded], self._see)

    def require(self, kind: Kind, reason: str) -> None:
        """Fail unless a step is among those `shown`. A later step has proved that it was due."""
        if kind not in map(_kind, self.shown):
            self._fail(kind, f"the step {Due(kind)} is missing, though {reason}")

    def _see(self, event: object) -> None:
        if self._is_lost:
            return
        while not (self._due or self._allows(event)):
            if (steps := next(self._steps, None)) is None:
                break
            listed = [steps] if isinstance(steps, Due) else steps
            self._allowed = [step for step in listed if isinstance(step, Maybe)]
            self._due, self.shown = [step for step in listed if step not in self._allowed], []
        self.shown.append(event)
        first = next((due for due in self._due if due.has_columns_of(event)), None)
        if first and first.is_met_by(event):
            self._due.remove(first)
            if not self._due:
                self._allowed = []
        elif not self._allows(event):
            self._out_of_turn(event)

    def _allows(self, event: object) -> bool:
        return any(step.is_met_by(event) for step in self._allowed)

    def _out_of_turn(self, event: object) -> None:
        """Either the due step is missing or this one is too many, so the claims on both fail."""
        self._is_lost, kind = True, _kind(event)
        place = {name: getattr(event, name) for name in _PLACES if hasattr(event, name)}
        instead = "the run ends" if kind is RunEnded else f"the run shows {Due(kind, **place)}"
        if self._due:
            due = next((due for due in self._due if due.has_columns_of(event)), self._due[0])
            detail = f"the step {due} is due, but {instead}"
            self._fail(due.kinds[0], detail)
        else:
            detail = f"no further step is due, but {instead}"
        if kind is not RunEnded:
            self._fail(kind, detail)

    def _fail(self, kind: Kind, detail: str) -> None:
        self.findings.fail(self._guards[kind], detail, **self.where())


def _kind(event: object) -> Kind:
    return event.name if isinstance(event, Entry) else type(event)
