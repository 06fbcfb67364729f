"""Algorithm 1 of the paper, and the unpipelined algorithm of Behnezhad et al. that it speeds up.

Both run the same phases with the same random bits. They differ only in when a phase may start.
"""

from collections.abc import Sequence

from arbormpc.algorithms.reduction import showing
from arbormpc.algorithms.reduction.expand import expand
from arbormpc.algorithms.reduction.initialize import initialize
from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.algorithms.reduction.simulate import simulate
from arbormpc.algorithms.reduction.update import update
from arbormpc.graph import scoped
from arbormpc.model import Rounds, each


@scoped
def pipeline(reduction: Reduction, phases: Sequence[int]) -> Rounds[None]:
    """Algorithm 1, up to the switch to the finisher: a new phase starts every t iterations."""
    graph, waiting = reduction.graph, list(phases)
    live: list[Phase] = []
    iteration, pending = 0, None
    while waiting or live:
        iteration += 1
        graph.step("iteration-started", iteration=iteration)
        steps = [simulate(reduction, phase) for phase in live]
        starts = bool(waiting) and (iteration - 1) % reduction.schedule.lag == 0
        if starts:
            steps.append(initialize(reduction, waiting.pop(0), pending if live else None))
        if steps:
            live = yield from each(steps)
            pending = live[-1].working if starts else pending
            showing.simulated(reduction, live)
            live = yield from update(reduction, live)
            yield from each([expand(reduction, phase) for phase in live])
        graph.step("iteration-ended", iteration=iteration)


def one_after_another(reduction: Reduction, phases: Sequence[int]) -> Rounds[None]:
    """Each phase runs to its end, with an exponentiation of its own, before the next starts."""
    for phase in phases:
        yield from pipeline(reduction, [phase])
