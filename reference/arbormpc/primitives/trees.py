"""Aggregation and broadcast over trees of machines, whose fan-out is as large as S allows.

Both take O(log_S M) rounds on M machines. No machine holds a word for every other.
"""

from collections.abc import Callable, Sequence

from attrs import frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, one_round, program

Merge = Callable[[Sequence[Row]], Row]
"""A function that merges one or more rows into one. It must be associative and commutative."""


def sums(rows: Sequence[Row]) -> Row:
    """Merge rows by adding up each column."""
    return tuple(map(sum, zip(*rows, strict=True)))


def maxima(rows: Sequence[Row]) -> Row:
    """Merge rows by keeping the largest value of each column."""
    return tuple(map(max, zip(*rows, strict=True)))


@frozen
class ByColumn:
    """This merge has its own function for each column, as in `ByColumn((sum, max))`."""

    functions: tuple[Callable[[Sequence[int]], int], ...]

    def __call__(self, rows: Sequence[Row]) -> Row:
        columns = zip(*rows, strict=True)
        return tuple(merge(column) for merge, column in zip(self.functions, columns, strict=True))


def tree_shape(machines: int, widest: int) -> tuple[int, list[int]]:
    """Find the fan-out f and the strides (1, f, f^2, ...) of the lowest tree at most `widest` wide.

    Of the fan-outs that give this height it takes the least, which sends the fewest words.
    """
    widest = max(2, widest)
    height = 0
    while widest**height < machines:
        height += 1
    fan_out = max(2, int(machines ** (1 / max(1, height))))
    while fan_out**height < machines:
        fan_out += 1
    return fan_out, [fan_out**level for level in range(height)]


@program
def aggregate(
    cluster: Cluster,
    machines: range,
    measure: Callable[..., Row | None],
    *parameters: object,
    merge: Merge,
    empty: Row,
    room: int | None = None,
    holding: tuple[str, ...] = (),
) -> Rounds[Row]:
    """Tell the driver the merge of `measure(machine, *parameters)` over all machines.

    The result is `empty`, which also gives the width, if no machine had anything to say. At most
    `room` words of a machine are used, by default S/8.
    """
    with cluster.primitive("aggregate", len(empty), over=len(machines)):
        partials = cluster.name("partials")
        room = room or cluster.local_memory // 8
        fan_out, strides = tree_shape(len(machines), room // len(empty))
        cluster.compute(machines, _measure, partials, measure, parameters, holding=holding)
        for stride in strides:
            tree = partials, merge, machines.start, stride * fan_out
            yield from one_round(machines, _pass_up, *tree, holding=(partials,))
        result = yield from one_round(machines[:1], _report, partials, merge, holding=(partials,))
    return empty if result is None else result


def _measure(
    machine: Machine, partials: str, measure: Callable[..., Row | None], given: tuple[object, ...]
) -> None:
    if (row := measure(machine, *given)) is not None:
        machine.put(partials, [row])


def _pass_up(machine: Machine, partials: str, merge: Merge, root: int, subtree: int) -> None:
    parent = machine.id - (machine.id - root) % subtree
    machine.send(parent, partials, [merge(machine.take(partials))])


def _report(machine: Machine, partials: str, merge: Merge) -> None:
    machine.report(merge(machine.take(partials)))


@program
def broadcast(cluster: Cluster, machines: range, table: str, words: int) -> Rounds[None]:
    """Copy a table of at most `words` words from the first of the machines to all the others."""
    with cluster.primitive("broadcast", words, over=len(machines)):
        fan_out, strides = tree_shape(len(machines), cluster.local_memory // (2 * words))
        for stride in strides:
            tree = table, machines.stop, stride, fan_out
            yield from one_round(machines[:stride], _pass_on, *tree)


def _pass_on(machine: Machine, table: str, stop: int, stride: int, fan_out: int) -> None:
    for receiver in range(machine.id, stop, stride)[1:fan_out]:
        machine.send(receiver, table, machine.rows(table))


@program
def broadcast_in_segments(
    cluster: Cluster, machines: range, table: str, words: int, longest: int
) -> Rounds[None]:
    """Copy each row (last machine, ...) from its holder to the machines after it, up to that one.

    A row has at most `words` words and reaches at most `longest` machines. Two segments may share
    only an end.
    """
    with cluster.primitive("broadcast", words, over=longest):
        fan_out, strides = tree_shape(longest, cluster.local_memory // words)
        for stride in strides:
            yield from one_round(machines, _pass_along, table, stride, fan_out, holding=(table,))


def _pass_along(machine: Machine, table: str, stride: int, fan_out: int) -> None:
    for row in machine.rows(table):
        receivers = range(machine.id, row[0] + 1, stride)[1:fan_out]
        machine.scatter(table, [(receiver, row) for receiver in receivers])
