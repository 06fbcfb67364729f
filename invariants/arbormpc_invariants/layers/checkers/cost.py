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
from arbormpc_invariants.model.round_bounds import primitive_rounds, tree_height

REPETITION_LOOK_UPS, SETS_LOOK_UPS, JUMP_LOOK_UPS = 19, 8, 3
"""The worth of these steps in look-ups: one for each sort, and two for the passes of each part."""
PROPOSAL_EXCHANGES = 13
"""One exchange finds the targets, and there are two for each of three colours' two attempts."""


class Cost(Checker):
    """Grants the core's rounds. `Peeling` grants those of the frozen layers and colour classes."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._at, self._parents = findings.checker(Progress), findings.checker(Parents)
        self._prices, self._clock = findings.checker(Prices), findings.checker(Clock)

    @on("unlayered")
    def _begun(self, _: Entry) -> None:
        prices, oracle, grant = self._prices, self._at.oracle, self.findings.grant
        if not self._at.forest:
            return
        leave = prices.deal()
        exchange = prices.exchange(prices.span(prices.hubs))
        grant("exponentiation", "neighbours", 2 * leave)
        for learnt in oracle.repetitions:
            grant("exponentiation", "probes", sorts=6)
            grant("exponentiation", "fetches", sorts=5, passes=6)
            if learnt:
                grant("exponentiation", "learning back", sorts=2, passes=2)
        grant("sets", "sets", sorts=6, passes=5)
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
            grant("pointer jumping", "jumps", sorts=jumps, passes=2 * jumps)
            # After the jumps the colours lie thinly, so it takes longer to count them.
            grant("unpeeling", "colours of the rest", passes=1)
        if self.subject.problem == "matching":
            grant("proposals", "proposals", PROPOSAL_EXCHANGES * prices.exchange(span, words=2))

    def formula(self) -> int:
        """Theorem 2's bound for the frozen layers, and O(log k / delta) look-ups."""
        core, dials, machines = len(self._at.core), self._at.dials, self._clock.machines
        height = tree_height(machines, self.subject.local_memory)
        iterations, look_up = dials.iterations(core), primitive_rounds(height)["look-up"]
        jumps = ((iterations + 1) * offset(core)).bit_length() if core else 0
        joins = iterations * (dials.repetitions * REPETITION_LOOK_UPS + SETS_LOOK_UPS)
        joins += jumps * JUMP_LOOK_UPS
        proposals = PROPOSAL_EXCHANGES * (1 + height) * (self.subject.problem == "matching")
        return total_rounds(self.subject, machines, emptied=True) + joins * look_up + proposals
