"""Update: remove what the phases have decided from the graph, and shrink their working sets."""

from arbormpc.algorithms.reduction import marks
from arbormpc.algorithms.reduction.phase import Phase, Reduction, is_high
from arbormpc.algorithms.reduction.without_balls import unless_too_large
from arbormpc.graph import Balls, Values, drop, scoped
from arbormpc.local.deciding import State
from arbormpc.local.in_balls import keep_history
from arbormpc.model import Rounds, each


@scoped
def update(reduction: Reduction, live: list[Phase]) -> Rounds[list[Phase]]:
    """Go from G(j - 1) to G(j), and return the phases that still have work."""
    graph, decided, removals, shrinking = reduction.graph, reduction.graph.nobody(), [], []
    for phase in live:
        # Whom an earlier phase has removed was pending in this one, and never was a part of it.
        phase.working -= decided
        phase.states -= decided
        removals.append(phase.graph.remove(decided))
        shrinking.append(shrink(reduction, phase, deleted=decided))
        out = phase.states.where(State.is_out)
        chosen, gone = out.map(State.chosen), out.ids()
        graph.output(chosen)
        decided = decided | gone
        drop(out, chosen, gone)
    yield from each([graph.remove(decided), *removals])
    marks.updated(graph)
    going_on = yield from each(shrinking)
    return [phase for phase, goes_on in zip(live, going_on, strict=True) if goes_on]


@scoped
def shrink(reduction: Reduction, phase: Phase, deleted: Values) -> Rounds[bool]:
    """Keep those near a high vertex and those whom a pending message cut short, if any."""
    graph, schedule = reduction.graph, reduction.schedule
    high = graph.vertices.where(is_high, phase.rule, among=[phase.working])
    lagging = phase.states.where(State.is_pending).ids()
    if schedule.is_last(phase.age):
        phase.stuck |= phase.states.where(is_high, phase.rule).ids() - lagging
        high &= lagging
    kept = lagging if reduction.constants.keep_lagging else graph.nobody()
    if not (yield from marks.census(reduction, phase, lagging, high | kept)):
        phase.working &= kept
        drop(phase.graph, phase.states, phase.stuck, phase.log, phase.retired, phase.balls)
        return False
    working = (yield from graph.within(schedule.reach, of=high)) | kept
    phase.retired.append(phase.working - working)
    phase.working &= working
    if phase.balls:
        yield from unless_too_large(phase, restrict(phase.balls, phase.working, deleted))
    return True


def restrict(balls: Balls, working: Values, deleted: Values) -> Rounds[None]:
    """What the others have said to the working set stays in the balls, as Property 1 (2b) asks."""
    yield from balls.restrict(working, deleted)
    balls.compute(keep_history)
    yield from balls.publish()
