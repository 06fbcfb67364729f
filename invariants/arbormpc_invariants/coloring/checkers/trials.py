"""Section 3.1.4: what each batch of trials owes, and when the random rooting may fall back."""

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.coloring.bounds import MOST_BATCHES, log_n, trials
from arbormpc_invariants.coloring.checkers.partition import Partition
from arbormpc_invariants.coloring.rooting_oracle import Batch, batch_of_trials
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.accounted import JUSTIFIED
from arbormpc_invariants.model.clock import Clock

TRIALS = Invariant(
    "coloring.trials",
    "Each trial deletes the edges whose coins of 1 / log n came up, and a vertex finds its parent "
    "if in some trial their edge is the only one deleted on its way to the root.",
    "Section 3.1.4",
)


class Trials(Checker):
    """Repeats each batch with the oracle. The `orphans` are those who have no parent yet.

    `given_up` says that the oracle's own trials have left an orphan after the last batch.
    """

    invariants = (TRIALS, JUSTIFIED)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._sides = findings.checker(Partition)
        self._clock = findings.checker(Clock)
        self.orphans: set[int] | None = None
        self._running: Batch | None = None
        self._batches = self._after_failure = 0
        self._failed_at: int | None = None
        """The round in which the first batch left an orphan. Only later ones are a fallback's."""

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return bool(subject.fact("trials"))

    @property
    def given_up(self) -> bool:
        return bool(self.orphans) and self._batches >= MOST_BATCHES

    @on("find-components")
    def _started(self, event: Entry) -> None:
        self.orphans = set(self._sides.parent)

    @on("_components-started")
    def _batch(self, event: Entry) -> None:
        if self.orphans is None:
            return
        if not self.orphans or self.given_up:
            reason = "they should be given up" if self.orphans else "every vertex has its parent"
            detail = f"more trials ran after batch {self._batches}, though {reason}"
            self.findings.fail(JUSTIFIED, detail, step="rooting")
            return
        self.findings.count(JUSTIFIED, int(self._batches > 0))
        self._batches += 1
        sides, subject, count = self._sides, self.subject, trials(self.subject)
        key, n = (subject.seed, "delete-edge", self._batches, 0), len(sides.depth)
        self._running = due = batch_of_trials(sides.parent, n, count, key, 1 / log_n(subject.n))
        self.findings.count(TRIALS, count)
        if wrong := due.kept ^ {(u, v) for u, v in all_rows(event.edges)}:
            u, v = min(wrong)
            fault = "lacks" if (u, v) in due.kept else "should not have"
            detail = f"trial {u // n + 1} of {count} {fault} the edge of {{}} and {{}}"
            ends = sides.vertex(u % n), sides.vertex(v % n)
            self.findings.fail(TRIALS, detail, *ends, iteration=self._batches)

    @on("find-parents")
    def _parents(self, event: Entry) -> None:
        if self._running and self.orphans:
            if missed := self._running.found - {child for child, _ in all_rows(event.parents)}:
                detail = "a trial shows {} its parent, but it has not found it"
                vertex = self._sides.vertex(min(missed))
                self.findings.fail(TRIALS, detail, vertex, iteration=self._batches)
            self.orphans -= self._running.found
        if self.orphans and self._failed_at is None:
            self._failed_at = self._clock.round
        self._running = None

    @on("jump")
    def _rooted(self, event: Entry) -> None:
        if event.jumps == 1 and self._failed_at is not None:
            self._after_failure = self._clock.round - self._failed_at

    @on("double")
    def _gave_up(self, event: Entry) -> None:
        self.findings.count(JUSTIFIED)
        if not self.given_up:
            detail = (
                f"the trials were given up after {self._batches} of {MOST_BATCHES} batches, "
                f"and the vertices without a parent number {len(self.orphans or ())}"
            )
            self.findings.fail(JUSTIFIED, detail, step="rooting")

    @on(RunEnded)
    def _ended(self, event: RunEnded) -> None:
        spent, due = event.cost.fallback_rounds, self._after_failure
        if spent > due:
            detail = f"{spent:,} rounds of fallbacks; failed trials call for {due:,}"
            self.findings.fail(JUSTIFIED, detail)
