"""What the phases achieve, and that pipelining them changes nothing."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import IN_SET
from arbormpc_invariants.findings import on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker

EQUALS_UNPIPELINED = Invariant(
    "pipeline.equals-unpipelined",
    "The degree reduction ends as the sequential, unpipelined one does on the same random bits.",
    "Section 2.1",
)
WORKING_SET = Invariant(
    "pipeline.working-set",
    "A phase works on its unfinished high vertices, their r-hop neighbourhood and the lagging "
    "vertices; with none stuck or lagging, that is H+.",
    "Section 2.4",
)
DEGREES = Invariant(
    "reduction.degrees",
    "After Update, each vertex knows its degree in G(j).",
    "Section 2.4, Update",
)
DEGREE_BOUND = Invariant(
    "reduction.degree-bound",
    "After phase l no degree is above Delta_l, but at vertices that are recorded as stuck.",
    "Section 2.2",
)


class Phases(ReductionChecker):
    invariants = (EQUALS_UNPIPELINED, WORKING_SET, DEGREES, DEGREE_BOUND)

    @on("update")
    def _degrees(self, event: Entry) -> None:
        for machine, rows in event.remaining.items():
            for vertex, degree in rows:
                if degree != (true := self.progress.degree.get(vertex)):
                    detail = f"{{}} has degree {true}, but {degree} is stored"
                    where = self.where("update")
                    self.findings.fail(DEGREES, detail, vertex, machine=machine, **where)
            self.findings.count(DEGREES, len(rows))

    @on("working-set")
    def _goes_on(self, event: Entry) -> None:
        self._working_set(event.phase, {vertex for (vertex,) in all_rows(event.working)})

    def _working_set(self, phase: int, found: set[int]) -> None:
        where = self.where("update", phase)
        for vertex in sorted(found ^ self.progress.working[phase])[:1]:
            fault = "kept, but is outside" if vertex in found else "dropped, but is in"
            self.findings.fail(WORKING_SET, f"{{}} was {fault} the working set", vertex, **where)
        self.findings.count(WORKING_SET)

    @on("phase-ended")
    def _ended(self, event: Entry) -> None:
        progress, phase, where = self.progress, event.phase, self.where("update", event.phase)
        self._working_set(phase, set())
        stuck, limit = {v for (v,) in all_rows(event.stuck)}, self.parameters.degrees[phase]
        for vertex in sorted(progress.high(phase) - stuck):
            detail = f"{{}} has degree {progress.degree[vertex]}, above {limit:.4g}"
            self.findings.fail(DEGREE_BOUND, detail, vertex, **where)
        for vertex in sorted(stuck - progress.oracle.stuck[phase]):
            detail = "{} is recorded as stuck, but K executions lower its degree"
            self.findings.fail(DEGREE_BOUND, detail, vertex, **where)
        self.findings.count(DEGREE_BOUND, len(progress.degree))

    @on("reduction-ended")
    def _same_result(self, event: Entry) -> None:
        fates, where = self.progress.oracle.fate, self.where("degree-reduction")
        chosen = {
            (v,) if fate == IN_SET else (v, fate)
            for v, fate in fates.items()
            if fate == IN_SET or fate > v
        }
        for row in sorted(chosen ^ set(all_rows(event.solution))):
            what = "{}" if len(row) == 1 else "the pair {}, {}"
            who = "only the unpipelined run" if row in chosen else "only this run"
            self.findings.fail(EQUALS_UNPIPELINED, f"{who} chooses {what}", *row, **where)
        left = {vertex for vertex, _ in all_rows(event.remaining)}
        for vertex in sorted(left ^ (self.progress.graph.keys() - fates.keys())):
            who = "only the unpipelined run" if vertex in left else "only this run"
            self.findings.fail(EQUALS_UNPIPELINED, f"{who} removes {{}}", vertex, **where)
        if self.parameters.phases:
            self.findings.count(EQUALS_UNPIPELINED, self.subject.n)
