"""The steps that Algorithm 1 needs on a graph."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from arbormpc_invariants.course import Course, Due, Maybe, Steps
from arbormpc_invariants.graph.exponentiation import DOUBLING
from arbormpc_invariants.reduction.checkers import black_box, phases
from arbormpc_invariants.reduction.checkers.progress import Progress
from arbormpc_invariants.reduction.checkers.property1 import ITEM_2A
from arbormpc_invariants.reduction.checkers.schedule import SCHEDULE
from arbormpc_invariants.reduction.parameters import PASS_ROUNDS


class ReductionCourse(Course):
    guards: ClassVar = {
        "iteration-started": SCHEDULE,
        "messages": black_box.EQUALS_ORACLE,
        "states": black_box.LOCALITY,
        "simulate": SCHEDULE,
        "update": phases.DEGREES,
        "phase-ended": SCHEDULE,
        "working-set": SCHEDULE,
        "_balls-grown": DOUBLING,
        "expand": ITEM_2A,
        "iteration-ended": SCHEDULE,
        "reduction-ended": phases.EQUALS_UNPIPELINED,
    }

    @property
    def progress(self) -> Progress:
        return self.findings.checker(Progress)

    def where(self) -> dict[str, Any]:
        return {"step": "pipeline", "iteration": self.progress.iteration or None}

    def steps(self) -> Steps:
        numbers, alone = self.progress.parameters.phases, self.progress.phases_alone
        for phase in numbers[:alone]:
            yield from self._pipeline([phase])
        yield from self._pipeline(numbers[alone:])
        yield Due("reduction-ended")
        # Any further balls are the finisher's.
        yield Maybe("_balls-grown")

    def _pipeline(self, numbers: Sequence[int]) -> Steps:
        """A phase starts every t iterations, and is live for as long as it has a working set."""
        starts = {1 + index * self.progress.lag: phase for index, phase in enumerate(numbers)}
        ages: dict[int, int] = {}
        iteration = 0
        while starts or ages:
            iteration += 1
            yield Due("iteration-started", iteration=iteration)
            ages = {phase: age + 1 for phase, age in ages.items()}
            if iteration in starts:
                ages[starts.pop(iteration)] = 1
            if ages:
                yield from self._iteration(ages)
            ages = {phase: age for phase, age in ages.items() if self.progress.working[phase]}
            yield Due("iteration-ended")

    def _iteration(self, ages: dict[int, int]) -> Steps:
        # A phase without balls plays round by round, beside the one that starts.
        older = [Maybe("messages", "states", phase=phase) for phase in ages if ages[phase] > 1]
        for phase in (phase for phase in ages if ages[phase] == 1):
            yield from ([due, *older] for due in self._local_rounds(phase))
        simulated = [Due("simulate", phase=phase, age=age) for phase, age in ages.items()]
        yield [*simulated, Maybe("messages", "states")]
        yield Due("update")
        going_on = [phase for phase in ages if self.progress.working[phase]]
        yield [Due("phase-ended", phase=phase) for phase in ages if phase not in going_on]
        if going_on:
            steps = ("working-set", "expand")
            yield [*(Due(step, phase=p) for p in going_on for step in steps), Maybe("_balls-grown")]
            if any(getattr(step, "fitted", False) for step in self.shown):
                self.require("_balls-grown", "a phase has expanded its balls")

    def _local_rounds(self, phase: int) -> Iterator[Due]:
        """The LOCAL rounds of Initialize. With pending vertices, only the first is sure to come."""
        progress = self.progress
        rounds = min(progress.oracle.rounds[phase], progress.parameters.rounds(1))
        if progress.working.get(phase - 1):
            rounds = 1
        yield Due("states", phase=phase, time=0)
        for time in range(rounds):
            yield Due("messages", phase=phase, time=time)
            if (time + 1) % PASS_ROUNDS == 0:
                yield Due("states", phase=phase, time=time + 1)
