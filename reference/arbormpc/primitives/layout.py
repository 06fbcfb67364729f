"""Lay a graph out by vertex, so that a message along an edge takes one round.

Each vertex's edges lie together, sorted by neighbour, and each edge knows the machine of its
reverse. A hub is cut into *pieces* on consecutive machines, which agree on things by a scan.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from operator import itemgetter

from attrs import frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, one_round, program, together
from arbormpc.primitives.keyed import scan_keys
from arbormpc.primitives.scan import Scan
from arbormpc.primitives.sorting import Places, sorted_copy
from arbormpc.primitives.table import Table, capacity, drop, load, of_width, use_up
from arbormpc.primitives.trees import ByColumn, aggregate, sums

VERTICES = "vertices"
"""The table of sorted rows (vertex, degree). A hub has one on each of its machines."""
EDGES = "edges"
"""The table of sorted rows (vertex, neighbour, the machine of the reverse edge)."""
PIECES = "pieces"
"""The table of rows (hub, first machine, last machine), for the at most two hubs cut here."""

_EXTENTS = "extents"
"""The table of rows (vertex, the position of its first sorted row, its rows in all)."""


@frozen
class Layout:
    """Where a graph lies. No vertex takes more than `span` of the machines."""

    machines: range
    max_degree: int
    span: int


def load_graph(cluster: Cluster, vertices: int, edges: Sequence[Row]) -> Table:
    """Deal out a row (u, v) for each edge and (v, v) for each vertex, in no useful order."""
    return load(cluster, [*edges, *((vertex, vertex) for vertex in range(vertices))], 2)


def graph_rows_per_machine(local_memory: int) -> int:
    """Count a machine's rows of the input.

    They take S/4 words, which grow to 3S/4 when each edge becomes two rows of three words.
    """
    return capacity(local_memory, 2)


@program
def lay_out(cluster: Cluster, graph: Table, per_machine: int) -> Rounds[Layout]:
    """Lay out a table like `load_graph`'s, which is used up.

    A machine gets `per_machine` vertices and edges, and up to a quarter more where a small vertex
    overhangs instead of being cut. Each of the table's machines may hold `graph_rows_per_machine`.

    The halves of the edges are sorted only to learn where they will lie. That is told to the
    machine which holds both halves of an edge, and it sends each with the address of the other.
    """
    graph, memory = use_up(cluster, graph, "lay_out"), cluster.local_memory
    with cluster.primitive("layout", over=len(graph.machines)):
        halves = Table(cluster.name("halves"), graph.machines, 3, owned=False)
        cluster.compute(graph.machines, _both_directions, graph.name, halves.name)
        spacing = 2 * graph_rows_per_machine(memory)
        places = None if graph.size is None else Places(2 * graph.size, spacing)
        table = yield from sorted_copy(cluster, halves, places, leave=_each_edge_once)
        scan, share = Scan(cluster.name("degrees"), sums), capacity(memory, table.width)
        yield from scan_keys(cluster, table, scan, None)
        cluster.compute(table.machines, _measure_extents, table, scan, share)
        machines = cluster.allocate(max(1, -(-(table.size or 0) // per_machine)))
        asked, merge = (table, share, per_machine), ByColumn((max, max, sum))
        extremes = aggregate(
            cluster, table.machines, _extremes, *asked, merge=merge, empty=(0, 1, 0), room=memory
        )
        settling = _settle(table, share, halves, machines, per_machine)
        degree, span, hubs = yield from together(extremes, settling)
        drop(cluster, table, graph)
        cluster.compute(machines, _list_vertices, holding=(EDGES,))
    cluster.reach("model.split-hub", hubs)
    return Layout(machines, degree, span)


def _settle(table: Table, share: int, halves: Table, to: range, per_machine: int) -> Rounds[None]:
    homes = halves.name + "homes"
    yield from one_round(table.machines, _place, table, share, homes, to, per_machine)
    yield from one_round(halves.machines, _introduce_ends, halves.name, homes)


def _both_directions(machine: Machine, graph: str, halves: str) -> None:
    """Turn an edge into its two *halves* (vertex, neighbour, this machine).

    A vertex becomes the row (vertex,), which sorts before its halves.
    """
    rows, here = of_width(machine.take(graph), 2), machine.id
    forth = [(u,) if u == v else (u, v, here) for u, v in rows]
    machine.put(halves, forth + [(v, u, here) for u, v in rows if u != v])


def _each_edge_once(halves: Rows) -> list[Row]:
    return [half[:2] for half in halves if len(half) > 1 and half[0] < half[1]]


def _measure_extents(machine: Machine, table: Table, scan: Scan, share: int) -> None:
    sizes = Counter(map(itemgetter(0), machine.rows(table.name)))
    starts = dict(
        zip(sizes, accumulate(sizes.values(), initial=_base(machine, table, share)), strict=False)
    )
    for (vertex,), (before, (size,)) in scan.results(machine).items():
        starts[vertex] -= before[0] if before else 0
        sizes[vertex] = size
    machine.put(_EXTENTS, zip(sizes, starts.values(), sizes.values(), strict=True))


def _base(machine: Machine, table: Table, share: int) -> int:
    return table.machines.index(machine.id) * share


def _span(start: int, size: int, per_machine: int) -> int:
    """Count the machines that a vertex takes. One of up to a quarter of a share is not cut."""
    if size <= per_machine // 4 + 1:
        return 1
    return (start + size - 1) // per_machine - start // per_machine + 1


def _extremes(machine: Machine, table: Table, share: int, per_machine: int) -> Row | None:
    base = _base(machine, table, share)
    if not (own := [(start, size) for _, start, size in machine.rows(_EXTENTS) if start >= base]):
        return None
    spans = [_span(start, size, per_machine) for start, size in own]
    return max(size for _, size in own) - 1, max(spans), len(own) - spans.count(1)


def _place(
    machine: Machine, table: Table, share: int, replies: str, to: range, per_machine: int
) -> None:
    """Tell each half's origin where that half will lie.

    A vertex is sent to its machines only if they cannot count its edges: it has none, or is cut.
    """
    rows, base = machine.take(table.name), _base(machine, table, share)
    vertices, pieces = [], []
    homes: list[int] = []
    for vertex, start, size in machine.take(_EXTENTS):
        first, span = to[start // per_machine], _span(start, size, per_machine)
        here = range(base + len(homes), min(start + size, base + share))
        if span == 1:
            homes += [first] * len(here)
            if size == 1:
                vertices.append((first, (vertex, 0)))
            continue
        for position in here:
            homes.append(home := to[position // per_machine])
            if position == start or position % per_machine == 0:
                vertices.append((home, (vertex, size - 1)))
                pieces.append((home, (vertex, first, first + span - 1)))
    machine.scatter(VERTICES, vertices)
    machine.scatter(PIECES, pieces)
    placed = zip(rows, homes, strict=True)
    due = Counter([(row[2], home) for row, home in placed if len(row) > 1]).items()
    machine.scatter(
        replies,
        [(origin, (home, times) if times > 1 else (home,)) for (origin, home), times in due],
    )


def _introduce_ends(machine: Machine, edges: str, replies: str) -> None:
    """Send each half of an edge to its machine, with the address of the other half.

    A reply is (machine,), or (machine, how many halves will lie there). A later half never lies on
    an earlier machine, so the replies arrive in the halves' order.
    """
    forth = machine.take(edges)
    halves = sorted([*forth, *((v, u) for u, v in forth)])
    homes: list[int] = []
    for reply in machine.take(replies):
        homes += reply if len(reply) == 1 else reply[:1] * reply[1]
    home_of = dict(zip(halves, homes, strict=True))
    machine.send_each(homes, EDGES, [(u, v, home_of[v, u]) for u, v in halves])


def _list_vertices(machine: Machine) -> None:
    degrees = Counter(map(itemgetter(0), machine.rows(EDGES)))
    told = {row[0]: row[1] for row in machine.rows(VERTICES)}
    machine.put(VERTICES, sorted({**degrees, **told}.items()))


def rows_of(rows: Rows, vertex: int) -> Rows:
    """Find the rows that start with `vertex`, in a sorted table."""
    start = bisect_left(rows, (vertex,))
    return rows[start : bisect_left(rows, (vertex + 1,), start)]


def continued(machine: Machine) -> set[int]:
    """Find the hub, if any, whose first piece lies on an earlier machine and is counted there."""
    return {vertex for vertex, first, _ in machine.rows(PIECES) if first != machine.id}
