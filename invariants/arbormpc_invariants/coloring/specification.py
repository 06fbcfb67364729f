"""What is checked of Theorem 2, with either rooting."""

from attrs import evolve

from arbormpc_invariants.coloring.checkers.components import Components
from arbormpc_invariants.coloring.checkers.course import ColoringCourse
from arbormpc_invariants.coloring.checkers.frontiers import Doublings
from arbormpc_invariants.coloring.checkers.memory import ColoringMemory
from arbormpc_invariants.coloring.checkers.partition import Partition
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.coloring.checkers.rooting import Rooting
from arbormpc_invariants.coloring.checkers.trials import Trials
from arbormpc_invariants.model.accounted import Account
from arbormpc_invariants.paper import PaperConstants
from arbormpc_invariants.specification import Specification

_UNPEELED = "color gen:kary-tree:100 --profile stress --set N=0"
_OF_THE_PEELING = [claim.name for claim in Peeling.invariants]

AS_PRINTED = {
    # None stands for the formulas: N = ceil(2 log_1.5 log n), and what fits a machine.
    "peeling_iterations": None,
    "small_component": None,
    # The paper leaves open the factors of log^2 n, for the trials and for an edge's words.
    "trials_factor": 2,
    "frontier_factor": 1,
}
"""The constants of the profile `paper`."""

RANDOM_ROOTING = Specification(
    checkers=(
        ColoringCourse,
        Peeling,
        Partition,
        Components,
        Rooting,
        Trials,
        Doublings,
        PaperConstants,
        ColoringMemory,
        Account,
    ),
    facts={"trials": True, "as printed": AS_PRINTED},
    examples={
        "coloring": _UNPEELED + " --set trials_factor=0.1",
        "components": _UNPEELED + " --set trials_factor=0.1",
        "coloring.frontiers": _UNPEELED + " --algorithm brandt-rooting",
        **dict.fromkeys(_OF_THE_PEELING, "color gen:random-tree:100"),
    },
)
BRANDT_ROOTING = evolve(RANDOM_ROOTING, facts={"as printed": AS_PRINTED})
