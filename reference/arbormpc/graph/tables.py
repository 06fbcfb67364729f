"""Turn a graph into plain tables, on which the primitives work, and bring their results back."""

from attrs import evolve

from arbormpc.graph.arcs import copy_to_pieces
from arbormpc.graph.mail import WEIGHTS
from arbormpc.graph.values import Column, Values
from arbormpc.model import Machine, Rounds, one_round
from arbormpc.primitives import Table
from arbormpc.primitives.layout import continued
from arbormpc.primitives.relation import Relation


def edge_rows(vertices: Values, edges: Values) -> Relation:
    cluster, machines = vertices.site.cluster, vertices.site.machines
    table = Table(cluster.name("edges"), machines, 2, owned=False)
    cluster.compute(machines, _list_edges, vertices.column, edges.column, table.name)
    return Relation.of(cluster, table, "u v")


def rows_of(values: Values, names: str) -> Relation:
    """Make a table of the rows of `values`. A hub gives the row of its first piece."""
    cluster, machines = values.site.cluster, values.site.machines
    table = Table(cluster.name("rows"), machines, len(names.split()), owned=False)
    cluster.compute(machines, _list_rows, values.column, table, holding=values.column.tables)
    return Relation.of(cluster, table, names)


def look_up(
    vertices: Values, span: int, pointers: Values, values: Values, words: int
) -> Rounds[Values]:
    numbers = " ".join(f"word{place}" for place in range(words))
    asking = yield from rows_of(pointers, "vertex other").dealt()
    records = yield from rows_of(values, f"other {numbers}").dealt()
    answers = (yield from asking.join(records)).select(f"vertex {numbers}")
    column = evolve(values.column, name=vertices.site.cluster.name("values"))
    return (yield from bring_home(vertices, span, answers, column))


def bring_home(
    vertices: Values, span: int, rows: Relation, column: Column | None = None
) -> Rounds[Values]:
    site, values = vertices.site, Values(vertices.site, column)
    homes = Table(site.cluster.name("homes"), site.machines, 2, owned=False)
    site.cluster.compute(site.machines, _give_address, vertices.column, homes.name)
    addresses = Relation.of(site.cluster, homes, f"{rows.names[0]} @")
    yield from _send_to(rows, addresses, values.column.name)
    yield from copy_to_pieces(values, span, len(rows.names) - 1)
    return values


def bring_weights(edges: Values, rows: Relation) -> Rounds[None]:
    """Send rows (u, v, weight) to the machines where the edges from u to v lie."""
    site = edges.site
    homes = Table(site.cluster.name("homes"), site.machines, 3, owned=False)
    site.cluster.compute(site.machines, _give_addresses_of_edges, edges.column, homes.name)
    yield from _send_to(rows, Relation.of(site.cluster, homes, "u v @"), WEIGHTS)


def _send_to(rows: Relation, homes: Relation, table: str) -> Rounds[None]:
    addressed = yield from rows.join((yield from homes.dealt()))
    yield from one_round(addressed.table.machines, _send_home, addressed.table.name, table)
    addressed.drop()


def _list_edges(machine: Machine, vertices: Column, edges: Column, table: str) -> None:
    machine.add(table, [(v, v) for v in sorted(vertices.ids(machine) - continued(machine))])
    machine.add(table, [(u, v) for u, v, _ in edges.rows(machine) if u < v])


def _list_rows(machine: Machine, column: Column, table: Table) -> None:
    elsewhere = continued(machine)
    rows = [tuple(row) for row in column.rows(machine) if row[0] not in elsewhere]
    if wrong := [row for row in rows if len(row) != table.width]:
        raise ValueError(
            f"rows of a vertex and {table.width - 1} more were expected, not {wrong[0]}; "
            "cut them with `map`, or say how many `words` follow the vertex"
        )
    machine.put(table.name, rows)


def _give_address(machine: Machine, vertices: Column, table: str) -> None:
    machine.put(
        table, [(v, machine.id) for v in sorted(vertices.ids(machine) - continued(machine))]
    )


def _give_addresses_of_edges(machine: Machine, edges: Column, table: str) -> None:
    machine.put(table, [(u, v, machine.id) for u, v, _ in edges.rows(machine)])


def _send_home(machine: Machine, table: str, values: str) -> None:
    machine.scatter(values, [(row[-1], row[:-1]) for row in machine.take(table)])
