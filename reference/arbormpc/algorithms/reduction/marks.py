"""What Algorithm 1 shows to the observer and counts for the run's record. It decides nothing."""

from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.graph import Graph, Values, scoped
from arbormpc.graph.journal import step
from arbormpc.graph.view import ANNEX, CENTRES, LINKS, MEMBERS
from arbormpc.local.deciding import State
from arbormpc.model import Rounds, Stored, together

SITUATIONS = (
    "reduction.removed-vertex",
    "reduction.stuck-vertex",
    "reduction.balls-did-not-fit",
    "pipeline.pending-vertex",
    "pipeline.overlapping-phases",
    "pipeline.expanded-ball",
)


def simulated(live: list[Phase]) -> None:
    cluster = live[0].graph.cluster
    cluster.reach("pipeline.overlapping-phases", int(len(live) > 1))
    for phase in live:
        phase.overlapped |= len(live) > 1
        step(cluster, "simulate", phase=phase.number, age=phase.age, states=phase.states)


def updated(graph: Graph) -> None:
    graph.step("update", remaining=(graph.vertices, "vertex -> number"))


@scoped
def census(reduction: Reduction, phase: Phase, lagging: Values, busy: Values) -> Rounds[int]:
    """Count the `busy` vertices, and some others in the same rounds. With none, the phase ends."""
    cluster, schedule = reduction.graph.cluster, reduction.schedule
    sets = busy, lagging, phase.states.where(State.is_out).ids(), phase.stuck
    # The finisher will ask for the degree, and then finds it known.
    counting = together(reduction.graph.count(*sets), reduction.graph.max_degree())
    left, lagged, removed, stuck = yield from counting
    cluster.reach("reduction.removed-vertex", removed)
    cluster.reach("pipeline.pending-vertex", lagged)
    if not left:
        cluster.reach("reduction.stuck-vertex", stuck)
        step(cluster, "phase-ended", phase=phase.number, stuck=phase.stuck)
        step(
            cluster,
            "phase-ran",
            phase=phase.number,
            degree=schedule.degrees[phase.number - 1],
            threshold=phase.rule.high_degree,
            hub_phase=phase.number <= schedule.hub_phases,
            iterations=phase.age,
            overlapped=phase.overlapped,
            radius=phase.radius,
            fell_back=phase.fell_back,
        )
    return left


def working(phase: Phase) -> None:
    step(
        phase.graph.cluster, "working-set", phase=phase.number, age=phase.age, working=phase.working
    )


def expanded(phase: Phase) -> None:
    """Show the stores of the phase's ball machines, which are empty unless the balls `fitted`.

    The `history` has rows (receiver, sender, first time, last time, message), for a message that is
    repeated every six rounds in between.
    """
    cluster, balls = phase.graph.cluster, phase.balls
    cluster.reach("pipeline.expanded-ball", int(balls is not None and phase.age > 1))
    tables = {"places": MEMBERS, "links": LINKS, "history": ANNEX, "centres": CENTRES}
    stores = {
        k: balls.stored(name) if balls else Stored(range(0), name) for k, name in tables.items()
    }
    fitted = balls is not None
    step(cluster, "expand", phase=phase.number, age=phase.age, fitted=fitted, **stores)
