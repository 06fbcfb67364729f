"""Sample sort with exact counts, after Goodrich, Sitchinava and Zhang.

The table starts as one bucket. Each level splits every bucket into about sqrt(S) parts, until one
machine can sort each. A last round evens the result out.

There are O(log_S N) levels, and each counts over trees of O(log_S N) ever lower tiers.
"""

from itertools import count

from attrs import evolve, frozen

from arbormpc.model import Cluster, Machine, Rounds, Stored, one_round, program
from arbormpc.primitives.buckets import Level, Shape
from arbormpc.primitives.origins import Leave, take_rows
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.splitting import Targets, split
from arbormpc.primitives.table import (
    Table,
    capacity,
    first_number,
    give_back,
    number_rows,
    of_width,
    send_to_positions,
    use_up,
)


@frozen
class Places:
    """This bounds the positions of a table's rows, so that they need not be counted.

    There are `size` places, of which each machine has `spacing`. At least half have a row.
    """

    size: int
    spacing: int


@program
def sort(cluster: Cluster, table: Table) -> Rounds[Table]:
    """Sort the rows as tuples. The table is used up, and the result lies evenly."""
    table = use_up(cluster, table, "sort")
    if table.size is not None and table.owned and len(table.machines) == 1:
        with cluster.primitive("sort", table.width):
            cluster.compute(table.machines, _sort_locally, table.name, table.width)
        return table
    share = capacity(cluster.local_memory, table.width)
    places = None if table.size is None else Places(table.size, share)
    result = yield from sorted_copy(cluster, table, places)
    give_back(cluster, table)
    return result


def sorted_copy(
    cluster: Cluster, table: Table, places: Places | None, leave: Leave | None = None
) -> Rounds[Table]:
    """Sort into an even table on new machines. Without `places` the rows are numbered first.

    With `leave`, each row names its origin (see `origins.py`), where `leave(rows)` stays behind.
    """
    with cluster.primitive("sort", table.width, over=len(table.machines)):
        cluster.compute(table.machines, _sort_locally, table.name, None if leave else table.width)
        numbers, size = (places.spacing, places.size) if places else (0, 0)
        scan = None
        if not places:
            scan, size = yield from number_rows(cluster, table, cluster.local_memory // 8)
        shape = Shape.of(cluster.local_memory, table.width, size)
        machines = cluster.allocate(max(1, -(-size // shape.share)))
        result = Table(cluster.name("sorted"), machines, table.width, size)
        first = Level(cluster.name("sort"), shape, 0, table.name, (table.machines,))
        cluster.compute(table.machines, _open_first_bucket, first, size, scan, numbers)
        if size > shape.finished:
            result = yield from _by_levels(cluster, first, result, size, leave)
        else:
            yield from one_round(table.machines, _gather, first, result, leave)
            # Places only bound the number of rows, so the driver may have yet to learn it.
            if len(machines) > 1 or (places and table.size is None):
                (size,) = (yield from one_round(machines[:1], _hand_out, result, shape)) or (0,)
                result = evolve(result, machines=_trim(cluster, machines, size, shape), size=size)
        cluster.compute(result.machines, _sort_locally, result.name)
    return result


def _by_levels(
    cluster: Cluster, level: Level, result: Table, size: int, leave: Leave | None
) -> Rounds[Table]:
    shape, name = level.shape, result.name
    to = Targets(name, result.machines, cluster.allocate(len(result.machines)), leave)
    rows = Stored(level.tiers[0], level.rows)
    largest, crew = size, len(level.tiers[0])
    cluster.mark(
        "_sort-started", sort=name, width=shape.width, places=size, machines=crew, rows=rows
    )
    for number in count():
        nodes = shape.tiers(crew, largest)
        tiers = [cluster.allocate(len(to.crews) if number else wide) for wide in nodes]
        level = evolve(level, number=number, tiers=(level.tiers[0], *tiers))
        largest, stop = yield from split(cluster, level, to, peers=nodes[-1] > 1)
        for tier in tiers:
            cluster.release(tier)
        if not number:
            size, kept = stop, _trim(cluster, to.result, stop, shape)
            to = Targets(name, kept, _trim(cluster, to.crews, stop, shape))
        cluster.mark("_sort-level", sort=name, rows=Stored(to.crews, name))
        if largest <= shape.finished:
            break
        if number + 1 >= shape.levels:
            cluster.reach("model.sort-retry")
        level, crew = evolve(level, rows=name, tiers=(to.crews,)), -(-largest // shape.share)
    cluster.release(to.crews)
    result = evolve(result, machines=to.result, size=size)
    held = name, to.start
    yield from one_round(result.machines, _even_out, result, to.start, shape, holding=held)
    return result


def _trim(cluster: Cluster, machines: range, size: int, shape: Shape) -> range:
    """Give back the machines that were taken for places without a row."""
    needed = max(1, -(-size // shape.share))
    cluster.release(machines[needed:])
    return machines[:needed]


def _sort_locally(machine: Machine, table: str, width: int | None = None) -> None:
    rows = machine.rows(table)
    machine.put(table, sorted(of_width(rows, width) if width else rows))


def _open_first_bucket(
    machine: Machine, level: Level, size: int, scan: Scan | None, spacing: int
) -> None:
    place = first_number(machine, scan) if scan else level.tiers[0].index(machine.id) * spacing
    if size > level.shape.finished:
        machine.put(level.bucket, [(0, size)])
        machine.put(level.first_place, [(place,)])


def _gather(machine: Machine, level: Level, result: Table, leave: Leave | None) -> None:
    machine.send(result.machines[0], result.name, take_rows(machine, level.rows, leave))


def _hand_out(machine: Machine, result: Table, shape: Shape) -> None:
    machine.report((len(machine.rows(result.name)),))
    _keep_share(machine, result, 0, shape)


def _even_out(machine: Machine, result: Table, starts: str, shape: Shape) -> None:
    ((start,),) = machine.take(starts) or [(result.machines.index(machine.id) * shape.share,)]
    _keep_share(machine, result, start, shape)


def _keep_share(machine: Machine, result: Table, position: int, shape: Shape) -> None:
    """Send off all rows that belong on other machines. The first row here has this `position`."""
    rows = sorted(machine.rows(result.name))
    base = result.machines.index(machine.id) * shape.share - position
    low, high = max(0, base), base + shape.share
    machine.put(result.name, rows[low:high])
    send_to_positions(machine, rows[:low], position, result, shape.share)
    send_to_positions(machine, rows[high:], position + high, result, shape.share)
