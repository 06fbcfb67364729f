"""What is checked of Theorem 2, with either rooting."""

from attrs import evolve

from arbormpc_invariants.checkers.model.accounted import Account
from arbormpc_invariants.coloring.checkers.components import Components
from arbormpc_invariants.coloring.checkers.cost import ColoringMemory, ColoringRounds
from arbormpc_invariants.coloring.checkers.frontiers import Doublings
from arbormpc_invariants.coloring.checkers.partition import Partition
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.coloring.checkers.rooting import Rooting
from arbormpc_invariants.coloring.checkers.trials import Trials
from arbormpc_invariants.specification import Specification

RANDOM_ROOTING = Specification(
    checkers=(
        Peeling,
        Partition,
        Components,
        Rooting,
        Trials,
        Doublings,
        ColoringMemory,
        ColoringRounds,
        Account,
    ),
    facts={"trials": True},
)
BRANDT_ROOTING = evolve(RANDOM_ROOTING, facts={})
