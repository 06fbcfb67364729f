"""How far a run has come, for the checkers that bound the rounds or the words of a part of it."""

from arbormpc_invariants.events.model import PrimitiveEnded, StepEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.model.round_bounds import tree_height

_TALLY_WORDS = 6


class Clock(Checker):
    """Counts the `round` that the run is in, and the most `machines` that it has used so far."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.round, self.machines = 0, 1
        self._words = [0]

    @on(StepEnded)
    def _step(self, event: StepEnded) -> None:
        self.round = event.round
        self._words.append(event.global_words)

    @on(PrimitiveEnded)
    def _primitive(self, event: PrimitiveEnded) -> None:
        self.machines = event.machines

    @property
    def height(self) -> int:
        """The height of a tree over those machines, when it carries a LOCAL rule's tallies."""
        runs = self.subject.specification.side_by_side(self.subject)
        return tree_height(self.machines, self.subject.local_memory, _TALLY_WORDS, runs)

    def now(self) -> int:
        """The present moment, which can later be given to `rise_since`."""
        return len(self._words) - 1

    def rise_since(self, moment: int) -> int:
        """The most by which the words in all stores have been above those at that moment."""
        return max(self._words[moment:]) - self._words[moment]
