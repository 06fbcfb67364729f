"""What Algorithm 1 shows in the journal, and counts for the run's record. It spends no round.

Nothing here bears on the algorithm, so a first reading can pass over every call of this file.
"""

from collections.abc import Sequence

from arbormpc.algorithms.reduction.phase import Phase, Reduction
from arbormpc.graph import Graph, Values
from arbormpc.graph.journal import step
from arbormpc.graph.view import ANNEX, CENTRES, LINKS, MEMBERS
from arbormpc.local.deciding import State
from arbormpc.model import Stored

SITUATIONS = (
    "reduction.removed-vertex",
    "reduction.stuck-vertex",
    "reduction.balls-did-not-fit",
    "pipeline.pending-vertex",
    "pipeline.overlapping-phases",
    "pipeline.expanded-ball",
)


def _show(name: str, phase: Phase, **columns: object) -> None:
    """Show a step of one phase."""
    own = {"phase": phase.number, "age": phase.age, "threshold": phase.rule.high_degree}
    step(phase.graph.cluster, name, **own, **columns)


def simulated(reduction: Reduction, live: list[Phase]) -> None:
    reduction.graph.cluster.reach("pipeline.overlapping-phases", int(len(live) > 1))
    for phase in live:
        phase.record.overlapped |= len(live) > 1
        executions = reduction.schedule.executions(phase.age)
        _show("simulate", phase, executions=executions, states=phase.states)


def updated(graph: Graph) -> None:
    graph.step("update", remaining=(graph.vertices, "vertex -> number"))


def of_interest(phase: Phase) -> tuple[Values, ...]:
    """The sets whose sizes `counted` enters in the record."""
    return phase.lagging(), phase.states.where(State.is_out).ids(), phase.stuck


def counted(phase: Phase, sizes: Sequence[int], is_last: bool) -> None:
    """Enter those sizes. Stuck vertices are entered once, in the phase's last iteration."""
    cluster, (lagging, removed, stuck) = phase.graph.cluster, sizes
    cluster.reach("reduction.removed-vertex", removed)
    cluster.reach("pipeline.pending-vertex", lagging)
    cluster.reach("reduction.stuck-vertex", stuck if is_last else 0)


def ended(reduction: Reduction, phase: Phase) -> None:
    """Show the vertices that the phase leaves stuck, and the phase's line in the run's record."""
    cluster, schedule = reduction.graph.cluster, reduction.schedule
    _show("phase-ended", phase, stuck=phase.stuck)
    step(
        cluster,
        "phase-ran",
        phase=phase.number,
        degree=schedule.degrees[phase.number - 1],
        threshold=phase.rule.high_degree,
        hub_phase=phase.number <= schedule.hub_phases,
        iterations=phase.age,
        overlapped=phase.record.overlapped,
        radius=phase.record.radius,
        fell_back=phase.fell_back,
    )


def working(phase: Phase) -> None:
    _show("working-set", phase, working=phase.working)


def expanded(reduction: Reduction, phase: Phase) -> None:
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
    radius = reduction.schedule.radius(phase.age)
    _show("expand", phase, radius=radius, fitted=balls is not None, **stores)
