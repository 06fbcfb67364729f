"""The account of a run's rounds: each stage against the steps that this input needed.

The checker of a step works out from its oracle that the step is due, and grants it its bound.
"""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on

ACCOUNTED = Invariant(
    "rounds.accounted",
    "Each stage's rounds, fallbacks included, stay under the sum of the bounds of the steps that "
    "the oracle needs on this input.",
    "The proofs of Theorems 1 and 2",
)
JUSTIFIED = Invariant(
    "fallback.justified",
    "A fallback is taken only where the checker's own count of the balls, the components or the "
    "failed trials calls for it.",
    "Theorems 1 and 2, whose steps fit or succeed with high probability",
)


class Account(Checker):
    """Holds each stage to its grants. It comes last among the checkers, when all are made."""

    invariants = (ACCOUNTED,)

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        granted = self.findings.granted
        for stage, rounds in event.stages:
            steps = granted[stage]
            self.findings.count(ACCOUNTED, int(rounds > 0))
            if rounds > steps.total():
                needs = ", ".join(f"{step} {bound:,}" for step, bound in steps.items()) or "none"
                detail = f"{rounds:,} rounds, but its steps need {steps.total():,} ({needs})"
                self.findings.fail(ACCOUNTED, detail, step=stage)
        bound = sum(granted[stage].total() for stage, _ in event.stages)
        self.findings.measure(ACCOUNTED, event.rounds, bound)
