"""The observer that makes a trace. It hears each journal entry after the checkers have."""

from collections.abc import Sequence
from contextlib import suppress

from arbormpc.trace.conjectures import Conjecture, FaultyConjecture
from arbormpc.trace.past import Past
from arbormpc.trace.steps import End, Start, Trace
from arbormpc.trace.verdicts import judge
from arbormpc.trace.view import PLAIN_VIEW, View
from arbormpc_invariants.events.model import RunEnded, StepEnded
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.monitor import Monitor

_SOLUTIONS = {"mis": "vertex", "matching": "vertex vertex", "coloring": "vertex -> number"}


class Recording:
    """The conjectures are judged when the run has ended, so that each can see all of the trace."""

    def __init__(
        self, monitor: Monitor, conjectures: Sequence[Conjecture] = (), view: View = PLAIN_VIEW
    ) -> None:
        self._past, self._conjectures, self._view = Past(monitor.findings), conjectures, view
        self._past.add(Start())
        monitor.added += [conjecture.invariant for conjecture in conjectures]
        monitor.listen(StepEnded, self._past.meter)
        monitor.listen(RunEnded, self._ended)
        for name in view.records:
            monitor.listen(name, self._record)
        if not view.records:
            monitor.listen(Entry, lambda entry: self._past.add(self._past.labels.step(entry)))

    def trace(self) -> Trace:
        """Give the steps so far. A run that was stopped has only those that it completed."""
        return self._past.trace()

    def stopped(self) -> Trace:
        """Judge the conjectures on a run that has no end. One that needs the end may crash."""
        trace = self.trace()
        if not isinstance(trace[-1], End):
            for conjecture in self._conjectures:
                with suppress(FaultyConjecture):
                    judge(conjecture, trace, self._past)
        return self.trace()

    def _record(self, entry: Entry) -> None:
        self._past.see(entry)
        self._view.records[entry.name](entry, self._past)

    def _ended(self, event: RunEnded) -> None:
        past = self._past
        shape = _SOLUTIONS.get(past.subject.problem, "vertex -> row")
        past.add(End(solution=past.labels.read({0: event.solution}, shape)))
        trace = past.trace()
        for conjecture in self._conjectures:
            judge(conjecture, trace, past)
