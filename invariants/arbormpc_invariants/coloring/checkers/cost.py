"""Theorem 2's two bounds on a whole run: linear global memory, and O(log log n) rounds."""

from arbormpc_invariants.coloring.bounds import (
    papers_iterations,
    peeling_iterations,
    total_rounds,
)
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.model.memory import GLOBAL, global_bound
from arbormpc_invariants.model.round_bounds import tree_height
from arbormpc_invariants.model.rounds import TOTAL


class ColoringMemory(Checker):
    invariants = (GLOBAL,)
    needs_graph = False

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        bound, unmet = global_bound(self.subject, linear=True), None
        if peeling_iterations(self.subject) < papers_iterations(self.subject.n):
            unmet = "these constants peel for fewer iterations than the paper"
        self.findings.at_most(GLOBAL, event.peak_global_words, bound, "words in all stores", unmet)


class ColoringRounds(Checker):
    invariants = (TOTAL,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._peeling = findings.checker(Peeling)
        self._clock = findings.checker(Clock)

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        height = tree_height(self._clock.machines, self.subject.local_memory)
        rounds = total_rounds(self.subject, height, emptied=not self._peeling.left)
        self.findings.at_most(TOTAL, event.rounds - event.fallback_rounds, rounds, "rounds")
