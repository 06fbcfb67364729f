"""Is the independent set, matching or cover right? That takes only the graph and the solution."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on

INDEPENDENT = Invariant("mis.independent", "No two vertices of the set are adjacent.", "Theorem 1")
MIS_MAXIMAL = Invariant(
    "mis.maximal", "Every vertex is in the set or has a neighbour in it.", "Theorem 1"
)
VALID = Invariant(
    "matching.valid", "Every pair is an edge, and no vertex is in two pairs.", "Theorem 1"
)
MATCHING_MAXIMAL = Invariant("matching.maximal", "Every edge has a matched end.", "Theorem 1")
COVERS = Invariant("cover.valid", "Every edge has an end in the cover.", "Section 1")


def _rows(findings: Findings, invariant: Invariant, event: RunEnded, width: int) -> list[Row]:
    """The solution's rows of the right width. Any other is a failure."""
    for row in (row for row in event.solution if len(row) != width):
        findings.fail(invariant, f"the solution has a row of {len(row)} vertices, not {width}")
    return [row for row in event.solution if len(row) == width]


class IndependentSet(Checker):
    invariants = (INDEPENDENT, MIS_MAXIMAL)
    judges_solution = "mis"

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        chosen = {vertex for (vertex,) in _rows(self.findings, INDEPENDENT, event, 1)}
        covered = set(chosen)
        for u, v in self.subject.edges:
            if u in chosen or v in chosen:
                covered.update((u, v))
                if u in chosen and v in chosen:
                    self.findings.fail(INDEPENDENT, "{} and {} are adjacent and both chosen", u, v)
        for vertex in range(self.subject.n):
            if vertex not in covered:
                self.findings.fail(MIS_MAXIMAL, "{} could be added: no neighbour is chosen", vertex)
        self.findings.count(INDEPENDENT, self.subject.m)
        self.findings.count(MIS_MAXIMAL, self.subject.n)


class Matching(Checker):
    invariants = (VALID, MATCHING_MAXIMAL)
    judges_solution = "matching"

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        edges = set(self.subject.edges)
        partner: dict[int, int] = {}
        for u, v in _rows(self.findings, VALID, event, 2):
            if (u, v) not in edges and (v, u) not in edges:
                self.findings.fail(VALID, "{} and {} are matched but not adjacent", u, v)
            for end, other in ((u, v), (v, u)):
                if end in partner:
                    self.findings.fail(
                        VALID, "{} is matched to {} and {}", end, partner[end], other
                    )
                partner[end] = other
        for u, v in self.subject.edges:
            if u not in partner and v not in partner:
                self.findings.fail(MATCHING_MAXIMAL, "the edge from {} to {} could be added", u, v)
        self.findings.count(VALID, len(event.solution))
        self.findings.count(MATCHING_MAXIMAL, self.subject.m)


class Cover(Checker):
    """A vertex cover need not be a least one, nor even minimal."""

    invariants = (COVERS,)
    judges_solution = "cover"

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        chosen = {vertex for (vertex,) in _rows(self.findings, COVERS, event, 1)}
        for u, v in self.subject.edges:
            if u not in chosen and v not in chosen:
                self.findings.fail(COVERS, "the edge from {} to {} has no end in the cover", u, v)
        self.findings.count(COVERS, self.subject.m)
