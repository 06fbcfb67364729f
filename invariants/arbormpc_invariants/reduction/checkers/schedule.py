"""When each phase starts and ends. This is what turns L log T iterations into L + log T."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings, Handlers
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import lag_of

SCHEDULE = Invariant(
    "pipeline.schedule",
    "Phase l starts in iteration (l - 1) t + 1 and ages by one in each. It is over once its "
    "working set is empty: when s d_i reaches K, or else one iteration after the phase before it.",
    "Algorithm 1, and the proof of its number of rounds",
)


class Schedule(ReductionChecker):
    invariants = (SCHEDULE,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        symbols = self.parameters
        self._lag = lag_of(self.subject.constants, symbols.s, symbols.r)
        pipelined = self.subject.fact("overlapping")
        self._first = 1 + self.progress.hub_phases if pipelined else len(symbols.degrees)
        """The phases before this one run alone, each with its own count of iterations."""
        self._ended: dict[int, int] = {}

    def handlers(self) -> Handlers:
        return {
            "simulate": self._simulated,
            "working-set": self._goes_on,
            "phase-ended": self._over,
        }

    def _start(self, phase: int) -> int:
        return max(0, phase - self._first) * self._lag + 1

    def _simulated(self, event: Entry) -> None:
        due = self._start(event.phase) + event.age - 1
        self.findings.count(SCHEDULE)
        if self.progress.iteration != due:
            what = "starts" if event.age == 1 else f"has age {event.age}"
            detail = f"phase {event.phase} {what} in iteration {self.progress.iteration}, not {due}"
            self.findings.fail(SCHEDULE, detail, **self.where("pipeline", event.phase))

    def _goes_on(self, event: Entry) -> None:
        if not self.progress.working[event.phase]:
            detail = f"phase {event.phase} goes on at age {event.age}, with nobody left to work on"
            self.findings.fail(SCHEDULE, detail, **self.where("pipeline", event.phase))
            self.findings.overdue()

    def _over(self, event: Entry) -> None:
        phase, symbols, age = event.phase, self.parameters, 1
        while symbols.executions(age) < symbols.length:
            age += 1
        latest = self._start(phase) + age - 1
        if phase > self._first:
            latest = max(latest, self._ended.get(phase - 1, 0) + 1)
        self._ended[phase] = self.progress.iteration
        where = self.where("pipeline", phase)
        self.findings.at_most(SCHEDULE, self._ended[phase], latest, "its last iteration", **where)
