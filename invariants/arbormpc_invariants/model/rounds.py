"""How many rounds a primitive may take and must take, and the claim on a whole run's rounds."""

from itertools import count

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import PrimitiveEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.model.round_bounds import primitive_rounds, tree_height

PRIMITIVE = Invariant(
    "rounds.primitive",
    "A primitive takes a number of rounds that depends only on log_S of the machines.",
    "Section 2.4, the remark on low-level details",
)
TRAVEL = Invariant(
    "rounds.travel",
    "A primitive over M machines takes at least log_S M rounds, and one more to tell the driver.",
    "Section 2.4, the remark on low-level details",
)
TOTAL = Invariant(
    "rounds.total",
    "Apart from counted fallbacks, a run stays under its theorem's formula.",
    "Theorems 1 and 2",
    "whp",
)


def least_rounds(primitive: str, machines: int, local_memory: int) -> int:
    """The rounds that news needs to cross the machines: each hears from at most S in a round."""
    hops = next(hops for hops in count() if (local_memory + 1) ** hops >= machines)
    return hops + (primitive == "aggregate")


class PrimitiveRounds(Checker):
    invariants = (PRIMITIVE, TRAVEL)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._runs = self.subject.specification.side_by_side(self.subject)

    @on(PrimitiveEnded)
    def _check(self, event: PrimitiveEnded) -> None:
        height = tree_height(event.machines, self.subject.local_memory, event.width, self._runs)
        if (bound := primitive_rounds(height).get(event.name)) is not None:
            self.findings.at_most(PRIMITIVE, event.rounds, bound, "rounds", step=event.name)
        least = least_rounds(event.name, event.over, self.subject.local_memory)
        self.findings.count(TRAVEL, int(least > 0))
        if event.rounds < least:
            detail = f"{event.rounds} rounds, but data of {event.over:,} machines need {least}"
            self.findings.fail(TRAVEL, detail, step=event.name)
