"""How far a run has come, for the checkers that hold a part of it to a number of rounds."""

from arbormpc_invariants.events.model import PrimitiveEnded, StepEnded
from arbormpc_invariants.findings import Checker, Findings, Handlers
from arbormpc_invariants.model.round_bounds import tree_height

_TALLY_WORDS = 6


class Clock(Checker):
    """The rounds so far, and the height of a tree over the machines so far."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.round = 0
        self.height = 1
        self._runs = self.subject.specification.side_by_side(self.subject)

    def handlers(self) -> Handlers:
        return {StepEnded: self._step, PrimitiveEnded: self._primitive}

    def _step(self, event: StepEnded) -> None:
        self.round = event.round

    def _primitive(self, event: PrimitiveEnded) -> None:
        memory = self.subject.local_memory
        self.height = tree_height(event.machines, memory, _TALLY_WORDS, self._runs)
