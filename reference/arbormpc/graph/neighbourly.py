"""Vertices say numbers to their neighbours in the same way in a graph and inside balls."""

from collections.abc import Callable
from operator import add

from arbormpc.graph import steps
from arbormpc.graph.numbers import Merge, Numbers, guarded
from arbormpc.graph.scopes import drop
from arbormpc.graph.values import Bound, Values, hops_of
from arbormpc.model import Rounds, Row, one_round, program, together


def one(row: Row) -> int:
    return 1


class Neighbourly:
    """The part of a `Graph` that a program may also use inside balls."""

    def __init__(self, vertices: Values, edges: Values, span: int) -> None:
        self.site = vertices.site
        self.cluster = self.site.cluster
        self.vertices = vertices
        self.edges = edges
        """The edges are sorted rows (vertex, neighbour, the neighbour's machine)."""
        self.span = span
        """No vertex that is left takes more machines than this."""

    def nobody(self) -> Values:
        """Make an empty set of vertices."""
        return Values(self.site)

    def count(self, *sets: Values) -> Rounds[Row]:
        raise NotImplementedError

    @program
    def combine(
        self,
        speakers: Values,
        say: Callable[..., int | None] = one,
        *arguments: object,
        merge: Merge = add,
        words: int = 1,
    ) -> Rounds[Values]:
        """Each speaker says the number `say(row, *arguments)` to all its neighbours, or None.

        The result has a row (vertex, the merge of what it heard) for those who heard something, and
        as an argument it stands for that number. By default it counts the neighbours who speak.
        A number may take so many `words`. It takes one round, and O(1/delta) while there is a hub.
        """
        heard = Numbers(self.cluster.name("heard"), guarded(merge), words)
        said = Bound.of(speakers, say, arguments), self.edges.column.name, heard
        yield from one_round(self.site.machines, steps.say, *said, holding=speakers.column.tables)
        yield from self.site.agree(self.span, heard)
        return Values(self.site, heard, hops_of(speakers, *arguments) + 1)

    @program
    def tell(
        self,
        speakers: Values,
        say: Callable[..., tuple[int, int] | None],
        *arguments: object,
        merge: Merge = add,
        words: int = 1,
    ) -> Rounds[Values]:
        """Each speaker says a number to one neighbour: `say` gives (neighbour, number), or None.

        The result and the rounds are those of `combine`.
        """
        site, heard = self.site, Numbers(self.cluster.name("heard"), guarded(merge), words)
        found = Numbers(self.cluster.name("found"), max)
        said = Bound.of(speakers, say, arguments), self.edges.column.name, heard, found.name
        yield from one_round(site.machines, steps.tell, *said, holding=speakers.column.tables)
        yield from together(site.agree(self.span, heard), site.agree(self.span, found))
        self.cluster.compute(site.machines, steps.require_found, found, holding=(found.name,))
        return Values(site, heard, hops_of(speakers, *arguments) + 1)

    @program
    def neighbours(self, of: Values) -> Rounds[Values]:
        """Find the vertices with a neighbour in a set, each with the number of those."""
        return self.combine(of)

    @program
    def within(self, hops: int, of: Values) -> Rounds[Values]:
        """Find the vertices at most so many hops from a set. A hop costs as much as `combine`."""
        reached, front = of.ids(), of.ids()
        for _ in range(hops):
            heard = yield from self.neighbours(front)
            drop(front)
            front = heard.ids()
            drop(heard)
            front -= reached
            reached |= front
        drop(front)
        return reached
