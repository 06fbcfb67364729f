"""Connected components in O(log D + log log n) rounds and O(n + m) words.

After Behnezhad, Dhulipala, Esfandiari, Lacki and Mirrokni (FOCS 2019). D is the largest diameter.
"""

from arbormpc.model import Cluster, Rounds, Stored, program
from arbormpc.primitives.components.budgets import LEAST_BUDGET, Budgets
from arbormpc.primitives.components.contraction import Contracted, contract_at_random, start
from arbormpc.primitives.components.labels import least_labels
from arbormpc.primitives.components.levels import (
    connect_two_hops,
    relabel_across_levels,
    relabel_within_levels,
)
from arbormpc.primitives.table import Table, drop

__all__ = ["connected_components"]

LEAST_MEMORY = 192
ID_BITS = 56
"""A vertex's id may take so many bits. The rest of a word holds its level."""


@program
def connected_components(
    cluster: Cluster, edges: Table, vertices: int, seed: int = 0
) -> Rounds[Table]:
    """Find a row (vertex, the least vertex of its component) for each vertex that `edges` names.

    `edges` has rows (u, v) with both ends in `range(vertices)`, and is used up. Repeats are
    allowed, and a row (v, v) names a vertex that may have no edge. S must be at least 192. The
    seed changes only the cost.

    >>> from arbormpc.primitives import collect, load
    >>> cluster = Cluster(192)
    >>> edges = load(cluster, [(3, 1), (1, 4), (0, 5), (2, 2)], width=2)
    >>> labels = cluster.run(connected_components(cluster, edges, vertices=6))
    >>> sorted(collect(cluster, labels))
    [(0, 0), (1, 1), (2, 2), (3, 1), (4, 1), (5, 0)]
    """
    if edges.width != 2:
        raise ValueError(f"an edge is a row of 2 words, not {edges.width}")
    if cluster.local_memory < LEAST_MEMORY:
        raise ValueError(f"S must be at least {LEAST_MEMORY}, not {cluster.local_memory}")
    if vertices > 1 << ID_BITS:
        raise ValueError(f"there may be at most 2^{ID_BITS} vertices, not {vertices}")
    cluster.mark("_components-started", edges=Stored(edges.machines, edges.name), vertices=vertices)
    with cluster.primitive("components"):
        graph, left = yield from start(cluster, edges, vertices)
        words, iteration = left + graph.size, 0
        while graph.size and left * LEAST_BUDGET**2 > words:
            iteration += 1
            graph, left = yield from contract_at_random(
                cluster, graph, (seed, "components-shrink", 0, iteration)
            )
            _mark(cluster, "random contraction", graph)
        budgets = Budgets.of(vertices, words // max(1, left), cluster.local_memory)
        while graph.size:
            iteration += 1
            graph = yield from connect_two_hops(cluster, graph, budgets)
            _mark(cluster, "two hops", graph)
            graph = yield from relabel_across_levels(cluster, graph, budgets)
            _mark(cluster, "across levels", graph)
            graph = yield from relabel_within_levels(
                cluster, graph, budgets, (seed, "components-lead", 0, iteration)
            )
            _mark(cluster, "within levels", graph)
        drop(cluster, graph.edges)
        labels = yield from least_labels(cluster, graph.pointers, vertices)
    cluster.mark("_components-found", labels=Stored(labels.machines, labels.name))
    return labels


def _mark(cluster: Cluster, step: str, graph: Contracted) -> None:
    cluster.mark(
        "_components-stepped", step=step, edges=Stored(graph.edges.machines, graph.edges.name)
    )
