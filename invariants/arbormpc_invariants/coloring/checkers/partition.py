"""Sections 3.1.2 and 3.1.3: the two sides, their components, and the machines of the small ones."""

from itertools import chain
from math import floor

import networkx as nx

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.bounds import (
    DIAMETER_FACTOR,
    largest_small,
    log_n,
)
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.coloring.oracle import depths_from_least, sides
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry

PARTITION = Invariant(
    "coloring.partition",
    "The two forests hold exactly the unpeeled vertices, and the edges whose ends drew one side.",
    "Section 3.1.2",
)
DIAMETER = Invariant(
    "coloring.diameter",
    f"Every component of either side has a diameter of at most {DIAMETER_FACTOR} log2(n + 2).",
    "Section 3.1.2",
    "whp",
)
RELABELLING = Invariant(
    "coloring.relabelling",
    "A component of eta vertices gets eta consecutive numbers of its own, its least the first.",
    "Section 3.1.3",
)
SMALL = Invariant(
    "coloring.small-components",
    "Each small component is 2-coloured whole on one machine, by parity from its least vertex.",
    "Section 3.1.3",
)


class Partition(Checker):
    """Checks the sides and their components, and keeps what the later checkers compare with.

    `depth` has each vertex's true depth. `parent` has the true parents in the `large` components,
    by number.
    """

    invariants = (PARTITION, DIAMETER, RELABELLING, SMALL)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._peeling = findings.checker(Peeling)
        self.parent: dict[int, int] = {}
        self.forest: nx.Graph[int] = nx.Graph()
        self.depth: dict[int, int] = {}
        self.large: set[int] = set()
        self.components: list[set[int]] = []
        self._vertex: dict[int, int] = {}

    def vertex(self, number: int) -> int:
        """The vertex with this number, or -1."""
        return self._vertex.get(number, -1)

    @on("split")
    def _partitioned(self, event: Entry) -> None:
        side = sides(self._peeling.left, self.subject.seed)
        expected = {(v, v) for v in side} | {
            (min(u, v), max(u, v))
            for u, v in self.subject.edges
            if u in side and side[u] == side.get(v)
        }
        rows = {(min(row), max(row)) for row in all_rows(event.forest)}
        if wrong := rows ^ expected:
            u, v = min(wrong)
            fault = "is missing" if (u, v) in expected else "should have been cut"
            self.findings.fail(PARTITION, f"the row of {{}} and {{}} {fault}", u, v)
        self.findings.count(PARTITION, len(expected))
        self.forest.add_nodes_from(vertex for row in rows for vertex in row)
        self.forest.add_edges_from((u, v) for u, v in rows if u != v)
        self.depth = depths_from_least(self.forest)
        self.components = sorted(nx.connected_components(self.forest), key=min)
        for component in self.components:
            if len(component) > 1:
                self._check_diameter(max(component, key=self.depth.__getitem__))

    def _check_diameter(self, deepest: int) -> None:
        """In a tree, a longest path starts at a deepest vertex."""
        distance = nx.single_source_shortest_path_length(self.forest, deepest)
        farthest = max(distance, key=distance.__getitem__)
        bound = floor(DIAMETER_FACTOR * log_n(self.subject.n))
        if distance[farthest] > bound:
            detail = f"{{}} and {{}} are {distance[farthest]} apart, above the bound {bound}"
            self.findings.fail(DIAMETER, detail, deepest, farthest)
        self.findings.at_most(DIAMETER, distance[farthest], bound, "diameter")

    @on("find-components")
    def _relabelled(self, event: Entry) -> None:
        members = {}
        for vertex, number, root, size in all_rows(event.members):
            if number in self._vertex:
                rival = self._vertex[number]
                self.findings.fail(RELABELLING, "{} and {} share a number", rival, vertex)
            if vertex in members or vertex not in self.forest:
                self.findings.fail(RELABELLING, "{} has a number too many", vertex)
            self._vertex[number], members[vertex] = vertex, (number, root, size)
        number_of = {v: at for at, v in enumerate(chain(*map(sorted, self.components)))}
        for component in self.components:
            first = number_of[min(component)]
            for rank, vertex in enumerate(sorted(component)):
                if members.get(vertex) != (first + rank, first, len(component)):
                    detail = f"{{}} should be member {rank + 1} of {len(component)}, under {{}}"
                    self.findings.fail(RELABELLING, detail, vertex, min(component))
            if len(component) > largest_small(self.subject):
                self.large |= component
        for u, v in self.forest.edges(self.large):
            above, below = sorted((u, v), key=self.depth.__getitem__)
            self.parent[number_of[below]] = number_of[above]
        self.findings.count(RELABELLING, len(members))

    @on("color-small")
    def _small_colored(self, event: Entry) -> None:
        found = {
            self.vertex(number): (machine, parity)
            for machine, rows in event.parities.items()
            for number, parity in rows
        }
        for component in self.components:
            if (root := min(component)) not in self.large:
                machine = found.get(root, (None,))[0]
                for vertex in component:
                    if found.get(vertex) != (machine, self.depth[vertex] % 2):
                        detail = "{} lacks its parity on the machine of its root {}"
                        self.findings.fail(SMALL, detail, vertex, root, machine=machine)
                self.findings.count(SMALL)
