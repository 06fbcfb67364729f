"""The observer of a checked run: it hands each event to the checkers that asked for its kind."""

from collections.abc import Callable, Sequence
from typing import Any

from arbormpc_invariants.catalogue import WASTE, checkers_for
from arbormpc_invariants.claims import Check, Failure, Invariant, Subject
from arbormpc_invariants.findings import Checker, Findings, Kind
from arbormpc_invariants.journal import Entry

NEEDS_THE_GRAPH = "needs the whole graph in one process"


class Monitor:
    """Runs the checkers of one run, at the `level` "all", "solution" or "none".

    The checks that the level leaves out end as skipped. If `checkers` are given, they take the
    place of those that the subject would get. For a graph `in_parts`, only those run that need no
    more than sums from the machines, and the caller enters how the solution has fared.
    """

    def __init__(
        self,
        subject: Subject,
        level: str = "all",
        checkers: Sequence[type[Checker]] = (),
        in_parts: bool = False,
    ) -> None:
        self.findings = Findings(subject)
        self.added: list[Invariant] = []
        """Claims from outside the catalogue, which a listener enters in the findings."""
        self._kinds = checkers or checkers_for(subject)
        if not subject.specification.tidy:
            self.findings.reported.update(WASTE)
        for kind in self._kinds:
            if level != "all" and not (level == "solution" and kind.judges_solution):
                self._skip(kind, f"--check {level}")
            elif not (in_parts and kind.needs_graph):
                self.findings.checker(kind)
            elif not kind.judges_solution:
                self._skip(kind, NEEDS_THE_GRAPH)
        self._handlers: dict[Kind, list[Callable[[Any], None]]] = {}
        for checker in self.findings.checkers.values():
            for event, handler in checker.handlers().items():
                self.listen(event, handler)

    def _skip(self, kind: type[Checker], reason: str) -> None:
        for invariant in kind.invariants:
            self.findings.skip(invariant, reason)

    def listen(self, kind: Kind, handler: Callable[[Any], None]) -> None:
        self._handlers.setdefault(kind, []).append(handler)

    def wants(self, kind: Kind) -> bool:
        return not self._handlers.keys().isdisjoint(_heard_as(kind))

    def see(self, event: object) -> None:
        for kind in _heard_as(event.name if isinstance(event, Entry) else type(event)):
            for handler in self._handlers.get(kind, ()):
                handler(event)

    def refuse(self, failure: Failure) -> None:
        """Enter a failure that the model found itself, and at which it stopped the run."""
        self.findings.failures.setdefault(failure.invariant, failure)

    def checks(self) -> dict[str, Check]:
        claims = [invariant for kind in self._kinds for invariant in kind.invariants] + self.added
        return {invariant.name: self.findings.verdict(invariant) for invariant in claims}


def _heard_as(kind: Kind) -> tuple[Kind, ...]:
    return (kind, Entry) if isinstance(kind, str) and not kind.startswith("_") else (kind,)
