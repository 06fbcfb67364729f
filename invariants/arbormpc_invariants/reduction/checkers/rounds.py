"""The rounds of Theorem 1: of each iteration, and of the whole run."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.finish.checkers.theorem import TotalRounds
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.reduction.checkers.progress import Progress, ReductionChecker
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

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self._start = self._clock.round

    @on("iteration-ended")
    def _check(self, event: Entry) -> None:
        ages, bounds = self.progress.ages, _bounds(self.findings)
        if any(map(self.progress.is_without_balls, ages)):
            self.findings.skip(ITERATION, "some iterations ran round by round, without balls")
        elif ages:
            bound = bounds.iteration + bounds.initialize * (1 in ages.values())
            rounds = self._clock.round - self._start
            self.findings.at_most(ITERATION, rounds, bound, "rounds", **self.where("pipeline"))


class ReductionRounds(TotalRounds):
    def before_the_finisher(self) -> int:
        bounds, progress = _bounds(self.findings), self.findings.checker(Progress)
        alone, phases = progress.phases_alone, len(progress.parameters.phases)
        return bounds.unpipelined(alone) + bounds.pipelined(phases - alone, progress.lag)
