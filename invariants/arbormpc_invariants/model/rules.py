"""The rules without which the model's counts would mean nothing.

The model stops a run that breaks one. So that a run which went through shows something, its cluster
must refuse steps that cheat, and the inspectors must have seen no store reached from outside.
"""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import ClusterStarted, Inspected, RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.model import cheats

WORDS = Invariant("model.words", "A store holds only rows of 64-bit integers.", "Section 1.1")
PURITY = Invariant(
    "model.purity",
    "A step depends only on its machine's store and on O(1) public words.",
    "Section 1.1",
)
ROUNDS = Invariant(
    "model.rounds",
    "Rows leave a machine only in a counted round, and the driver gets O(1) words of them. They "
    "reach a machine only from the input, its own step or the mail.",
    "Section 1.1",
)

_CHEATS = {
    WORDS: (cheats.stores_a_fraction,),
    PURITY: (cheats.closes_over_the_graph, cheats.counts_its_calls),
    ROUNDS: (cheats.sends_between_rounds,),
}


class Rules(Checker):
    invariants = (WORDS, PURITY, ROUNDS)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._cluster: ClusterStarted | None = None
        self._rules = list(self.invariants)

    @on(ClusterStarted)
    def _start(self, event: ClusterStarted) -> None:
        self._cluster = event
        if event.blindness:
            self._rules.remove(PURITY)
            self.findings.skip(PURITY, event.blindness)

    @on(Inspected)
    def _step(self, event: Inspected) -> None:
        if event.tally.breach:
            machine, detail = event.tally.breach
            self.findings.fail(ROUNDS, detail, step=event.step, machine=machine)
        if event.step and (event.tally.fullest or event.tally.sent):
            for rule in self._rules:
                self.findings.count(rule)

    @on(RunEnded)
    def _try_cheats(self, _: RunEnded) -> None:
        for rule in self._rules:
            for cheat in _CHEATS[rule]:
                if self._cluster and self._cluster.refusal(cheat) != rule.name:
                    deed = cheat.__name__.replace("_", " ")
                    self.findings.fail(
                        rule, f"the run was not audited: it admits a step that {deed}"
                    )
