"""Section 3.1.3: find the components, relabel their vertices, and colour the small ones.

A vertex's *number* is its place when the vertices are sorted by component. So a component's
numbers are consecutive, its least vertex, the root, has the first, and a table that is sorted by
number gives it machines in proportion to its size.
"""

from collections import defaultdict

from attrs import frozen

from arbormpc.algorithms.coloring.constants import ColoringConstants
from arbormpc.graph.journal import step
from arbormpc.model import Rounds, Row, Rows, each
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation
from arbormpc.task import Task


@frozen
class Components:
    """The components of both sides, of which `large` many have over `limit` vertices.

    `members` has rows (vertex, number, root, size), and `edges` has rows (a, b, root, size) between
    numbers. Each vertex also has a loop in `edges`, so that a lone one has a row there.
    """

    members: Relation
    edges: Relation
    limit: int
    large: int

    def large_roots(self) -> Relation:
        """Rows (number, parent) for the roots of the large components, whose parent is NONE."""
        large = self.members.kept.where(_is_large_root, self.limit)
        return large.map("number parent", lambda root: (root, NONE))

    def large_edges(self) -> Rounds[Relation]:
        """Rows (a, b, root) for the edges of the large components, sorted by component."""
        large = self.edges.kept.where(lambda a, b, size, limit: a != b and size > limit, self.limit)
        return (yield from large.select("a b root").sorted())


def _is_large_root(number: int, root: int, size: int, limit: int) -> bool:
    return number == root and size > limit


def identify_components(forest: Relation, task: Task) -> Rounds[Components]:
    """Label each vertex with its component, and number the vertices component by component."""
    cluster = forest.cluster
    limit = task.part(ColoringConstants).largest_small(cluster.local_memory)
    labels = yield from forest.kept.components(task.vertices, task.seed)
    ranked = yield from labels.totals("rank size", by="label")
    ranked = yield from ranked.numbered("number")
    members = yield from ranked.map(
        "vertex number root size",
        lambda vertex, number, rank, size: (vertex, number, number - rank, size),
    ).dealt()
    step(cluster, "find-components", members=(members, "vertex"), largest_small=limit)
    roots, large = yield from each(
        [members.count(lambda number, root: number == root), members.count(_is_large_root, limit)]
    )
    cluster.reach("coloring.small-component", roots - large)
    cluster.reach("coloring.large-component", large)
    edges = yield from forest.join(members.kept.select("u=vertex a=number"))
    edges = yield from edges.select("v a").join(members.kept.select("v=vertex b=number root size"))
    return Components(members, edges.select("a b root size"), limit, large)


def color_small(components: Components) -> Rounds[Relation]:
    """Colour each small component on one machine, and return rows (number, parity of its depth).

    A machine takes the components whose roots lie among S/16 consecutive numbers. None has over
    S/16 vertices, so it gets S/8 vertices at most.
    """
    cluster = components.edges.cluster
    small = components.edges.kept.where(lambda size, limit: size <= limit, components.limit)
    gathered = yield from small.select("a b root").gathered(
        "root", components.members.size, cluster.local_memory // 16
    )
    parities = gathered.locally("number parity", _two_color)
    step(cluster, "color-small", parities=(parities, "vertex -> number"))
    return parities


def _two_color(edges: Rows) -> list[Row]:
    """Find the parities by a search from each root.

    A large component counts from its root too, so the colours do not depend on S.
    """
    neighbours = defaultdict(list)
    for a, b, _ in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    parity = {root: 0 for _, _, root in edges}
    for number in (reached := list(parity)):
        children = [child for child in neighbours[number] if child not in parity]
        parity |= dict.fromkeys(children, 1 - parity[number])
        reached += children
    return list(parity.items())
