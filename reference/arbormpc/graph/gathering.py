"""Make the balls of radius 0: count and number the vertices, and send each to its slot."""

from collections import defaultdict
from collections.abc import Iterable
from operator import add

from attrs import frozen

from arbormpc.graph.balls import Balls
from arbormpc.graph.delivery import (
    TOO_MUCH,
    DoesNotFit,
    balls_per_machine,
    send_rows,
    settle,
    with_room_to_grow,
)
from arbormpc.graph.mail import OVERFLOW, WEIGHTS
from arbormpc.graph.numbers import Numbers
from arbormpc.graph.scopes import drop
from arbormpc.graph.site import Site
from arbormpc.graph.values import Column, Values
from arbormpc.graph.view import CENTRES, LINKS, MEMBERS, NOTES, Block, ends, room_for
from arbormpc.model import Machine, Rounds, Row, Rows, one_round, together
from arbormpc.primitives import ByColumn, aggregate
from arbormpc.primitives.offsets import count_before
from arbormpc_invariants.events.graph import NO_SLOT


@frozen
class Source:
    """These tables hold what records are made from. With `of_edges`, they are a line graph's."""

    edges: str
    values: Column
    notes: str
    of_edges: bool

    def links(self, machine: Machine) -> Rows:
        rows = machine.rows(self.edges)
        return tuple((*ends(edge), there) for edge, _, there in rows) if self.of_edges else rows

    def members(self, machine: Machine) -> list[tuple[int, Row]]:
        rows = self.values.rows(machine)
        return [(ends(row[0])[0] if self.of_edges else row[0], row) for row in rows]


def gather(site: Site, span: int, source: Source, budget: int | None) -> Rounds[Balls]:
    cluster, machines, slots = site.cluster, site.machines, Values(site)
    sizes = Numbers(cluster.name("sizes"), add)
    with cluster.primitive("gather", 3):
        cluster.compute(machines, _size_records, source, sizes, holding=source.values.tables)
        yield from site.agree(span, sizes)
        counts, held = cluster.name("counts"), (sizes.name,)
        cluster.compute(machines, _count_centres, sizes, counts, holding=held)
        merge, nothing = ByColumn((sum, max, sum)), (0, 0, 0)
        centres, largest, total = yield from together(
            aggregate(
                cluster, machines, _needs, source, sizes, merge=merge, empty=nothing, room=site.room
            ),
            count_before(cluster, machines, counts, site.room),
        )
        cluster.compute(machines, _take_slots, sizes, counts, slots.column.name, holding=held)
        if fitting := balls_per_machine(cluster, largest, total, budget):
            per_machine = with_room_to_grow(cluster, centres, fitting)
            holders = cluster.allocate(max(1, -(-centres // per_machine)))
            block = Block(holders, centres, per_machine, cluster.local_memory // 4, source.of_edges)
            given = source, slots.column.name, cluster.name("beside")
            yield from one_round(machines, _tell_neighbours, *given, holding=slots.column.tables)
            yield from one_round(machines, _send_records, *given, block, holding=given[1:])
            settle(cluster, block)
    if not fitting:
        drop(slots)
        raise DoesNotFit
    return Balls(slots, block, budget)


def _size_records(machine: Machine, source: Source, sizes: Numbers) -> None:
    words: dict[int, int] = defaultdict(int)
    for vertex, row in source.members(machine):
        words[vertex] += 3 + len(row)
    for row in source.links(machine) + machine.rows(source.notes) + machine.rows(WEIGHTS):
        if row[0] in words:
            words[row[0]] += len(row)
    machine.put(sizes.name, words.items())


def _needs(machine: Machine, source: Source, sizes: Numbers) -> Row | None:
    if machine.rows(source.notes) == OVERFLOW:
        return 0, TOO_MUCH, 0
    rooms = [room_for(2 + words) for _, words in sizes.first_rows(machine)]
    return (len(rooms), max(rooms), sum(rooms)) if rooms else None


def _count_centres(machine: Machine, sizes: Numbers, counts: str) -> None:
    machine.put(counts, [(len(sizes.first_rows(machine)),)])


def _take_slots(machine: Machine, sizes: Numbers, counts: str, slots: str) -> None:
    """A hub that began on an earlier machine was the last to be counted before this one."""
    ((before,),), own = machine.take(counts), len(sizes.first_rows(machine))
    centres = sorted(vertex for vertex, _ in machine.take(sizes.name))
    first = before - (len(centres) - own)
    machine.put(slots, [(centre, slot) for slot, centre in enumerate(centres, first)])


def _tell_neighbours(machine: Machine, source: Source, slots: str, beside: str) -> None:
    row_of = {row[0]: row for row in machine.rows(slots)}
    machine.scatter(
        beside, {(there, row_of[v]) for v, _, there in source.links(machine) if v in row_of}
    )


def _send_records(machine: Machine, source: Source, slots: str, beside: str, block: Block) -> None:
    slot_of = {vertex: slot for vertex, slot in machine.take(beside) + machine.rows(slots)}  # noqa: C416
    members = [(v, slot_of[v], machine.id, *row) for v, row in source.members(machine)]
    centres = {v: slot for v, slot, *_ in members}
    tables: dict[str, Iterable[Row]] = {
        CENTRES: centres.items(),
        MEMBERS: members,
        LINKS: [(v, u, slot_of.get(u, NO_SLOT)) for v, u, _ in source.links(machine)],
        WEIGHTS: machine.rows(WEIGHTS),
        NOTES: machine.take(source.notes),
    }
    due = defaultdict(list)
    for centre, slot in centres.items():
        due[block.holder(slot)].append(centre)
    for table, rows in tables.items():
        send_rows(machine, table, rows, due)
