"""The operations on a whole graph, as the driver calls them."""

from collections.abc import Callable, Sequence
from operator import add
from typing import Self

from attrs import evolve

from arbormpc.graph import mail, steps, tables
from arbormpc.graph.arcs import Layers, orient
from arbormpc.graph.balls import Balls
from arbormpc.graph.gathering import Source, gather
from arbormpc.graph.hubs import agree
from arbormpc.graph.journal import pointed_out
from arbormpc.graph.mail import Listener, Mail, Speech
from arbormpc.graph.numbers import Merge, Numbers
from arbormpc.graph.scopes import drop, scoped
from arbormpc.graph.site import Demand, Site
from arbormpc.graph.values import Bound, Chosen, Column, Values
from arbormpc.model import Cluster, Machine, Rounds, Row, Stored, one_round, program, together
from arbormpc.primitives import ByColumn, Table, aggregate, maxima
from arbormpc.primitives.layout import PIECES, continued, lay_out
from arbormpc.primitives.relation import Relation
from arbormpc_invariants.events.graph import GraphLaidOut, MemoryDivided

OUTPUT = "output"


def one(row: Row) -> int:
    return 1


class Graph:
    """A graph on machines. `vertices` has a `Vertex` for each vertex that is left."""

    _ITEM, _EDGES = "vertex", "edge"
    """The shapes of `vertices` and `edges` in the journal."""

    def __init__(self, vertices: Values, edges: Values, span: int) -> None:
        self.site = vertices.site
        self.cluster = self.site.cluster
        self.vertices = vertices
        self.edges = edges
        """Rows (vertex, neighbour, the neighbour's machine), sorted."""
        self.span = span
        """No vertex that is left takes more machines than this."""
        self._max_degree: int | None = None

    @classmethod
    @program
    def lay_out(cls, cluster: Cluster, rows: Table, demand: Demand) -> Rounds["Graph"]:
        """From rows (u, v) for the edges and (v, v) for the vertices, which are used up."""
        memory = cluster.local_memory
        cluster.mark(MemoryDivided, rows=demand.rows(memory))
        with cluster.stage("layout"):
            layout = yield from lay_out(cluster, rows, demand.rows(memory))
        site = Site(cluster, layout.machines, demand.room(memory), demand.notes_room(memory))
        graph = cls(Values(site), Values(site), layout.span)
        cluster.compute(site.machines, steps.adopt_layout, *graph._tables)
        graph._max_degree = layout.max_degree
        cluster.mark(GraphLaidOut, vertices=graph.vertices.stored, room=site.room, notes=site.notes)
        return graph

    def nobody(self) -> Values:
        """An empty set of vertices."""
        return Values(self.site)

    @program
    def count(self, *sets: Values) -> Rounds[Row]:
        """The size of each set. It takes O(1/delta) rounds."""
        columns = tuple(values.column for values in sets)
        self.span, *sizes = yield from aggregate(
            self.cluster,
            self.site.machines,
            self._count_here,
            self._tables,
            columns,
            merge=ByColumn((max, *[sum] * len(sets))),
            empty=(1, *[0] * len(sets)),
            room=self.site.room,
            holding=(PIECES, *(column.name for column in columns)),
        )
        return tuple(sizes)

    @program
    def max_degree(self) -> Rounds[int]:
        """It takes O(1/delta) rounds, unless it is known."""
        if self._max_degree is None:
            site, vertices = self.site, self.vertices.column.name
            self._max_degree, self.span = yield from aggregate(
                self.cluster,
                site.machines,
                steps.degree_and_span,
                vertices,
                merge=maxima,
                empty=(0, 1),
                room=site.room,
                holding=(vertices,),
            )
        return self._max_degree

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
        heard = Numbers(self.cluster.name("heard"), merge, words)
        said = speakers.column, Bound.of(say, arguments), self.edges.column.name, heard
        yield from one_round(self.site.machines, steps.say, *said, holding=speakers.column.tables)
        yield from agree(self.site, self.span, heard)
        return Values(self.site, heard)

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
        site, heard = self.site, Numbers(self.cluster.name("heard"), merge, words)
        found = Numbers(self.cluster.name("found"), max)
        said = speakers.column, Bound.of(say, arguments), self.edges.column.name, heard, found.name
        yield from one_round(site.machines, steps.tell, *said, holding=speakers.column.tables)
        yield from together(agree(site, self.span, heard), agree(site, self.span, found))
        self.cluster.compute(site.machines, steps.require_found, found, holding=(found.name,))
        return Values(site, heard)

    @program
    def look_up(self, pointers: Values, values: Values, words: int = 1) -> Rounds[Values]:
        """Each vertex with a row (vertex, other) in `pointers` fetches the other's row of `values`.

        The other need not be a neighbour. If its row is (other, *numbers), with so many `words`,
        the result has (vertex, *numbers). It takes O(1/delta) rounds, however many ask for one row.
        """
        return (yield from tables.look_up(self.vertices, self.span, pointers, values, words))

    @program
    def neighbours(self, of: Values) -> Rounds[Values]:
        """The vertices with a neighbour in a set, each with the number of those."""
        return self.combine(of)

    @program
    def within(self, hops: int, of: Values) -> Rounds[Values]:
        """The vertices at most so many hops from a set. A hop costs as much as `combine`."""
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

    @program
    def send(
        self,
        speakers: Values,
        speak: Callable[..., Speech],
        *arguments: object,
        listener: Listener,
        among: Sequence[Values] = (),
        after: Values | None = None,
    ) -> Rounds[Values]:
        """Like `combine`, with a word for each edge: `speak(row, edges, *arguments)` gives them.

        As an argument, the result stands for the listener's tally of a vertex's mail. The mail
        that this round comes `after` is used up. Farewells leave the stored degrees as they were.
        """
        machines, (vertices, edges) = self.site.machines, self._tables
        new = Mail(self.cluster.name("mail"), listener, edges)
        last = new if after is None else after.column
        chosen = Chosen(speakers.column, tuple(values.column for values in among))
        spoken = chosen, Bound.of(speak, arguments), vertices, last, new
        yield from one_round(machines, mail.speak, *spoken, holding=chosen.tables + last.tables)
        yield from agree(self.site, self.span, new)
        if listener.farewells:
            self.cluster.compute(machines, mail.hear_farewells, new, holding=(new.name,))
        return Values(self.site, new)

    def note(
        self, notes: Values, heard: Values, function: Callable[..., list[Row]], *arguments: object
    ) -> None:
        """Replace a machine's notes by `function(notes, letters, *arguments)`, if those fit.

        Notes are any number of rows for each vertex, which it takes along into its ball.
        """
        given = notes.column.name, heard.column, Bound(function, arguments), self.site.notes
        machines, letters = self.site.machines, heard.column.name
        self.cluster.compute(machines, mail.take_notes, *given, holding=(letters,))

    @program
    @scoped
    def remove(self, gone: Values) -> Rounds[None]:
        """Remove vertices with their edges, and lower the degrees, at the cost of `combine`."""
        machines, lost = self.site.machines, Numbers(self.cluster.name("lost"), add)
        given = *self._tables, lost.name
        yield from one_round(machines, steps.leave, gone.column, *given, holding=gone.column.tables)
        self.cluster.compute(machines, steps.cut_edges, *given, holding=(lost.name,))
        yield from agree(self.site, self.span, lost)
        losses = Values(self.site, lost)
        self.vertices.update(steps.lower_degree, losses, among=[losses])
        self._max_degree = None

    def copy(self) -> Self:
        """A graph of its own, from which others can be removed. It takes no round."""
        return type(self)(self.vertices.copy(), self.edges.copy(), self.span)

    def around(self, members: Values) -> Self:
        """A copy of some vertices with all their edges, also those that lead to other vertices."""
        return type(self)(self.vertices & members, self.edges & members, self.span)

    @program
    @scoped
    def induced(self, members: Values) -> Rounds[Self]:
        """A copy of some vertices with the edges between them. It costs as much as `combine`."""
        graph, machines = self.around(members), self.site.machines
        kept = Numbers(self.cluster.name("kept"), add)
        given = graph.edges.column.name, kept.name
        yield from one_round(machines, steps.greet, *given, holding=given[:1])
        self.cluster.compute(machines, steps.keep_greeted, *given, holding=given)
        yield from agree(self.site, self.span, kept)
        graph.vertices.update(steps.set_degree, Values(self.site, kept))
        return graph

    @program
    def components(self, seed: int = 0) -> Rounds[Values]:
        """Rows (vertex, the least vertex of its component), in O(log D + log log n) rounds.

        S must be at least 192. The seed changes only the cost.
        """
        return (yield from tables.components(self.vertices, self.edges, self.span, seed))

    @program
    def in_layers(self, layers: Values) -> Rounds[Layers]:
        """Direct the edges by rows (vertex, layer), in at most two rounds.

        A vertex of a layer may have O(1) neighbours in its own layer, in later ones and in none.
        """
        return (yield from orient(self.edges, self.span, layers))

    def edge_rows(self) -> Relation:
        """A table (u, v) with each edge once, and a loop at each vertex. It takes no round."""
        return tables.edge_rows(self.vertices, self.edges)

    def rows_of(self, values: Values, names: str) -> Relation:
        """A table with the rows of `values`, under these names. It takes no round."""
        return tables.rows_of(values, names)

    @program
    def values_of(self, rows: Relation) -> Rounds[Values]:
        """Bring rows (vertex, ...) of a table to their vertices. It costs as much as a look-up."""
        return (yield from tables.bring_home(self.vertices, self.span, rows))

    @program
    def balls(
        self, values: Values, budget: int | None = None, notes: Values | None = None
    ) -> Rounds[Balls]:
        """Give each vertex a ball of radius 0, which holds its edges and its row of `values`.

        All balls together may take `budget` words. Raises `DoesNotFit`.
        """
        source = Source(self.edges.column.name, values.column, self._notes(notes), of_edges=False)
        return (yield from gather(self.site, self.span, source, budget))

    def step(self, name: str, /, **columns: object) -> None:
        """Show a step to the checkers, the trace and the explorer. It costs nothing.

        A column is `Values`, `Balls`, a number or a text. `Values` are shown as a set, or with a
        number or a row for each vertex. A pair such as `(parents, "vertex -> vertex")` or
        `(kept, "edge")` says that their words stand for something else.
        """
        typed = {k: (v, self._EDGES) if v is self.edges else v for k, v in columns.items()}
        left = None if self.vertices.dropped else evolve(self.vertices.stored, shape=self._ITEM)
        self.cluster.mark(name, **pointed_out(name, typed, self._ITEM), graph=left)

    def output(self, values: Values) -> None:
        """Add these rows to the result."""
        column = values.column
        self.cluster.compute(self.site.machines, self._output_here, column, holding=column.tables)

    def result(self, width: int) -> Table:
        """All that was `output`, on the graph's machines."""
        return Table(OUTPUT, self.site.machines, width)

    @property
    def stored_output(self) -> Stored:
        return Stored(self.site.machines, OUTPUT)

    @property
    def _tables(self) -> tuple[str, str]:
        return self.vertices.column.name, self.edges.column.name

    def _notes(self, notes: Values | None) -> str:
        return self.cluster.name("notes") if notes is None else notes.column.name

    @staticmethod
    def _count_here(machine: Machine, tables: tuple[str, str], sets: tuple[Column, ...]) -> Row:
        """A hub is counted on its first piece."""
        elsewhere = continued(machine)
        return steps.widest_hub(machine, tables[0]), *[
            len(one.ids(machine) - elsewhere) for one in sets
        ]

    @staticmethod
    def _output_here(machine: Machine, column: Column) -> None:
        elsewhere = continued(machine)
        machine.add(OUTPUT, [row for row in column.rows(machine) if row[0] not in elsewhere])
