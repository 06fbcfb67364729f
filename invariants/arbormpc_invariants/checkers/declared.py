"""The claims that a declaration makes by itself: an oracle, and bounds on rounds and memory."""

from arbormpc_invariants.checkers.model.accounted import ACCOUNTED
from arbormpc_invariants.checkers.model.memory import GLOBAL
from arbormpc_invariants.checkers.model.rounds import TOTAL
from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Handlers

EQUALS_ORACLE = Invariant(
    "solution.equals-oracle",
    "The solution is the one that the algorithm's declared oracle computes on one processor.",
    "The algorithm's declaration",
)


class DeclaredOracle(Checker):
    invariants = (EQUALS_ORACLE,)

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return subject.specification.oracle is not None

    def handlers(self) -> Handlers:
        return {RunEnded: self._check}

    def _check(self, event: RunEnded) -> None:
        expected = self._expected()
        self.findings.count(EQUALS_ORACLE, self.subject.n)
        for row in sorted(expected.symmetric_difference(event.solution))[:1]:
            who = "the oracle" if row in expected else "the run"
            if self.subject.problem == "coloring":
                self.findings.fail(EQUALS_ORACLE, f"only {who} gives {{}} colour {row[1]}", row[0])
            else:
                chosen = " with ".join(["{}"] * len(row))
                self.findings.fail(EQUALS_ORACLE, f"only {who} chooses {chosen}", *row)

    def _expected(self) -> set[Row]:
        assert self.subject.specification.oracle
        solution = self.subject.specification.oracle(self.findings.graph.copy())
        if self.subject.problem == "coloring":
            return set(dict(solution).items())
        if self.subject.problem == "matching":
            return {(min(edge), max(edge)) for edge in solution}
        return {(vertex,) for vertex in solution}


class DeclaredBounds(Checker):
    """It stands in for an algorithm that has no checkers of its own."""

    invariants = (GLOBAL, TOTAL, ACCOUNTED)
    needs_graph = False

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return not subject.specification.checkers

    def handlers(self) -> Handlers:
        return {RunEnded: self._check}

    def _check(self, event: RunEnded) -> None:
        declared = self.subject.specification
        rounds = event.rounds - event.fallback_rounds - dict(event.stages).get("layout", 0)
        for invariant, measured, bound, what in (
            (GLOBAL, event.peak_global_words, declared.memory, "words in all stores"),
            (TOTAL, rounds, declared.rounds, "rounds apart from the layout and fallbacks"),
            (ACCOUNTED, 0, None, ""),
        ):
            if bound is None:
                self.findings.skip(invariant, "the algorithm declares no such bound")
            else:
                self.findings.at_most(invariant, measured, bound, what)
