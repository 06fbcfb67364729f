"""Theorem 1's bound on all stores together."""

from arbormpc_invariants.checkers.model.memory import GLOBAL
from arbormpc_invariants.events.graph import MemoryDivided
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Handlers
from arbormpc_invariants.reduction.global_memory import global_bound, unmet_premises


class GlobalMemory(Checker):
    """Theorem 1's bound. Where a premise fails, the peak is only shown beside it."""

    invariants = (GLOBAL,)
    needs_graph = False
    _rows: int | None = None

    def handlers(self) -> Handlers:
        return {MemoryDivided: self._divided, RunEnded: self._check}

    def _divided(self, event: MemoryDivided) -> None:
        self._rows = event.rows

    def _check(self, event: RunEnded) -> None:
        bound = global_bound(self.subject, linear=False)
        if reason := next(unmet_premises(self.subject, self._rows), None):
            self.findings.measure(GLOBAL, event.peak_global_words, bound)
            self.findings.skip(GLOBAL, reason)
        else:
            self.findings.at_most(GLOBAL, event.peak_global_words, bound, "words in all stores")
