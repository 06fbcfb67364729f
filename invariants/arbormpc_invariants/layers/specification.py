"""What is checked of the deterministic 3-colouring. It shares its peeling with Theorem 2."""

from arbormpc_invariants.coloring.checkers.memory import ColoringMemory
from arbormpc_invariants.coloring.checkers.peeling import Peeling
from arbormpc_invariants.layers.checkers.colors import Colors, Parents
from arbormpc_invariants.layers.checkers.cost import Cost
from arbormpc_invariants.layers.checkers.progress import Progress
from arbormpc_invariants.layers.checkers.sets import Sets
from arbormpc_invariants.layers.checkers.views import Views
from arbormpc_invariants.model.accounted import Account
from arbormpc_invariants.specification import Specification

STRICT_LAYERS = Specification(
    checkers=(Peeling, Progress, Views, Sets, Parents, Colors, ColoringMemory, Cost, Account)
)
