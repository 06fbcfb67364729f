"""From the events of Algorithm 1 to its steps."""

from collections import Counter
from collections.abc import Mapping
from itertools import chain
from typing import Any

from arbormpc.trace.balls import StoredBalls
from arbormpc.trace.journal import Journal
from arbormpc.trace.labels import rows
from arbormpc.trace.reduction_steps import Expand, Initialize, PhaseStep, Simulate, Update
from arbormpc.trace.steps import Vertex, Vertices
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.local import IN_SET, NEWLY_PENDING, OUT, PENDING
from arbormpc_invariants.events.reduction import (
    BallsCollected,
    GraphUpdated,
    IterationEnded,
    IterationStarted,
    PhaseEnded,
    PhaseSimulated,
    WorkingSetFound,
)
from arbormpc_invariants.findings import Handlers
from arbormpc_invariants.reduction.parameters import parameters

_NOBODY: Vertices = frozenset()


class ReductionDecoder:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._labels = journal, journal.labels
        degrees = Counter(chain.from_iterable(journal.subject.edges))
        self._symbols = parameters(journal.subject, max(degrees.values(), default=0))
        self._degrees: Mapping[Vertex, int] = self._labels.values_of(degrees.items())
        self._machines: Mapping[Vertex, int] = {}
        self._latest: dict[int, PhaseStep] = {}
        self._iteration = self._first_entry = 0

    def handlers(self) -> Handlers:
        return {
            IterationStarted: self._started,
            PhaseSimulated: self._simulated,
            GraphUpdated: self._updated,
            WorkingSetFound: self._goes_on,
            PhaseEnded: self._ends,
            BallsCollected: self._expanded,
            IterationEnded: self._ended,
        }

    def _started(self, event: IterationStarted) -> None:
        self._iteration, self._first_entry = event.iteration, len(self._journal.entries)

    def _simulated(self, event: PhaseSimulated) -> None:
        """The value of a pending state is the round in which it became so, or 0 from the start."""
        labels, latest = self._labels, self._latest.get(event.phase)
        working = latest.working if latest else labels.first_column(event.states)
        states = [state for state in rows(event.states) if labels[state[0]] in working]
        since = {v: value for v, _, role, value in states if role in (PENDING, NEWLY_PENDING)}
        fates = {v: value for v, _, role, value in states if role == OUT}
        chosen: list[Row] = [(v,) for v, fate in fates.items() if fate == IN_SET]
        chosen += [(min(v, fate), max(v, fate)) for v, fate in fates.items() if fate >= 0]
        self._add(
            Simulate if latest else Initialize,
            event.phase,
            event.age,
            working,
            machines=labels.machines(event.states),
            executions=self._symbols.executions(event.age),
            pending=labels.vertices(v for v, time in since.items() if not time),
            lagging=labels.values_of((v, time) for v, time in since.items() if time),
            degrees=labels.values_of(state[:2] for state in states),
            chosen=labels.items_of(chosen),
            removed=labels.vertices(fates),
        )

    def _updated(self, event: GraphUpdated) -> None:
        self._degrees = self._labels.values_of(rows(event.remaining))
        self._machines = self._labels.machines(event.remaining)

    def _goes_on(self, event: WorkingSetFound) -> None:
        self._update(event.phase, self._labels.first_column(event.working), _NOBODY)

    def _ends(self, event: PhaseEnded) -> None:
        self._update(event.phase, _NOBODY, self._labels.first_column(event.stuck))

    def _update(self, phase: int, working: Vertices, stuck: Vertices) -> None:
        before = self._latest[phase]
        self._add(
            Update,
            phase,
            before.age,
            working,
            machines=self._machines,
            before=before.working,
            dropped=(before.working - working).intersection(self._degrees),
            stuck=stuck,
            degrees=self._degrees,
        )

    def _expanded(self, event: BallsCollected) -> None:
        radius, working = self._symbols.d(event.age), self._latest[event.phase].working
        balls = StoredBalls(event, radius, self._labels)
        machines = self._labels.machines(event.centres) or self._machines
        self._add(
            Expand, event.phase, event.age, working, machines=machines, radius=radius, balls=balls
        )

    def _add(
        self, kind: type[PhaseStep], phase: int, age: int, working: Vertices, **more: Any
    ) -> None:
        threshold = self._symbols.degrees[phase]
        self._latest[phase] = step = kind(
            iteration=self._iteration,
            phase=phase,
            age=age,
            threshold=threshold,
            high=frozenset(v for v in working if self._degrees.get(v, 0) > threshold),
            working=working,
            **more,
        )
        self._journal.add(step)

    def _ended(self, _: IterationEnded) -> None:
        self._journal.reorder(self._first_entry, _place_in_iteration)
        self._journal.settle()


def _place_in_iteration(step: PhaseStep) -> tuple[int, int]:
    """Concurrent phases report in the order in which they happen to finish."""
    return [isinstance(step, kind) for kind in (Simulate, Update, Expand)].index(True), step.phase
