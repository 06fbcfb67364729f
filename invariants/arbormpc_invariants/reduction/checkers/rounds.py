"""The rounds of Theorem 1: of each iteration, and of the whole run."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker
from arbormpc_invariants.reduction.round_bounds import ReductionBounds

ITERATION = Invariant(
    "rounds.iteration",
    "An iteration's rounds are bounded by s, r and delta, whatever its index and however many "
    "phases are live.",
    "Section 2.4, the lemmas on Initialize and on Simulate, Update and Expand",
)


class IterationRounds(ReductionChecker):
    invariants = (ITERATION,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clock = findings.checker(Clock)
        self._start = 0

    def _bounds(self) -> ReductionBounds:
        symbols = self.parameters
        return ReductionBounds(symbols.s, symbols.r, symbols.length, self._clock.height)

    def formula(self) -> int:
        bounds, alone = self._bounds(), self.progress.phases_alone
        together = len(self.parameters.phases) - alone
        return bounds.unpipelined(alone) + bounds.pipelined(together, self.progress.lag)

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self._start = self._clock.round

    @on("iteration-ended")
    def _check(self, event: Entry) -> None:
        ages, bounds = self.progress.ages, self._bounds()
        if any(map(self.progress.is_without_balls, ages)):
            self.findings.skip(ITERATION, "some iterations ran round by round, without balls")
        elif ages:
            bound = bounds.iteration + bounds.initialize * (1 in ages.values())
            rounds = self._clock.round - self._start
            self.findings.at_most(ITERATION, rounds, bound, "rounds", **self.where("pipeline"))
