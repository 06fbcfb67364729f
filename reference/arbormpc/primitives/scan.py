"""The segmented scan: consecutive machines that share a key merge what they know about it.

The key may be a hub that is cut into pieces, or one whose rows fill several machines of a table.
After the round with stride k, a machine has heard of the k * f machines on either side, so
O(log_S M) rounds suffice and a machine hears from at most 2(f - 1) others in each.
"""

from collections import Counter
from math import isqrt
from typing import NamedTuple

from attrs import frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, one_round, program
from arbormpc.primitives.trees import Merge, tree_shape


class Scanned(NamedTuple):
    """What a scan has found for one key on one machine.

    `before` is the merge over the segment's earlier machines, or None on its first. `total` is the
    merge over all of them.
    """

    before: Row | None
    total: Row


@frozen
class Scan:
    """The machines `offer` their shares, the driver runs the scan, and they read its `results`.

    A *segment* is the consecutive machines that share a key. Each of them must offer a share, and
    two segments may have only an end in common. With `forward_only`, half the messages are saved
    and `total` lacks the later machines.
    """

    name: str
    merge: Merge
    key_width: int = 1
    forward_only: bool = False

    @property
    def shares(self) -> str:
        return self.name + "shares"

    def offer(self, machine: Machine, key: Row, first: int, last: int, value: Row) -> None:
        """Take part in the segment of `key`, which lies within the machines `first` to `last`."""
        machine.add(self.shares, [(first, last, *key, *value)])

    @program
    def run(
        self, cluster: Cluster, machines: range, longest: int, width: int, room: int
    ) -> Rounds[None]:
        """Scan segments of up to `longest` machines, within `room` words on each."""
        message = self.key_width + width
        # Each of f machines sends to all the others, so a fan-out near S would send whole stores.
        widest = min((room - 2 * (message + 2)) // (2 * message), 2 * isqrt(cluster.local_memory))
        fan_out, strides = tree_shape(longest, widest)
        with cluster.primitive("scan", message, over=longest):
            yield from self.with_strides(machines, fan_out, strides)

    def with_strides(self, machines: range, fan_out: int, strides: list[int]) -> Rounds[None]:
        """Run a scan on a tree that the caller has chosen."""
        for stride in strides:
            yield from one_round(machines, _scan, self, stride, fan_out, holding=(self.shares,))

    def results(self, machine: Machine) -> dict[Row, Scanned]:
        """Take what the scan has found for each key that this machine offered. It is read once."""
        if not (shares := machine.take(self.shares)):
            return {}
        before, after = self.heard(machine, "before"), self.heard(machine, "after")
        found = {}
        for share in shares:
            key, own = share[2 : 2 + self.key_width], share[2 + self.key_width :]
            parts = [own, *(side[key] for side in (before, after) if key in side)]
            found[key] = Scanned(before.get(key), self.merge(parts))
        return found

    def heard(self, machine: Machine, side: str) -> dict[Row, Row]:
        """Take what has come from one side, merged by key."""
        if not (rows := machine.take(self.name + side)):
            return {}
        parts: dict[Row, list[Row]] = {}
        width = self.key_width
        for row in rows:
            parts.setdefault(row[:width], []).append(row[width:])
        return {key: self.merge(values) for key, values in parts.items()}


def _scan(machine: Machine, scan: Scan, stride: int, fan_out: int) -> None:
    ended = {} if scan.forward_only or stride == 1 else _ended(machine, scan, fan_out)
    for side in ("before",) if scan.forward_only else ("before", "after"):
        heard = scan.heard(machine, side)
        for share in machine.rows(scan.shares):
            first, last = share[:2]
            key, value = share[2 : 2 + scan.key_width], share[2 + scan.key_width :]
            if key in heard:
                machine.add(scan.name + side, [key + heard[key]])
                value = scan.merge([heard[key], value])
            if key in ended.get(side, ()):
                continue
            if side == "before":
                receivers = range(machine.id, last + 1, stride)[1:fan_out]
            else:
                receivers = range(machine.id, first - 1, -stride)[1:fan_out]
            machine.send_each(receivers, scan.name + side, [key + value] * len(receivers))


def _ended(machine: Machine, scan: Scan, fan_out: int) -> dict[str, set[Row]]:
    """Find, for each side, the keys whose segments end before the next stride.

    A segment that reaches so far has sent this machine f - 1 rows from there in the last round.
    """
    keys = {share[2 : 2 + scan.key_width] for share in machine.rows(scan.shares)}
    ended = {}
    for side, other in (("before", "after"), ("after", "before")):
        rows = Counter(row[: scan.key_width] for row in machine.rows(scan.name + other))
        ended[side] = {key for key in keys if rows[key] < fan_out - 1}
    return ended
