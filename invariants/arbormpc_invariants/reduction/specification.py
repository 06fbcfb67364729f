"""What is checked of Theorem 1 and of its two baselines."""

from attrs import evolve

from arbormpc_invariants.finish.specification import COURSES, FINISHERS
from arbormpc_invariants.model.accounted import Account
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
from arbormpc_invariants.reduction.paper import ReductionAsPrinted
from arbormpc_invariants.reduction.parameters import concurrent_phases
from arbormpc_invariants.specification import Specification

_OVERLAPPING = "mis gen:hub-chain:60 --profile stress"

PIPELINED = Specification(
    checkers=(
        ReductionCourse,
        *COURSES,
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
        ReductionAsPrinted,
        *FINISHERS,
        ReductionMemory,
        Account,
    ),
    facts={"balls": True, "overlapping": True},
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
UNPIPELINED = evolve(PIPELINED, facts={"balls": True})
ROUND_BY_ROUND = evolve(PIPELINED, facts={})
