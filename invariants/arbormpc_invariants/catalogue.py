"""Every checker and every claim, in the order in which a run lists them."""

from arbormpc_invariants.checkers import colors, solutions
from arbormpc_invariants.checkers.graph import exponentiation
from arbormpc_invariants.checkers.model import accounted, memory, rounds
from arbormpc_invariants.checkers.model.lifetimes import Lifetimes
from arbormpc_invariants.checkers.model.mail import Mail
from arbormpc_invariants.checkers.model.recount import Recount
from arbormpc_invariants.checkers.model.rules import Rules
from arbormpc_invariants.checkers.model.sorting import SortProgress
from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.coloring.checkers import (
    components,
    frontiers,
    partition,
    peeling,
    rooting,
    trials,
)
from arbormpc_invariants.coloring.checkers import cost as coloring_cost
from arbormpc_invariants.findings import Checker
from arbormpc_invariants.finish.checkers import cost as finish_cost
from arbormpc_invariants.finish.checkers import ghaffari_uitto as finish
from arbormpc_invariants.finish.checkers import luby, shattering, sparse_graph
from arbormpc_invariants.reduction.checkers import (
    ball_sizes,
    black_box,
    classes,
    pending,
    phases,
    property1,
    schedule,
    shrinking,
)
from arbormpc_invariants.reduction.checkers import cost as reduction_cost
from arbormpc_invariants.reduction.checkers import rounds as reduction_rounds

CHECKERS: tuple[type[Checker], ...] = (
    solutions.IndependentSet,
    solutions.Matching,
    colors.Coloring,
    property1.FinishedExecutions,
    property1.CollectedNeighbourhoods,
    phases.Phases,
    schedule.Schedule,
    pending.PendingVertices,
    black_box.BlackBox,
    shrinking.Shrinking,
    classes.Classes,
    ball_sizes.BallSizes,
    exponentiation.Exponentiation,
    finish.Finisher,
    sparse_graph.SparseGraph,
    shattering.Shattering,
    luby.Luby,
    peeling.Peeling,
    partition.Partition,
    components.Components,
    rooting.Rooting,
    trials.Trials,
    frontiers.Doublings,
    memory.LocalMemory,
    Rules,
    memory.GlobalMemory,
    Lifetimes,
    Mail,
    Recount,
    rounds.PrimitiveRounds,
    SortProgress,
    reduction_rounds.IterationRounds,
    reduction_rounds.TotalRounds,
    coloring_cost.ColoringMemory,
    coloring_cost.ColoringRounds,
    reduction_cost.ReductionCost,
    finish_cost.FinishCost,
    accounted.Account,
)

INVARIANTS: dict[str, Invariant] = {
    invariant.name: invariant for kind in CHECKERS for invariant in kind.invariants
}

CLOSED_FORMS: frozenset[str] = frozenset(
    invariant.name
    for invariant in (
        shrinking.SHRINKING_BOUND,
        classes.SETTLED_CLASS_BOUND,
        classes.WORKING_SET_BOUND,
        ball_sizes.BALL_SIZE_BOUND,
        ball_sizes.LOCAL_MEMORY_BOUND,
        ball_sizes.GLOBAL_MEMORY_BOUND,
        sparse_graph.SPARSIFIED_DEGREE_BOUND,
        sparse_graph.BALL_MEMORY_BOUND,
    )
)
"""The bounds whose premises no run can meet. A run only reports them; tests use synthetic ones."""
