"""The closing remark: the deterministic rooting, after Brandt, Fischer and Uitto.

Each edge is two *arcs*, and an arc's *frontier* is the set of arcs 2^k steps beyond it. A phase
doubles k until every frontier is empty or HEAVY: it has outgrown the budget B, or met a vertex that
knows its parent, such as the root. An empty one belongs to a subtree, whose top learns its parent.

A phase roots every subtree with fewer than B leaves, so of a tree of depth D only a share of D/B
remains. The edges that remain share the memory of all, which raises B. Once B is a power of D,
there are O(log log n) phases of O(log D) doublings each.
"""

from itertools import count

from arbormpc.algorithms.coloring.assign import Components
from arbormpc.algorithms.coloring.constants import ColoringConstants, log_n
from arbormpc.algorithms.coloring.frontiers import HEAVY, compose
from arbormpc.graph.journal import step
from arbormpc.model import Rounds, Row
from arbormpc.primitives import sums
from arbormpc.primitives.relation import Relation
from arbormpc.task import Task


def root_by_exponentiation(components: Components, edges: Relation, task: Task) -> Rounds[Relation]:
    """Return rows (number, parent). A leaf always finds its parent, so any budget will do."""
    cluster, n, parents = edges.cluster, components.members.size, components.large_roots()
    words = task.part(ColoringConstants).frontier_factor * log_n(task.vertices) ** 2
    words *= edges.size
    for phase in count(1):
        heavy = yield from _heavy_arcs(edges, parents, n, max(2, int(words / edges.size)))
        ends = yield from heavy.map("a b forth back", _by_edge, n).reduce(sums, by="a b")
        found = ends.kept.expand("number parent", _parent)
        step(cluster, "find-parents", batch=phase, parents=(found, "vertex -> vertex"))
        parents = yield from parents.dealt(found)
        edges = yield from ends.where(lambda forth, back: forth and back).select("a b").dealt()
        if not edges.size:
            break
        cluster.reach("coloring.later-rooting-phase")
    edges.drop()
    return parents


def _heavy_arcs(edges: Relation, parents: Relation, n: int, budget: int) -> Rounds[Relation]:
    """Double the frontiers until each is empty or HEAVY, and return the rows of the HEAVY ones.

    A row is (source, target), and the arc from a to b is the number a * n + b.
    """
    exits = edges.kept.expand("source target", lambda a, b, n: [(a, a * n + b), (b, b * n + a)], n)
    exits = yield from exits.dealt(
        parents.kept.map("source target", lambda number: (number, HEAVY))
    )
    heads = edges.expand("source target", lambda a, b, n: [(a * n + b, b), (b * n + a, a)], n)
    frontiers = (yield from compose(heads, exits, budget)).where(_goes_on, n)
    while True:
        step(edges.cluster, "double", frontiers=(frontiers, "number -> {number}"))
        if not (yield from frontiers.count(lambda target: target != HEAVY)):
            return frontiers
        frontiers = yield from compose(frontiers, frontiers.kept, budget)


def _goes_on(source: int, target: int, n: int) -> bool:
    """A walk does not turn back along the edge by which it came."""
    return target == HEAVY or target % n != source // n


def _by_edge(source: int, n: int) -> Row:
    """A heavy arc as a row of its edge, which says whether it leads forth from the smaller end."""
    tail, head = divmod(source, n)
    return (tail, head, 1, 0) if tail < head else (head, tail, 0, 1)


def _parent(a: int, b: int, forth: int, back: int) -> list[Row]:
    """The arc toward the root is always heavy. If the other is not, the edge gives a parent."""
    return [] if forth and back else [(a, b) if forth else (b, a)]
