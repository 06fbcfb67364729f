"""The components primitive, on whatever graph it is given."""

import networkx as nx

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.bounds import COMPONENTS_FACTOR
from arbormpc_invariants.coloring.components_oracle import Step, proper, steps
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock

LABELS = Invariant(
    "components.labels",
    "Each vertex is labelled once, with the least vertex of its component as NetworkX finds it.",
    "Section 3.1.3, citing Behnezhad et al.",
)
PROGRESS = Invariant(
    "components.progress",
    "Random contraction ends once it has paid for the budgets, the levels take over, and each step "
    "leaves the edges that it leaves on one processor with the same coins.",
    "Section 3.1.3, citing Behnezhad et al.",
)
MEMORY = Invariant(
    "components.memory",
    f"A call of the components primitive takes at most {COMPONENTS_FACTOR} (n + m) words, "
    "for the n and m of its own input.",
    "Section 3.1.3, citing Behnezhad et al.",
)


class Components(Checker):
    """Follows each search for components with the oracle. `due` has the steps yet to come."""

    invariants = (LABELS, PROGRESS, MEMORY)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clock = findings.checker(Clock)
        self._graph: nx.Graph[int] = nx.Graph()
        self._calls = self._start = self._rows = self._vertices = 0
        self.due: list[Step] = []

    @on("_components-started")
    def _started(self, event: Entry) -> None:
        edges = [(u, v) for u, v in all_rows(event.edges)]
        self._graph = nx.Graph(edges)
        self._calls, self._start, self._rows = self._calls + 1, self._clock.now(), len(edges)
        named, memory, self._vertices = len(self._graph), self.subject.local_memory, event.vertices
        self.due = list(steps(proper(edges), named, event.vertices, self.subject.seed, memory))

    @on("_components-stepped")
    def _stepped(self, event: Entry) -> None:
        if not self.due:
            return
        self.findings.count(PROGRESS)
        due = self.due.pop(0)
        at = {"step": event.step, "iteration": due.iteration}
        if event.step != due.name:
            detail = f"the step `{due.name}` is due instead (edges left: {due.size:,})"
            self._fail(PROGRESS, detail, **at)
        elif wrong := due.edges ^ {(u, v) for u, v in all_rows(event.edges)}:
            fault = "is missing" if min(wrong) in due.edges else "should not be there"
            ends = (name % self._vertices for name in min(wrong))
            self._fail(PROGRESS, f"the edge of {{}} and {{}} {fault}", *ends, **at)

    @on("_components-found")
    def _found(self, event: Entry) -> None:
        expected: dict[int, int] = {}
        for component in nx.connected_components(self._graph):
            expected |= dict.fromkeys(component, min(component))
        self.findings.count(LABELS, len(expected))
        size = len(expected) + self._rows
        for vertex, label in all_rows(event.labels):
            if (least := expected.pop(vertex, None)) is None:
                self._fail(LABELS, "{} has a label too many", vertex)
            elif label != least:
                self._fail(LABELS, "{} has the label {}, but {} is least", vertex, label, least)
        if expected:
            self._fail(LABELS, "{} has no label", min(expected))
        if size:
            words = 2 * self._rows + self._clock.rise_since(self._start)
            self.findings.at_most(MEMORY, words, COMPONENTS_FACTOR * size, "words")

    def _fail(self, invariant: Invariant, detail: str, *vertices: int, **where: object) -> None:
        """Only the first call is on the user's vertices; later ones are on the rooting's trials."""
        if self._calls == 1:
            self.findings.fail(invariant, detail, *vertices, **where)
        else:
            copies = (f"copy {vertex}" for vertex in vertices)
            self.findings.fail(invariant, "in the trials, " + detail.format(*copies), **where)
