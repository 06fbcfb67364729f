"""The line graph, which is never built: what an edge hears follows from sums at its two ends.

Each edge is a vertex twice, once at each end, with the ids x and -x. Both copies must be treated
alike, so a function should look at `abs(id)` alone.
"""

from collections.abc import Callable, Iterable
from operator import add
from typing import Self

from attrs import frozen

from arbormpc.graph.graph import OUTPUT, Graph
from arbormpc.graph.neighbourly import one
from arbormpc.graph.numbers import Merge, Numbers, as_rows
from arbormpc.graph.values import Bound, Column, Values
from arbormpc.graph.view import edge_id, ends
from arbormpc.model import Machine, Rounds, Row, one_round, program
from arbormpc.primitives.layout import PIECES


@frozen
class _Sums:
    """The tables of one `combine`.

    A machine with a piece of a hub keeps what its edges have `said`, until the pieces have agreed
    on the sums at their `hubs`. What an edge has `heard` is a row from each of its ends.
    """

    said: Numbers
    hubs: Numbers
    heard: Numbers


class LineGraph(Graph):
    """Each of a line graph's `vertices` is (id, the end with this copy, the twin's machine)."""

    _ITEM, _EDGES = "edge-id", "item"
    _OF_EDGES = True

    @classmethod
    def of(cls, graph: Graph) -> Self:
        """Turn a graph into its line graph. The graph is used up."""
        graph.cluster.compute(graph.site.machines, _name_edges, graph.edges.column.name)
        graph.vertices &= graph.nobody()
        return cls(graph.edges, graph.edges, graph.span)

    @program
    def combine(
        self,
        speakers: Values,
        say: Callable[..., int | None] = one,
        *arguments: object,
        merge: Merge = add,
        words: int = 1,
    ) -> Rounds[Values]:
        """Each speaking edge says a number to the edges that share an end with it.

        The merge must add positive numbers, so that an edge can take its own off again. An edge
        hears the plain sum of what is merged at its two ends.
        """
        cluster, machines, edges = self.cluster, self.site.machines, self.edges.column.name
        sums = _Sums(
            said=Numbers(cluster.name("said"), merge, words),
            hubs=Numbers(cluster.name("hubs"), merge, words),
            heard=Numbers(cluster.name("heard"), add, words),
        )
        given = Bound.of(speakers, say, arguments), edges, sums
        if self.span > 1:
            cluster.compute(machines, _add_up_at_hubs, *given, holding=(PIECES,))
            yield from self.site.agree(self.span, sums.hubs)
        holding = *speakers.column.tables, sums.hubs.name
        yield from one_round(machines, _cross, *given, holding=holding)
        return Values(self.site, sums.heard)

    def keep(self, members: Values) -> None:
        """Remove all edges but these. Both copies of an edge know, so it takes no round."""
        self.edges &= members

    @program
    def remove(self, gone: Values) -> Rounds[None]:
        """Remove these edges. Both copies of an edge know, so it takes no round."""
        self.edges -= gone
        yield from ()

    @program
    def induced(self, members: Values) -> Rounds[Self]:
        yield from ()
        edges = self.edges & members
        return type(self)(edges, edges, self.span)

    @staticmethod
    def _count_here(machine: Machine, tables: tuple[str, str], sets: tuple[Column, ...]) -> Row:
        pieces = machine.rows(PIECES)
        left = {end for _, end, _ in machine.rows(tables[1])} if pieces else ()
        span = max((last - first + 1 for hub, first, last in pieces if hub in left), default=1)
        return span, *[len([edge for edge in edges.ids(machine) if edge > 0]) for edges in sets]

    @staticmethod
    def _output_here(machine: Machine, column: Column) -> None:
        machine.add(OUTPUT, [ends(edge) for edge in sorted(column.ids(machine)) if edge > 0])


def _name_edges(machine: Machine, edges: str) -> None:
    machine.put(edges, [(edge_id(v, u), v, there) for v, u, there in machine.rows(edges)])


def _at_ends(edges: Iterable[Row], said: dict[int, int], merge: Merge) -> dict[int, int]:
    """Merge, for each vertex, what those of its edges say that are among these."""
    totals: dict[int, int] = {}
    for edge, end, _ in edges:
        if edge in said:
            totals[end] = merge(totals[end], said[edge]) if end in totals else said[edge]
    return totals


def _add_up_at_hubs(machine: Machine, say: Bound, edges: str, sums: _Sums) -> None:
    """A machine with a piece of a hub lets its edges speak early, and finds that piece's sum."""
    if said := say.said(machine):
        hubs = {hub for hub, _, _ in machine.rows(PIECES)}
        at_hubs = [row for row in machine.rows(edges) if row[1] in hubs]
        machine.put(sums.hubs.name, as_rows(_at_ends(at_hubs, said, sums.hubs.merge).items()))
        machine.put(sums.said.name, as_rows(said.items()))


def _cross(machine: Machine, say: Bound, edges: str, sums: _Sums) -> None:
    """Each copy keeps what the other edges at its end have said, and sends that to its twin."""
    early, rows = sums.said.by_id(machine.take(sums.said.name)), machine.rows(edges)
    said = early or say.said(machine)
    totals = sums.hubs.by_id(machine.take(sums.hubs.name))
    whole = [row for row in rows if row[1] not in totals] if totals else rows
    totals |= _at_ends(whole, said, sums.hubs.merge)
    kept, letters, twins = [], [], []
    for edge, end, there in rows:
        if end in totals and (rest := totals[end] - said.get(edge, 0)):
            kept.append((edge, rest))
            letters.append((-edge, rest))
            twins.append(there)
    machine.put(sums.heard.name, as_rows(kept))
    machine.send_each(twins, sums.heard.name, as_rows(letters))
