"""The observer that makes a trace. It hears each event after the checkers have."""

from collections.abc import Sequence

from arbormpc.trace.coloring_events import ColoringDecoder
from arbormpc.trace.conjectures import Conjecture
from arbormpc.trace.finish_events import FinishDecoder
from arbormpc.trace.journal import Journal
from arbormpc.trace.labels import Labels
from arbormpc.trace.reduction_events import ReductionDecoder
from arbormpc.trace.steps import End, Start, Trace
from arbormpc.trace.verdicts import judge
from arbormpc_invariants.events import Rows
from arbormpc_invariants.events.model import RunEnded, StepEnded
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.monitor import Monitor


class Recording:
    """The conjectures are judged when the run has ended, so that each can see all of the trace."""

    def __init__(self, monitor: Monitor, conjectures: Sequence[Conjecture] = ()) -> None:
        self._journal, self._conjectures = Journal(monitor.findings), conjectures
        self._journal.add(Start())
        monitor.added += [conjecture.invariant for conjecture in conjectures]
        monitor.listen(StepEnded, self._journal.meter)
        monitor.listen(RunEnded, self._ended)
        monitor.listen(Entry, lambda entry: self._journal.add(self._journal.labels.step(entry)))
        for decoder in (ReductionDecoder, FinishDecoder, ColoringDecoder):
            for kind, handler in decoder(self._journal).handlers().items():
                monitor.listen(kind, handler)

    def trace(self) -> Trace:
        """Of a run that was stopped, the steps that it completed."""
        return self._journal.trace()

    def _ended(self, event: RunEnded) -> None:
        journal = self._journal
        journal.add(
            End(solution=_solution(journal.subject.problem, event.solution, journal.labels))
        )
        trace = journal.trace()
        for conjecture in self._conjectures:
            judge(conjecture, trace, journal)


def _solution(problem: str, rows: Rows, labels: Labels) -> object:
    shapes = {"mis": "vertex", "matching": "vertex vertex", "coloring": "vertex -> number"}
    return labels.read({0: rows}, shapes.get(problem, "vertex -> row"))
