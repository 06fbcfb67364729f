"""A table that is spread over machines, and the ways to make, change and move one."""

from collections.abc import Callable, Generator, Iterable, Sequence

from attrs import evolve, field, frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, each, one_round, program, together
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.trees import aggregate, sums


@frozen
class Table:
    """The driver's handle on rows of `width` words, which lie on some machines under one name.

    A table is *even* if each machine has `capacity` rows, and the last has the rest. Only then is
    its `size` known. An `owned` table has its machines to itself, and they are given back with it.
    """

    name: str
    machines: range
    width: int
    size: int | None = None
    owned: bool = True
    _used_by: str | None = field(default=None, init=False, eq=False, repr=False)


def require_table(table: Table, action: str) -> None:
    """Refuse what is no table, or no longer one."""
    if not isinstance(table, Table):
        hint = "; is a `yield from` missing?" if isinstance(table, Generator) else ""
        raise TypeError(f"{action} takes a table, not a {type(table).__name__}{hint}")
    if table._used_by:
        raise ValueError(
            f"{action} got a table that {table._used_by} has used up; "
            "transform(..., keep=True) makes a copy"
        )


def use_up(cluster: Cluster, table: Table, action: str) -> Table:
    """Take a table from the caller, for whom any later use of it is an error.

    A table that only names rows on others' machines may be filled again, so it is not marked.
    """
    require_table(table, action)
    if table.owned or cluster.is_pinned(table.name):
        object.__setattr__(table, "_used_by", action)
    return evolve(table)


def of_width(rows: Rows, width: int, source: str = "the table has") -> Rows:
    """Return the rows, after checking that all have `width` words."""
    if others := set(map(len, rows)) - {width}:
        raise ValueError(f"{source} a row of {min(others)} words, but the table's width is {width}")
    return rows


def capacity(local_memory: int, width: int) -> int:
    """Count the rows of an even table on a machine. They take S/4 words, leaving room to work."""
    return max(1, local_memory // (4 * width))


def load(cluster: Cluster, rows: Sequence[Row], width: int) -> Table:
    """Deal the input out evenly, in the order given."""
    if width < 1:
        raise ValueError(f"a row has at least one word, but the width is {width}")
    name, rows = cluster.name("input"), of_width(tuple(rows), width, "load got")
    machines = cluster.load(name, rows, capacity(cluster.local_memory, width))
    return Table(name, machines, width, len(rows))


def collect(cluster: Cluster, table: Table) -> Rows:
    """Read the output, once the program has ended."""
    require_table(table, "collect")
    return cluster.collect(table.machines, table.name)


def drop(cluster: Cluster, *tables: Table) -> None:
    """Free the words of tables, and the machines that they own."""
    for table in tables:
        if not use_up(cluster, table, "drop").owned:
            cluster.erase(table.machines, table.name)
        give_back(cluster, table)


def give_back(cluster: Cluster, table: Table) -> None:
    """Free the machines that are in use only for a table whose rows have left."""
    cluster.unpin(table.name)
    if table.owned:
        cluster.release(table.machines)


def transform(
    cluster: Cluster,
    table: Table,
    function: Callable[..., Iterable[Row]],
    *parameters: object,
    width: int | None = None,
    keep: bool = False,
) -> Table:
    """Replace each machine's rows by `function(rows, *parameters)`. It takes no round.

    The new rows have `width` words, by default as many as the old. With `keep`, the old table stays
    and the new one lies beside it; either may outlive the other. A machine should end with at most
    3S/4 words, so that the next primitive has room.
    """
    require_table(table, "transform")
    name, owned = cluster.name("rows"), table.owned and not keep
    new = Table(name, table.machines, width or table.width, owned=owned)
    cluster.compute(table.machines, _transform, table.name, new, keep, function, parameters)
    if keep or cluster.is_pinned(table.name):
        cluster.pin(table.machines, name)
    if not keep:
        cluster.unpin(use_up(cluster, table, "transform").name)
    return new


def _transform(
    machine: Machine,
    old: str,
    new: Table,
    keep: bool,
    function: Callable[..., Iterable[Row]],
    parameters: tuple[object, ...],
) -> None:
    rows = tuple(function(machine.rows(old) if keep else machine.take(old), *parameters))
    maker = getattr(function, "__name__", "the function")
    machine.put(new.name, of_width(rows, new.width, f"transform needs `width=`: {maker} made"))


@program
def count(cluster: Cluster, table: Table, room: int | None = None) -> Rounds[int]:
    """Tell the driver the number of rows."""
    require_table(table, "count")
    if table.size is not None:
        return table.size
    (size,) = yield from aggregate(
        cluster, table.machines, _length, table.name, merge=sums, empty=(0,), room=room
    )
    return size


def _length(machine: Machine, table: str) -> Row:
    return (len(machine.rows(table)),)


def number_rows(cluster: Cluster, table: Table, room: int) -> Rounds[tuple[Scan, int]]:
    """Count the rows, and prepare the scan from which `first_number` reads each machine's first."""
    scan = Scan(cluster.name("numbers"), sums, key_width=0, forward_only=True)
    cluster.compute(table.machines, _offer_length, scan, table)
    size = yield from together(
        count(cluster, table, room // 2),
        scan.run(cluster, table.machines, len(table.machines), 1, room),
    )
    return scan, size


def _offer_length(machine: Machine, scan: Scan, table: Table) -> None:
    scan.offer(machine, (), table.machines[0], table.machines[-1], _length(machine, table.name))


def first_number(machine: Machine, scan: Scan) -> int:
    before = scan.results(machine)[()].before
    return before[0] if before else 0


@program
def deal(cluster: Cluster, *tables: Table, room: int | None = None) -> Rounds[Table]:
    """Join tables of one width into one that lies evenly on new machines, in no set order.

    The tables are used up. Each may take `room` words of its machines for this, by default S/8.
    """
    if not tables:
        raise ValueError("deal needs at least one table")
    tables = tuple(use_up(cluster, table, "deal") for table in tables)
    width = tables[0].width
    if any(table.width != width for table in tables):
        raise ValueError(f"cannot join tables of widths {[table.width for table in tables]}")
    with cluster.primitive("deal", over=max(len(table.machines) for table in tables)):
        room = room or cluster.local_memory // 8
        numbered = yield from each([number_rows(cluster, table, room) for table in tables])
        per_machine = capacity(cluster.local_memory, width)
        size = sum(rows for _, rows in numbered)
        machines = cluster.allocate(max(1, -(-size // per_machine)))
        target = Table(cluster.name("rows"), machines, width, size)
        moves, offset = [], 0
        for table, (scan, rows) in zip(tables, numbered, strict=True):
            moves.append(
                one_round(table.machines, _move, table.name, scan, offset, target, per_machine)
            )
            offset += rows
        yield from each(moves)
        for table in tables:
            give_back(cluster, table)
    return target


@program
def evenly(cluster: Cluster, table: Table) -> Rounds[Table]:
    """Deal a table out, unless it already lies evenly on machines of its own."""
    if table.size is not None and table.owned:
        return table
    return (yield from deal(cluster, evolve(use_up(cluster, table, "deal"), size=None)))


def _move(
    machine: Machine, source: str, scan: Scan, offset: int, target: Table, per_machine: int
) -> None:
    position = offset + first_number(machine, scan)
    rows = of_width(machine.take(source), target.width)
    send_to_positions(machine, rows, position, target, per_machine)


def send_to_positions(
    machine: Machine, rows: Sequence[Row], position: int, target: Table, per_machine: int
) -> None:
    """Send rows to the machines that hold the positions from `position` on in an even table."""
    sent = 0
    while sent < len(rows):
        index, offset = divmod(position + sent, per_machine)
        share = rows[sent : sent + per_machine - offset]
        machine.send(target.machines[index], target.name, share)
        sent += len(share)
