"""The deterministic 3-colouring and its two corollaries, as one algorithm."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from arbormpc.algorithms.coloring.constants import COLORING
from arbormpc.algorithms.coloring.theorem import DEMAND
from arbormpc.algorithms.layers.constants import LAYERS, LayersConstants
from arbormpc.algorithms.layers.theorem import solve
from arbormpc.declaring import algorithm
from arbormpc.graph import Demand, Graph, Values
from arbormpc.model import Rounds
from arbormpc.task import Task

LEAST_MEMORY = 192
"""The least S. It follows from the widest table, which has rows of nine words."""


def _demand(task: Task) -> Demand:
    """A machine with room for 3x of the graph's rows has the 64x words that the sets need."""
    return evolve(DEMAND, least_rows=3 * task.part(LayersConstants).reach(task.vertices).subtree)


def _unread(constants: Mapping[str, Any]) -> list[str]:
    of_rooting = [name for name in COLORING.names if name != "peeling_iterations"]
    return [*of_rooting, "subtree_exponent"] if constants["subtree_size"] else of_rooting


@algorithm(
    "coloring",
    "mis",
    "matching",
    name="strict-layers",
    constants=[COLORING, LAYERS],
    ignores=_unread,
    forests_only=True,
    words=_demand,
    least_memory=LEAST_MEMORY,
    tidy=True,
    specification="arbormpc_invariants.layers.specification:STRICT_LAYERS",
    view="arbormpc.algorithms.layers.view:VIEW",
    hints="arbormpc_invariants.layers.hints:HINTS",
)
def strict_layers(forest: Graph, task: Task) -> Rounds[Values]:
    return solve(forest, task)
