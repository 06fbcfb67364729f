"""Initialize(l): play the phase's first s * d_1 executions round by round."""

from arbormpc.algorithms.reduction.phase import Phase, Reduction, is_high
from arbormpc.graph import Values, drop, scoped
from arbormpc.local import play
from arbormpc.model import Rounds


@scoped
def initialize(reduction: Reduction, number: int, pending: Values | None) -> Rounds[Phase]:
    """Start the phase of this `number`, and play its first iteration on the graph itself.

    `pending` is the working set of the phase before, whose vertices do not yet know how they will
    enter this one. It is None if no earlier phase is still going on.
    """
    graph, schedule, rule = reduction.graph, reduction.schedule, reduction.rule(number)
    goes_on = pending is not None or not schedule.is_last(1)
    if pending is not None:
        # Whoever hears from a pending vertex becomes pending, and that must stop at the edge of H+.
        high = graph.vertices.where(is_high, rule)
        working = yield from graph.within(schedule.reach, of=high)
        working |= pending
        drop(high)
    else:
        # The vertices outside H+ will be silent, so there is no need to find out which they are.
        pending, working = graph.nobody(), graph.vertices.ids()
    states, stuck, log = graph.nobody(), graph.nobody(), graph.nobody()
    phase = Phase(number, rule, graph.around(working), pending, working, states, stuck, log)
    phase.states = phase.initial_states(working)
    # Playing uses a graph up. A phase that may go on needs it again, and the messages too.
    played, rounds = phase.graph.copy() if goes_on else phase.graph, range(schedule.rounds(1))
    yield from play(played, rule, phase.states, rounds, log if goes_on else None, number)
    return phase
