"""Finding a cycle by rounds, in a graph that the driver never sees.

Stars are contracted until that makes a loop or a double edge, or one machine holds the rest:
O(log n) times, with high probability. Undoing the contractions then unfolds the cycle.
Edges are a relation "u v", in which the smaller end stands first.
"""

from collections.abc import Iterator

from arbormpc.engines.partitioned_graph import degrees_of, ordered, with_values, without_repeats
from arbormpc.model import Rounds, Row, Rows
from arbormpc.numbering import number
from arbormpc.primitives import sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation
from arbormpc.structure import SHOWN_OF_CYCLE, find_cycle
from arbormpc_invariants import coins

_NO_EDGE = NONE, NONE


def cycle_in(pairs: Relation) -> Rounds[Relation]:
    """The edges of one cycle, dealt out evenly. There are none if the graph is a forest."""
    edges = yield from without_repeats(pairs.where(lambda u, v: u != v))
    levels: list[tuple[Relation, Relation]] = []
    while len(edges.table.machines) > 1:
        merges, images = yield from _contract(edges, len(levels))
        # A loop is a cycle by itself, so it counts twice.
        marks = yield from images.kept.map("a b marks", lambda a, b: (a, b, 1 + (a == b))).dealt()
        tally = yield from marks.reduce(sums, by="a b")
        if (crowded := (yield from tally.least("a b", lambda marks: marks > 1))) != _NO_EDGE:
            tally.drop()
            cycle = yield from _short_cycle(merges, images, crowded)
            break
        levels.append((merges, images))
        edges = yield from tally.select("u=a v=b").dealt()
    else:
        cycle = yield from edges.locally("u v", _local_cycle).dealt()
    for merges, images in reversed(levels):
        if cycle.size:
            found = yield from cycle.select("a=u b=v").join(images)
            cycle = yield from _closed(found.select("u v"), merges)
        else:
            merges.drop()
            images.drop()
    return cycle


def walk(cycle: Relation) -> Rounds[list[int]]:
    """As many of a cycle's vertices as are shown: the first ones and the last."""
    path = list((yield from cycle.least("u v", lambda: True)))
    while len(path) < min(cycle.size - 1, SHOWN_OF_CYCLE):
        path.append((yield from _onward(cycle, *path[-2:])))
    return [*path, (yield from _onward(cycle, path[1], path[0]))]


def _onward(cycle: Relation, behind: int, at: int) -> Rounds[int]:
    u, v = yield from cycle.least(
        "u v", lambda u, v, behind, at: at in (u, v) and behind not in (u, v), behind, at
    )
    return v if u == at else u


def _contract(edges: Relation, level: int) -> Rounds[tuple[Relation, Relation]]:
    """Records of each tail's head, and every other edge with its new ends `a` and `b`."""
    offers = edges.kept.locally("vertex value", _tails_to_heads, level)
    merges = yield from (yield from offers.reduce(min, by="vertex")).evenly()
    renamed = yield from with_values(edges, merges)
    return merges, (yield from renamed.expand("a b u v", _image).dealt())


def _tails_to_heads(rows: Rows, level: int) -> list[Row]:
    heads = {end: coins.flip((0, "contract", level, 0), 0.5, end) for row in rows for end in row}
    return [(u, v) if heads[v] else (v, u) for u, v in rows if heads[u] != heads[v]]


def _image(u: int, v: int, of_u: int, of_v: int) -> Iterator[Row]:
    if of_u != v and of_v != u:
        ends = u if of_u == NONE else of_u, v if of_v == NONE else of_v
        yield min(ends), max(ends), u, v


def _short_cycle(merges: Relation, images: Relation, image: Row) -> Rounds[Relation]:
    """The cycle through an edge that became a loop, or through two that became one."""
    first = yield from images.least("u v", _is_source, image, _NO_EDGE)
    is_loop = image[0] == image[1]
    second = first if is_loop else (yield from images.least("u v", _is_source, image, first))
    edges = images.where(lambda u, v, sources: (u, v) in sources, (first, second))
    return (yield from _closed(edges.select("u v"), merges))


def _is_source(a: int, b: int, u: int, v: int, image: Row, after: Row) -> bool:
    return (a, b) == image and (u, v) > after


def _closed(edges: Relation, merges: Relation) -> Rounds[Relation]:
    """Edges that form a cycle of stars, and those within the stars that join them up."""
    edges = yield from edges.evenly()
    loose = (yield from degrees_of(edges)).where(lambda degree: degree == 1).select("vertex")
    joints = yield from loose.join(merges)
    return (yield from edges.dealt(joints.locally("u v", ordered)))


def _local_cycle(rows: Rows) -> set[Row]:
    graph = number((), ((u, v) for u, v in rows))
    ids = sorted({end for row in rows for end in row})
    cycle = [ids[vertex] for vertex in find_cycle(graph) or ()]
    return ordered(tuple(zip(cycle, cycle[1:] + cycle[:1], strict=True)))
