"""What is checked of Theorem 1 and of its two baselines."""

from attrs import evolve

from arbormpc_invariants.finish import specification as finish
from arbormpc_invariants.model.accounted import Account
from arbormpc_invariants.paper import PaperConstants
from arbormpc_invariants.reduction.checkers import ball_sizes, classes, shrinking
from arbormpc_invariants.reduction.checkers.black_box import BlackBox
from arbormpc_invariants.reduction.checkers.cost import ReductionCost, ReductionMemory
from arbormpc_invariants.reduction.checkers.course import ReductionCourse
from arbormpc_invariants.reduction.checkers.pending import PendingVertices
from arbormpc_invariants.reduction.checkers.phases import Phases
from arbormpc_invariants.reduction.checkers.property1 import (
    CollectedNeighbourhoods,
    FinishedExecutions,
)
from arbormpc_invariants.reduction.checkers.rounds import IterationRounds
from arbormpc_invariants.reduction.checkers.schedule import LastIteration
from arbormpc_invariants.reduction.parameters import concurrent_phases
from arbormpc_invariants.specification import Specification

_OVERLAPPING = "mis gen:hub-chain:60 --profile stress"

AS_PRINTED = {
    # None stands for the paper's formula: s = ceil(10 / delta), and the least t that is proved.
    "speed": None,
    "lag": None,
    # A phase takes the root of the degree, and no exposed vertex sits a pass out.
    "degree_exponent": 0.5,
    "throttle": 1,
    # Lemma 3 needs a degree of at least (5 alpha)^16 and (5 log n)^14.
    "arboricity_factor": 5,
    "arboricity_power": 16,
    "log_factor": 5,
    "log_power": 14,
    # The paper leaves these open. Lemma 3's factor Delta takes at least 14 passes.
    "passes": 16,
    "executions_factor": 1,
    "least_degree": 4,
    "ball_budget": 8,
    "keep_lagging": True,
    **finish.AS_PRINTED,
}
"""The constants of the profile `paper`."""

PIPELINED = Specification(
    checkers=(
        ReductionCourse,
        *finish.COURSES,
        FinishedExecutions,
        CollectedNeighbourhoods,
        Phases,
        LastIteration,
        PendingVertices,
        BlackBox,
        shrinking.Shrinking,
        classes.Classes,
        ball_sizes.BallSizes,
        IterationRounds,
        ReductionCost,
        PaperConstants,
        *finish.FINISHERS,
        ReductionMemory,
        Account,
    ),
    facts={"balls": True, "overlapping": True, "as printed": AS_PRINTED},
    side_by_side=concurrent_phases,
    examples={
        **dict.fromkeys(("blackbox", "pipeline", "reduction"), "mis gen:preferential-tree:600"),
        **dict.fromkeys(("property1", "pending", "analysis", "blackbox.locality"), _OVERLAPPING),
    },
    closed_forms=(
        shrinking.SHRINKING_BOUND,
        classes.SETTLED_CLASS_BOUND,
        classes.WORKING_SET_BOUND,
        ball_sizes.BALL_SIZE_BOUND,
        ball_sizes.LOCAL_MEMORY_BOUND,
        ball_sizes.GLOBAL_MEMORY_BOUND,
    ),
)
UNPIPELINED = evolve(PIPELINED, facts={"balls": True, "as printed": AS_PRINTED})
ROUND_BY_ROUND = evolve(PIPELINED, facts={"as printed": AS_PRINTED})
