"""Helpers for rows, and `repeat`, by which a long list can lie one entry to a row."""

from attrs import evolve

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, one_round, program, together
from arbormpc.primitives.keyed import prefix_sums
from arbormpc.primitives.table import Table, capacity, drop, evenly
from arbormpc.primitives.trees import ByColumn, aggregate, broadcast_in_segments

NONE = -1
"""This stands for no vertex. It is below every vertex, so a merge by `max` prefers any other."""


def pairs(rows: Rows) -> dict[int, int]:
    """Turn rows (key, value) into a mapping."""
    return {row[0]: row[1] for row in rows}


def columns(rows: Rows, *chosen: int) -> list[Row]:
    """Keep these columns of each row, in this order. It is a function for `transform`."""
    return [tuple([row[column] for column in chosen]) for row in rows]


@program
def repeat(cluster: Cluster, table: Table) -> Rounds[Table]:
    """Turn each row (*words, count) into the rows (*words, 0) to (*words, count - 1).

    A count is positive, and may be far above S: a row's copies take consecutive machines, and
    it reaches them by a broadcast tree. The rows keep their order.
    """
    table = yield from evenly(cluster, table)
    merge = ByColumn((sum, max))
    size, most = yield from together(
        aggregate(cluster, table.machines, _counts, table.name, merge=merge, empty=(0, 0)),
        prefix_sums(cluster, evolve(table), table.width - 1),
    )
    per_machine = capacity(cluster.local_memory, table.width)
    machines = cluster.allocate(max(1, -(-size // per_machine)))
    copies = Table(cluster.name("copies"), machines, table.width, size)
    yield from one_round(table.machines, _send_to_first_copy, table.name, copies, per_machine)
    drop(cluster, table)
    longest = (most - 2) // per_machine + 2
    yield from broadcast_in_segments(cluster, machines, copies.name, table.width + 2, longest)
    cluster.compute(machines, _write_copies, copies, per_machine)
    return copies


def _counts(machine: Machine, table: str) -> Row:
    counts = [row[-1] for row in machine.rows(table)]
    return sum(counts), max(counts, default=0)


def _send_to_first_copy(machine: Machine, table: str, copies: Table, per_machine: int) -> None:
    letters = []
    for row in machine.take(table):
        count, start = row[-2:]
        first, last = (copies.machines[at // per_machine] for at in (start, start + count - 1))
        letters.append((first, (last, *row)))
    machine.scatter(copies.name, letters)


def _write_copies(machine: Machine, copies: Table, per_machine: int) -> None:
    base = (machine.id - copies.machines.start) * per_machine
    result = []
    for _, *words, count, start in sorted(machine.take(copies.name), key=lambda row: row[-1]):
        held = range(max(0, base - start), min(count, base + per_machine - start))
        result += [(*words, index) for index in held]
    machine.put(copies.name, result)
