"""Section 3.1.4, first half: root the large components by deleting edges at random.

If an edge is deleted and one end is still connected to the root, that end is the other's parent.
All trials of all components are one graph for the components primitive, so they share their
rounds and add up their words. In trial t, number x is the vertex t * numbers + x.
"""

from functools import partial

from arbormpc.algorithms.coloring.assign import Components
from arbormpc.algorithms.coloring.constants import ColoringConstants, log_n
from arbormpc.algorithms.coloring.orphans import adopt_orphans
from arbormpc.graph.journal import step
from arbormpc.model import Rounds, Row
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation
from arbormpc.task import Task
from arbormpc_invariants import coins


def root_by_trials(components: Components, edges: Relation, task: Task) -> Rounds[Relation]:
    """Return rows (number, parent). With high probability, one batch of trials finds them all."""
    run_batch = partial(_run_batch, edges, components.members.size, task)
    parents = yield from run_batch(1, components.large_roots())
    return (yield from adopt_orphans(components, edges, task, parents, run_batch))


def _run_batch(
    edges: Relation, numbers: int, task: Task, batch: int, known: Relation
) -> Rounds[Relation]:
    """Run O(log^2 n) trials at once, and add the parents that they find to the `known` ones."""
    trials = task.part(ColoringConstants).trials(task.vertices)
    coin = (task.seed, "delete-edge", batch, 0), 1 / log_n(task.vertices)
    wanted = edges.kept.map("a b root trial", lambda a, b, root, t: (a, b, root, t), trials)
    copies = (yield from wanted.repeat("trial")).map("u v root deleted", _toss, numbers, *coin)
    ends = yield from copies.kept.expand("vertex other root", _ends_of_deleted).dealt()
    rest = copies.where(lambda deleted: not deleted).select("u v")
    labels = yield from rest.components(trials * numbers, task.seed)
    # The root is the least of its component, so it is its label, unless it lost every edge.
    ends = yield from ends.join(labels, default=(NONE,))
    rooted = ends.where(lambda vertex, label, root: root in (label, vertex))
    found = rooted.map("number parent", lambda vertex, other, n: (other % n, vertex % n), numbers)
    step(edges.cluster, "find-parents", batch=batch, parents=(found, "vertex -> vertex"))
    parents = yield from found.dealt(known)
    return (yield from parents.reduce(min, by="number"))


def _toss(
    a: int, b: int, root: int, trial: int, numbers: int, key: coins.Key, chance: float
) -> Row:
    """The copy of an edge in one trial, and whether that trial deletes it."""
    first = trial * numbers
    return first + a, first + b, first + root, int(coins.flip(key, chance, first + a, b))


def _ends_of_deleted(u: int, v: int, root: int, deleted: int) -> list[Row]:
    return [(u, v, root), (v, u, root)] if deleted else []
