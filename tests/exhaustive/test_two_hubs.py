"""The evidence for the mend of the gap: two hubs at each distance, under every outcome of `act`.

The large hub is high in phase 1, and the small one only in phase 2. Each working set reaches r = 6
hops, so from distance 14 on no pending mark comes near the small hub. A phase has 14 or 15
executions, and so outlasts the 12 of its Initialize.
"""

import pytest
from tests.running import spider

from arbormpc.preparing.options import Options
from arbormpc.solving.graphs import as_graph
from arbormpc.tools.search.cases import Case
from arbormpc.tools.search.exhausting import exhaust

pytestmark = pytest.mark.slow

CONSTANTS = {"degree_exponent": 0.7, "executions_factor": 3, "finisher": "luby"}


def exhausted(problem, distance, seed=0, **constants):
    graph = as_graph(spider((distance - 1, 2), *[(0, 0)] * 7))
    options = Options(profile="stress", seed=seed, set=CONSTANTS | constants)
    return exhaust(Case(problem, graph, options), (), limit=10_000)


@pytest.mark.parametrize("problem", ["mis", "matching"])
@pytest.mark.parametrize("distance", range(1, 16))
def test_the_mend_holds_whenever_the_hubs_act(problem, distance):
    result = exhausted(problem, distance, seed=distance)
    assert (result.failure, result.complete) == (None, True)
    assert {phase for _, phase, *_ in result.varied["act"]} == {1, 2}


@pytest.mark.parametrize("problem", ["mis", "matching"])
def test_the_mend_holds_where_the_literal_reading_fails(problem):
    """The gap also needs some lots to fall a certain way, and those the seed decides."""
    literal = exhausted(problem, distance=11, seed=2, keep_lagging=False)
    assert literal.failure.kind == "pipeline.equals-unpipelined"
    mended = exhausted(problem, distance=11, seed=2)
    assert (mended.failure, mended.complete) == (None, True)
