"""What the front door does for a graph in its hands, done by rounds for one that it never sees.

The input is a relation "u v" in the files' ids, with repeats; a row (v, v) names a vertex.
*Records* are a relation "vertex value".
"""

from attrs import evolve

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows
from arbormpc.primitives import ByColumn, Table, aggregate, prefix_sums, sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation
from arbormpc.structure import GraphShape
from arbormpc.task import Problem

LEAST_MEMORY = 128
"""The primitives need 16 words for each word of a row, and these rows have up to 5."""


def with_values(pairs: Relation, records: Relation) -> Rounds[Relation]:
    """Add the values of the two ends, as the columns `of_u` and `of_v`.

    The records lie evenly, and stay. A vertex without one has the value `NONE`.
    """
    pairs = yield from pairs.evenly()
    pairs = yield from pairs.join(records.kept.select("u=vertex of_u=value"), (NONE,))
    pairs = yield from pairs.select("v u of_u").evenly()
    return (yield from pairs.join(records.kept.select("v=vertex of_v=value"), (NONE,)))


def without_repeats(pairs: Relation) -> Rounds[Relation]:
    distinct = yield from pairs.locally("u v", ordered).reduce(min, by="u v")
    return (yield from distinct.evenly())


def ordered(rows: Rows) -> set[Row]:
    return {(min(row), max(row)) for row in rows}


def degrees_of(pairs: Relation) -> Rounds[Relation]:
    """Find "vertex degree", in order, for pairs that lie evenly and have no repeats. They stay."""
    ends = pairs.kept.expand("vertex degree", lambda u, v: [(end, int(u != v)) for end in (u, v)])
    return (yield from (yield from ends.dealt()).reduce(sums, by="vertex"))


def census(cluster: Cluster, pairs: Relation) -> Rounds[GraphShape]:
    """Count the vertices and the distinct edges, from which S follows. The pairs are used up."""
    with cluster.stage("census"):
        pairs = yield from without_repeats(pairs)
        degrees = yield from degrees_of(pairs)
        table, merge = degrees.table, ByColumn((sum, sum, max))
        vertices, ends, max_degree = yield from aggregate(
            cluster, table.machines, _tally, table.name, merge=merge, empty=(0, 0, 0)
        )
        pairs.drop()
        degrees.drop()
    return GraphShape(vertices, ends // 2, max_degree)


def _tally(machine: Machine, table: str) -> Row:
    degrees = [degree for _, degree in machine.rows(table)]
    return len(degrees), sum(degrees), max(degrees, default=0)


def number(cluster: Cluster, pairs: Relation) -> Rounds[tuple[Table, Relation]]:
    """A table like `load_graph`'s, and records of each vertex's id. Vertices follow the ids."""
    with cluster.stage("numbering"):
        pairs = yield from without_repeats(pairs)
        ids = (yield from degrees_of(pairs)).map("id one", lambda vertex: (vertex, 1))
        table = yield from prefix_sums(cluster, ids.table, 1)
        ranked = Relation.of(cluster, table, "id one rank")
        numbers = yield from ranked.select("vertex=id value=rank").dealt()
        edges = yield from with_values(pairs.where(lambda u, v: u != v), numbers)
        edges = edges.select("u=of_u v=of_v")
        graph = yield from edges.dealt(numbers.kept.select("u=value v=value"))
        return graph.table, numbers.select("vertex=value value=vertex")


def label(cluster: Cluster, problem: Problem, solution: Table, ids: Relation) -> Rounds[Table]:
    """The solution with ids for its vertices."""
    with cluster.stage("labelling"):
        if problem == "matching":
            found = yield from with_values(Relation.of(cluster, solution, "u v"), ids)
            return found.select("of_u of_v").table
        width, color = (2, "color") if problem == "coloring" else (1, "")
        rows = Relation.of(cluster, evolve(solution, width=width), f"vertex {color}")
        found = yield from (yield from rows.evenly()).join(ids)
        return found.select(f"value {color}").table
