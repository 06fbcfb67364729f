"""The words of one ball and of all balls: the lemma on a ball's size, and both memory theorems.

A vertex's *record* is its place, its links and its history. A ball's words are its vertices'
records, as they lie in the stores. The counting arguments cover the whole working set; the closed
forms cover H+. Balls that did not fit were never stored, so they cannot be measured.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.classes import Classes
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker
from arbormpc_invariants.reduction.memory_bounds import Instant, power

BALL_SIZE = Invariant(
    "analysis.ball-size",
    "The ball of a vertex of P^(q) has at most Delta_(l-q-1)^(d_i+1) vertices. Each takes two "
    "words, two for each edge, and five for each round and each neighbour that has left.",
    "Section 2.5, the lemma on a neighbourhood's memory",
)
LOCAL_MEMORY = Invariant(
    "analysis.local-memory",
    "A phase goes on from balls only if the records of each d_i-hop ball fit into S words.",
    "Section 2.5, the local memory theorem",
)
GLOBAL_MEMORY = Invariant(
    "analysis.global-memory",
    "A record is stored at most once for each ball that it lies in, so a phase's balls take at "
    "most the sum of their sizes.",
    "Section 2.5, the global memory theorem",
)
BALL_SIZE_BOUND = Invariant(
    "analysis.ball-size-bound",
    "The ball of a vertex of P^(q) takes at most Delta_(l-q-1)^(d_i+2) (4 + 5 K r) words.",
    "Section 2.5, the lemma on a neighbourhood's memory",
    "whp",
)
LOCAL_MEMORY_BOUND = Invariant(
    "analysis.local-memory-bound",
    "The ball of a vertex of H+ takes at most n^delta words.",
    "Section 2.5, the local memory theorem",
    "whp",
)
GLOBAL_MEMORY_BOUND = Invariant(
    "analysis.global-memory-bound",
    "The balls of a phase's H+ together take at most 2n (4 + 5 K r) words.",
    "Section 2.5, the global memory theorem",
    "whp",
)

PLACE_WORDS, LINK_WORDS, HISTORY_WORDS = 4, 3, 5


def judge_balls(
    findings: Findings, at: Instant, largest: Mapping[int, int], total: int, where: dict[str, Any]
) -> None:
    """Hold the words of each class's `largest` ball, and of all balls, to their closed forms."""
    unmet, all_balls = at.unmet_for_memory(), 2 * at.n * at.edge_words
    for q, words in largest.items():
        what = f"words in a ball of P^({q})"
        findings.at_most(BALL_SIZE_BOUND, words, at.ball(q), what, unmet, **where)
        findings.at_most(LOCAL_MEMORY_BOUND, words, at.local_memory, what, unmet, **where)
    findings.at_most(GLOBAL_MEMORY_BOUND, total, all_balls, "words in all balls", unmet, **where)


class BallSizes(ReductionChecker):
    invariants = (
        BALL_SIZE,
        LOCAL_MEMORY,
        GLOBAL_MEMORY,
        BALL_SIZE_BOUND,
        LOCAL_MEMORY_BOUND,
        GLOBAL_MEMORY_BOUND,
    )

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._classes = findings.checker(Classes)
        self._prices = findings.checker(Prices)
        self._first_degrees: dict[int, dict[int, int]] = {}

    @on("expand")
    def _check(self, event: Entry) -> None:
        self._first_degrees.setdefault(event.phase, self._classes.degree_before)
        at, found = self._classes.instant(event.phase), self._classes.now[event.phase]
        if not event.fitted:
            self._did_not_fit(at)
            return
        where, working = self.where("expand", event.phase), found.working
        around = {v: working.intersection(self.progress.graph[v]) for v in working}
        record, copies, stored = _records(event)
        self._check_records(at, record, around)
        vertices, words = Counter[int](), Counter[int]()
        for centre in working:
            ball = distances(around, [centre], working, at.radius)
            vertices[centre], words[centre] = len(ball), sum(map(record.__getitem__, ball))
        largest = Counter[int]()
        for centre, q in sorted(found.q.items()):
            largest[q] = max(largest[q], words[centre])
            if vertices[centre] > power(at.degree(q), at.radius + 1):
                detail = f"{{}} is in P^({q}), but its ball has {vertices[centre]:,} vertices"
                self.findings.fail(BALL_SIZE, detail, centre, **where)
        self._check_copies(copies, vertices, where)
        most, memory = max(words.values(), default=0), self.subject.local_memory
        self.findings.at_most(LOCAL_MEMORY, most, memory, "words in the largest ball", **where)
        self.findings.at_most(GLOBAL_MEMORY, stored, words.total(), "words in all balls", **where)
        judge_balls(self.findings, at, largest, sum(words[v] for v in found.q), where)

    def _did_not_fit(self, at: Instant) -> None:
        """Skip the claims, and fail if the local memory theorem says that the balls fit."""
        reason = f"the balls of phase {at.phase} did not fit"
        for invariant in self.invariants:
            self.findings.skip(invariant, reason)
        if self.subject.local_memory >= at.local_memory and not at.unmet_for_memory():
            self.findings.fail(LOCAL_MEMORY_BOUND, reason, **self.where("expand", at.phase))

    def _check_records(
        self, at: Instant, record: Counter[int], around: Mapping[int, frozenset[int]]
    ) -> None:
        """Bound the words of each record, which keeps the edges that it began the phase with."""
        degree, where = self._first_degrees[at.phase], self.where("expand", at.phase)
        rounds = self.parameters.rounds(at.age)
        for vertex in sorted(around.keys() & degree.keys()):
            left = degree[vertex] - len(around[vertex])
            place = PLACE_WORDS * self._prices.span([vertex])
            allowed = place + LINK_WORDS * degree[vertex] + HISTORY_WORDS * rounds * left
            self.findings.measure(BALL_SIZE, record[vertex], allowed)
            if record[vertex] > allowed:
                detail = f"the record of {{}} has {record[vertex]:,} words, above {allowed:,}"
                self.findings.fail(BALL_SIZE, detail, vertex, **where)
            self.findings.count(BALL_SIZE)

    def _check_copies(
        self, copies: Counter[int], vertices: Counter[int], where: dict[str, object]
    ) -> None:
        """Distance is symmetric, so a vertex lies in as many balls as its own has vertices."""
        for vertex in sorted(copies - vertices)[:1]:
            detail = f"{{}} lies in {vertices[vertex]} balls, but {copies[vertex]} machines hold it"
            self.findings.fail(GLOBAL_MEMORY, detail, vertex, **where)


def _records(event: Entry) -> tuple[Counter[int], Counter[int], int]:
    """For each vertex, its longest record and the machines that hold one; and all their words."""
    longest, copies, stored = Counter[int](), Counter[int](), 0
    tables = event.places, event.links, event.history
    for machine in {machine for table in tables for machine in table}:
        words = Counter[int]()
        for table in tables:
            for row in table.get(machine, ()):
                words[row[0]] += len(row)
        for vertex, count in words.items():
            longest[vertex] = max(longest[vertex], count)
        copies.update(words.keys())
        stored += words.total()
    return longest, copies, stored
