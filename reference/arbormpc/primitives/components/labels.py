"""Follow the pointers that the contractions have left, to find each vertex's label."""

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows
from arbormpc.primitives.groups import NONE, columns
from arbormpc.primitives.keyed import look_up, reduce_by_key, scan_keys, scanned_keys
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.sorting import sort
from arbormpc.primitives.table import Table, deal, transform
from arbormpc.primitives.trees import aggregate, sums


def least_labels(cluster: Cluster, pointers: Table, vertices: int) -> Rounds[Table]:
    """Jump to the one name of a component that never moved, then find the least vertex there."""
    pointers = yield from reduce_by_key(cluster, pointers, max)
    pointers = transform(cluster, pointers, _close_ends)
    moved = True
    while moved:
        queries = yield from deal(cluster, transform(cluster, pointers, columns, 1, 0, keep=True))
        jumps = yield from look_up(cluster, queries, pointers, default=(NONE,))
        (number,) = yield from aggregate(
            cluster, jumps.machines, _jumped, jumps.name, merge=sums, empty=(0,)
        )
        pointers, moved = transform(cluster, jumps, _advance, width=2), number > 0
    members = yield from sort(cluster, transform(cluster, pointers, _members, vertices))
    scan = Scan(cluster.name("least"), min, forward_only=True)
    yield from scan_keys(cluster, members, scan, range(1, 2))
    cluster.compute(members.machines, _take_least, members.name, scan)
    return Table(members.name, members.machines, 2, members.size)


def _close_ends(pointers: Rows) -> list[Row]:
    return [(vertex, vertex if target == NONE else target) for vertex, target in pointers]


def _jumped(machine: Machine, table: str) -> Row:
    return (sum(new not in (old, NONE) for old, _, new in machine.rows(table)),)


def _advance(jumps: Rows) -> list[Row]:
    return [(name, old if new == NONE else new) for old, name, new in jumps]


def _members(pointers: Rows, vertices: int) -> list[Row]:
    """The names of level 0 are the vertices."""
    return [(survivor, name) for name, survivor in pointers if name < vertices]


def _take_least(machine: Machine, table: str, scan: Scan) -> None:
    found = scanned_keys(machine, machine.take(table), scan, range(1, 2))
    machine.put(table, [(vertex, *least.total) for _, alike, least in found for _, vertex in alike])
