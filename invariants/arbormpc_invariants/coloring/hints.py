"""Where Theorem 2 is hard: large components that the peeling leaves, and trials that fail."""

from __future__ import annotations

import networkx as nx
from hypothesis import strategies as st

from arbormpc_invariants import strategies
from arbormpc_invariants.hints import Coins, Constants, Hint

_FAMILIES = ["path", "random-tree", "caterpillar", "preferential-tree"]


def _trees(_constants: Constants) -> st.SearchStrategy[nx.Graph[int]]:
    families = strategies.family_graphs(_FAMILIES, min_vertices=12, max_vertices=48)
    return strategies.trees(min_vertices=12, max_vertices=24) | families


@st.composite
def _one_side(draw: st.DrawFn, graph: nx.Graph[int], _constants: Constants) -> Coins:
    """All but a few vertices take one side, so the components are deep. A batch may find nobody."""
    coins: Coins = [{"coin": "partition", "outcome": True}]
    coins += draw(strategies.chosen_coins("partition", list(graph), firsts=[1], max_coins=4))
    coins += draw(strategies.chosen_coins("delete-edge", [None], phase=1, firsts=[0, 1]))
    coins += draw(strategies.chosen_coins("components-shrink", [None], firsts=[0, 1]))
    return coins


_LARGE: dict[str, list[object]] = {
    "small_component": [1, 3],
    "peeling_iterations": [0, 0, 1],
    "trials_factor": [0.02, 0.2, 0.4],
    "frontier_factor": [0.025, 0.001, 1],
}

HINTS = (
    Hint(constants=_LARGE, graphs=_trees),
    Hint(constants=_LARGE, graphs=_trees, coins=_one_side),
)
