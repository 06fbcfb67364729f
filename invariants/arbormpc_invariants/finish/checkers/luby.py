"""Luby's algorithm on the cluster against the sequential one."""

from arbormpc_invariants.checkers.graph.prices import Prices
from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, Handlers
from arbormpc_invariants.finish.bounds import finisher
from arbormpc_invariants.finish.luby_oracle import luby_independent_set, luby_matching
from arbormpc_invariants.journal import Entry

EQUALS_ORACLE = Invariant(
    "luby.equals-oracle",
    "On the vertices that it is left with, Luby's algorithm chooses what the sequential one does.",
    "Section 1.2",
)


class Luby(Checker):
    invariants = (EQUALS_ORACLE,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._remaining: set[int] = set()
        self._prices = findings.checker(Prices)

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return finisher(subject) == "luby"

    def handlers(self) -> Handlers:
        return {"switch": self._started, RunEnded: self._check}

    def _started(self, event: Entry) -> None:
        self._remaining = {vertex for vertex, _ in all_rows(event.remaining)}

    def _check(self, event: RunEnded) -> None:
        oracle = luby_matching if self.subject.problem == "matching" else luby_independent_set
        expected, iterations = oracle(self._remaining, self.subject.edges, self.subject.seed)
        # The farewells of the last iteration take one more.
        turns, span = 2 * iterations + 2, self._prices.span(self._remaining)
        self.findings.grant("finish", "iterations", self._prices.play(turns, 2, span))
        found = {row for row in event.solution if self._remaining.issuperset(row)}
        for row in sorted(found ^ expected):
            who = "only the oracle" if row in expected else "only the run"
            detail = f"{who} chooses {' with '.join('{}' for _ in row)}"
            self.findings.fail(EQUALS_ORACLE, detail, *row, step="finish")
        self.findings.count(EQUALS_ORACLE, len(self._remaining))
