"""Update: remove what the phases have decided from the graph, and shrink their working sets."""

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
    """The new working set is all within r hops of a high vertex, and the lagging vertices."""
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

    A vertex that an earlier phase removes was pending in the later ones, and turns out never to
    have been a part of them. The result has these *withdrawn* vertices for each phase.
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
    """The high vertices and the lagging ones, for whose sake the phase must go on.

    A vertex that has had all K executions and is still high is stuck, and keeps no phase going.
    The paper keeps no lagging vertices, which is its gap.
    """
    high = reduction.graph.vertices.where(is_high, phase.rule, among=[phase.working])
    lagging = phase.lagging()
    if reduction.schedule.is_last(phase.age):
        phase.stuck |= phase.states.where(is_high, phase.rule).ids() - lagging
        high &= lagging
    return high, lagging if reduction.constants.keep_lagging else reduction.graph.nobody()


@scoped
def count_unfinished(reduction: Reduction, phase: Phase, vertices: Values) -> Rounds[int]:
    """Only a counted aggregation can tell the driver whether the phase is over.

    Its rounds also count some sets for the run's record, and find the degree for the finisher.
    """
    graph = reduction.graph
    counting = graph.count(vertices, *showing.of_interest(phase))
    left, *sizes = yield from together(counting, graph.max_degree())
    showing.counted(phase, sizes, is_last=left == 0)
    return left


def restrict(balls: Balls, working: Values, withdrawn: Values) -> Rounds[None]:
    """Cut the balls down to the working set, but keep what the others have said to it.

    That is the history, which item 2b of Property 1 asks for.
    """
    yield from balls.restrict(working, withdrawn)
    balls.compute(keep_history)
    yield from balls.publish()
