"""Hypothesis drives whole runs with every checker on: a run that returns has passed them all."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.running import PROBLEMS, assert_solves, least_memory, run

from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.preparing.profiles import CONSTANTS
from arbormpc.tools.search.drawing import ANY_CONSTANTS
from arbormpc_invariants import strategies

problems = st.sampled_from(PROBLEMS)
seeds = st.integers(0, 2**32)
small_graphs = strategies.trees() | strategies.forests() | strategies.low_arboricity_graphs()
chains = strategies.hub_chains(max_hubs=6, largest_hub=18)
phases_from_any_degree = {"least_degree": 2, "arboricity_factor": 0, "log_factor": 0}


@pytest.mark.parametrize("profile", ["paper", "practical", "stress"])
@settings(max_examples=40)
@given(problems, small_graphs, seeds, st.sampled_from([*WITH_PHASES, "luby"]))
def test_small_graphs(profile, problem, graph, seed, algorithm):
    assert_solves(
        problem, graph, run(problem, graph, seed=seed, profile=profile, algorithm=algorithm)
    )


@pytest.mark.parametrize(("profile", "size"), [("paper", 300), ("practical", 1000), ("stress", 90)])
@settings(max_examples=10)
@given(problem=problems, data=st.data(), seed=seeds, delta=st.sampled_from([0.25, 0.5, 0.9]))
def test_families(profile, size, problem, data, seed, delta):
    graph = data.draw(strategies.family_graphs(min_vertices=size // 4, max_vertices=size))
    assert_solves(problem, graph, run(problem, graph, seed=seed, profile=profile, delta=delta))


def test_every_constant_is_drawn():
    """Two give S, which is drawn itself, and two are wrong on purpose."""
    left_out = {"memory_factor", "memory_floor", "keep_lagging", "literal_radius"}
    assert CONSTANTS.keys() ^ ANY_CONSTANTS.keys() == left_out


@settings(max_examples=25)
@given(
    problems,
    strategies.dense_graphs(max_vertices=16) | chains | small_graphs,
    seeds,
    st.sampled_from(WITH_PHASES),
    st.sampled_from([0, 1, 60, 600, 5000]),
    st.fixed_dictionaries({name: st.sampled_from(ANY_CONSTANTS[name]) for name in ANY_CONSTANTS}),
)
def test_any_graph_and_any_constants_near_the_least_memory(
    problem, graph, seed, algorithm, spare, constants
):
    options = {"seed": seed, "algorithm": algorithm, "constants": constants}
    memory = least_memory(problem, graph, **options) + spare
    assert_solves(problem, graph, run(problem, graph, local_memory=memory, **options))


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("profile", "constants"), [("practical", phases_from_any_degree), ("paper", {})]
)
def test_a_small_clique_keeps_the_global_bound_at_the_least_memory(problem, profile, constants):
    graph, options = nx.complete_graph(8), {"profile": profile, "constants": constants}
    result = run(problem, graph, local_memory=least_memory(problem, graph, **options), **options)
    assert result.checks["memory.global"].status == "passed"


@settings(max_examples=25)
@given(problems, chains | small_graphs, seeds)
def test_pipelined_equals_unpipelined(problem, graph, seed):
    first, second = (
        run(problem, graph, seed=seed, profile="stress", algorithm=name, check="solution")
        for name in ("pipelined", "unpipelined")
    )
    assert first.solution == second.solution


@settings(max_examples=40)
@given(problems, small_graphs, seeds, st.randoms(use_true_random=False), st.floats(0.1, 0.95))
def test_the_solution_depends_on_no_order_and_no_memory(problem, graph, seed, random, delta):
    edges = [edge[:: random.choice([1, -1])] for edge in graph.edges]
    random.shuffle(edges)
    shuffled = nx.Graph(edges)
    shuffled.add_nodes_from(graph)
    common = {"seed": seed, "constants": phases_from_any_degree}
    tight = run(problem, shuffled, delta=delta, local_memory=192, **common)
    assert tight.solution == run(problem, graph, check="none", **common).solution


@settings(max_examples=20)
@given(problems, st.integers(6, 14), seeds)
def test_an_understated_arboricity_only_costs_rounds(problem, size, seed):
    graph = nx.complete_bipartite_graph(size, size)
    result = run(problem, graph, seed=seed, arboricity=1, constants=phases_from_any_degree)
    assert_solves(problem, graph, result)
    assert result.reached["reduction.stuck-vertex"] >= 2 * size
