"""How fast the black box shrinks the set H of high vertices, wherever it runs round by round.

Only runs without a pending vertex are measured, since a pending vertex has no known degree. A
vertex that is stuck from an earlier phase is high like any other, but breaks the lemma's premise.
"""

from math import ceil, floor
from typing import Any

from arbormpc_invariants import coins
from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.classes import Classes
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import Instant
from arbormpc_invariants.reduction.parameters import PASS_ROUNDS

SHRINKING = Invariant(
    "blackbox.shrinking",
    "No vertex becomes high again. A high vertex that is free to act and keeps no edges has over "
    "sqrt(Delta)/2 high neighbours, so there are at most 4 e(H) / sqrt(Delta) of them, for the "
    "e(H) < alpha |H| edges within H.",
    "Lemma 3, the counting step of its proof",
)
SHRINKING_BOUND = Invariant(
    "blackbox.shrinking-bound",
    "An execution leaves at most |H| / Delta high vertices.",
    "Lemma 3",
    "whp",
)

_KEEP_EDGES = 1


def judge_execution(
    findings: Findings, at: Instant, before: int, after: int, where: dict[str, Any]
) -> None:
    """Hold the number of high vertices `after` an execution to Lemma 3's closed form."""
    what, unmet = f"high vertices left of {before:,}", at.unmet_for_black_box()
    findings.at_most(SHRINKING_BOUND, after, before / at.degree(), what, unmet, **where)


class Shrinking(ReductionChecker):
    invariants = (SHRINKING, SHRINKING_BOUND)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._classes = findings.checker(Classes)
        self._high: dict[int, set[int]] = {}
        self._execution_began_with: dict[int, int] = {}

    @on("states")
    def _pass(self, event: Entry) -> None:
        phase, where = event.phase, self.where("black box", event.phase)
        before = self._high.pop(phase, set())
        if self.progress.working.get(phase - 1):
            return
        limit, states = self.parameters.degrees[phase], all_rows(event.states)
        high = self._high[phase] = {s[0] for s in states if s[1] > limit and s[2] != OUT}
        if event.time:
            for vertex in sorted(high - before)[:1]:
                detail = f"{{}} has become high before round {event.time}"
                self.findings.fail(SHRINKING, detail, vertex, **where)
        if event.time % self.parameters.r == 0 or not high:
            if event.time and (began := self._execution_began_with[phase]):
                at = self._classes.instant(phase)
                judge_execution(self.findings, at, began, len(high), where)
            self._execution_began_with[phase] = len(high)

    @on("messages")
    def _kept_edges(self, event: Entry) -> None:
        high = self._high.get(event.phase)
        if not high or event.time % PASS_ROUNDS != _KEEP_EDGES:
            return
        key = coins.unlogged(self.subject.seed), "act", event.phase, event.time // PASS_ROUNDS
        if free := {v for v in high if coins.flip(key, self.subject.constants["throttle"], v)}:
            silent = free - {row[1] for row in all_rows(event.messages)}
            self._check_silent(event, silent, high)

    def _check_silent(self, event: Entry, silent: set[int], high: set[int]) -> None:
        """A high vertex with too few low neighbours has `crowd` high ones or more."""
        graph, where = self.progress.graph, self.where("black box", event.phase)
        limit = self.parameters.degrees[event.phase]
        crowd = floor(limit) + 1 - (ceil(limit / 2) - 1)
        inner = {vertex: len(high.intersection(graph[vertex])) for vertex in high}
        for vertex in sorted(v for v in silent if inner[v] < crowd)[:1]:
            detail = f"{{}} is exposed in round {event.time}, but keeps no edges"
            self.findings.fail(SHRINKING, detail, vertex, **where)
        bound = sum(inner.values()) // crowd
        self.findings.at_most(SHRINKING, len(silent), bound, "unexposed high vertices", **where)
