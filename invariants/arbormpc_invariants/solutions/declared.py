"""Is the solution that of the oracle which an algorithm gives in its declaration?"""

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on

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

    @on(RunEnded)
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
