"""Update: remove what the phases have decided from the graph, and shrink their working sets.

The paper has three steps here (section 2.4). `remove_decided` makes G(j) and its degrees. Then, for
each phase l, `shrink` finds H_l(j) and H+_l(j), and `restrict` deletes the other vertices from the
stored neighbourhoods, which we call balls.

A phase's *working set* is the paper's H+, with one addition. A vertex is *lagging* if it ended this
iteration's simulation as pending (Observation 4); that has nothing to do with the lag t. The paper
drops such a vertex once no high vertex is near it, and with it the rounds that it has yet to play,
so that pipelining can change the result. We keep it until it has caught up.
"""

from arbormpc.algorithms.reduction import showing
from arbormpc.algorithms.reduction.phase import Phase, Reduction, is_high
from arbormpc.algorithms.reduction.without_balls import unless_too_large
from arbormpc.graph import Balls, Graph, Values, drop, scoped
from arbormpc.local.deciding import State
from arbormpc.local.in_balls import keep_history
from arbormpc.model import Rounds, each, together


@scoped
def update(reduction: Reduction, live: list[Phase]) -> Rounds[list[Phase]]:
    """Go from G(j - 1) to G(j), and return the phases that still have work."""
    withdrawn = yield from remove_decided(reduction.graph, live)
    yield from each([shrink(reduction, phase, withdrawn[phase.number]) for phase in live])
    return [phase for phase in live if not phase.is_over]


@scoped
def shrink(reduction: Reduction, phase: Phase, withdrawn: Values) -> Rounds[None]:
    """Find the phase's H_l(j) and its new working set, or end the phase if that would be empty.

    The working set is the lagging vertices, and all that lie within r hops of a high one.
    """
    high, lagging = unfinished(reduction, phase)
    if (yield from count_unfinished(reduction, phase, high | lagging)) == 0:
        showing.ended(reduction, phase)
        phase.end()
        return
    near = yield from reduction.graph.within(reduction.schedule.reach, of=high)
    phase.narrow(to=near | lagging)
    if phase.balls:
        yield from unless_too_large(phase, restrict(phase.balls, phase.working, withdrawn))


@scoped
def remove_decided(graph: Graph, live: list[Phase]) -> Rounds[dict[int, Values]]:
    """Add what the phases have chosen to the solution, and remove all that they have decided.

    A vertex is *decided* if it has joined the set, has a neighbour that has, or is matched. To
    remove it also lowers its neighbours' degrees, which gives the degrees in G(j).

    A vertex that an earlier phase decides was pending in the later ones, and turns out never to
    have been a part of them. It is *withdrawn* from those. The result has these vertices for each
    phase, by the phase's number.
    """
    decided, withdrawn = graph.nobody(), {}
    for phase in live:
        withdrawn[phase.number] = decided
        phase.withdraw(decided)
        out = phase.states.where(State.is_out)
        chosen, gone = out.map(State.chosen), out.ids()
        graph.output(chosen)
        decided = decided | gone
        drop(out, chosen, gone)
    from_the_phases = [phase.graph.remove(withdrawn[phase.number]) for phase in live]
    yield from each([graph.remove(decided), *from_the_phases])
    showing.updated(graph)
    return withdrawn


def unfinished(reduction: Reduction, phase: Phase) -> tuple[Values, Values]:
    """H_l(j) and the lagging vertices: those for whose sake the phase must go on.

    A phase has K = O(log n) executions, which with high probability leave no vertex high. One that
    is high all the same is *stuck*, and is left to the later phases and the finisher. So once all K
    have been simulated, a high vertex counts only if it is lagging, and has not yet had its K.
    """
    high = reduction.graph.vertices.where(is_high, phase.rule, among=[phase.working])
    lagging = phase.lagging()
    if reduction.schedule.is_last(phase.age):
        phase.stuck |= phase.states.where(is_high, phase.rule).ids() - lagging
        high &= lagging
    return high, lagging if reduction.constants.keep_lagging else reduction.graph.nobody()


@scoped
def count_unfinished(reduction: Reduction, phase: Phase, vertices: Values) -> Rounds[int]:
    """Count these vertices. The driver holds no part of the graph, so that takes rounds.

    The same rounds also count some sets for the run's record, and find the largest degree, which
    the graph remembers for the finisher.
    """
    graph = reduction.graph
    counting = graph.count(vertices, *showing.of_interest(phase))
    left, *sizes = yield from together(counting, graph.max_degree())
    showing.counted(phase, sizes, is_last=left == 0)
    return left


def restrict(balls: Balls, working: Values, withdrawn: Values) -> Rounds[None]:
    """Cut the balls down to the working set, and keep their history (Property 1, item 2b).

    To play the phase again, a vertex needs the messages that it once got from neighbours who have
    since left the working set. Those are its *history*. Each vertex picks them out in its own ball,
    and then publishes them to all the balls that it lies in. A withdrawn neighbour has no history,
    since it was never a part of the phase.
    """
    yield from balls.restrict(working, withdrawn)
    balls.compute(keep_history)
    yield from balls.publish()
