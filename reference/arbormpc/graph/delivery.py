"""Send records from ball to ball, having first found out by counted rounds whether they fit.

The centres learn how much is coming. If their machines would get too full, the balls are spread
over more machines; if one ball would pass S, or all of them their budget, nothing is sent.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from attrs import evolve

from arbormpc.graph.mail import OVERFLOW
from arbormpc.graph.view import MEMBERS, NOTES, PRIVATE, RECORD, Block, View, by_vertex, room_for
from arbormpc.model import Cluster, Machine, Rounds, Row, one_round
from arbormpc.primitives import ByColumn, aggregate
from arbormpc.primitives.trees import tree_shape

MOST_WAVES = 8
"""A hub's record goes to many machines. It may be sent in so many *waves*, of one round each."""
TOO_MUCH = 1 << 50

_COMING, _GOING = "coming", "going"
_ARRIVED = "arrived/"

Route = Callable[[View, int, int], Iterable[tuple[Iterable[int], set[int]]]]
"""A route tells a centre, given one public number, which receivers get whose records."""


class DoesNotFit(Exception):
    """A ball would pass S, or all of them their budget. No machine was overfilled to find out."""


def balls_per_machine(cluster: Cluster, largest: int, total: int, budget: int | None) -> int:
    """Count the balls that a machine takes if the largest needs so many words, or 0 if none fit."""
    if budget is not None and total > budget:
        return 0
    return cluster.local_memory // 2 // max(1, largest)


def with_room_to_grow(cluster: Cluster, centres: int, fitting: int) -> int:
    """Choose how many new balls a machine takes, so that the first step need not move them all.

    That is a third of those that fit, but not so few that `measure` needs a higher tree.
    """
    widest = max(2, cluster.local_memory // 8 // 3)
    _, strides = tree_shape(-(-centres // fitting), widest)
    machines: int = widest ** len(strides)
    return max(1, fitting // 3, -(-centres // machines))


def measure(
    cluster: Cluster, block: Block, route: Route, given: int, budget: int | None
) -> Rounds[tuple[int, int]]:
    """Find how many balls a machine can hold after a delivery, and how many rounds that takes."""
    with cluster.primitive("measure", 3):
        yield from one_round(block.machines, _tell_sizes, block, route, given, holding=PRIVATE)
        merge = ByColumn((max, sum, max))
        largest, total, going = yield from aggregate(
            cluster, block.machines, _needs, block, merge=merge, empty=(0, 0, 0), holding=PRIVATE
        )
    waves = -(-going // _wave_words(cluster))
    fitting = balls_per_machine(cluster, largest, total, budget) if waves <= MOST_WAVES else 0
    return min(fitting, max(1, _wave_words(cluster) // max(1, going))), waves


def spread(cluster: Cluster, block: Block, per_machine: int) -> Rounds[Block]:
    """Send the balls to new machines, with fewer on each. There they have yet to `settle`."""
    machines = cluster.allocate(-(-block.slots // per_machine))
    moved = evolve(block, machines=machines, per_machine=per_machine)
    yield from one_round(block.machines, _move, block, moved, holding=PRIVATE)
    return moved


def deliver(cluster: Cluster, block: Block, route: Route, given: int, waves: int) -> Rounds[None]:
    for wave in range(waves):
        sent = block, route, given, wave, _wave_words(cluster)
        yield from one_round(block.machines, _send_wave, *sent, holding=PRIVATE)
    settle(cluster, block)


def _wave_words(cluster: Cluster) -> int:
    """A record is at most a ball, S/6 words, so a wave that is cut after 3S/4 stays under S."""
    return 3 * cluster.local_memory // 4


def _shipments(view: View, route: Route, given: int) -> Iterator[tuple[int, int, set[int]]]:
    """List each centre with each receiver, and the vertices whose records go between them."""
    for centre in view.centres:
        for receivers, vertices in route(view, centre, given):
            if vertices:
                yield from ((centre, receiver, vertices) for receiver in receivers)


def _tell_sizes(machine: Machine, block: Block, route: Route, given: int) -> None:
    view, coming, going = (
        View(machine, block),
        defaultdict[int, int](int),
        defaultdict[int, int](int),
    )
    sizes, last, words = view.words_in(RECORD), None, 0
    for centre, receiver, vertices in _shipments(view, route, given):
        if vertices is not last:
            last, words = vertices, sum(map(sizes.__getitem__, vertices))
        coming[receiver] += words
        going[centre] += words
    machine.put(_GOING, [(max(going.values(), default=0),)])
    machine.scatter(_COMING, [(view.holder(v), (v, words)) for v, words in coming.items()])


def _needs(machine: Machine, block: Block) -> Row:
    """Find the most and the total words that the balls here need, if none shares a record."""
    view = View(machine, block)
    words, sizes = view.words_in(PRIVATE), view.words_in(RECORD)
    for centre, coming in machine.take(_COMING):
        words[centre] += coming
    rooms = [
        room_for(words[centre] + sum(map(sizes.__getitem__, view.members(centre))))
        for centre in view.centres
    ]
    largest = TOO_MUCH if machine.rows(NOTES) == OVERFLOW else max(rooms)
    return largest, sum(rooms), *machine.take(_GOING)[0]


def _move(machine: Machine, block: Block, moved: Block) -> None:
    view, leaving = View(machine, block), defaultdict(list)
    for centre in view.centres:
        leaving[moved.holder(view.slots[centre])].append(centre)
    members = {receiver: view.members(*centres) for receiver, centres in leaving.items()}
    for table in RECORD + PRIVATE:
        send_rows(machine, table, machine.take(table), members if table in RECORD else leaving)


def _send_wave(
    machine: Machine, block: Block, route: Route, given: int, wave: int, wave_words: int
) -> None:
    """A machine gets a record once, however many of its centres it is meant for."""
    view, due = View(machine, block), defaultdict[int, set[int]](set)
    for _, receiver, vertices in _shipments(view, route, given):
        due[view.holder(receiver)] |= vertices
    in_wave, sizes, words = defaultdict(list), view.words_in(RECORD), 0
    for holder, vertices in due.items():
        for vertex in vertices:
            if words // wave_words == wave:
                in_wave[holder].append(vertex)
            words += sizes[vertex]
    for table in RECORD:
        send_rows(machine, table, machine.rows(table), in_wave)


def send_rows(machine: Machine, table: str, rows: Iterable[Row], due: dict[int, list[int]]) -> None:
    """Send each receiver the rows of the vertices that it is `due`. They have yet to `settle`."""
    if own := by_vertex(rows):
        for receiver, vertices in due.items():
            machine.send(receiver, _ARRIVED + table, [row for v in vertices for row in own[v]])


def settle(cluster: Cluster, block: Block) -> None:
    cluster.compute(block.machines, _settle, holding=(_ARRIVED + MEMBERS,))


def _settle(machine: Machine) -> None:
    """What has arrived replaces what was stored of the same vertices. The tables stay sorted."""
    new = {row[0] for row in machine.rows(_ARRIVED + MEMBERS)}
    for table in RECORD + PRIVATE:
        kept = [row for row in machine.rows(table) if row[0] not in new or table in PRIVATE]
        machine.put(table, sorted({*kept, *machine.take(_ARRIVED + table)}))
