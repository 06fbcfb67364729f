"""What the driver does between two phases: it clears up, counts the items and shows them."""

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.graph import Graph, Values, scoped
from arbormpc.model import Rounds, Row, together


@scoped
def begin(graph: Graph, state: Desires, phase: Phase) -> Rounds[None]:
    """Begin a phase. In the same rounds, the items that the last phase decided leave the graph."""
    if phase.number == 0:
        yield from phase.begin(state)
    else:
        yield from together(graph.remove(graph.vertices - state.items), phase.begin(state))


def census(graph: Graph, state: Desires, phase: Phase, *more: Values) -> Rounds[Row]:
    """The number of undecided items, and the size of each further set."""
    stalled, joined, left, *sizes = yield from graph.count(
        state.stalled, state.joined, state.items, *more
    )
    graph.cluster.reach("finish.degree-class", int(phase.number == 0 and left + joined > 0))
    graph.cluster.reach("finish.stalled-item", stalled)
    return left, *sizes


def show(graph: Graph, state: Desires, *, compressed: bool) -> None:
    """Show who is undecided and how often its desire was halved, who stalled and who has joined."""
    graph.step(
        "play",
        compressed=compressed,
        items=(state.items, "item -> number"),
        stalled=(state.stalled, "item"),
        joined=(state.joined, "item"),
    )
