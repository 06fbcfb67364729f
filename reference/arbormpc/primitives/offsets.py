"""Tell each machine the sum of a count over the earlier ones, in O(1) words for each machine.

A scan of all machines would send f words for each. Here only the *head* of each f machines takes
part in one, and it speaks for the others. That takes the rounds of an `aggregate` of three words.
"""

from arbormpc.model import Cluster, Machine, Rounds, one_round, program
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.trees import sums, tree_shape


@program
def count_before(cluster: Cluster, machines: range, table: str, room: int) -> Rounds[None]:
    """Replace the row (count,), on each machine that has one, by (the sum of the earlier counts,).

    A head keeps two words for each of its machines, and one for each head that it hears.
    """
    fan_out, strides = tree_shape(len(machines), room // 3)
    if not strides:
        cluster.compute(machines, _start_at_zero, table, holding=(table,))
        return
    heads, scan = machines[::fan_out], Scan(cluster.name("heads"), sums, 0, forward_only=True)
    yield from one_round(machines, _tell_head, table, heads, holding=(table,))
    cluster.compute(heads, _offer_sum, table, scan, heads)
    yield from scan.with_strides(heads, fan_out, strides[1:])
    yield from one_round(heads, _answer, table, scan)


def _start_at_zero(machine: Machine, table: str) -> None:
    machine.put(table, [(0,)])


def _tell_head(machine: Machine, table: str, heads: range) -> None:
    ((count,),) = machine.take(table)
    machine.send(heads[(machine.id - heads.start) // heads.step], table, [(machine.id, count)])


def _offer_sum(machine: Machine, table: str, scan: Scan, heads: range) -> None:
    scan.offer(machine, (), heads[0], heads[-1], (sum(count for _, count in machine.rows(table)),))


def _answer(machine: Machine, table: str, scan: Scan) -> None:
    (before,) = scan.results(machine)[()].before or (0,)
    for asker, count in machine.take(table):
        machine.send(asker, table, [(before,)])
        before += count
