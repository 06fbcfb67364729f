"""What the report needs to know of a run's course, gathered from its events."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from attrs import define, field, frozen

from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.coloring import Peeled
from arbormpc_invariants.events.local import NEWLY_PENDING, PENDING
from arbormpc_invariants.events.model import RoundEnded, StepEnded
from arbormpc_invariants.events.reduction import (
    BallsCollected,
    GraphUpdated,
    IterationEnded,
    IterationStarted,
    PhaseRan,
    PhaseSimulated,
)


@frozen
class Work:
    """What one phase did in one iteration. The figures count vertices."""

    age: int
    from_balls: bool
    simulated: int
    pending: int


@define
class Iteration:
    """`degrees` counts the vertices of each degree that it left, or is None if it had no Update."""

    number: int
    after_round: int
    rounds: int = 0
    phases: dict[int, Work] = field(factory=dict)
    degrees: Mapping[int, int] | None = None


@define
class Trace:
    """`stored` and `traffic` hold the most words of one machine, in each round from 0.

    `phases` are those that have ended, and `layers` count the vertices of each peeling.
    """

    stored: list[int] = field(factory=list)
    traffic: list[int] = field(factory=list)
    iterations: list[Iteration] = field(factory=list)
    phases: dict[int, PhaseRan] = field(factory=dict)
    layers: list[int] = field(factory=list)
    _has_balls: dict[int, bool] = field(factory=dict)
    _round: int = 0

    def listeners(self) -> dict[type | str, Callable[[Any], None]]:
        return {
            StepEnded: self._step,
            IterationStarted: self._start,
            PhaseSimulated: self._simulated,
            BallsCollected: self._collected,
            IterationEnded: self._end,
            RoundEnded: self._weighed,
            GraphUpdated: self._updated,
            PhaseRan: self._ran,
            Peeled: self._peeled,
        }

    def _step(self, event: StepEnded) -> None:
        self._round = event.round
        moved = max(event.sent.words, event.received.words)
        for peaks, words in ((self.stored, event.stored.words), (self.traffic, moved)):
            peaks.extend([0] * (event.round + 1 - len(peaks)))
            peaks[event.round] = max(peaks[event.round], words)

    def _weighed(self, event: RoundEnded) -> None:
        self.stored[event.round] = max(self.stored[event.round], event.fullest.words)

    def _updated(self, event: GraphUpdated) -> None:
        degrees = {row[0]: row[1] for row in all_rows(event.remaining)}
        self.iterations[-1].degrees = Counter(degrees.values())

    def _ran(self, event: PhaseRan) -> None:
        self.phases[event.phase] = event

    def _peeled(self, event: Peeled) -> None:
        if peeled := {vertex for vertex, *_ in all_rows(event.layer)}:
            self.layers.append(len(peeled))

    def _start(self, event: IterationStarted) -> None:
        self.iterations.append(Iteration(event.iteration, self._round))

    def _simulated(self, event: PhaseSimulated) -> None:
        # A hub has a row on each of its machines.
        roles = {vertex: role for rows in event.states.values() for vertex, _, role, _ in rows}
        pending = sum(role in (PENDING, NEWLY_PENDING) for role in roles.values())
        from_balls = self._has_balls.get(event.phase, False)
        self.iterations[-1].phases[event.phase] = Work(event.age, from_balls, len(roles), pending)

    def _collected(self, event: BallsCollected) -> None:
        self._has_balls[event.phase] = event.fitted

    def _end(self, _: IterationEnded) -> None:
        self.iterations[-1].rounds = self._round - self.iterations[-1].after_round
