"""Where the finishers are hard: long phases, components that are left over, and unlucky coins."""

from __future__ import annotations

import networkx as nx
from hypothesis import strategies as st

from arbormpc_invariants import strategies
from arbormpc_invariants.hints import Coins, Constants, Hint


@st.composite
def _unlucky(draw: st.DrawFn, graph: nx.Graph[int], _constants: Constants) -> Coins:
    """Items that are not marked for a while, or are all marked at once. For Luby, lots that tie."""
    owners = [None, *graph, *graph.edges]
    coins = draw(strategies.chosen_coins("luby", owners))
    for phase in range(draw(st.integers(1, 3))):
        coins += draw(strategies.chosen_coins("desire", [None], phase=phase))
        coins += draw(strategies.chosen_coins("desire", owners[1:], phase=phase, max_coins=4))
    return coins


LEFT_OVER = Hint(
    constants={
        "shattering_factor": [0.3, 0, 1, 3],
        "phase_factor": [0.6, 1.5],
        "stall_factor": [0.5, 2],
        "finish_budget": [8, 0, 1000],
    },
    graphs=lambda _: st.one_of(
        strategies.low_arboricity_graphs(min_vertices=8),
        strategies.family_graphs(min_vertices=30, max_vertices=120),
    ),
)

UNLUCKY = Hint(coins=_unlucky)

MANY_MACHINES = Hint(
    graphs=lambda _: strategies.family_graphs(min_vertices=100, max_vertices=500),
    spare_memory=(100, 30, 0),
)
"""Luby's algorithm is quick, so it can afford the graphs that split hubs and make the sort deep."""

FOR_GHAFFARI_UITTO = (LEFT_OVER, UNLUCKY)
FOR_LUBY = (UNLUCKY, MANY_MACHINES)
