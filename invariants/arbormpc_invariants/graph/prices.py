"""What each operation on the graph may cost in rounds, given how the graph lies in the stores."""

from collections import Counter
from collections.abc import Iterable

from arbormpc_invariants.events.graph import GraphLaidOut
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.model.round_bounds import (
    aggregate_rounds,
    layout_rounds,
    numbering_rounds,
    scan_rounds,
)

_TALLY_WORDS = 5
_LEAST_TURNS = 4


class Prices(Checker):
    """A `span` is the most machines that one vertex takes, of those that have a part in a step."""

    @on(GraphLaidOut)
    def _laid_out(self, event: GraphLaidOut) -> None:
        self.layout, self._memory = event, self.subject.local_memory
        pieces = Counter(row[0] for rows in event.vertices.values() for row in rows)
        self.hubs = {vertex: count for vertex, count in pieces.items() if count > 1}
        # A vertex that overhangs can leave a machine empty, also the last.
        self.machines = max(event.vertices, default=0) - min(event.vertices, default=0) + 2
        rounds = layout_rounds(self._memory, self.subject.n + self.subject.m)
        self.findings.grant("layout", "layout", rounds)

    def span(self, vertices: Iterable[int]) -> int:
        return max(map(self.hubs.__getitem__, self.hubs.keys() & vertices), default=1)

    def count(self, sets: int) -> int:
        return aggregate_rounds(self._memory, self.machines, 1 + sets, self.layout.room)

    def deal(self) -> int:
        """To move rows from the graph's machines into an even table."""
        return numbering_rounds(self._memory, self.machines) + 1

    def exchange(self, span: int, words: int = 1) -> int:
        """One round along the edges, and a scan of the hubs."""
        return 1 + scan_rounds(self._memory, span, 1 + words, self.layout.room)

    def play(self, turns: int, period: int, span: int) -> int:
        """Of a LOCAL rule. A count shares the first two rounds of each stretch, and one ends it."""
        turn, stretch = self.exchange(span, _TALLY_WORDS), period * -(-_LEAST_TURNS // period)
        counted = max(self.count(1), 2 * turn)
        return -(-turns // stretch) * (counted + (stretch - 2) * turn) + counted

    def gather(self, span: int) -> int:
        """The centres are numbered in the rounds in which they are counted."""
        return self.exchange(span) + self.count(2) + 1

    def measure(self, centres: int) -> int:
        """To find out whether a delivery between balls fits."""
        return 1 + aggregate_rounds(self._memory, max(1, centres), 3)
