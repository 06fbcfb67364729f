"""When each phase starts and ends. This is what turns L log T iterations into L + log T."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker

SCHEDULE = Invariant(
    "pipeline.schedule",
    "Phase l starts in iteration (l - 1) t + 1 and ages by one in each. It is over once its "
    "working set is empty: when s d_i reaches K, or else one iteration after the phase before it.",
    "Algorithm 1, and the proof of its number of rounds",
)


class LastIteration(ReductionChecker):
    """Bounds each phase's last iteration. `ReductionCourse` checks the rest of the claim."""

    invariants = (SCHEDULE,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._first = 1 + self.progress.phases_alone
        self._ended: dict[int, int] = {}

    @on("phase-ended")
    def _over(self, event: Entry) -> None:
        phase, symbols, age = event.phase, self.parameters, 1
        while symbols.executions(age) < symbols.length:
            age += 1
        latest = max(0, phase - self._first) * self.progress.lag + age
        if phase > self._first:
            latest = max(latest, self._ended.get(phase - 1, 0) + 1)
        self._ended[phase] = self.progress.iteration
        where = self.where("pipeline", phase)
        self.findings.at_most(SCHEDULE, self._ended[phase], latest, "its last iteration", **where)
