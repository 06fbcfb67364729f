"""The bounds on rounds and memory that an algorithm gives in its declaration."""

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.model.accounted import ACCOUNTED
from arbormpc_invariants.model.memory import GLOBAL
from arbormpc_invariants.model.rounds import TOTAL

_AROUND_A_PROGRAM = ("census", "numbering", "layout", "labelling")
"""The stages that are no part of the algorithm. Only a graph in parts has them all."""


class DeclaredBounds(Checker):
    """Holds a run to its declared bounds, if the algorithm has no checkers of its own."""

    invariants = (GLOBAL, TOTAL, ACCOUNTED)
    needs_graph = False

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return not subject.specification.checkers

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        declared, cost = self.subject.specification, event.cost
        rounds = sum(stage.rounds for stage in cost.stages if stage.name not in _AROUND_A_PROGRAM)
        rounds -= cost.fallback_rounds
        for invariant, measured, bound, what in (
            (GLOBAL, cost.peak_global_words, declared.memory, "words in all stores"),
            (TOTAL, rounds, declared.rounds, "rounds apart from the layout and fallbacks"),
            (ACCOUNTED, 0, None, ""),
        ):
            if bound is None:
                self.findings.skip(invariant, "the algorithm declares no such bound")
            else:
                self.findings.at_most(invariant, measured, bound, what)
