"""The rounds of Theorem 1: of each iteration, and of the whole run."""

from arbormpc_invariants.bounds.primitives import tree_height
from arbormpc_invariants.checkers.model.rounds import TOTAL
from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import FinishStarted
from arbormpc_invariants.events.model import PrimitiveEnded, RunEnded, StepEnded
from arbormpc_invariants.events.reduction import BallsCollected, IterationEnded, IterationStarted
from arbormpc_invariants.findings import Checker, Findings, Handlers
from arbormpc_invariants.finish.bounds import ghaffari_uitto_rounds
from arbormpc_invariants.reduction.checkers.progress import Progress, ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import lag_of
from arbormpc_invariants.reduction.parameters import concurrent_phases, finisher, reduces_degree
from arbormpc_invariants.reduction.round_bounds import ReductionBounds, layout_rounds, luby_rounds

ITERATION = Invariant(
    "rounds.iteration",
    "An iteration's rounds are bounded by s, r and delta, whatever its index and however many "
    "phases are live.",
    "Section 2.4, the lemmas on Initialize and on Simulate, Update and Expand",
)

_TALLY_WORDS = 6


class Clock(Checker):
    """The rounds so far, and the height of a tree over the machines so far."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.round = 0
        self.height = 1
        self._runs = concurrent_phases(self.subject)

    def handlers(self) -> Handlers:
        return {StepEnded: self._step, PrimitiveEnded: self._primitive}

    def _step(self, event: StepEnded) -> None:
        self.round = event.round

    def _primitive(self, event: PrimitiveEnded) -> None:
        memory = self.subject.local_memory
        self.height = tree_height(event.machines, memory, _TALLY_WORDS, self._runs)


def _bounds(findings: Findings) -> ReductionBounds:
    symbols = findings.checker(Progress).parameters
    return ReductionBounds(symbols.s, symbols.r, symbols.length, findings.checker(Clock).height)


class IterationRounds(ReductionChecker):
    invariants = (ITERATION,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clock = findings.checker(Clock)
        self._start = 0
        self._without_balls_from: dict[int, int] = {}

    def handlers(self) -> Handlers:
        return {
            IterationStarted: self._started,
            BallsCollected: self._balls,
            IterationEnded: self._check,
        }

    def _started(self, event: IterationStarted) -> None:
        self._start = self._clock.round

    def _balls(self, event: BallsCollected) -> None:
        if not event.fitted:
            self._without_balls_from.setdefault(event.phase, event.age + 1)

    def _check(self, event: IterationEnded) -> None:
        ages, bounds = self.progress.ages, _bounds(self.findings)
        if any(ages.get(phase, 0) >= age for phase, age in self._without_balls_from.items()):
            self.findings.skip(ITERATION, "some iterations ran round by round, without balls")
        elif ages:
            bound = bounds.iteration + bounds.initialize * (1 in ages.values())
            rounds = self._clock.round - self._start
            self.findings.at_most(ITERATION, rounds, bound, "rounds", **self.where("pipeline"))


class TotalRounds(Checker):
    invariants = (TOTAL,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clock = findings.checker(Clock)
        self._degree_left = 0

    def handlers(self) -> Handlers:
        return {FinishStarted: self._finish_started, RunEnded: self._check}

    def _finish_started(self, event: FinishStarted) -> None:
        self._degree_left = max((degree for _, degree in all_rows(event.remaining)), default=0)

    def _check(self, event: RunEnded) -> None:
        h = self._clock.height
        bound = layout_rounds(h) + self._reduction() + self._finish(h)
        rounds = event.rounds - event.fallback_rounds
        self.findings.at_most(TOTAL, rounds, bound, "rounds apart from fallbacks")

    def _finish(self, h: int) -> int:
        if finisher(self.subject) == "luby":
            return luby_rounds(self.subject.n, h)
        subject, of_edges = self.subject, self.subject.problem == "matching"
        return ghaffari_uitto_rounds(subject.n, self._degree_left, h, subject.constants, of_edges)

    def _reduction(self) -> int:
        if not reduces_degree(self.subject):
            return 0
        bounds = _bounds(self.findings)
        lag = lag_of(self.subject.constants, bounds.s, bounds.r)
        starts = self.findings.checker(Progress).parameters.degrees[:-1]
        if not self.subject.fact("overlapping"):
            return bounds.unpipelined(len(starts))
        alone = self.findings.checker(Progress).hub_phases
        return bounds.unpipelined(alone) + bounds.pipelined(len(starts) - alone, lag)
