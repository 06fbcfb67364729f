"""Section 3.1.1: the layers, and the turns in which they are coloured."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.bounds import peeling_iterations, schedule_steps
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry

SHRINKS = Invariant(
    "coloring.peeling-shrinks",
    "A peeling iteration leaves at most 2/3 of the vertices, and none that had degree 2 or less. "
    "There are N, unless none is left before.",
    "Section 3.1.1, the lemma on forests",
)
LAYERS = Invariant(
    "coloring.layers",
    "A vertex is peeled once, and has at most 2 neighbours in its own and later layers.",
    "Section 3.1.1",
)
SCHEDULE = Invariant(
    "coloring.schedule",
    "Each vertex of a layer has one of 3 turns, which no neighbour in the layer shares.",
    "Section 3.1.1, citing Cole and Vishkin",
)


class Peeling(Checker):
    invariants = (SHRINKS, LAYERS, SCHEDULE)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._prices = findings.checker(Prices)
        self.left = set(range(self.subject.n))
        self._edges = list(self.subject.edges)
        self.layer: dict[int, int] = {}
        self._iterations = 0

    @on("peel")
    def _peeled(self, event: Entry) -> None:
        layer = {vertex for vertex, _ in all_rows(event.layer)}
        left = {vertex for vertex, _ in all_rows(event.left)}
        at = {"iteration": event.iteration}
        self._iterations += bool(self.left)
        if strays := (layer & left) | ((layer | left) ^ self.left):
            self.findings.fail(LAYERS, "{} is lost, or in two places", min(strays), **at)
        degree = dict.fromkeys(self.left, 0)
        for u, v in self._edges:
            degree[u] += 1
            degree[v] += 1
        for vertex, neighbours in degree.items():
            if vertex in layer and neighbours > 2:
                detail = f"{{}} was peeled with {neighbours} neighbours left"
                self.findings.fail(LAYERS, detail, vertex, **at)
            if vertex in left and neighbours <= 2:
                detail = f"{{}} stayed, though its degree was {neighbours}"
                self.findings.fail(SHRINKS, detail, vertex, **at)
        self.findings.count(LAYERS, len(layer))
        if self.left:
            self.findings.at_most(SHRINKS, len(left), 2 * len(degree) // 3, "vertices left", **at)
        self.layer |= dict.fromkeys(layer, event.iteration)
        self._edges = [(u, v) for u, v in self._edges if u in left and v in left]
        self.left = left

    @on("schedule")
    def _scheduled(self, event: Entry) -> None:
        layer = self.layer
        turns = {v: turn for v, own, turn in all_rows(event.turns) if own == layer.get(v)}
        if idle := [vertex for vertex in layer if turns.get(vertex) not in range(3)]:
            detail = "{} has none of the 3 turns"
            self.findings.fail(SCHEDULE, detail, min(idle), iteration=layer[min(idle)])
        within = [(u, v) for u, v in self.subject.edges if u in layer and layer[u] == layer.get(v)]
        for u, v in within:
            if turns.get(u) == turns.get(v):
                detail = "the neighbours {} and {} share a turn"
                self.findings.fail(SCHEDULE, detail, u, v, iteration=layer[u])
        self.findings.count(SCHEDULE, len(within))

    @on(RunEnded)
    def _grant(self, event: RunEnded) -> None:
        layers = min(self._iterations, peeling_iterations(self.subject))
        prices, grant = self._prices, self.findings.grant
        span = prices.span(prices.hubs)
        exchange, tell = prices.exchange(span), prices.exchange(span, words=2)
        if layers:
            grant("peeling", "iterations", layers * max(exchange, prices.count(1)))
            grant("schedule", "directions", 1 + (span > 1))
            grant("schedule", "Cole and Vishkin", schedule_steps(self.subject.n))
            grant("unpeeling", "layers", layers * (2 + tell))
        if self.left:
            grant("components", "partition", prices.deal())
            grant("unpeeling", "colours of the rest", prices.deal() + 2 * tell, sorts=1)
        if self.subject.problem == "mis":
            grant("color classes", "classes", 3 * exchange)
