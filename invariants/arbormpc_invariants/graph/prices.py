"""What each operation on the graph may cost in rounds, given how the graph lies in the stores."""

from collections import Counter
from collections.abc import Iterable

from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.round_bounds import aggregate_rounds, pass_rounds, scan_rounds

_TALLY_WORDS = 5
_LEAST_TURNS = 4


class Prices(Checker):
    """Bounds the rounds of each operation on the graph. The other checkers grant these *prices*.

    A `span` is the most machines that one vertex takes, among the vertices that take part in a
    step. It is 1 unless one of them is a hub.
    """

    @on("_laid-out")
    def _laid_out(self, event: Entry) -> None:
        self.layout, self._memory = event, self.subject.local_memory
        pieces = Counter(row[0] for rows in event.vertices.values() for row in rows)
        self.hubs = {vertex: count for vertex, count in pieces.items() if count > 1}
        # A vertex that overhangs can leave a machine empty, also the last.
        self.machines = max(event.vertices, default=0) - min(event.vertices, default=0) + 2
        self.findings.grant("layout", "layout", rounds=1, sorts=1)

    def span(self, vertices: Iterable[int]) -> int:
        return max(map(self.hubs.__getitem__, self.hubs.keys() & vertices), default=1)

    def count(self, sets: int) -> int:
        """The rounds to tell the driver the sizes of so many sets."""
        return aggregate_rounds(self._memory, self.machines, 1 + sets, self.layout.room)

    def deal(self) -> int:
        """The rounds to move rows from the graph's machines into an even table."""
        return pass_rounds(self._memory, self.machines) + 1

    def exchange(self, span: int, words: int = 1) -> int:
        """One round along the edges, and a scan of the hubs."""
        return 1 + scan_rounds(self._memory, span, 1 + words, self.layout.room)

    def play(self, turns: int, period: int, span: int) -> int:
        """The rounds to play a LOCAL rule for so many `turns`.

        The turns come in stretches of whole periods. A count of who is awake shares the first two
        turns of each stretch, and one more count ends the play.
        """
        turn, stretch = self.exchange(span, _TALLY_WORDS), period * -(-_LEAST_TURNS // period)
        counted = max(self.count(1), 2 * turn)
        return -(-turns // stretch) * (counted + (stretch - 2) * turn) + counted

    def gather(self, span: int) -> int:
        """The rounds to start balls. The centres are numbered while they are counted."""
        return self.exchange(span) + self.count(2) + 1

    def measure(self, centres: int) -> int:
        """The rounds to find out whether a delivery between balls fits."""
        return 1 + aggregate_rounds(self._memory, max(1, centres), 3)
