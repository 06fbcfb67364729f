"""What the front door does for a graph in its hands, done by rounds for one that it never sees.

The input is a table of rows (u, v) in the files' ids, with repeats; a row (v, v) names a vertex.
"""

from collections.abc import Callable, Iterable

from attrs import evolve

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows
from arbormpc.primitives import (
    ByColumn,
    Table,
    aggregate,
    deal,
    drop,
    look_up,
    prefix_sums,
    reduce_by_key,
    sums,
    transform,
)
from arbormpc.primitives.table import evenly
from arbormpc.structure import GraphShape
from arbormpc.task import Problem

LEAST_MEMORY = 128
"""The primitives need 16 words for each word of a row, and these rows have up to 5."""
NOTHING = -1
"""No id is negative."""


def derive(
    cluster: Cluster, table: Table, function: Callable[[Rows], Iterable[Row]], width: int
) -> Rounds[Table]:
    """A new even table made from an even one, which stays. It may have twice the words."""
    return (yield from deal(cluster, transform(cluster, table, function, width=width, keep=True)))


def with_values(cluster: Cluster, pairs: Table, records: Table) -> Rounds[Table]:
    """Rows (v, u, value of u, value of v) for the pairs (u, v), which are used up.

    The even table of records (vertex, value) stays. A vertex without one has the value `NOTHING`.
    """
    for turn in (_turned, _as_they_are):
        pairs = yield from evenly(cluster, pairs)
        copy = transform(cluster, records, _as_they_are, keep=True)
        pairs = transform(cluster, (yield from look_up(cluster, pairs, copy, (NOTHING,))), turn)
    return pairs


def _turned(rows: Rows) -> list[Row]:
    return [(v, u, value) for u, v, value in rows]


def _as_they_are(rows: Rows) -> Rows:
    return rows


def without_repeats(cluster: Cluster, pairs: Table) -> Rounds[Table]:
    distinct = yield from reduce_by_key(cluster, transform(cluster, pairs, ordered), min, 2)
    return (yield from evenly(cluster, distinct))


def ordered(rows: Rows) -> set[Row]:
    return {(min(row), max(row)) for row in rows}


def degrees_of(cluster: Cluster, pairs: Table) -> Rounds[Table]:
    """Rows (vertex, degree), in order, for an even table without repeats, which stays."""
    ends = yield from derive(cluster, pairs, _ends, 2)
    return (yield from reduce_by_key(cluster, ends, sums))


def _ends(rows: Rows) -> list[Row]:
    return [(end, int(u != v)) for u, v in rows for end in (u, v)]


def census(cluster: Cluster, pairs: Table) -> Rounds[GraphShape]:
    """Count the vertices and the distinct edges, from which S follows. The table is used up."""
    with cluster.stage("census"):
        pairs = yield from without_repeats(cluster, pairs)
        degrees = yield from degrees_of(cluster, pairs)
        merge = ByColumn((sum, sum, max))
        vertices, ends, max_degree = yield from aggregate(
            cluster, degrees.machines, _tally, degrees.name, merge=merge, empty=(0, 0, 0)
        )
        drop(cluster, pairs, degrees)
    return GraphShape(vertices, ends // 2, max_degree)


def _tally(machine: Machine, table: str) -> Row:
    degrees = [degree for _, degree in machine.rows(table)]
    return len(degrees), sum(degrees), max(degrees, default=0)


def number(cluster: Cluster, pairs: Table) -> Rounds[tuple[Table, Table]]:
    """A table like `load_graph`'s, and the records (vertex, id). Vertices follow the ids' order."""
    with cluster.stage("numbering"):
        pairs = yield from without_repeats(cluster, pairs)
        ids = transform(cluster, (yield from degrees_of(cluster, pairs)), _count_one)
        ranked = yield from prefix_sums(cluster, ids, 1)
        numbers = yield from deal(cluster, transform(cluster, ranked, _id_and_rank, width=2))
        edges = yield from with_values(cluster, transform(cluster, pairs, proper), numbers)
        graph = yield from deal(
            cluster,
            transform(cluster, edges, _values, width=2),
            transform(cluster, numbers, _as_loops, keep=True),
        )
        labels = evolve(transform(cluster, numbers, _swapped), size=numbers.size)
    return graph, labels


def _count_one(rows: Rows) -> list[Row]:
    return [(label, 1) for label, _ in rows]


def _id_and_rank(rows: Rows) -> list[Row]:
    return [(label, rank) for label, _, rank in rows]


def proper(rows: Rows) -> list[Row]:
    return [(u, v) for u, v in rows if u != v]


def _as_loops(rows: Rows) -> list[Row]:
    return [(vertex, vertex) for _, vertex in rows]


def _swapped(rows: Rows) -> list[Row]:
    return [(second, first) for first, second in rows]


def label(cluster: Cluster, problem: Problem, solution: Table, labels: Table) -> Rounds[Table]:
    """The solution with ids for its vertices."""
    with cluster.stage("labelling"):
        if problem == "matching":
            found = yield from with_values(cluster, solution, labels)
            return transform(cluster, found, _values, width=2)
        solution = evolve(solution, width=1 if problem == "mis" else 2)
        found = yield from look_up(cluster, (yield from evenly(cluster, solution)), labels)
        return transform(cluster, found, _id_for_vertex, width=solution.width)


def _values(rows: Rows) -> list[Row]:
    return [row[2:] for row in rows]


def _id_for_vertex(rows: Rows) -> list[Row]:
    return [(label, *colour) for _, *colour, label in rows]
