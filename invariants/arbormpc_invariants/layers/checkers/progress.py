"""Where Algorithm 1 stands: the forest that is left, and what the oracle makes of it."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Column, Entry
from arbormpc_invariants.layers.bounds import Dials, offset
from arbormpc_invariants.layers.forest import Forest
from arbormpc_invariants.layers.oracle import Iteration

TEXT = "Grunau et al."

EQUALS_ORACLE = Invariant(
    "layers.equals-oracle",
    "Each step's views, sets and layers are those that one processor computes.",
    f"{TEXT}, Algorithms 1 to 3",
)
STRICT = Invariant(
    "layers.strict",
    "After iteration i the layers are strict, at most (i + 1) offset, and the earlier ones are "
    "unchanged. In the end every vertex has one.",
    f"{TEXT}, Lemma 9",
)
SHRINKS = Invariant(
    "layers.shrinks",
    "An iteration leaves at most a share of 6 / (x + 7) of the unlayered vertices.",
    f"{TEXT}, Lemmas 7 and 10",
)


def by_vertex(column: Column) -> dict[int, int]:
    """The second word of each row, by the first."""
    return {row[0]: row[1] for row in all_rows(column)}


class Progress(Checker):
    """Follows the iterations of Algorithm 1 with the oracle.

    `core` is what the peeling has left, and `forest` what was unlayered as the iteration began.
    `small` has those of its vertices that lie in subtrees of at most x.
    """

    invariants = (EQUALS_ORACLE, STRICT, SHRINKS)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._peeling = findings.checker(Peeling)
        self.dials, self.iteration = Dials.of(self.subject), 0
        self.layers: dict[int, int] = {}
        self.core = self.forest = Forest({}, set())

    def fail(self, invariant: Invariant, detail: str, *vertices: int) -> None:
        self.findings.fail(invariant, detail, *vertices, iteration=self.iteration)

    def at_most(self, invariant: Invariant, measured: int, bound: int, what: str) -> None:
        self.findings.at_most(invariant, measured, bound, what, iteration=self.iteration)

    def compare(
        self, found: set[tuple[int, int]], expected: set[tuple[int, int]], what: str
    ) -> None:
        """Compare the run's pairs with the oracle's.

        `what` has a `{}` for each vertex of a pair, and `{1}` for a number in second place.
        """
        self.findings.count(EQUALS_ORACLE, len(expected))
        for pair in sorted(found ^ expected)[:1]:
            who = "the oracle" if pair in expected else "the run"
            detail = f"only in {who}, {what}".replace("{1}", str(pair[1]))
            self.fail(EQUALS_ORACLE, detail, *pair[: detail.count("{}")])

    @on("unlayered")
    def _begun(self, _: Entry) -> None:
        if not self.iteration:
            self.core = Forest(self.findings.graph.adj, self._peeling.left)
        self.iteration += 1
        self.forest = self.core.without(self.layers)
        self.small = self.forest.in_small_subtrees(self.dials.subtree)
        self.oracle = Iteration.on(self.forest, self.dials)

    @on("iteration")
    def _done(self, entry: Entry) -> None:
        layers, spacing, at = by_vertex(entry.layer), offset(len(self.core)), self.iteration
        for vertex in sorted(layers.keys() - self.core.around.keys())[:1]:
            self.fail(STRICT, "{} has a layer, but is not in the core", vertex)
            return
        for vertex, _ in sorted(self.layers.items() - layers.items())[:1]:
            self.fail(STRICT, "{} has lost the layer that it had", vertex)
        for vertex, crowd in self.core.not_strict(layers):
            self.fail(STRICT, f"{{}} has {crowd}", vertex)
        top, left = max(layers.values(), default=0), len(self.core) - len(layers)
        self.at_most(STRICT, top, (at + 1) * spacing, "the highest layer")
        most = self.dials.most_left(len(self.forest))
        self.at_most(SHRINKS, left, most, "vertices left")
        new = set(layers.items() - self.layers.items())
        self.compare(new, set(self.oracle.layers(at, spacing).items()), "{} has the layer {1}")
        self.layers = layers

    @on(RunEnded)
    def _ended(self, _: RunEnded) -> None:
        for vertex in sorted(self._peeling.left - self.layers.keys())[:1]:
            self.findings.fail(STRICT, "{} never got a layer", vertex)
