"""Prefix sums, aggregation by key and look-up each take a sort, and then one segmented scan.

A key that fills many machines is merged by the scan, so no skew of keys overfills a machine.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter

from attrs import evolve

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, program
from arbormpc.primitives.scan import Scan, Scanned
from arbormpc.primitives.sorting import sort
from arbormpc.primitives.table import Table, deal, of_width, require_table, transform, use_up
from arbormpc.primitives.trees import Merge, sums

_RECORD, _QUERY = 0, 1


def by_key(rows: Iterable[Row], key_width: int) -> list[tuple[Row, list[Row]]]:
    """Group sorted rows by their key, which is their first `key_width` words."""
    return [(key, list(alike)) for key, alike in groupby(rows, itemgetter(slice(key_width)))]


@program
def scan_keys(cluster: Cluster, table: Table, scan: Scan, columns: range | None) -> Rounds[None]:
    """Merge the values of each key in a sorted even table. `scanned_keys` reads the results.

    A row's value is its `columns`, or (1,) if that is None.
    """
    cluster.compute(table.machines, _offer_end_keys, table, scan, columns)
    width = 1 if columns is None else len(columns)
    room = 5 * cluster.local_memory // 8
    yield from scan.run(cluster, table.machines, len(table.machines), width, room)


def _merged(alike: Sequence[Row], scan: Scan, columns: range | None) -> Row:
    if columns is None:
        return (len(alike),)
    return scan.merge([row[columns.start : columns.stop] for row in alike])


def _offer_end_keys(machine: Machine, table: Table, scan: Scan, columns: range | None) -> None:
    """Only a machine's first and last key can go on elsewhere."""
    rows, key_of = machine.rows(table.name), itemgetter(slice(scan.key_width))
    for key in dict.fromkeys(map(key_of, rows[:1] + rows[-1:])):
        start, stop = bisect_left(rows, key, key=key_of), bisect_right(rows, key, key=key_of)
        first = table.machines[0] if start == 0 else machine.id
        last = table.machines[-1] if stop == len(rows) else machine.id
        scan.offer(machine, key, first, last, _merged(rows[start:stop], scan, columns))


def scanned_keys(
    machine: Machine, rows: Rows, scan: Scan, columns: range | None
) -> Iterator[tuple[Row, list[Row], Scanned]]:
    """List each key of a machine, its rows there, and what the scan has found for that key."""
    shared = scan.results(machine)
    for key, alike in by_key(rows, scan.key_width):
        yield key, alike, shared.get(key) or Scanned(None, _merged(alike, scan, columns))


@program
def prefix_sums(cluster: Cluster, table: Table, column: int, key_width: int = 0) -> Rounds[Table]:
    """Append to each row the sum of `column` over the rows before it, in the order they lie in.

    With a `key_width` the table must come from `sort`, and the sum starts again at each key.
    """
    _require_key(table, key_width, "prefix_sums")
    if column not in range(table.width):
        raise ValueError(f"prefix_sums got the column {column}, but rows of {table.width} words")
    if key_width and table.size is None:
        raise ValueError("prefix_sums by key needs a table straight from sort")
    table = use_up(cluster, table, "prefix_sums")
    with cluster.primitive("prefix-sums", over=len(table.machines)):
        scan = Scan(cluster.name("sums"), sums, key_width, forward_only=True)
        columns = range(column, column + 1)
        if key_width:
            yield from scan_keys(cluster, table, scan, columns)
        else:
            cluster.compute(table.machines, _offer_sum, table, scan, column)
            room = cluster.local_memory // 4
            yield from scan.run(cluster, table.machines, len(table.machines), 1, room)
        return with_sums(cluster, table, scan, columns)


def _offer_sum(machine: Machine, table: Table, scan: Scan, column: int) -> None:
    total = sum(row[column] for row in machine.rows(table.name))
    scan.offer(machine, (), table.machines[0], table.machines[-1], (total,))


@program
def running_totals(cluster: Cluster, table: Table, column: int | None = None) -> Rounds[Table]:
    """Sort, and append the sums of `column` over the earlier and over all rows of the same key.

    The key is the first word. Without a column, the sums are a row's rank and its key's count.
    The rows stay where the sort put them.
    """
    table = yield from sort(cluster, table)
    scan = Scan(cluster.name("totals"), sums)
    columns = None if column is None else range(column, column + 1)
    yield from scan_keys(cluster, table, scan, columns)
    return with_sums(cluster, table, scan, columns)


def with_sums(cluster: Cluster, table: Table, scan: Scan, columns: range | None) -> Table:
    """After a scan of one column's sums, append to each row that over its key's earlier rows.

    If the scan went both ways, the sum over all the key's rows follows.
    """
    cluster.compute(table.machines, _append_sums, table, scan, columns)
    return evolve(table, width=table.width + (1 if scan.forward_only else 2), size=None)


def _append_sums(machine: Machine, table: Table, scan: Scan, columns: range | None) -> None:
    rows, result, at = of_width(machine.take(table.name), table.width), [], scan.key_width
    if at and any(row[:at] > later[:at] for row, later in pairwise(rows)):
        raise ValueError("prefix_sums by key got rows that are not sorted")
    for _, alike, found in scanned_keys(machine, rows, scan, columns):
        (before,), total = found.before or (0,), () if scan.forward_only else found.total
        for row in alike:
            result.append((*row, before, *total))
            before += 1 if columns is None else row[columns.start]
    machine.put(table.name, result)


def _require_key(table: Table, key_width: int, action: str) -> None:
    require_table(table, action)
    if not 0 <= key_width <= table.width:
        raise ValueError(f"{action} got a key of {key_width} words, but rows of {table.width}")


@program
def reduce_by_key(
    cluster: Cluster, table: Table, merge: Merge, key_width: int = 1
) -> Rounds[Table]:
    """Make one row `(*key, *merged)` for each key, in order. `merge` gets rows without keys."""
    _require_key(table, key_width, "reduce_by_key")
    with cluster.primitive("reduce-by-key", table.width, over=len(table.machines)):
        table = yield from sort(cluster, use_up(cluster, table, "reduce_by_key"))
        scan = Scan(cluster.name("keys"), merge, key_width)
        yield from scan_keys(cluster, table, scan, range(key_width, table.width))
        cluster.compute(table.machines, _keep_totals, table, scan)
    return evolve(table, size=None)


def _keep_totals(machine: Machine, table: Table, scan: Scan) -> None:
    found = scanned_keys(
        machine, machine.take(table.name), scan, range(scan.key_width, table.width)
    )
    totals = tuple([key + total for key, _, (before, total) in found if before is None])
    machine.put(table.name, of_width(totals, table.width, "the merge made"))


@program
def look_up(
    cluster: Cluster, queries: Table, records: Table, default: Row | None = None, key_width: int = 1
) -> Rounds[Table]:
    """Append to each query `(*key, ...)` the values of the record `(*key, *values)`, in key order.

    A query without a record gets `default`, or is dropped if there is none. Of several records
    with one key, the least counts. Both tables are used up.
    """
    for table in (queries, records):
        _require_key(table, key_width, "look_up")
    if default is not None and len(default) != (values := records.width - key_width):
        raise ValueError(f"look_up got a default of {len(default)} words for values of {values}")
    queries, records = use_up(cluster, queries, "look_up"), use_up(cluster, records, "look_up")
    width = 1 + max(queries.width, records.width)
    with cluster.primitive("look-up", width):
        tagged = [
            transform(cluster, table, _tag, key_width, tag, table.width, width, width=width)
            for table, tag in ((records, _RECORD), (queries, _QUERY))
        ]
        table = yield from sort(cluster, (yield from deal(cluster, *tagged)))
        scan = Scan(cluster.name("keys"), min, key_width, forward_only=True)
        yield from scan_keys(cluster, table, scan, range(key_width, records.width + 1))
        widths = queries.width, records.width
        cluster.compute(table.machines, _answer, table.name, scan, *widths, default)
    return evolve(table, width=queries.width + records.width - key_width, size=None)


def _tag(rows: Rows, key_width: int, tag: int, old: int, width: int) -> list[Row]:
    """Put a tag behind each row's key, so that a record sorts before the queries for it."""
    padding = (0,) * (width - 1 - old)
    return [(*row[:key_width], tag, *row[key_width:], *padding) for row in of_width(rows, old)]


def _answer(
    machine: Machine, table: str, scan: Scan, asked: int, recorded: int, default: Row | None
) -> None:
    at, result = scan.key_width, []
    for key, alike, found in scanned_keys(
        machine, machine.take(table), scan, range(at, recorded + 1)
    ):
        values = found.total[1:] if found.total[0] == _RECORD else default
        if values is not None:
            result += [key + row[at + 1 : asked + 1] + values for row in alike if row[at] == _QUERY]
    machine.put(table, result)
