"""Operations that copy, rank and repeat rows, so that a long list can lie one entry to a row."""

from collections.abc import Callable, Iterable

from attrs import evolve

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, one_round, program, together
from arbormpc.primitives.keyed import prefix_sums, scan_keys, scanned_keys
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.sorting import sort
from arbormpc.primitives.table import Table, capacity, deal, drop, evenly, transform
from arbormpc.primitives.trees import ByColumn, aggregate, broadcast_in_segments, sums

NONE = -1
"""This stands for no vertex. It is below every vertex, so a merge by `max` prefers any other."""


def pairs(rows: Rows) -> dict[int, int]:
    """Turn rows (key, value) into a mapping."""
    return {row[0]: row[1] for row in rows}


def columns(rows: Rows, *chosen: int) -> list[Row]:
    """Keep these columns of each row, in this order. It is a function for `transform` or `fork`."""
    return [tuple([row[column] for column in chosen]) for row in rows]


def select(cluster: Cluster, table: Table, *chosen: int) -> Table:
    return transform(cluster, table, columns, *chosen, width=len(chosen))


@program
def fork(
    cluster: Cluster,
    table: Table,
    function: Callable[..., Iterable[Row]],
    *parameters: object,
    width: int,
) -> Rounds[Table]:
    """Transform a copy of a table, and deal the result out to machines of its own."""
    made = transform(cluster, table, function, *parameters, width=width, keep=True)
    return (yield from deal(cluster, made))


@program
def running_totals(cluster: Cluster, table: Table, column: int | None = None) -> Rounds[Table]:
    """Sort, and append the sums of `column` over the earlier and over all rows of the same key.

    The key is the first word. Without a column, the sums are a row's rank and its key's count.
    The rows stay where the sort put them.
    """
    table = yield from sort(cluster, table)
    scan = Scan(cluster.name("totals"), sums)
    yield from scan_keys(
        cluster, table, scan, None if column is None else slice(column, column + 1)
    )
    cluster.compute(table.machines, _append_totals, table.name, scan, column)
    return evolve(table, width=table.width + 2, size=None)


def _append_totals(machine: Machine, table: str, scan: Scan, column: int | None) -> None:
    summed = None if column is None else range(column, column + 1)
    result = []
    for _, alike, found in scanned_keys(machine, machine.take(table), scan, summed):
        before = found.before[0] if found.before else 0
        for row in alike:
            result.append((*row, before, *found.total))
            before += 1 if column is None else row[column]
    machine.put(table, result)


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
