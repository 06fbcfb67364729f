"""Section 3.1.4: parents, ancestor lists and depths in the large components, and their words."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.bounds import (
    ROOTING_FACTOR,
    rooting_words,
)
from arbormpc_invariants.coloring.checkers.partition import Partition
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock

PARENTS = Invariant(
    "coloring.parents",
    "Every parent found is the true one, and every vertex of a large component but the root "
    "finds one.",
    "Section 3.1.4",
)
ANCESTORS = Invariant(
    "coloring.ancestors",
    "After j jumps, AL(v) holds the ancestors nearer than 2^j at their distances, and p(v) is "
    "the next. The jumps end when all have passed the root.",
    "Section 3.1.4, the lemma on pointer jumping",
)
DEPTHS = Invariant(
    "coloring.depths",
    "Every vertex of a large component learns its distance from the root.",
    "Section 3.1.4, the lemma on pointer jumping",
)
MEMORY = Invariant(
    "coloring.rooting-memory",
    f"Rooting and pointer jumping take at most {ROOTING_FACTOR} f log2(n + 2)^2 words for each "
    "vertex of a large component, f being the trials' or frontiers' factor, or 1 if that is less.",
    "Section 3.1.4",
)


class Rooting(Checker):
    invariants = (PARENTS, ANCESTORS, DEPTHS, MEMORY)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._sides = findings.checker(Partition)
        self._clock = findings.checker(Clock)
        self._parent: dict[int, int] = {}
        self._orphans: set[int] = set()
        self._start = self._input_words = 0

    @on("rooting-started")
    def _started(self, event: Entry) -> None:
        name = self._sides.vertex
        self._parent = {name(child): name(above) for child, above in self._sides.parent.items()}
        self._orphans = set(self._parent)
        self._start, self._input_words = self._clock.now(), sum(map(len, all_rows(event.edges)))

    @on("_components-started")
    def _trials(self, event: Entry) -> None:
        if self._sides.large:
            self._charge_components(all_rows(event.edges), "trials")

    def _charge_components(self, rows: Iterable[Row], what: str) -> None:
        """Rows that start with a number, or a trial's copy of one, are charged to its component.

        The words that the primitives use on them belong to no one component: see `_depths`.
        """
        sides, words = self._sides, Counter[int]()
        for row in rows:
            words[sides.vertex(row[0] % len(sides.depth))] += len(row)
        for component in sides.components:
            if (root := min(component)) in sides.large:
                used = sum(words[vertex] for vertex in component)
                if used > (bound := rooting_words(self.subject, len(component))):
                    detail = f"the {what} under {{}} take {used:,} words, above the bound {bound:,}"
                    self.findings.fail(MEMORY, detail, root)
                self.findings.count(MEMORY)

    @on("find-parents")
    def _parents(self, event: Entry) -> None:
        for row in all_rows(event.parents):
            vertex, parent = map(self._sides.vertex, row)
            if self._parent.get(vertex) != parent:
                detail = "{} took {} for its parent"
                self.findings.fail(PARENTS, detail, vertex, parent, iteration=event.batch)
            self._orphans.discard(vertex)
            self.findings.count(PARENTS)

    @on("jump")
    def _jumped(self, event: Entry) -> None:
        if self._orphans:
            self.findings.fail(PARENTS, "{} has found no parent", min(self._orphans))
        name, reach = self._sides.vertex, 1 << event.jumps
        lists = defaultdict(list)
        for number, distance, ancestor, pointer in all_rows(event.lists):
            lists[name(number)].append((distance, name(ancestor), name(pointer)))
        for vertex in sorted(self._sides.large | lists.keys()):
            path = [vertex]
            while len(path) <= reach and path[-1] in self._parent:
                path.append(self._parent[path[-1]])
            pointer = path[reach] if len(path) > reach else -1
            if sorted(lists[vertex]) != [(at, u, pointer) for at, u in enumerate(path[:reach])]:
                detail = f"the list or pointer of {{}} does not match its {reach} nearest ancestors"
                self.findings.fail(ANCESTORS, detail, vertex, iteration=event.jumps)
        self.findings.count(ANCESTORS, len(self._sides.large))
        self._charge_components(all_rows(event.lists), "ancestor lists")

    @on("find-depths")
    def _depths(self, event: Entry) -> None:
        found = {self._sides.vertex(number): depth for number, depth in all_rows(event.depths)}
        for vertex in sorted(self._sides.large):
            if found.get(vertex) != (depth := self._sides.depth[vertex]):
                detail = f"{{}} has the depth {depth}, but learnt {found.get(vertex)}"
                self.findings.fail(DEPTHS, detail, vertex)
        self.findings.count(DEPTHS, len(self._sides.large))
        words = self._input_words + self._clock.rise_since(self._start)
        bound = rooting_words(self.subject, len(self._sides.large))
        self.findings.at_most(MEMORY, words, bound, "words for the large components")
