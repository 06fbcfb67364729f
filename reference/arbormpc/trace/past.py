"""The steps so far. Each gets the rounds, the peak and the checks since the one before."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from attrs import define, evolve, fields_dict

from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.labels import Labels
from arbormpc.trace.steps import Audit, Step, Trace, Vertex
from arbormpc_invariants.claims import Failure
from arbormpc_invariants.events.model import StepEnded
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.journal import Entry

S = TypeVar("S", bound=Step)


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


class Past:
    """A trace in the making. `latest` holds the last journal entry of each name."""

    def __init__(self, findings: Findings) -> None:
        self.findings, self.subject = findings, findings.subject
        self.labels = Labels(enumerate(self.subject.labels))
        self.latest: dict[str, Seen] = {}
        self._booked: list[_Booked] = []
        self._round = self._stored = self._peak = self._failures = 0
        self._cases: Counter[str] = Counter()
        self._fullest: list[int] = []
        self._traffic: list[int] = []

    @cached_property
    def degrees(self) -> Mapping[Vertex, int]:
        """The degrees in the input, without the isolated vertices."""
        ends = Counter(chain.from_iterable(self.subject.edges))
        return {self.labels[vertex]: degree for vertex, degree in ends.items()}

    def of(self, kind: type[S]) -> list[S]:
        return [each.step for each in self._booked if isinstance(each.step, kind)]

    def see(self, entry: Entry) -> None:
        self.latest[entry.name] = Seen(entry, len(self._booked), self._round)

    def meter(self, event: StepEnded) -> None:
        self._round, self._stored = event.round, event.stored.words
        self._peak = max(self._peak, self._stored)
        _raise_to(self._fullest, event.round, max(self._stored, event.fullest))
        _raise_to(self._traffic, event.round, max(event.sent.words, event.received.words))

    def record(
        self, kind: type[Step], entry: Entry, at: str, labels: Labels | None = None, **given: Any
    ) -> None:
        """Add a step of a view's class. An attribute that is not given is the column of its name.

        The column `at` says on which machines the step's vertices lay.
        """
        labels = self.labels if labels is None else labels
        plain = (fields_dict(kind).keys() & entry.columns.keys()) - given.keys()
        columns = {name: labels.read(entry.columns[name]) for name in plain}
        given.setdefault("machines", labels.machines(entry.columns[at]))
        self.add(kind(**columns, **given))

    def add(self, step: Step) -> None:
        timed = evolve(step, round=self._round, peak_words=max(self._peak, self._stored))
        self._booked.append(_Booked(timed, Counter(), []))
        self._peak = 0
        self.settle()

    def settle(self, index: int = -1) -> None:
        """Book on a step what has been found since the last booking."""
        cases, failures = self.findings.cases(), list(self.findings.failures.values())
        self._booked[index].cases += cases - self._cases
        self._booked[index].failures += failures[self._failures :]
        self._cases, self._failures = cases, len(failures)

    def reorder(self, start: int, key: Callable[[Any], tuple[int, int]]) -> None:
        """Sort the steps from `start` on. Those with equal first keys have shared their rounds."""
        self._booked[start:] = booked = sorted(self._booked[start:], key=lambda e: key(e.step))
        for one in booked:
            shared = [each.step for each in booked if key(each.step)[0] == key(one.step)[0]]
            one.step = _concurrent(one.step, shared)

    def trace(self) -> Trace:
        self.settle()
        steps = tuple(each.step for each in self._booked)
        audits = tuple(Audit(FrozenDict(each.cases), tuple(each.failures)) for each in self._booked)
        return Trace(steps, audits, self.subject, tuple(self._fullest), tuple(self._traffic))


def _raise_to(peaks: list[int], round_: int, words: int) -> None:
    peaks.extend([0] * (round_ + 1 - len(peaks)))
    peaks[round_] = max(peaks[round_], words)


def _concurrent(step: Step, others: Iterable[Step]) -> Step:
    rounds, peaks = zip(*((each.round, each.peak_words) for each in others), strict=True)
    return evolve(step, round=max(rounds), peak_words=max(peaks))
