"""Shattering: after O(log Delta) iterations, only small components are undecided.

This is Theorem 3.1 of Ghaffari and Uitto.
"""

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.compressed import compress
from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.algorithms.finish.item import Item
from arbormpc.algorithms.finish.progress import begin, census, show
from arbormpc.algorithms.finish.too_large import Attempts
from arbormpc.graph import Graph, drop, scoped
from arbormpc.model import Rounds


@scoped
def shatter(
    graph: Graph, state: Desires, phase: Phase, attempts: Attempts, constants: FinishConstants
) -> Rounds[bool]:
    """Play one of the phases that shatter the graph. The result says whether any item was left."""
    yield from begin(graph, state, phase)
    counted = state.items.where(_counts_as_relevant, state.stalled, phase)
    left, relevant = yield from census(graph, state, phase, counted)
    drop(counted)
    if not left:
        return False
    if constants.compress:
        in_balls = compress(graph, state, phase, constants.literal_radius, attempts.budget)
        fitted = yield from attempts.or_round_by_round(in_balls, relevant, state, phase)
        graph.cluster.reach("finish.sparsified-phase" if fitted else "finish.balls-did-not-fit")
    else:
        yield from phase.play(state)
        fitted = False
    show(graph, state, compressed=fitted)
    return True


def _counts_as_relevant(item: Item, stalled: object, phase: Phase) -> bool:
    """An edge lies at both its ends, and is counted at the one where its name is positive."""
    name, _ = item
    return name >= 0 and phase.is_relevant(item, stalled)
