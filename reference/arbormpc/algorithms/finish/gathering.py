"""Gathering: each component of the undecided items is sent to one machine, and finished there.

That machine goes on by the same rule and coins, so the solution does not depend on whether the
components fitted.
"""

from math import ceil, log2

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.algorithms.finish.progress import begin, census, show
from arbormpc.algorithms.finish.too_large import Attempts
from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.graph.neighbourly import Neighbourly
from arbormpc.model import Rounds
from arbormpc_invariants.events.finish import DIAMETER_FACTOR


def gather(
    graph: Graph, state: Desires, phase: Phase, attempts: Attempts, vertices: int
) -> Rounds[None]:
    """Decide all that is left. While the components do not fit, further phases shrink them."""
    diameter, first = ceil(DIAMETER_FACTOR * log2(vertices + 2)), phase.number
    while True:
        yield from begin(graph, state, phase)
        (left,) = yield from census(graph, state, phase)
        if not left:
            return
        if phase.number == first:
            graph.step("shatter", items=(state.items, "item"))
        in_balls = finish_components(graph, state, phase, diameter, attempts.budget)
        if (yield from attempts.or_round_by_round(in_balls, left, state, phase)):
            return
        graph.cluster.reach("finish.components-did-not-fit")
        show(graph, state, compressed=False)
        phase = phase.next()


@scoped
def finish_components(
    graph: Graph, state: Desires, phase: Phase, diameter: int, budget: int
) -> Rounds[None]:
    """Grow balls until each is a whole component. If they do not fit, the state is unchanged."""
    undecided = graph.around(state.items)
    balls = yield from undecided.balls(state.items, budget)
    drop(undecided)
    winners, components = yield from balls.solve_components(diameter, _play_to_the_end, phase)
    graph.cluster.reach("finish.gathered-component", components)
    state.joined |= winners.ids()


def _play_to_the_end(graph: Neighbourly, items: Values, phase: Phase) -> Rounds[Values]:
    """Decide a whole component, on the machine that holds it. That takes no round."""
    state = Desires(graph, items)
    while any((yield from graph.count(state.items))):
        yield from phase.begin(state)
        yield from phase.play(state)
        phase = phase.next()
    return state.joined.map(lambda row: (row[0], 1))
