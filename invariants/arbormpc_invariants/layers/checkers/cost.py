"""The rounds of a run: the price of each step that the oracle takes, and the theorem's formula."""

from arbormpc_invariants.coloring.bounds import peeling_iterations, schedule_steps, total_rounds
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.layers.bounds import offset
from arbormpc_invariants.layers.checkers.colors import Parents
from arbormpc_invariants.layers.checkers.progress import Progress
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.model.round_bounds import TableStep, primitive_rounds, tree_height
from arbormpc_invariants.model.rounds import TOTAL

PROBE = TableStep(sorts=(1, 1, 2, 1, 1, 2), passes=0, width=6)
"""The items of a probe are the entries of the views."""
FETCH = TableStep(sorts=(1,) * 5, passes=6, width=7)
LEARNING_BACK = TableStep(sorts=(1, 1), passes=2, width=6)
"""The items of these two are the entries, old and new."""
SETS = TableStep(sorts=(1, 2, 1, 1, 1, 1), passes=5, width=6)
"""Its items are the entries, and two for each vertex."""
JUMP = TableStep(sorts=(2,), passes=2, width=6)
HOMEWARD = TableStep(sorts=(), passes=1, width=6)
"""After the jumps the colours lie thinly, so it takes longer to count them."""
PROPOSAL_EXCHANGES = 13
"""One exchange finds the targets, and there are two for each of three colours' two attempts."""


class Cost(Checker):
    """Grants the core's rounds. `Peeling` grants those of the frozen layers and colour classes."""

    invariants = (TOTAL,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._at, self._parents = findings.checker(Progress), findings.checker(Parents)
        self._prices, self._clock = findings.checker(Prices), findings.checker(Clock)

    def _price(self, step: TableStep, items: int) -> int:
        return step.rounds(self.subject.local_memory, items, beside=2 * items)

    @on("unlayered")
    def _begun(self, _: Entry) -> None:
        prices, oracle, grant = self._prices, self._at.oracle, self.findings.grant
        if not (vertices := len(self._at.forest)):
            return
        leave = prices.deal()
        exchange = prices.exchange(prices.span(prices.hubs))
        grant("exponentiation", "neighbours", 2 * leave)
        for repetition in oracle.repetitions:
            entries, learnt = repetition.entries, len(repetition.learnt)
            grant("exponentiation", "probes", self._price(PROBE, entries))
            grant("exponentiation", "fetches", self._price(FETCH, entries + repetition.copied))
            if learnt:
                back = self._price(LEARNING_BACK, entries + 2 * learnt)
                grant("exponentiation", "learning back", back)
        grant("sets", "sets", self._price(SETS, len(oracle.views) + 2 * vertices))
        grant("sets", "to and from the graph", 2 * leave + exchange)
        grant("rake and compress", "removals", 4 * exchange + prices.count(1))

    @on(RunEnded)
    def _ended(self, event: RunEnded) -> None:
        prices, grant, core = self._prices, self.findings.grant, len(self._at.core)
        span = prices.span(prices.hubs)
        if core and not peeling_iterations(self.subject):
            grant("schedule", "Cole and Vishkin", 1 + (span > 1) + schedule_steps(self.subject.n))
        if core:
            leave, count = prices.deal(), prices.count(1)
            grant("pointer jumping", "links", prices.exchange(span) + 1 + leave + count)
            jumps = self._parents.longest.bit_length()
            grant("pointer jumping", "jumps", jumps * self._price(JUMP, core))
            grant("unpeeling", "colours of the rest", self._price(HOMEWARD, core))
        if self.subject.problem == "matching":
            grant("proposals", "proposals", PROPOSAL_EXCHANGES * prices.exchange(span, words=2))
        self.findings.at_most(TOTAL, event.rounds, self._formula(core), "rounds")

    def _formula(self, core: int) -> int:
        """The bound on a run: Theorem 2's for the frozen layers, and O(log k / delta) look-ups."""
        height, dials = tree_height(self._clock.machines, self.subject.local_memory), self._at.dials
        iterations, look_up = dials.iterations(core), primitive_rounds(height)["look-up"]
        jumps = ((iterations + 1) * offset(core)).bit_length() if core else 0
        repetition = _look_ups(PROBE, FETCH, LEARNING_BACK)
        joins = iterations * (dials.repetitions * repetition + _look_ups(SETS))
        joins += jumps * _look_ups(JUMP)
        proposals = PROPOSAL_EXCHANGES * (1 + height) * (self.subject.problem == "matching")
        return total_rounds(self.subject, height, emptied=True) + joins * look_up + proposals


def _look_ups(*steps: TableStep) -> int:
    """The worth of some steps in look-ups. A step's passes together take no longer than two."""
    return sum(len(step.sorts) + 2 for step in steps)
