"""Algorithm 3: layer every vertex that lies in a subtree of at most x vertices.

A *set* is cut from one vertex's view, and is a tree with that vertex, its owner, as the root.
"""

from collections import defaultdict
from collections.abc import Iterator

from arbormpc.algorithms.layers.conservative import peel_set
from arbormpc.algorithms.layers.constants import Reach
from arbormpc.algorithms.layers.exponentiation import explore
from arbormpc.graph import Graph, Values
from arbormpc.model import Rounds, Row, Rows
from arbormpc.primitives import sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.keyed import by_key
from arbormpc.primitives.relation import Relation

MEMBER = "owner member parent degree"
WORDS_FOR_A_MEMBER = 32
"""A machine takes the sets that start among S/32 consecutive rows.

A set has at most 2x members and S is at least 32 * 2x, so the machine gets S/16 rows at most.
"""


def layer_subtrees(forest: Graph, reach: Reach) -> Rounds[Values]:
    """Return rows (vertex, layer), with the least layer that any set gave the vertex (Lemma 5)."""
    with forest.cluster.stage("exponentiation"):
        views = yield from explore(forest, reach)
    with forest.cluster.stage("sets"):
        gathered = yield from gather_sets(forest, views, reach)
        sets = gathered.locally(MEMBER, drop_incomplete, reach.radius)
        peeled = sets.locally("owner member layer", _peel_each)
        forest.step("sets", members=(peeled, "vertex -> {vertex}"))
        layered = peeled.where(lambda layer: layer != NONE).select("member layer")
        return (yield from forest.values_of((yield from layered.reduce(min, by="member"))))


def gather_sets(forest: Graph, views: Relation, reach: Reach) -> Rounds[Relation]:
    """Bring each view's directions of at most x vertices to one machine, with the true degrees.

    In a small subtree they make at most 2x vertices, so an owner who has more needs no set.
    """
    sizes = views.kept.map("owner out size", lambda owner, out: (owner, out, 1))
    sizes = yield from sizes.reduce(sums, by="owner out")
    small = sizes.where(lambda size, most: size <= most, reach.subtree).select("owner out")
    others = (yield from views.join(small)).select("owner member=other parent=back")
    degrees = yield from forest.rows_of(forest.vertices, "member degree").dealt()
    owners = degrees.kept.map("owner member parent", lambda member: (member, member, NONE))
    members = yield from (yield from others.dealt(owners)).join(degrees)
    members = yield from members.totals("rank size", by="owner")
    members = members.where(lambda size, most: size <= most, reach.largest_set)
    rows = yield from members.count()
    members = yield from members.select(f"{MEMBER} rank").numbered("row")
    placed = members.map(f"first {MEMBER}", _with_first_row)
    per_machine = forest.cluster.local_memory // WORDS_FOR_A_MEMBER
    return (yield from placed.gathered("first", rows, per_machine)).select(MEMBER)


def _with_first_row(owner: int, member: int, parent: int, degree: int, rank: int, row: int) -> Row:
    return row - rank, owner, member, parent, degree


def drop_incomplete(rows: Rows, radius: int) -> Iterator[Row]:
    """Keep the directions that are known to k hops, of the owners who lack at most one."""
    for _, members in by_key(sorted(rows), 1):
        children = defaultdict(list)
        for row in members:
            _, _, parent, _ = row
            children[parent].append(row)
        (root,) = children[NONE]
        owner, _, _, degree = root
        complete = list(filter(None, (_walk(top, children, radius) for top in children[owner])))
        if len(complete) >= degree - 1:
            yield root
            yield from (row for direction in complete for row in direction)


def _walk(top: Row, children: dict[int, list[Row]], radius: int) -> list[Row] | None:
    """The members of a direction, or None if one nearer than k hops lacks a neighbour."""
    found, level = [top], [top]
    for _ in range(1, radius):
        if any(len(children[member]) < degree - 1 for _, member, _, degree in level):
            return None
        level = [child for _, member, _, _ in level for child in children[member]]
        found += level
    return found


def _peel_each(rows: Rows) -> Iterator[Row]:
    for (owner,), members in by_key(sorted(rows), 1):
        degrees = {member: degree for _, member, _, degree in members}
        inside = {member: set[int]() for member in degrees}
        for _, member, parent, _ in members:
            if parent != NONE:
                inside[member].add(parent)
                inside[parent].add(member)
        layers = peel_set(inside, degrees)
        yield from ((owner, member, layers.get(member, NONE)) for member in degrees)
