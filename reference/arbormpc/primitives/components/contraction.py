"""A graph under contraction, and the step that contracts it: each vertex names its target."""

from collections.abc import Callable, Iterable, Sequence

from attrs import frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, each, one_round, together
from arbormpc.primitives.groups import NONE, columns, pairs
from arbormpc.primitives.hubs import agree
from arbormpc.primitives.keyed import reduce_by_key
from arbormpc.primitives.layout import EDGES, VERTICES, Layout, continued, lay_out
from arbormpc.primitives.scan import Scanned
from arbormpc.primitives.table import Table, count, deal, evenly, transform
from arbormpc.primitives.trees import Merge, aggregate, sums
from arbormpc_invariants import coins

TARGETS = "targets"
"""The table of rows (name, the name that it takes), for every vertex on each of its machines."""
NEW_EDGES = "new edges"
"""The table of rows (name, name). Loops and repeats are allowed."""
NEW_POINTERS = "new pointers"
MOVED = "moved"
"""The table of rows (name, a neighbour's target)."""

WORDS_PER_ROW = 32
"""A machine has so many words for each edge, with its vertex and what they are sent."""


@frozen
class Contracted:
    """A contracted graph has `size` distinct edges. A pointer (name, name) says where one has gone.

    Every vertex also has a pointer to NONE, and a name may have several that are equally good.
    Pointers between ids could close a cycle, since a leader can stay behind at its old level.
    """

    edges: Table
    size: int
    pointers: Table


def start(cluster: Cluster, edges: Table, vertices: int) -> Rounds[tuple[Contracted, int]]:
    """Make the graph before any contraction, and count the vertices that its edges name."""
    edges = yield from evenly(cluster, edges)
    ends = yield from deal(cluster, transform(cluster, edges, _ends, vertices, keep=True))
    (edges, size), (pointers, named) = yield from each(
        [_distinct_edges(cluster, edges), _distinct_keys(cluster, ends, 1)]
    )
    return Contracted(edges, size, pointers), named


def _ends(edges: Rows, vertices: int) -> list[Row]:
    named = sorted(set().union(*edges))
    for vertex in named[:1] + named[-1:]:
        if vertex not in range(vertices):
            raise ValueError(f"the vertex {vertex} is not in range({vertices})")
    return [(vertex, NONE) for vertex in named]


def _distinct_keys(cluster: Cluster, table: Table, key_width: int) -> Rounds[tuple[Table, int]]:
    table = yield from reduce_by_key(cluster, table, max, key_width)
    return table, (yield from count(cluster, table))


def _distinct_edges(cluster: Cluster, edges: Table) -> Rounds[tuple[Table, int]]:
    # With a third word, a machine gets no more rows than `lay_out` takes.
    padded = transform(cluster, edges, _proper_edges, width=3)
    padded, size = yield from _distinct_keys(cluster, padded, 2)
    return transform(cluster, padded, columns, 0, 1, width=2), size


def _proper_edges(edges: Rows) -> list[Row]:
    return sorted({(u, v, 0) if u < v else (v, u, 0) for u, v in edges if u != v})


def lay_out_edges(
    cluster: Cluster, graph: Contracted, per_machine: int | None = None
) -> Rounds[Layout]:
    """Lay the edges out. No vertex has a row of its own, so the layout's degrees are not used."""
    per_machine = per_machine or cluster.local_memory // WORDS_PER_ROW
    return (yield from lay_out(cluster, graph.edges, per_machine))


@frozen
class Merged:
    """A table with a row (name, *values) for each vertex, whose `merge` a hub's pieces adopt."""

    table: str
    merge: Merge
    width: int = 1

    def agree(self, cluster: Cluster, layout: Layout, room: int | None) -> Rounds[None]:
        room = room or cluster.local_memory // 4
        return agree(cluster, layout.machines, layout.span, self, room)

    def share(self, machine: Machine, hub: int) -> Row:
        return next(row[1:] for row in machine.rows(self.table) if row[0] == hub)

    def merge_shares(self, shares: Sequence[Row]) -> Row:
        return self.merge(shares)

    def adopt(self, machine: Machine, hub: int, found: Scanned) -> None:
        rows = machine.rows(self.table)
        machine.put(self.table, [(hub, *found.total) if row[0] == hub else row for row in rows])


def look_around(
    cluster: Cluster,
    layout: Layout,
    into: Merged,
    function: Callable[..., Row],
    *parameters: object,
    room: int | None = None,
) -> Rounds[None]:
    """Give each vertex the row (name, *function(name, neighbours, *parameters)).

    Each piece of a hub sees only its own neighbours, so the pieces then merge their rows.
    """
    cluster.compute(layout.machines, _look_around, into.table, function, parameters)
    yield from into.agree(cluster, layout, room)


def _look_around(
    machine: Machine, table: str, function: Callable[..., Row], given: Iterable[object]
) -> None:
    neighbours: dict[int, list[int]] = {name: [] for name, _ in machine.take(VERTICES)}
    for name, neighbour, _ in machine.rows(EDGES):
        neighbours[name].append(neighbour)
    machine.put(table, [(name, *function(name, near, *given)) for name, near in neighbours.items()])


def contract(cluster: Cluster, graph: Contracted, layout: Layout) -> Rounds[Contracted]:
    """Replace each edge by the edge between its ends' `TARGETS`. That keeps the components."""
    yield from one_round(layout.machines, _announce_targets)
    cluster.compute(layout.machines, _join_targets)
    return (yield from rebuild(cluster, graph, layout))


def _announce_targets(machine: Machine) -> None:
    target = pairs(machine.rows(TARGETS))
    edges = machine.take(EDGES)
    machine.scatter(MOVED, [(there, (u, target[v])) for v, u, there in edges if v < u])


def _join_targets(machine: Machine) -> None:
    target = pairs(machine.take(TARGETS))
    machine.put(NEW_EDGES, [(target[name], other) for name, other in machine.take(MOVED)])
    elsewhere = continued(machine)
    moves = [(v, new) for v, new in target.items() if v != new and v not in elsewhere]
    machine.put(NEW_POINTERS, moves)


def rebuild(cluster: Cluster, graph: Contracted, layout: Layout) -> Rounds[Contracted]:
    """Collect `NEW_EDGES` and `NEW_POINTERS`, and give the layout's machines back."""
    new_pointers = Table(NEW_POINTERS, layout.machines, 2, owned=False)
    new_edges = Table(NEW_EDGES, layout.machines, 2, owned=False)
    edges, pointers = yield from each(
        [deal(cluster, new_edges), deal(cluster, graph.pointers, new_pointers)]
    )
    cluster.release(layout.machines)
    edges, size = yield from _distinct_edges(cluster, edges)
    return Contracted(edges, size, pointers)


def contract_at_random(
    cluster: Cluster, graph: Contracted, key: coins.Key
) -> Rounds[tuple[Contracted, int]]:
    """Half the vertices lead, and the others join a neighbour that does. Count those that stay.

    In expectation a quarter or more go, which frees words for the budgets of the rest.
    """
    layout = yield from lay_out_edges(cluster, graph)
    yield from look_around(cluster, layout, Merged(TARGETS, max), _leading_neighbour, key)
    cluster.compute(layout.machines, _stay_if_unled)
    (left,) = yield from together(
        aggregate(cluster, layout.machines, _staying, merge=sums, empty=(0,)),
        one_round(layout.machines, _announce_targets),
    )
    cluster.compute(layout.machines, _join_targets)
    return (yield from rebuild(cluster, graph, layout)), left


def _leading_neighbour(name: int, neighbours: list[int], key: coins.Key) -> Row:
    if coins.flip(key, 0.5, name):
        return (NONE,)
    return (next((u for u in reversed(neighbours) if coins.flip(key, 0.5, u)), NONE),)


def _stay_if_unled(machine: Machine) -> None:
    machine.put(TARGETS, [(v, v if new == NONE else new) for v, new in machine.rows(TARGETS)])


def _staying(machine: Machine) -> Row:
    elsewhere = continued(machine)
    return (sum(v == new and v not in elsewhere for v, new in machine.rows(TARGETS)),)
