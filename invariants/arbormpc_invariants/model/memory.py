"""The memory bounds of the model."""

from math import floor, log2

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events.model import Inspected, StepEnded
from arbormpc_invariants.findings import Checker, Findings, on

LOCAL = Invariant("memory.local", "No machine ever stores more than S words.", "Section 1.1")
TRAFFIC = Invariant(
    "memory.traffic", "No machine sends or receives more than S words in a round.", "Section 1.1"
)
GLOBAL = Invariant(
    "memory.global",
    "All stores together stay within S + 20 (n + m) log2(n + 2) words for Theorem 1, "
    "and within S + 100 (n + m) for Theorem 2.",
    "Theorems 1 and 2",
)

NEAR_LINEAR_FACTOR = 20
LINEAR_FACTOR = 100


def global_bound(subject: Subject, linear: bool) -> int:
    """The words that all stores may take: linear for Theorem 2, and near-linear for Theorem 1."""
    per_row = LINEAR_FACTOR if linear else NEAR_LINEAR_FACTOR * log2(subject.n + 2)
    return subject.local_memory + floor(per_row * (subject.n + subject.m))


class LocalMemory(Checker):
    """Checks the model's own figures against S, and against the inspectors' count of the stores."""

    invariants = (LOCAL, TRAFFIC)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._stored = 0

    @on(StepEnded)
    def _step(self, event: StepEnded) -> None:
        peaks = ((LOCAL, "stored", event.stored), (TRAFFIC, "sent", event.sent))
        for invariant, verb, peak in (*peaks, (TRAFFIC, "received", event.received)):
            if peak.words:
                what, memory = f"words {verb} in round {event.round}", self.subject.local_memory
                self.findings.at_most(
                    invariant, peak.words, memory, what, step=event.step, machine=peak.machine
                )

    @on(Inspected)
    def _recount(self, event: Inspected) -> None:
        tally, step, booked = event.tally, event.step or event.stage, event.global_words
        if tally.fullest > self.subject.local_memory:
            self.findings.fail(LOCAL, f"words stored: {tally.fullest:,}, above S", step=step)
        self._stored += sum(tally.grown.values())
        if self._stored != booked:
            detail = f"the stores hold {self._stored:,} words, but the ledger says {booked:,}"
            self.findings.fail(LOCAL, detail, step=step)
