"""The fallback of the random rooting, for the vertices that a batch has left without a parent."""

from collections.abc import Callable

from arbormpc.algorithms.coloring.assign import Components
from arbormpc.algorithms.coloring.root_brandt import root_by_exponentiation
from arbormpc.model import Rounds
from arbormpc.primitives.relation import Relation
from arbormpc.task import Task

MOST_BATCHES = 12
"""A trial's chance falls exponentially with the depth, so a component far deeper than log n would
never finish. After this many batches the deterministic rooting takes over."""


def adopt_orphans(
    components: Components,
    edges: Relation,
    task: Task,
    parents: Relation,
    run_batch: Callable[[int, Relation], Rounds[Relation]],
) -> Rounds[Relation]:
    """Run further batches until every vertex has its parent, and return rows (number, parent)."""
    cluster, batch = edges.cluster, 1
    while (yield from parents.count()) < components.large + edges.size:
        with cluster.fallback():
            if batch == MOST_BATCHES:
                cluster.reach("coloring.trials-given-up")
                parents.drop()
                return (yield from root_by_exponentiation(components, edges, task))
            cluster.reach("coloring.extra-batch")
            batch += 1
            parents = yield from run_batch(batch, parents)
    edges.drop()
    return parents
