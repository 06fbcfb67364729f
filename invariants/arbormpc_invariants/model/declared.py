"""The bounds on rounds and memory that an algorithm gives in its declaration."""

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.model.accounted import ACCOUNTED
from arbormpc_invariants.model.memory import GLOBAL
from arbormpc_invariants.model.rounds import TOTAL


class DeclaredBounds(Checker):
    """Holds a run to its declared bounds, if the algorithm has no checkers of its own."""

    invariants = (GLOBAL, TOTAL, ACCOUNTED)
    needs_graph = False

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return not subject.specification.checkers

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        declared = self.subject.specification
        rounds = event.rounds - event.fallback_rounds - dict(event.stages).get("layout", 0)
        for invariant, measured, bound, what in (
            (GLOBAL, event.peak_global_words, declared.memory, "words in all stores"),
            (TOTAL, rounds, declared.rounds, "rounds apart from the layout and fallbacks"),
            (ACCOUNTED, 0, None, ""),
        ):
            if bound is None:
                self.findings.skip(invariant, "the algorithm declares no such bound")
            else:
                self.findings.at_most(invariant, measured, bound, what)
