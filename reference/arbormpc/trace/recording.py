"""The observer that makes a trace. It hears each journal entry after the checkers have."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, NamedTuple

from attrs import define, evolve, frozen

from arbormpc.trace.conjectures import Conjecture, FaultyConjecture
from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.labels import Labels
from arbormpc.trace.steps import Audit, End, S, Start, Step, Trace, name_of
from arbormpc.trace.verdicts import judge
from arbormpc.trace.view import PLAIN_VIEW, View
from arbormpc_invariants.claims import Failure
from arbormpc_invariants.events.model import RunEnded, StepEnded
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.monitor import Monitor
from arbormpc_invariants.specification import Specification

_SOLUTIONS = {"mis": "vertex", "matching": "vertex vertex", "coloring": "vertex -> number"}


@frozen(kw_only=True)
class ViewStep(Step):
    """The base of a view's steps. One is made of each journal entry that has the step's name.

    A class may list other `entries`. If an attribute is no column, its `record` derives it.
    """

    entries: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def record(cls, entry: Entry, past: "Recording") -> None:
        past.add(past.labels.fill(cls, entry))


class Seen(NamedTuple):
    """A journal entry, with the number of steps and of rounds that came before it."""

    entry: Entry
    steps: int
    rounds: int


@define
class _Booked:
    step: Step
    cases: Counter[str]
    failures: list[Failure]


class Recording:
    """A trace in the making. Each step gets the rounds, peak and checks since the one before.

    `latest` holds the last journal entry of each name. The conjectures are judged when the run has
    ended, so that each can see all of the trace.
    """

    def __init__(
        self, monitor: Monitor, conjectures: Sequence[Conjecture] = (), view: View = PLAIN_VIEW
    ) -> None:
        self._findings, self._conjectures = monitor.findings, conjectures
        # A specification may hold a user's lambdas, which would keep a trace from being pickled.
        self.subject = evolve(monitor.findings.subject, specification=Specification())
        self.labels = Labels(enumerate(self.subject.labels))
        self.latest: dict[str, Seen] = {}
        self._booked: list[_Booked] = []
        self._round = self._stored = self._peak = self._failures = 0
        self._cases: Counter[str] = Counter()
        self._fullest: list[int] = []
        self._traffic: list[int] = []
        self.add(Start())
        monitor.added += [conjecture.invariant for conjecture in conjectures]
        monitor.listen(StepEnded, self._meter)
        monitor.listen(RunEnded, self._ended)
        kinds = [kind for kind in view.kinds() if issubclass(kind, ViewStep)]
        by_entry = {name: kind for kind in kinds for name in kind.entries or [name_of(kind)]}
        for name, kind in by_entry.items():
            monitor.listen(name, partial(self._record, kind))
        if not kinds:
            monitor.listen(Entry, lambda entry: self.add(self.labels.step(entry)))

    def of(self, kind: type[S]) -> list[S]:
        return [each.step for each in self._booked if isinstance(each.step, kind)]

    def add(self, step: Step) -> None:
        timed = evolve(step, round=self._round, peak_words=max(self._peak, self._stored))
        self._booked.append(_Booked(timed, Counter(), []))
        self._peak = 0
        self._settle()

    def reorder(self, start: int, key: Callable[[Any], tuple[int, int]]) -> None:
        """Sort the steps from `start` on. Those with equal first keys have shared their rounds.

        What the checkers have found since the last of them is booked on the one that is now last.
        """
        self._booked[start:] = booked = sorted(self._booked[start:], key=lambda e: key(e.step))
        for one in booked:
            shared = [each.step for each in booked if key(each.step)[0] == key(one.step)[0]]
            rounds, peaks = zip(*((each.round, each.peak_words) for each in shared), strict=True)
            one.step = evolve(one.step, round=max(rounds), peak_words=max(peaks))
        self._settle()

    def trace(self) -> Trace:
        """Give the steps so far. A run that was stopped has only those that it completed."""
        self._settle()
        steps = tuple(each.step for each in self._booked)
        audits = tuple(Audit(FrozenDict(each.cases), tuple(each.failures)) for each in self._booked)
        return Trace(steps, audits, self.subject, tuple(self._fullest), tuple(self._traffic))

    def stopped(self) -> Trace:
        """Judge the conjectures on a run that has no end. One that needs the end may crash."""
        if not self.of(End):
            for conjecture in self._conjectures:
                with suppress(FaultyConjecture):
                    self._judge(conjecture)
        return self.trace()

    def _record(self, kind: type[ViewStep], entry: Entry) -> None:
        self.latest[entry.name] = Seen(entry, len(self._booked), self._round)
        kind.record(entry, self)

    def _meter(self, event: StepEnded) -> None:
        self._round, self._stored = event.round, event.stored.words
        self._peak = max(self._peak, self._stored)
        _raise_to(self._fullest, event.round, max(self._stored, event.fullest))
        _raise_to(self._traffic, event.round, max(event.sent.words, event.received.words))

    def _ended(self, event: RunEnded) -> None:
        shape = _SOLUTIONS.get(self.subject.problem, "vertex -> row")
        self.add(End(solution=self.labels.read({0: event.solution}, shape)))
        for conjecture in self._conjectures:
            self._judge(conjecture)

    def _judge(self, conjecture: Conjecture) -> None:
        trace = self.trace()
        for index, step in enumerate(trace):
            if isinstance(step, conjecture.kinds):
                judge(conjecture, trace, index, self._findings)
                self._settle(index)

    def _settle(self, index: int = -1) -> None:
        """Book on a step what has been found since the last booking."""
        cases, failures = self._findings.cases(), list(self._findings.failures.values())
        self._booked[index].cases += cases - self._cases
        self._booked[index].failures += failures[self._failures :]
        self._cases, self._failures = cases, len(failures)


def _raise_to(peaks: list[int], round_: int, words: int) -> None:
    peaks.extend([0] * (round_ + 1 - len(peaks)))
    peaks[round_] = max(peaks[round_], words)
