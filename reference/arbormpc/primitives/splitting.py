"""One level of the sort: every bucket is sampled, counted and moved apart.

Rows move only after exact counts, so an unlucky sample or a skew of keys can cost another level,
but cannot overfill a machine.
"""

from bisect import bisect_left, bisect_right
from itertools import accumulate, pairwise
from operator import add

from attrs import frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, one_round, together
from arbormpc.primitives.buckets import Level
from arbormpc.primitives.origins import Leave, bundled, take_rows, unbundle
from arbormpc.primitives.trees import aggregate, maxima, sums
from arbormpc_invariants import coins


@frozen
class Targets:
    """A part that one machine can sort goes to `result`, and any other to its crew in `crews`.

    Both are as many machines as an even table takes. With `leave`, the rows are at their origin.
    """

    name: str
    result: range
    crews: range
    leave: Leave | None = None

    @property
    def start(self) -> str:
        """The table with (the position of a machine's first row,), unless that is its own place."""
        return self.name + "start"


def split(cluster: Cluster, level: Level, to: Targets, peers: bool) -> Rounds[Row]:
    """Split each bucket. Return the largest part's size, and the last position of any bucket.

    `peers` says that some bucket has several nodes in the top tier.
    """
    tiers, top, held = level.tiers, level.top, (level.bucket,)
    yield from one_round(tiers[0], _send_sample, level, holding=held)
    cluster.compute(tiers[top], _choose_splitters, level, holding=held)
    for tier in range(top, 0, -1):
        yield from one_round(tiers[tier], _pass_splitters, level, tier, holding=held)
    cluster.compute(tiers[0], _count_parts, level, holding=held)
    for tier in range(top):
        yield from one_round(tiers[tier], _pass_counts, level, tier, holding=held)
    if peers:
        yield from one_round(tiers[top], _tell_peers, level, holding=held)
    cluster.compute(tiers[top], _add_up, level, holding=held)
    room = cluster.local_memory
    news = aggregate(
        cluster, tiers[top], _extent, level, merge=maxima, empty=(0, 0), room=room, holding=held
    )
    extent = yield from together(news, _move(level, to))
    for machines in (to.result, to.crews) if to.leave else ():
        cluster.compute(machines, unbundle, to.name, level.shape.width, holding=(to.name,))
    return extent


def _move(level: Level, to: Targets) -> Rounds[None]:
    held = (level.bucket,)
    for tier in range(level.top, 0, -1):
        yield from one_round(level.tiers[tier], _pass_offsets, level, tier, holding=held)
    yield from one_round(level.tiers[0], _move_parts, level, to, holding=held)


def _send_sample(machine: Machine, level: Level) -> None:
    """Draw one place from each of equal strata of the bucket. A place may be without a row."""
    ((start, stop),), rows = machine.rows(level.bucket), machine.rows(level.rows)
    size, first = stop - start, level.place(machine)
    strata, sample = level.shape.sample_of(size), []
    for stratum in range(first * strata // size, -(-(first + len(rows)) * strata // size)):
        low, high = stratum * size // strata, (stratum + 1) * size // strata
        place = low + coins.lot((0, "sample", level.number, 0), start, stratum) % (high - low)
        if 0 <= place - first < len(rows):
            sample.append((*rows[place - first], place))
    leads = machine.id == level.nodes(machine, 0)[0]
    for node in level.nodes(machine, level.top):
        machine.send(node, level.sample, sample)
        if leads:
            machine.send(node, level.bucket, [(start, stop)])


def _in_order(sample: Rows) -> list[tuple[Row, int]]:
    """Sort a sample into pairs (row, place). Equal rows are told apart by their places."""
    return sorted([(drawn[:-1], drawn[-1]) for drawn in sample])


def _choose_splitters(machine: Machine, level: Level) -> None:
    ((start, stop),), sample = machine.rows(level.bucket), _in_order(machine.rows(level.sample))
    parts = min(len(sample), level.shape.parts_of(stop - start))
    chosen = (sample[part * len(sample) // parts] for part in range(1, parts))
    machine.put(level.sample, [(*row, place) for row, place in chosen])


def _pass_splitters(machine: Machine, level: Level, tier: int) -> None:
    splitters, children = machine.take(level.sample), level.children(machine, tier)
    for child in children:
        machine.send(child, level.sample, splitters)
    if tier > 1:
        machine.send_each(children, level.bucket, machine.rows(level.bucket) * len(children))


def _count_parts(machine: Machine, level: Level) -> None:
    rows, first, cuts = machine.rows(level.rows), level.place(machine), [0]
    for row, place in _in_order(machine.take(level.sample)):
        low = bisect_left(rows, row, cuts[-1])
        cuts.append(min(max(place - first, low), bisect_right(rows, row, low)))
    counts = (high - low for low, high in pairwise([*cuts, len(rows)]))
    machine.put(level.counts, [(machine.id, *counts)])


def _counted(machine: Machine, level: Level) -> Row:
    return (machine.id, *sums(machine.rows(level.counts))[1:])


def _pass_counts(machine: Machine, level: Level, tier: int) -> None:
    machine.send(level.parent(machine, tier), level.counts, [_counted(machine, level)])


def _tell_peers(machine: Machine, level: Level) -> None:
    peers = level.nodes(machine, level.top)
    machine.send_each(peers, level.peers, [_counted(machine, level)] * len(peers))


def _add_up(machine: Machine, level: Level) -> None:
    peers = machine.take(level.peers) or [_counted(machine, level)]
    earlier = [(0,) * len(peers[0]), *(row for row in peers if row[0] < machine.id)]
    machine.put(level.offsets, [sums(peers)[1:] + sums(earlier)[1:]])


def _take_offsets(machine: Machine, level: Level) -> tuple[Row, Row]:
    (row,) = machine.take(level.offsets)
    return row[: len(row) // 2], row[len(row) // 2 :]


def _extent(machine: Machine, level: Level) -> Row:
    ((start, _),), (row,) = machine.rows(level.bucket), machine.rows(level.offsets)
    sizes = row[: len(row) // 2]
    return max(sizes), start + sum(sizes)


def _pass_offsets(machine: Machine, level: Level, tier: int) -> None:
    sizes, before = _take_offsets(machine, level)
    machine.take(level.bucket)
    for child, *counts in machine.take(level.counts):
        machine.send(child, level.offsets, [sizes + before])
        before = tuple(map(add, before, counts))


def _move_parts(machine: Machine, level: Level, to: Targets) -> None:
    rows = take_rows(machine, level.rows, to.leave)
    ((start, _),), ((_, *counts),) = machine.take(level.bucket), machine.take(level.counts)
    machine.take(level.first_place)
    sizes, offsets = _take_offsets(machine, level)
    parts = pairwise(accumulate(sizes, initial=start))
    cuts = pairwise(accumulate(counts, initial=0))
    for part, (low, high), before in zip(parts, cuts, offsets, strict=True):
        if low < high:
            send = _to_crew if part[1] - part[0] > level.shape.finished else _to_result
            send(machine, level, to, part, rows[low:high], before)


def _to_result(
    machine: Machine, level: Level, to: Targets, part: Row, rows: Rows, before: int
) -> None:
    """A finished part goes whole to the machine of its middle position, where most of it stays.

    Its first sender tells the machines whose rows begin earlier or later because of that.
    """
    (start, stop), share = part, level.shape.share
    middle = (start + stop - 1) // 2 // share
    _send(machine, level, to, to.result[middle], rows)
    if not before and start // share < middle:
        machine.send(to.result[middle], to.start, [(start,)])
    if not before and stop // share > middle and stop % share:
        machine.send(to.result[stop // share], to.start, [(stop,)])


def _to_crew(
    machine: Machine, level: Level, to: Targets, part: Row, rows: Rows, before: int
) -> None:
    """A crew shares its rows equally. Whoever sends a machine its first row names the bucket."""
    crew, size = level.shape.crew(*part), part[1] - part[0]
    place, stop = before, before + len(rows)
    while place < stop:
        index = place * len(crew) // size
        low, high = (-(-member * size // len(crew)) for member in (index, index + 1))
        _send(machine, level, to, to.crews[crew[index]], rows[place - before : high - before])
        if place == low:
            machine.send(to.crews[crew[index]], level.bucket, [part])
        place = high


def _send(machine: Machine, level: Level, to: Targets, receiver: int, rows: Rows) -> None:
    letter = bundled(rows, level.shape.width, machine.id) if to.leave else rows
    machine.send(receiver, to.name, letter)
