"""D and the classes P^(q) of a phase's working set, and the bounds on their sizes and on |H+|.

The paper has no lagging or stuck vertices. Here H+ is the run's working set without the lagging
vertices that no unfinished high vertex is near: those are `extra`, belong to no class, and can
delay high vertices of the next phase. A stuck vertex keeps its degree, so it counts towards D and
towards the H of its phase, but it is no reason to keep anybody in that phase's H+.
"""

from collections import Counter
from typing import Any

from attrs import field, frozen

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import Instant

PARTITION = Invariant(
    "analysis.partition",
    "Each vertex of H+ has D above Delta_l, so it lies in exactly one class P^(q).",
    "Section 2.5, the definitions of D and P^(q)",
)
SETTLED_CLASS = Invariant(
    "analysis.settled-class",
    "Each vertex of P^(0) is within r hops of one that is still high after s d_i executions, or "
    "that a lagging vertex delays; so P^(0) has at most Delta_(l-1)^(r+1) vertices for each.",
    "Section 2.5, the lemma on P^(q), item 1",
)
WAITING_CLASSES = Invariant(
    "analysis.waiting-classes",
    "For q >= 1, the vertices that P^(q) waits for are in the working set of phase l - q or stuck "
    "in it; P^(q) has at most Delta_(l-q-1)^((s d_i + 3) r) vertices for each.",
    "Section 2.5, the lemma on P^(q), item 2",
)
WORKING_SET = Invariant(
    "analysis.working-set",
    "|H+| is at most the sum of the counting bounds on its classes.",
    "Section 2.5, the lemma on |H+|",
)
SETTLED_CLASS_BOUND = Invariant(
    "analysis.settled-class-bound",
    "|P^(0)| is at most n / Delta_(l-1)^((s-1) d_i).",
    "Section 2.5, the lemma on P^(q), item 1",
    "whp",
)
WORKING_SET_BOUND = Invariant(
    "analysis.working-set-bound",
    "|H+| is at most 2n / Delta_(l-1)^((s-1) d_i).",
    "Section 2.5, the lemma on |H+|",
    "whp",
)


@frozen
class Classified:
    """A phase's `working` set as the run stores it, and the q of each vertex of H+ that has one."""

    working: frozenset[int] = frozenset()
    extra: frozenset[int] = frozenset()
    q: dict[int, int] = field(factory=dict)


def judge_sizes(
    findings: Findings, at: Instant, settled: int, working: int, where: dict[str, Any]
) -> None:
    """Hold |P^(0)| and |H+| to their closed forms."""
    unmet = at.unmet_for_memory()
    findings.at_most(SETTLED_CLASS_BOUND, settled, at.settled_class, "|P^(0)|", unmet, **where)
    findings.at_most(WORKING_SET_BOUND, working, 2 * at.settled_class, "|H+|", unmet, **where)


class Classes(ReductionChecker):
    """Checks each step of the proofs, on the working sets that lie in the stores."""

    invariants = (
        PARTITION,
        SETTLED_CLASS,
        WAITING_CLASSES,
        WORKING_SET,
        SETTLED_CLASS_BOUND,
        WORKING_SET_BOUND,
    )

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.now: dict[int, Classified] = {}
        self.degree_before: dict[int, int] = {}
        """The degrees in G(j - 1)."""
        self._before: dict[int, Classified] = {}
        self._irregular = False

    def instant(self, phase: int) -> Instant:
        subject = self.subject
        return Instant(
            subject.n,
            subject.arboricity,
            subject.delta,
            subject.constants,
            self.parameters,
            phase,
            self.progress.ages.get(phase, 1),
            overlapping=bool(subject.fact("overlapping")),
            irregular=self._irregular,
        )

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self.degree_before = dict(self.progress.degree)
        self._before, self.now = self.now, {}

    @on("phase-ended")
    def _ended(self, event: Entry) -> None:
        self._irregular |= any(event.stuck.values())
        if unmet := self.instant(event.phase).unmet_for_memory():
            for bound in (SETTLED_CLASS_BOUND, WORKING_SET_BOUND):
                self.findings.skip(bound, unmet)

    @on("working-set")
    def _goes_on(self, event: Entry) -> None:
        progress, phase, where = self.progress, event.phase, self.where("update", event.phase)
        working = frozenset(vertex for (vertex,) in all_rows(event.working))
        high = progress.high(phase)
        if progress.is_at_its_end(phase):
            self._irregular |= not high <= progress.lagging[phase]
            high &= progress.lagging[phase]
        extra = (working & progress.lagging[phase]) - self.progress.near(high)
        self._irregular |= bool(extra)
        at, plus = self.instant(phase), working - extra
        q = self._classes(at, plus)
        self.now[phase] = Classified(working, extra, q)
        for vertex in sorted(plus - q.keys())[:1]:
            detail = f"{{}} is kept, but no degree within {at.reach} hops of it is high"
            self.findings.fail(PARTITION, detail, vertex, **where)
        self.findings.count(PARTITION, len(plus))
        sizes = Counter(q.values())
        bounds = [self._settled(at, {v for v in q if not q[v]}, high)]
        bounds += [self._waiting(at, index, sizes[index]) for index in range(1, phase)]
        if plus:
            self.findings.at_most(WORKING_SET, len(plus), sum(bounds), "|H+|", **where)
        judge_sizes(self.findings, at, sizes[0], len(plus), where)

    def _was_high(self, phase: int) -> set[int]:
        """H_l(j - 1)."""
        limit = self.parameters.degrees[phase]
        return {vertex for vertex, degree in self.degree_before.items() if degree > limit}

    def _classes(self, at: Instant, vertices: frozenset[int]) -> dict[int, int]:
        """Find the q of each vertex.

        D(v) is above Delta_k just if H_k(j - 1) is near v, so one search for each k finds them all.
        """
        found: dict[int, int] = {}
        for k in range(1, at.phase + 1):
            near = distances(self.progress.graph, self._was_high(k), self.degree_before, at.reach)
            found |= dict.fromkeys((vertices & near.keys()) - found.keys(), at.phase - k)
        return found

    def _settled(self, at: Instant, members: set[int], high: set[int]) -> float:
        """Check P^(0), and return its bound. The sequential run says who may still be high."""
        oracle, where = self.progress.oracle, self.where("update", at.phase)
        executions = self.parameters.executions(at.age)
        then = at.phase, self.parameters.rounds(at.age)
        limit = self.parameters.degrees[at.phase]
        anchors = {v for v in high if not oracle.is_removed(v, then)}
        anchors = {v for v in anchors if oracle.degree(v, then) > limit}
        delaying = self._before.get(at.phase - 1, Classified()).extra
        delayed = distances(self.progress.graph, delaying, self.degree_before, then[1])
        anchors |= high & self.progress.lagging[at.phase] & delayed.keys()
        bound = at.spread(0, len(anchors))
        for vertex in sorted(members - self.progress.near(anchors))[:1]:
            detail = f"{{}} is kept, but nothing near it is high after {executions} executions"
            self.findings.fail(SETTLED_CLASS, detail, vertex, **where)
        if members:
            self.findings.at_most(SETTLED_CLASS, len(members), bound, "|P^(0)|", **where)
        return bound

    def _waiting(self, at: Instant, q: int, size: int) -> float:
        """Check P^(q), and return its bound. The induction needs H_(l-q) to lie in its H+."""
        earlier, where = at.phase - q, self.where("update", at.phase)
        if not size:
            return 0
        awaited = self._was_high(earlier)
        held = self._before.get(earlier, Classified()).working | self.progress.oracle.stuck[earlier]
        for vertex in sorted(awaited - held)[:1]:
            detail = f"P^({q}) waits for {{}}, which is high, but phase {earlier} has dropped it"
            self.findings.fail(WAITING_CLASSES, detail, vertex, **where)
        bound = at.spread(q, len(awaited & held))
        self.findings.at_most(WAITING_CLASSES, size, bound, f"|P^({q})|", **where)
        return bound
