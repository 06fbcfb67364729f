"""The premises of `memory.global`: it skips where one fails, and only there."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.running import PROBLEMS, run

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish.finisher import finisher_demand
from arbormpc.algorithms.reduction.theorem import PIPELINED
from arbormpc.graph.site import Demand
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.running import monitor_for, prepare
from arbormpc.tools.search.drawing import ANY_CONSTANTS
from arbormpc_invariants.finish.checkers.theorem import least_rows, memory_for_least_rows


def small_star(memory, **constants):
    constants = {"ball_budget": 8, "least_degree": 2, "executions_factor": 6} | constants
    result = run(
        "mis", nx.star_graph(4), profile="stress", constants=constants, local_memory=memory
    )
    return result.checks["memory.global"]


@pytest.mark.parametrize("memory", [161, 230])
def test_a_machine_with_few_rows_is_outside_the_premise(memory):
    check = small_star(memory)
    assert (check.status, check.measured > check.bound) == ("skipped", True)
    assert "a machine must hold 4 vertices or edges" in check.reason


def test_with_enough_rows_the_bound_binds():
    assert small_star(400).status == "passed"


def test_one_row_for_each_machine_is_no_excuse_at_a_larger_memory(monkeypatch):
    monkeypatch.setattr(Demand, "rows", lambda *_: 1)
    constants = {"ball_budget": 0, "least_degree": 2, "executions_factor": 6, "finisher": "luby"}
    with pytest.raises(InvariantViolation, match=r"memory\.global"):
        run("mis", nx.complete_graph(5), profile="stress", constants=constants, local_memory=1024)


@pytest.mark.parametrize("budget", ["ball_budget", "finish_budget"])
def test_a_larger_budget_is_outside_the_premise(budget):
    check = small_star(2000, **{budget: 9})
    assert check.status == "skipped"
    assert "give the balls over 8" in check.reason


@settings(max_examples=200)
@given(
    st.sampled_from(PROBLEMS),
    st.sampled_from([2, 5, 40, 300]),
    st.fixed_dictionaries({name: st.sampled_from(ANY_CONSTANTS[name]) for name in ANY_CONSTANTS}),
)
def test_the_stated_memory_holds_enough_rows(problem, vertices, constants):
    graph = number(range(vertices), [(0, leaf) for leaf in range(1, vertices)])
    setting = prepare(problem, graph, Options(set=constants, local_memory=1 << 40, check="none"))
    subject = monitor_for(setting, graph).findings.subject
    for demand in (PIPELINED.demand(setting.task), finisher_demand(setting.task)):
        assert demand.rows(memory_for_least_rows(subject)) >= least_rows(subject)
