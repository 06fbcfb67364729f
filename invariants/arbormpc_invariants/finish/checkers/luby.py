"""Luby's algorithm on the cluster against the sequential one."""

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.events.local import IN_SET, LEAVING
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.finish.bounds import finisher
from arbormpc_invariants.finish.luby_oracle import luby_independent_set, luby_matching
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry

EQUALS_ORACLE = Invariant(
    "luby.equals-oracle",
    "On the vertices that it is left with, Luby's algorithm chooses what the sequential one does, "
    "in the same LOCAL rounds.",
    "Section 1.2",
)


class Luby(Checker):
    """Compares each iteration with the oracle's, whose choices are in `winners`."""

    invariants = (EQUALS_ORACLE,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._remaining: set[int] = set()
        self.winners: list[set[Row]] = []
        self._prices = findings.checker(Prices)

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return finisher(subject) == "luby"

    @on("switch")
    def _started(self, event: Entry) -> None:
        self._remaining = {vertex for vertex, _ in all_rows(event.remaining)}
        oracle = luby_matching if self.subject.problem == "matching" else luby_independent_set
        self.winners = list(oracle(self._remaining, self.subject.edges, self.subject.seed))
        # The farewells of the last iteration take one more.
        turns, span = 2 * len(self.winners) + 2, self._prices.span(self._remaining)
        self.findings.grant("finish", "iterations", self._prices.play(turns, 2, span))

    @on("round")
    def _round(self, event: Entry) -> None:
        """A vertex wins in the first round of an iteration, and an edge in the second."""
        iteration, turn = divmod(event.time, 2)
        if turn == (self.subject.problem == "matching") and iteration < len(self.winners):
            fates = {v: fate for v, _, role, fate in all_rows(event.states) if role == LEAVING}
            found: set[Row] = {(v,) for v, fate in fates.items() if fate == IN_SET}
            found |= {(min(v, fate), max(v, fate)) for v, fate in fates.items() if fate >= 0}
            self._compare(found, self.winners[iteration], f"in LOCAL round {event.time}")

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        found = {row for row in event.solution if self._remaining.issuperset(row)}
        self._compare(found, {row for rows in self.winners for row in rows}, "in the end")

    def _compare(self, found: set[Row], expected: set[Row], when: str) -> None:
        for row in sorted(found ^ expected)[:1]:
            who = "only the oracle" if row in expected else "only the run"
            detail = f"{when}, {who} chooses {' with '.join('{}' for _ in row)}"
            self.findings.fail(EQUALS_ORACLE, detail, *row, step="finish")
        self.findings.count(EQUALS_ORACLE, len(found | expected))
