"""Turn a graph into plain tables, on which the primitives work, and bring their results back."""

from collections.abc import Callable, Iterable

from arbormpc.graph.values import Column, Values
from arbormpc.model import Machine, Rounds, Row, one_round
from arbormpc.primitives import Table
from arbormpc.primitives.relation import Relation

Listing = Callable[..., Iterable[Row]]
"""A function of a machine and some columns, which lists that machine's rows of a table."""


def listed(names: str, listing: Listing, *of: Values) -> Relation:
    """Make a table on the graph's machines of what the listing finds in some `Values`."""
    cluster, machines = of[0].site.cluster, of[0].site.machines
    table = Table(cluster.name("rows"), machines, len(names.split()), owned=False)
    cluster.compute(machines, _list, table, listing, *[values.column for values in of])
    return Relation.of(cluster, table, names)


def send_home(rows: Relation, homes: Relation, table: str) -> Rounds[None]:
    """Look up each row's machine in the last column of `homes`, and send the row there."""
    addressed = yield from rows.join((yield from homes.dealt()))
    yield from one_round(addressed.table.machines, _send_home, addressed.table.name, table)
    addressed.drop()


def own_rows(machine: Machine, column: Column) -> list[Row]:
    return list(map(tuple, column.first_rows(machine)))


def loops_and_edges(machine: Machine, vertices: Column, edges: Column) -> list[Row]:
    loops: list[Row] = sorted((row[0], row[0]) for row in vertices.first_rows(machine))
    return loops + [(u, v) for u, v, _ in edges.rows(machine) if u < v]


def homes_of_vertices(machine: Machine, vertices: Column) -> list[Row]:
    return sorted((row[0], machine.id) for row in vertices.first_rows(machine))


def homes_of_edges(machine: Machine, edges: Column) -> list[Row]:
    return [(u, v, machine.id) for u, v, _ in edges.rows(machine)]


def _list(machine: Machine, table: Table, listing: Listing, *columns: Column) -> None:
    machine.put(table.name, listing(machine, *columns))
    if wrong := [row for row in machine.rows(table.name) if len(row) != table.width]:
        raise ValueError(
            f"rows of a vertex and {table.width - 1} more were expected, not {wrong[0]}; "
            "cut them with `map`, or say how many `words` follow the vertex"
        )


def _send_home(machine: Machine, table: str, values: str) -> None:
    machine.scatter(values, [(row[-1], row[:-1]) for row in machine.take(table)])
