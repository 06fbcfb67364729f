"""Hypothesis drives each algorithm over its hints, with the strategies that `fuzz` draws from."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.running import assert_solves

from arbormpc.solving.running import solve
from arbormpc.tools.search.cases import Scope
from arbormpc.tools.search.drawing import drafts

HINTED = [
    pytest.param(variant, hint, id=f"{variant.problem}-{variant.algorithm}-{number}")
    for variant in Scope(profile="stress").variants()
    for number, hint in enumerate(variant.hints)
]


@pytest.mark.parametrize(("variant", "hint"), HINTED)
@settings(max_examples=4)
@given(data=st.data())
def test_every_claim_holds_on_a_hinted_case(variant, hint, data):
    case = data.draw(drafts(variant, hint, Scope())).case_for(variant)
    graph = nx.Graph((str(u), str(v)) for u, v in case.graph.edges)
    graph.add_nodes_from(case.graph.labels)
    assert_solves(case.problem, graph, solve(case.problem, case.graph, case.options))
