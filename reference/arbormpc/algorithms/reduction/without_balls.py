"""The fallback for a phase whose balls or history do not fit: it goes on round by round."""

from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.graph import DoesNotFit, scoped
from arbormpc.local import play
from arbormpc.model import Rounds


@scoped
def unless_too_large(phase: Phase, step: Rounds[None]) -> Rounds[None]:
    """Take a step on the balls, or give them up for good."""
    try:
        yield from step
    except DoesNotFit:
        phase.balls, phase.log, phase.fell_back = None, phase.graph.nobody(), True
        phase.graph.cluster.reach("reduction.balls-did-not-fit")


@scoped
def simulate_without_balls(reduction: Reduction, phase: Phase) -> Rounds[None]:
    """Simulate the phase from its beginning, with one MPC round for each LOCAL round.

    No history is kept without balls. So each vertex that has left the working set plays again, up
    to the round at which it left.
    """
    graph, states, start = phase.graph.copy(), phase.initial_states(phase.graph.vertices), 0
    with graph.cluster.fallback():
        for age, retired in enumerate([*phase.retired, graph.nobody()], 1):
            stop = reduction.schedule.rounds(age)
            yield from play(graph, phase.rule, states, range(start, stop), phase=phase.number)
            states -= retired
            start = stop
    phase.states = states
