"""The account of a run's rounds, against the theorem's formula and the steps that were needed.

The checker of a step works out from its oracle that the step is due, and grants it its bound.
"""

from collections import Counter, defaultdict
from heapq import nlargest

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import PrimitiveEnded, RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.model.round_bounds import pass_rounds
from arbormpc_invariants.model.rounds import TOTAL
from arbormpc_invariants.model.sorting import SortProgress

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
    """Holds each stage to its grants. It comes last among the checkers, when all are made.

    A pass takes a round and the levels of its tree. A sort takes three passes, and the levels that
    `sort.progress` bounds. A stage that is granted k passes or sorts is granted the levels of its k
    dearest.
    """

    invariants = (TOTAL, ACCOUNTED)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._progress = findings.checker(SortProgress)
        self._trees: dict[str, list[int]] = defaultdict(list)
        """By stage, the machines under each tree."""
        self._sorts: dict[str, Counter[str]] = defaultdict(Counter)
        """By stage, the rounds that the levels of each sort have needed."""

    @on(PrimitiveEnded)
    def _primitive(self, event: PrimitiveEnded) -> None:
        if event.name in ("aggregate", "broadcast", "scan"):
            self._trees[event.stage].append(event.over)
        self._sorts[event.stage] += self._progress.needed
        self._progress.needed.clear()

    def _needs(self, stage: str) -> Counter[str]:
        """The rounds that the stage may take, by what needs them."""
        steps, memory = self.findings.granted[stage], self.subject.local_memory
        passes = {step: due["passes"] + 3 * due["sorts"] for step, due in steps.items()}
        needs = Counter({step: due["rounds"] + passes[step] for step, due in steps.items()})
        trees = nlargest(sum(passes.values()), self._trees[stage])
        sorts = nlargest(sum(due["sorts"] for due in steps.values()), self._sorts[stage].values())
        needs["levels of trees"] = sum(pass_rounds(memory, machines) - 1 for machines in trees)
        needs["levels of sorts"] = sum(sorts)
        return +needs

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        formula = sum(checker.formula() for checker in self.findings.checkers.values())
        apart = event.cost.rounds - event.cost.fallback_rounds
        self.findings.at_most(TOTAL, apart, formula, "rounds apart from fallbacks")
        total = 0
        for stage in event.cost.stages:
            rounds, steps = stage.rounds, self._needs(stage.name)
            total += (bound := steps.total())
            self.findings.count(ACCOUNTED, int(rounds > 0))
            if rounds > bound:
                needs = ", ".join(f"{step} {due:,}" for step, due in steps.items()) or "none"
                detail = f"{rounds:,} rounds, but its steps need {bound:,} ({needs})"
                self.findings.fail(ACCOUNTED, detail, step=stage.name)
        self.findings.measure(ACCOUNTED, event.cost.rounds, total)
