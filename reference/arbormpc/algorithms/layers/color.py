"""Section 5: three colours from a strict decomposition.

A pivot keeps its turn in the layer's schedule as its colour. Every other vertex has one higher
neighbour, its *parent*, and takes the least colour that neither the parent nor a pivot beside it
has. So it has three *answers*, one for each colour of the parent. Where Grunau et al. gather the
whole path of parents, we compose the answers by pointer jumping, in O(1) words for a vertex.
"""

from arbormpc.algorithms.coloring.schedule import Turn, least_free
from arbormpc.graph import Graph, Layers, Values, drop, scoped
from arbormpc.model import Rounds, Row
from arbormpc.primitives.relation import Relation

LINK = "vertex pointer if0 if1 if2"
"""A vertex's colour if the vertex at `pointer` has 0, 1 or 2. A pivot points to itself."""


@scoped
def link_to_parents(core: Graph, layers: Layers, turns: Values) -> Rounds[Values]:
    """Return a `LINK` for each vertex of the core, and take those vertices out of `turns`."""
    own = turns & core.vertices
    turns -= own
    yield from layers.down.tell(own.ids(), words=0)
    parents = own.map(_parent, layers.down.heard)
    layers.down.forget()
    pivots = own.map(_color_of_pivot, parents)
    drop(own)
    core.step("pivots", color=pivots, parent=(parents, "vertex -> vertex"))
    yield from layers.within.tell(pivots)
    links = pivots.map(_settled)
    links |= parents.map(_link, layers.within.heard)
    layers.within.forget()
    return links


def _parent(vertex: Turn, higher: list[Row]) -> Row | None:
    return (vertex.id, *higher[0]) if higher else None


def _color_of_pivot(vertex: Turn, parent: Row | None) -> Row | None:
    return None if parent else (vertex.id, vertex.turn)


def _settled(row: Row) -> Row:
    pivot, color = row
    return pivot, pivot, color, color, color


def _link(row: Row, pivots: list[Row]) -> Row:
    vertex, parent = row
    forbidden = [color for _, color in pivots]
    return vertex, parent, *(least_free([above, *forbidden]) for above in range(3))


def follow(core: Graph, links: Values) -> Rounds[Relation]:
    """Jump until no colour depends on a pointer, and return rows (vertex, color).

    The layers rise along a path of parents, so such a path is short (Lemma 15).
    """
    table = core.rows_of(links, LINK)
    drop(links)
    table = yield from table.dealt()
    while (yield from table.count(lambda if0, if1, if2: not if0 == if1 == if2)):
        table = yield from jump(table)
        core.step("jump", pointer=(table, "vertex -> vertex"))
    return table.select("vertex color=if0")


def jump(links: Relation) -> Rounds[Relation]:
    """Move each pointer on to its target's, and compose its answers with the target's."""
    theirs = links.kept.select("pointer=vertex beyond=pointer to0=if0 to1=if1 to2=if2")
    return (yield from links.join(theirs)).map(LINK, _compose)


def _compose(
    vertex: int, if0: int, if1: int, if2: int, beyond: int, to0: int, to1: int, to2: int
) -> Row:
    answers = if0, if1, if2
    return vertex, beyond, answers[to0], answers[to1], answers[to2]
