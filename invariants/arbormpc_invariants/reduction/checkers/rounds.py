"""The rounds of Theorem 1: of each iteration, and of the whole run."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.finish.checkers.theorem import TotalRounds
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.reduction.checkers.progress import Progress, ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import lag_of
from arbormpc_invariants.reduction.round_bounds import ReductionBounds

ITERATION = Invariant(
    "rounds.iteration",
    "An iteration's rounds are bounded by s, r and delta, whatever its index and however many "
    "phases are live.",
    "Section 2.4, the lemmas on Initialize and on Simulate, Update and Expand",
)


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

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self._start = self._clock.round

    @on("expand")
    def _balls(self, event: Entry) -> None:
        if not event.fitted:
            self._without_balls_from.setdefault(event.phase, event.age + 1)

    @on("iteration-ended")
    def _check(self, event: Entry) -> None:
        ages, bounds = self.progress.ages, _bounds(self.findings)
        if any(ages.get(phase, 0) >= age for phase, age in self._without_balls_from.items()):
            self.findings.skip(ITERATION, "some iterations ran round by round, without balls")
        elif ages:
            bound = bounds.iteration + bounds.initialize * (1 in ages.values())
            rounds = self._clock.round - self._start
            self.findings.at_most(ITERATION, rounds, bound, "rounds", **self.where("pipeline"))


class ReductionRounds(TotalRounds):
    def before_the_finisher(self) -> int:
        bounds = _bounds(self.findings)
        lag = lag_of(self.subject.constants, bounds.s, bounds.r)
        starts = self.findings.checker(Progress).parameters.degrees[:-1]
        alone = self.findings.checker(Progress).phases_alone
        return bounds.unpipelined(alone) + bounds.pipelined(len(starts) - alone, lag)
