"""Theorem 2's bound on the words in all stores, which is linear."""

from arbormpc_invariants.coloring.bounds import (
    papers_iterations,
    peeling_iterations,
)
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.model.memory import GLOBAL, global_bound


class ColoringMemory(Checker):
    invariants = (GLOBAL,)
    needs_graph = False

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        bound, unmet = global_bound(self.subject, linear=True), None
        if peeling_iterations(self.subject) < papers_iterations(self.subject.n):
            unmet = "these constants peel for fewer iterations than the paper"
        self.findings.at_most(
            GLOBAL, event.cost.peak_global_words, bound, "words in all stores", unmet
        )
