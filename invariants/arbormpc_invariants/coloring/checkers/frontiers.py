"""The closing remark: what each doubling and each phase of the deterministic rooting owes."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.bounds import frontier_budget
from arbormpc_invariants.coloring.checkers.partition import Partition
from arbormpc_invariants.coloring.rooting_oracle import Frontiers, Parents, doublings
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry

FRONTIERS = Invariant(
    "coloring.frontiers",
    "After k doublings an arc knows the arcs 2^k steps beyond it, unless they pass its budget or "
    "meet a rooted vertex. A phase ends when all are settled, and roots every subtree that ended.",
    "Section 3.1.4, the remark on Brandt et al.",
)


class Doublings(Checker):
    """Follows each phase of the rooting, which works on the `orphans`, who have no parent yet.

    `due` has the frontiers that the oracle gets after each doubling of this phase.
    """

    invariants = (FRONTIERS,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._sides = findings.checker(Partition)
        self.orphans: Parents = {}
        self.due: list[Frontiers] = []
        self._phase, self._seen = 1, 0

    @on("find-components")
    def _started(self, event: Entry) -> None:
        self.orphans = dict(self._sides.parent)

    @on("double")
    def _doubled(self, event: Entry) -> None:
        if self.orphans and not self.due:
            budget = frontier_budget(self.subject, len(self._sides.parent), len(self.orphans))
            self.due = list(doublings(self.orphans, len(self._sides.depth), budget))
        self._seen += 1
        if self._seen > len(self.due):
            return
        self.findings.count(FRONTIERS)
        due = {(arc, to) for arc, beyond in self.due[self._seen - 1].items() for to in beyond}
        if wrong := due ^ {(arc, to) for arc, to in all_rows(event.frontiers)}:
            detail = (
                f"the arc from {{}} to {{}} has a wrong frontier at distance {2**self._seen // 2}"
            )
            self._fail(detail, *divmod(min(wrong)[0], len(self._sides.depth)))

    @on("find-parents")
    def _parents(self, event: Entry) -> None:
        if self.due:
            n, heavy = len(self._sides.depth), self.due[-1]
            left = {v: above for v, above in self.orphans.items() if above * n + v in heavy}
            found = {child for child, _ in all_rows(event.parents)}
            if missed := self.orphans.keys() - left.keys() - found:
                self._fail(
                    "the subtree of {} has ended, but it has not found its parent", min(missed)
                )
            self.orphans, self.due, self._seen, self._phase = left, [], 0, self._phase + 1

    def _fail(self, detail: str, *numbers: int) -> None:
        self.findings.fail(FRONTIERS, detail, *map(self._sides.vertex, numbers), phase=self._phase)
