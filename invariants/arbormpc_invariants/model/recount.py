"""The record of a run's cost, against the inspectors' own count of the stores and the mail."""

from collections import Counter

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import Cost, Inspected
from arbormpc_invariants.findings import Checker, Findings, on

RECOUNTED = Invariant(
    "cost.recounted",
    "The record gives exactly the rounds, the words sent and the two peaks that the specification "
    "has counted in the stores and the mail.",
    "Section 1.1",
)


class Recount(Checker):
    invariants = (RECOUNTED,)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._rounds: Counter[str] = Counter()
        self._sent: Counter[str] = Counter()
        self._stored = self._peak_global = self._peak_local = 0

    @on(Inspected)
    def _count(self, event: Inspected) -> None:
        tally = event.tally
        self._stored += sum(tally.grown.values())
        self._peak_local = max(self._peak_local, tally.fullest)
        self._peak_global = max(self._peak_global, self._stored)
        if tally.is_round:
            self._rounds[event.stage] += 1
            self._sent[event.stage] += tally.sent + tally.reported
            if (arrived := sum(tally.arrived.values())) != tally.sent:
                detail = f"{tally.sent:,} words were sent in a round, but {arrived:,} arrived"
                self.findings.fail(RECOUNTED, detail, step=event.step)

    @on(Cost)
    def _compare(self, record: Cost) -> None:
        self._require("rounds", record.rounds, self._rounds.total())
        self._require("words sent", record.message_words, self._sent.total())
        self._require("words on the fullest machine", record.peak_local_words, self._peak_local)
        self._require("words in all stores at most", record.peak_global_words, self._peak_global)
        stages = {stage.name: (stage.rounds, stage.message_words) for stage in record.stages}
        for stage in dict.fromkeys([*stages, *self._rounds]):
            rounds, words = stages.get(stage, (0, 0))
            self._require("rounds", rounds, self._rounds[stage], stage)
            self._require("words sent", words, self._sent[stage], stage)

    def _require(self, what: str, recorded: int, counted: int, stage: str | None = None) -> None:
        self.findings.count(RECOUNTED, int(counted > 0))
        if recorded != counted:
            detail = f"the record says {recorded:,} {what}, but there were {counted:,}"
            self.findings.fail(RECOUNTED, detail, step=stage)
