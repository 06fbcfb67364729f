"""Is the colouring right? This needs nothing but the graph and the solution."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, on

PROPER = Invariant(
    "coloring.proper", "Every vertex has one colour, and no neighbour shares it.", "Theorem 2"
)
FOUR_COLORS = Invariant("coloring.four-colors", "Only the colours 0 to 3 are used.", "Theorem 2")


class Coloring(Checker):
    invariants = (PROPER, FOUR_COLORS)
    judges_solution = "coloring"

    @on(RunEnded)
    def _check(self, event: RunEnded) -> None:
        colors: dict[int, int] = {}
        for vertex, color in event.solution:
            if vertex in colors:
                self.findings.fail(PROPER, "{} is coloured twice", vertex)
            if color not in range(4):
                self.findings.fail(FOUR_COLORS, f"{{}} has the colour {color}", vertex)
            colors[vertex] = color
        for vertex in range(self.subject.n):
            if vertex not in colors:
                self.findings.fail(PROPER, "{} has no colour", vertex)
        for u, v in self.subject.edges:
            if u in colors and colors[u] == colors.get(v):
                self.findings.fail(PROPER, "{} and {} are adjacent and have the same colour", u, v)
        self.findings.count(PROPER, self.subject.n + self.subject.m)
        self.findings.count(FOUR_COLORS, len(colors))
