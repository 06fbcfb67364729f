"""Expand(l, j): one step of graph exponentiation, which doubles the balls' radius to d_i."""

from arbormpc.algorithms.reduction import showing
from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.algorithms.reduction.without_balls import unless_too_large
from arbormpc.graph import drop, scoped
from arbormpc.local.in_balls import keep_history
from arbormpc.model import Rounds


def expand(reduction: Reduction, phase: Phase) -> Rounds[None]:
    """Show the new working set, and grow its balls unless the phase has given them up."""
    showing.working(phase)
    if not phase.fell_back:
        yield from unless_too_large(phase, grow(reduction, phase))
    showing.expanded(reduction, phase)


@scoped
def grow(reduction: Reduction, phase: Phase) -> Rounds[None]:
    """Grow the balls to radius d_i. In a phase's first iteration, they start from radius 0."""
    if phase.balls is None:
        graph = phase.graph.around(phase.working)
        phase.balls = yield from graph.balls(phase.working, reduction.ball_budget, phase.log)
        drop(graph)
        phase.balls.compute(keep_history)
    yield from phase.balls.grow(reduction.schedule.radius(phase.age))
    phase.record.radius = phase.balls.radius
