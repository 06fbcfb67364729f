"""The balanced exponentiation. It is ours and unproved, so each run is held to these laws."""

from collections import Counter
from itertools import islice

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.layers.checkers.progress import TEXT, Progress

_OURS = "Our balanced exponentiation"

TRUE = Invariant(
    "layers.views-true",
    "An entry of a view lies there once, and has the true distance, at most k, and first hops.",
    _OURS,
)
BALANCED = Invariant(
    "layers.balanced",
    "A vertex that fetches has at most x + 1 directions, and spares one. In no other does it learn "
    "more than x k vertices, or more than k times those that the spared one has within 2k hops.",
    _OURS,
)
REPETITIONS = Invariant(
    "layers.repetitions",
    "The views take at most 2 log k + 4 repetitions, and none after one in which nobody learns.",
    f"{TEXT}, Lemma 19, its rounds",
)
REACH = Invariant(
    "layers.views-reach",
    "Each vertex of a subtree of at most x vertices knows k hops in all directions but one.",
    "Latypov's thesis, Lemma 5.2.2",
)
TOTAL = Invariant(
    "layers.views-total",
    "All views of n vertices have at most (4k (k + 1) + 2) n entries, whatever x is.",
    f"{TEXT}, Lemma 19, item 2",
)


class Views(Checker):
    invariants = (TRUE, BALANCED, REPETITIONS, REACH, TOTAL)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._at = findings.checker(Progress)
        self._learnt: list[int] = []
        """How many entries each repetition of this iteration has fetched."""

    def _true(self, entries: list[Row]) -> bool:
        self.findings.count(TRUE, len(entries))
        seen = set()
        for owner, out, other, distance, back in sorted(entries):
            path = self._at.forest.path(owner, other) or []
            if not 0 < distance == len(path) - 1 <= self._at.dials.radius:
                self._at.fail(
                    TRUE, f"{{}} has {{}} in view at the distance {distance}", owner, other
                )
            elif (out, back) != (path[1], path[-2]):
                self._at.fail(TRUE, "{} has a wrong first hop to or from {}", owner, other)
            elif (owner, other) in seen:
                self._at.fail(TRUE, "{} has {} in view twice", owner, other)
            seen.add((owner, other))
        return TRUE.name not in self.findings.failures

    @on("fetch")
    def _fetched(self, entry: Entry) -> None:
        learnt, due = list(all_rows(entry.learnt)), self._at.oracle.repetitions[len(self._learnt) :]
        if 0 in self._learnt:
            self._at.fail(
                REPETITIONS, "the views were probed again after nobody had learnt anything"
            )
        self._learnt.append(len(learnt))
        if self._true(learnt):
            self._balanced(Counter((owner, out) for owner, out, *_ in learnt))
        pairs = {(owner, other) for owner, _, other, *_ in learnt}
        self._at.compare(pairs, due[0] if due else set(), "{} fetches {}")

    def _balanced(self, learnt: Counter[tuple[int, int]]) -> None:
        forest, x, k = self._at.forest, self._at.dials.subtree, self._at.dials.radius
        for (owner, out), count in sorted(learnt.items()):
            self.findings.count(BALANCED)
            if len(forest.around[owner]) > x + 1:
                self._at.fail(BALANCED, "{} has more than x + 1 neighbours, and yet fetches", owner)
                continue
            spared = [u for u in forest.around[owner] if (owner, u) not in learnt]
            sizes = [len(list(islice(forest.toward(owner, u, 2 * k), x))) for u in spared]
            self.findings.measure(BALANCED, count, most := k * max(sizes, default=0))
            if count > most:
                detail = (
                    f"{{}} learns {count} vertices toward {{}}, but what it spares allows {most}"
                )
                self._at.fail(BALANCED, detail, owner, out)

    @on("views")
    def _explored(self, entry: Entry) -> None:
        at, entries = self._at, list(all_rows(entry.views))
        pairs = {(row[0], row[2]) for row in entries}
        at.at_most(REPETITIONS, len(self._learnt), at.dials.repetitions, "repetitions")
        at.at_most(TOTAL, len(entries), at.dials.entries(len(at.forest)), "entries")
        self._learnt = []
        self._true(entries)
        self.findings.count(REACH, len(at.small))
        for vertex in sorted(at.small):
            short = [
                direction
                for direction in sorted(at.forest.around[vertex])
                if any(
                    (vertex, w) not in pairs
                    for w in at.forest.toward(vertex, direction, at.dials.radius)
                )
            ]
            if len(short) > 1:
                self._at.fail(
                    REACH, "the view of {} is short toward both {} and {}", vertex, *short[:2]
                )
        at.compare(pairs, at.oracle.views, "{} has {} in view")
