"""Where the strict decomposition is hard: subtrees of about x vertices, and paths beyond k hops."""

from __future__ import annotations

import networkx as nx
from hypothesis import strategies as st

from arbormpc_invariants import strategies
from arbormpc_invariants.hints import Constants, Hint

_FAMILIES = ["path", "random-tree", "caterpillar", "preferential-tree", "kary-tree"]


def _trees(_constants: Constants) -> st.SearchStrategy[nx.Graph[int]]:
    families = strategies.family_graphs(_FAMILIES, min_vertices=8, max_vertices=60)
    return strategies.trees(min_vertices=8, max_vertices=30) | families


@st.composite
def _stretched(draw: st.DrawFn, _constants: Constants) -> nx.Graph[int]:
    """A small tree whose edges are paths, so that views must double several times."""
    outline = draw(strategies.trees(min_vertices=2, max_vertices=8))
    tree: nx.Graph[int] = nx.empty_graph(len(outline))
    for u, v in outline.edges:
        inner = draw(st.sampled_from([0, 1, 2, 5, 11]))
        nx.add_path(tree, [u, *range(len(tree), len(tree) + inner), v])
    return tree


_UNPEELED: dict[str, list[object]] = {"peeling_iterations": [0], "subtree_size": [1, 2, 3, 7, 20]}

HINTS = (
    Hint(constants=_UNPEELED, graphs=_trees),
    Hint(constants=_UNPEELED, graphs=_stretched),
    Hint(constants={**_UNPEELED, "view_radius": [2, 3, 5]}, graphs=_stretched),
)
