"""Section 5: the pivots, the paths of parents, the colours, and the two corollaries."""

from collections.abc import Set

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.coloring.oracle import mis_by_classes
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.layers import oracle
from arbormpc_invariants.layers.checkers.progress import TEXT, Progress, by_vertex

PIVOTS = Invariant(
    "layers.pivots",
    "The pivots are the vertices with no higher neighbour, and are properly coloured. Every other "
    "vertex of the core has its higher neighbour as its parent.",
    f"{TEXT}, Definition 4 and section 5",
)
FORBIDDEN = Invariant(
    "layers.forbidden",
    "A non-pivot has at most two pivots as neighbours, and at most one if its parent is no pivot.",
    f"{TEXT}, Lemma 14",
)
PATHS = Invariant(
    "layers.paths",
    "A path of parents has fewer edges than there are layers.",
    f"{TEXT}, Lemma 15",
)
JUMPS = Invariant(
    "layers.jumps",
    "Each jump doubles the pointers, and there are no more jumps than the longest path needs.",
    f"{TEXT}, the proof of Theorem 13",
)
GREEDY = Invariant(
    "layers.greedy",
    "A pivot keeps its colour. Every other vertex of the core has the least colour that neither "
    "its parent nor a pivot beside it has.",
    f"{TEXT}, section 5",
)
THREE_COLORS = Invariant(
    "layers.three-colors",
    "Every vertex has one of the colours 0 to 2, and no neighbour shares it.",
    f"{TEXT}, Theorems 1 and 13",
)
BY_COLORS = Invariant(
    "layers.by-colors",
    "The solution is the colouring, the independent set that its classes give in turn, or the "
    "matching that their proposals give.",
    f"{TEXT}, Theorems 16 and 17",
)


class Parents(Checker):
    """Checks the pivots, the parents and their colours, in the layers that the run has found.

    `longest` is the most edges on a path of parents.
    """

    invariants = (PIVOTS, FORBIDDEN, PATHS, JUMPS, GREEDY)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._at = findings.checker(Progress)
        self._pivots: dict[int, int] = {}
        self._parents: dict[int, int] = {}
        self._pointers: dict[int, int] = {}
        self._jumps = self.longest = 0

    @on("pivots")
    def _linked(self, entry: Entry) -> None:
        core, layers = self._at.core, self._at.layers
        pivots, parents = self._pivots, self._parents = (
            by_vertex(entry.color),
            by_vertex(entry.parent),
        )
        self._pointers = {pivot: pivot for pivot in pivots} | parents
        self.findings.count(PIVOTS, len(layers))
        for vertex in sorted(layers):
            beside = core.around[vertex] & pivots.keys()
            shown = [parents[vertex]] if vertex in parents else []
            if shown != core.higher(vertex, layers) or (vertex in pivots) == bool(shown):
                self.findings.fail(PIVOTS, "{} is wrongly a pivot, or has a wrong parent", vertex)
            for other in (u for u in beside if pivots[u] == pivots.get(vertex)):
                self.findings.fail(PIVOTS, "the pivots {} and {} share a colour", vertex, other)
            if shown:
                self.findings.count(FORBIDDEN, bool(beside))
                if len(beside) > 1 + (parents[vertex] in pivots):
                    self.findings.fail(
                        FORBIDDEN, f"{{}} has {len(beside)} pivots beside it", vertex
                    )
        self._climb(len(set(layers.values())))

    def _climb(self, layers: int) -> None:
        tops = list(self._parents)
        while tops and self.longest < layers:
            self.longest += 1
            tops = [self._parents[top] for top in tops if self._parents[top] in self._parents]
        if self._parents:
            self.findings.at_most(PATHS, self.longest, layers - 1, "edges on a path of parents")

    @on("jump")
    def _jumped(self, entry: Entry) -> None:
        self._jumps += 1
        old, self._pointers = self._pointers, by_vertex(entry.pointer)
        for vertex in sorted(old):
            if self._pointers.get(vertex) != old.get(old[vertex]):
                self.findings.fail(
                    JUMPS, f"jump {self._jumps} did not double the pointer of {{}}", vertex
                )
        self.findings.at_most(JUMPS, self._jumps, self.longest.bit_length(), "jumps")

    @on("colors")
    def _colored(self, entry: Entry) -> None:
        colors = by_vertex(entry.color)
        self.findings.count(GREEDY, len(self._parents))
        for vertex, around in self._at.core.around.items():
            earlier = (u for u in around if u in self._pivots or u == self._parents.get(vertex))
            least = min({0, 1, 2, 3}.difference(map(colors.get, earlier)), default=4)
            if (color := colors.get(vertex)) != (due := self._pivots.get(vertex, least)):
                self.findings.fail(GREEDY, f"{{}} has the colour {color}, and not {due}", vertex)


class Colors(Checker):
    invariants = (THREE_COLORS, BY_COLORS)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._peeling, self._at = findings.checker(Peeling), findings.checker(Progress)
        self._colors: dict[int, int] = {}

    @on("colors")
    def _colored(self, entry: Entry) -> None:
        colors = self._colors = by_vertex(entry.color)
        self.findings.count(THREE_COLORS, self.subject.n + self.subject.m)
        for vertex in range(self.subject.n):
            if colors.get(vertex) not in range(3):
                self.findings.fail(
                    THREE_COLORS, f"{{}} has the colour {colors.get(vertex)}", vertex
                )
        for u, v in self.subject.edges:
            if colors.get(u) == colors.get(v):
                self.findings.fail(THREE_COLORS, "the neighbours {} and {} share a colour", u, v)

    @on(RunEnded)
    def _ended(self, event: RunEnded) -> None:
        if self.findings.failures:
            return self.findings.skip(BY_COLORS, "an earlier check has failed")
        self.findings.count(BY_COLORS, self.subject.n)
        for row in sorted(self._expected() ^ set(event.solution))[:1]:
            self.findings.fail(BY_COLORS, "at {}, the solution does not follow the colours", row[0])

    def _expected(self) -> Set[Row]:
        if self.subject.problem == "coloring" or len(self._colors) < self.subject.n:
            return self._colors.items()
        if self.subject.problem == "mis":
            return {(vertex,) for vertex in mis_by_classes(self.findings.graph, self._colors)}
        frozen = self._peeling.layer
        base = max(frozen.values(), default=0)
        layers = frozen | {vertex: base + layer for vertex, layer in self._at.layers.items()}
        return oracle.matching(self.findings.graph.adj, layers, self._colors)
