"""Simulate(l, j): play the phase's first s * d_i executions in the balls of its working set."""

from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.algorithms.reduction.without_balls import simulate_without_balls
from arbormpc.graph import drop, scoped
from arbormpc.local import play_in_balls
from arbormpc.model import Rounds


@scoped
def simulate(reduction: Reduction, phase: Phase) -> Rounds[Phase]:
    """Play the phase from its beginning, since vertices that were pending may now have a state.

    The messages of vertices that have left the working set come from the history in the balls.
    """
    phase.age += 1
    drop(phase.states)
    if phase.balls is None:
        yield from simulate_without_balls(reduction, phase)
    else:
        states, rounds = phase.initial_states(phase.working), reduction.schedule.rounds(phase.age)
        phase.states = yield from play_in_balls(
            phase.balls, phase.rule, states, rounds, logged=True
        )
    return phase
