"""Section 3.1.2: split what is left at random, so that every component has diameter O(log n)."""

from arbormpc.graph import Graph
from arbormpc.model import Rounds
from arbormpc.primitives.relation import Relation
from arbormpc_invariants import coins


def side(vertex: int, seed: int) -> int:
    """0 for V_1 and 1 for V_2. The coin is keyed, so a neighbour knows it without asking."""
    return int(coins.flip((seed, "partition", 0, 0), 0.5, vertex))


def partition(graph: Graph, seed: int) -> Rounds[Relation]:
    """Return T[V_1] and T[V_2] as one forest of rows (u, v), with a loop at each vertex."""
    within = graph.edge_rows().where(lambda u, v, seed: side(u, seed) == side(v, seed), seed)
    forest = yield from within.dealt()
    graph.step("split", forest=(forest, "edge"))
    return forest
