"""The operations on a whole graph, as the driver calls them."""

from collections.abc import Callable, Sequence
from operator import add
from typing import Self

from attrs import evolve

from arbormpc.graph import filtering, mail, steps, tables
from arbormpc.graph.arcs import Layers, copy_to_pieces, orient
from arbormpc.graph.balls import Balls
from arbormpc.graph.gathering import Source, gather
from arbormpc.graph.journal import pointed_out
from arbormpc.graph.mail import Listener, Mail, Speech
from arbormpc.graph.neighbourly import Neighbourly
from arbormpc.graph.numbers import Merge, Numbers, guarded
from arbormpc.graph.scopes import scoped
from arbormpc.graph.site import Demand, Site
from arbormpc.graph.values import Bound, Column, Values
from arbormpc.model import Cluster, Machine, Rounds, Row, Stored, one_round, program
from arbormpc.primitives import ByColumn, Table, aggregate
from arbormpc.primitives.layout import PIECES, continued, lay_out
from arbormpc.primitives.relation import Relation

OUTPUT = "output"


class Graph(Neighbourly):
    """A graph on machines. `vertices` has a `Vertex` for each vertex that is left."""

    _ITEM, _EDGES = "vertex", "edge"
    """The shapes of `vertices` and `edges` in the journal."""
    _OF_EDGES = False
    """In a line graph, the balls are those of the edges' ends, and hold a row for each edge."""
    _max_degree: int | None = None

    @classmethod
    @program
    def lay_out(
        cls, cluster: Cluster, rows: Table, demand: Demand, seed: int = 0
    ) -> Rounds["Graph"]:
        """Make a graph of rows (u, v) for the edges and (v, v) for the vertices."""
        memory = cluster.local_memory
        cluster.mark("_memory-divided", rows=demand.rows(memory))
        with cluster.stage("layout"):
            layout = yield from lay_out(cluster, rows, demand.rows(memory))
        site = Site(cluster, layout.machines, demand.room(memory), demand.notes_room(memory), seed)
        graph = cls(Values(site), Values(site), layout.span)
        cluster.compute(site.machines, steps.adopt_layout, *graph._tables)
        graph._max_degree = layout.max_degree
        cluster.mark(
            "_laid-out", vertices=graph.vertices.stored, room=site.room, notes=site.notes_room
        )
        return graph

    @property
    def seed(self) -> int:
        """The run's seed, with its chosen coins. It is the first part of a key of random bits."""
        return self.site.seed

    @property
    def given(self) -> dict[str, Values]:
        """The vertices' initial values, under the names that the option `given` has for them."""
        return self.site.given

    @program
    def receive(self, name: str, rows: Table) -> Rounds[None]:
        """Bring initial values to their places: rows (vertex, number), or (u, v, weight)."""
        with self.cluster.stage("layout"):
            if rows.width == 2:
                given = Relation.of(self.cluster, rows, "vertex number")
                column = Numbers(self.cluster.name("given"), add)
                self.given[name] = yield from self.values_of(given, column)
            else:
                weights = Relation.of(self.cluster, rows, "u v weight")
                homes = tables.listed("u v @", tables.homes_of_edges, self.edges)
                yield from tables.send_home(weights, homes, mail.WEIGHTS)

    @program
    def count(self, *sets: Values) -> Rounds[Row]:
        """Tell the driver the size of each set. It takes O(1/delta) rounds."""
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
    def total(
        self,
        values: Values,
        say: Callable[..., int | None],
        *arguments: object,
        merge: Merge = add,
    ) -> Rounds[int | None]:
        """Tell the driver the sum, or the `merge`, of the numbers `say(row, *arguments)`.

        The result is None if no vertex says a number. It takes O(1/delta) rounds.
        """
        merging = steps.Total(guarded(merge))
        anybody, number = yield from aggregate(
            self.cluster,
            self.site.machines,
            merging.here,
            Bound.of(values, say, arguments),
            merge=merging.of_parts,
            empty=(0, 0),
            room=self.site.room,
            holding=values.column.tables,
        )
        return number if anybody else None

    @program
    def max_degree(self) -> Rounds[int]:
        """Tell the driver the largest degree. It takes O(1/delta) rounds, unless it is known."""
        if self._max_degree is None:
            largest = yield from self.total(self.vertices, lambda vertex: vertex.degree, merge=max)
            self._max_degree = largest or 0
        return self._max_degree

    @program
    def look_up(self, pointers: Values, values: Values, words: int = 1) -> Rounds[Values]:
        """Each vertex with a row (vertex, other) in `pointers` fetches the other's row of `values`.

        The other need not be a neighbour. If its row is `(other, *numbers)`, with so many `words`,
        the result has `(vertex, *numbers)`. It takes O(1/delta) rounds, however many ask for one
        row.
        """
        numbers = " ".join(f"word{place}" for place in range(words))
        asking = yield from self.rows_of(pointers, "vertex other").dealt()
        records = yield from self.rows_of(values, f"other {numbers}").dealt()
        answers = (yield from asking.join(records)).select(f"vertex {numbers}")
        column = evolve(values.column, name=self.cluster.name("values"))
        return (yield from self.values_of(answers, column))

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
        """Each speaker gives each edge its own message, by `speak(row, edges, *arguments)`.

        As an argument, the result stands for the listener's tally of a vertex's mail. The mail that
        this round comes `after` is used up. A vertex that says a farewell leaves the graph, but its
        neighbours' stored degrees stay as they were.
        """
        machines, (vertices, edges) = self.site.machines, self._tables
        new = Mail(self.cluster.name("mail"), listener, edges)
        last = new if after is None else after.column
        bound = Bound.of(speakers, speak, arguments, among)
        spoken = bound, vertices, last, new
        yield from one_round(machines, mail.speak, *spoken, holding=bound.tables + last.tables)
        yield from self.site.agree(self.span, new)
        if listener.farewells:
            self.cluster.compute(machines, mail.hear_farewells, new, holding=(new.name,))
        return Values(self.site, new)

    @program
    @scoped
    def remove(self, gone: Values) -> Rounds[None]:
        """Remove vertices with their edges, and lower the degrees, at the cost of `combine`."""
        machines, lost = self.site.machines, Numbers(self.cluster.name("lost"), add)
        given = *self._tables, lost.name
        yield from one_round(machines, steps.leave, gone.column, *given, holding=gone.column.tables)
        self.cluster.compute(machines, steps.cut_edges, *given, holding=(lost.name,))
        yield from self.site.agree(self.span, lost)
        losses = Values(self.site, lost)
        self.vertices.update(steps.lower_degree, losses, among=[losses])
        self._max_degree = None

    def copy(self) -> Self:
        """Copy the graph, so that `remove` on one leaves the other whole. It takes no round."""
        return type(self)(self.vertices.copy(), self.edges.copy(), self.span)

    def around(self, members: Values) -> Self:
        """Copy some vertices with all their edges, also those that lead to other vertices."""
        return type(self)(self.vertices & members, self.edges & members, self.span)

    @program
    @scoped
    def induced(self, members: Values) -> Rounds[Self]:
        """Copy some vertices with the edges between them. It costs as much as `combine`."""
        graph, machines = self.around(members), self.site.machines
        kept = Numbers(self.cluster.name("kept"), add)
        given = graph.edges.column.name, kept.name
        yield from one_round(machines, steps.greet, *given, holding=given[:1])
        self.cluster.compute(machines, steps.keep_greeted, *given, holding=given)
        yield from self.site.agree(self.span, kept)
        graph.vertices.update(steps.set_degree, Values(self.site, kept))
        return graph

    @program
    @scoped
    def where_edges(self, keep: Callable[..., object], *arguments: object) -> Rounds[Self]:
        """Copy the graph with only the edges for which `keep(edge, *arguments)` is true.

        The edge is an `Edge`. An argument that is `Values` stands for a pair, with what it has for
        each of the two ends. It costs as much as `combine`.
        """
        graph, machines = self.copy(), self.site.machines
        kept = Numbers(self.cluster.name("kept"), add)
        bound = Bound.of(graph.edges, keep, arguments)
        yield from one_round(machines, filtering.show_rows, bound, kept.name, holding=bound.tables)
        self.cluster.compute(machines, filtering.keep_edges, bound, kept.name, holding=bound.tables)
        yield from self.site.agree(self.span, kept)
        graph.vertices.update(steps.set_degree, Values(self.site, kept))
        return graph

    @program
    def in_layers(self, layers: Values) -> Rounds[Layers]:
        """Direct the edges by rows (vertex, layer), in at most two rounds.

        A vertex of a layer may have O(1) neighbours in its own layer, in later ones and in none.
        """
        return (yield from orient(self.edges, self.span, layers))

    def edge_rows(self) -> Relation:
        """Make a table (u, v) with each edge once, and a loop at each vertex. It takes no round."""
        return tables.listed("u v", tables.loops_and_edges, self.vertices, self.edges)

    def rows_of(self, values: Values, names: str) -> Relation:
        """Make a table with the rows of `values`, under these names. It takes no round."""
        return tables.listed(names, tables.own_rows, values)

    @program
    def values_of(self, rows: Relation, column: Column | None = None) -> Rounds[Values]:
        """Bring rows (vertex, ...) of a table to their vertices. It costs as much as a look-up."""
        values = Values(self.site, column)
        homes = tables.listed(f"{rows.names[0]} @", tables.homes_of_vertices, self.vertices)
        yield from tables.send_home(rows, homes, values.column.name)
        yield from copy_to_pieces(values, self.span, len(rows.names) - 1)
        return values

    @program
    def balls(
        self, values: Values, budget: int | None = None, notes: Values | None = None
    ) -> Rounds[Balls]:
        """Give each vertex a ball of radius 0, which holds its edges and its row of `values`.

        A vertex takes its `notes` along, of which it may have any number of rows. All balls
        together may take `budget` words. Raises `DoesNotFit`.
        """
        noted = self.cluster.name("notes") if notes is None else notes.column.name
        source = Source(self.edges.column.name, values.column, noted, self._OF_EDGES)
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
        """Make a table of all the rows that were `output`. It lies on the graph's machines."""
        return Table(OUTPUT, self.site.machines, width)

    @property
    def stored_output(self) -> Stored:
        return Stored(self.site.machines, OUTPUT)

    @property
    def _tables(self) -> tuple[str, str]:
        return self.vertices.column.name, self.edges.column.name

    @staticmethod
    def _count_here(machine: Machine, tables: tuple[str, str], sets: tuple[Column, ...]) -> Row:
        """Count the sets' vertices on one machine. A hub is counted on its first piece."""
        elsewhere = continued(machine)
        return steps.widest_hub(machine, tables[0]), *[
            len(one.ids(machine) - elsewhere) for one in sets
        ]

    @staticmethod
    def _output_here(machine: Machine, column: Column) -> None:
        machine.add(OUTPUT, column.first_rows(machine))
