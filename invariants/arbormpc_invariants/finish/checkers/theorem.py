"""Theorem 1's bound on the words in all stores. What runs before the finisher adds its budget."""

from collections.abc import Iterator
from math import log2

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.finish.bounds import counter_words, finisher
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.memory import GLOBAL, global_bound

MOST_BUDGET = 8
"""The part of the bound's factor 20 that is meant for the balls. The rest is for the graph."""


def least_rows(subject: Subject) -> int:
    """The vertices and edges that a machine must hold: two for each phase that shares it.

    A machine's first and last vertex may be cut, and then each phase stores their values and scans
    there once more. That is O(1) words for each phase and machine. Where too few rows share them,
    they are more than the 20 log2(n + 2) words that a row of a small graph may take.
    """
    return 2 * subject.specification.side_by_side(subject)


def memory_for_least_rows(subject: Subject) -> int:
    """From S = 256 R^2 w on, a machine has room for those 2R rows. A number takes w words.

    A machine sets aside 16 words for its hubs, and for its scans S/4 or 66 R w words, whichever is
    more. Half of the rest may go to the history, which leaves over 80 R^2 w. A row with its copies
    takes at most 22 R w words, and with the overhang the room for 3.5 R rows is enough.
    """
    return 256 * subject.specification.side_by_side(subject) ** 2 * counter_words(subject)


class GlobalMemory(Checker):
    """Holds all stores to Theorem 1's bound. If a premise fails, the peak is only shown."""

    invariants = (GLOBAL,)
    needs_graph = False
    _rows: int | None = None

    def budgets(self) -> list[float | None]:
        """What the constants allow each kind of balls, in units of (n + m) log2(n + 2) words."""
        has_balls = finisher(self.subject) == "ghaffari-uitto"
        return [self.subject.constants["finish_budget"]] if has_balls else []

    @on("_memory-divided")
    def _divided(self, event: Entry) -> None:
        self._rows = event.rows

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        bound, unmet = global_bound(self.subject, linear=False), next(self._unmet_premises(), None)
        self.findings.at_most(
            GLOBAL, event.cost.peak_global_words, bound, "words in all stores", unmet
        )

    def _unmet_premises(self) -> Iterator[str]:
        subject = self.subject
        for budget in self.budgets():
            if budget is None:
                yield "these constants set no budget for the balls"
            elif budget > MOST_BUDGET:
                yield f"these constants give the balls over {MOST_BUDGET} (n + m) log2(n + 2) words"
        if counter_words(subject) > log2(subject.n + 2):
            yield "these constants give an item over log n words of samples"
        least, memory = least_rows(subject), memory_for_least_rows(subject)
        if self._rows and self._rows < least and subject.local_memory < memory:
            enough = f"S = {memory:,}"
            yield f"a machine must hold {least} vertices or edges, as it does from {enough} on"
