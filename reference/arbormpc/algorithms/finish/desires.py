"""Where the items stand while Algorithm 2 is played, on the whole graph or inside balls."""

from collections.abc import Callable

from arbormpc.algorithms.finish.packing import Packing
from arbormpc.graph import Values, drop
from arbormpc.graph.line_graph import LineGraph
from arbormpc.graph.neighbourly import Neighbourly
from arbormpc.model import Rounds


class Desires:
    """The undecided `items` with their desires, and the set of those that have `joined`.

    Some of the items are `stalled` for the phase. If a neighbour joins, such an item is `doomed`:
    it goes on being sampled, and leaves only when the phase ends.
    """

    def __init__(self, graph: Neighbourly, items: Values) -> None:
        self.graph = graph
        self.items = items
        self.stalled = graph.nobody()
        self.doomed = graph.nobody()
        self.joined = graph.nobody()

    def count_samples(
        self, packing: Packing, draw: Callable[..., int | None], iteration: int, *more: object
    ) -> Rounds[Values]:
        """Each item sends `draw(item, iteration, *more)`, and adds up what its neighbours send."""
        return self.graph.combine(
            self.items, draw, iteration, *more, merge=packing.add, words=packing.words
        )

    def join(self, winners: Values) -> None:
        """Add some items to the solution."""
        self.joined |= winners
        self.items -= winners

    def join_all_but(self, others: Values) -> Values:
        """Let all items join that are not among the `others`, and return them.

        The others stay, with the desires that they have there.
        """
        self.items -= others
        winners = self.items.ids()
        self.joined |= winners
        drop(self.items)
        self.items = others
        return winners

    def cover_neighbours(self, winners: Values) -> Rounds[None]:
        """The neighbours of those that have joined can never join, so they leave."""
        covered = yield from self.graph.neighbours(winners)
        self.doomed |= self.stalled & covered
        covered -= self.stalled
        self.items -= covered

    def end_phase(self) -> None:
        """Let the doomed items leave."""
        self.items -= self.doomed
        drop(self.doomed)
        self.doomed = self.graph.nobody()


class EdgeDesires(Desires):
    """The same for a matching. A decided edge is taken out before the next samples are sent.

    Both its ends know its fate, so that takes no round, as it would for a vertex.
    """

    graph: LineGraph

    def count_samples(
        self, packing: Packing, draw: Callable[..., int | None], iteration: int, *more: object
    ) -> Rounds[Values]:
        if iteration > 0:
            self.graph.keep(self.items)
        return super().count_samples(packing, draw, iteration, *more)
