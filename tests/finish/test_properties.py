"""Hypothesis drives the finisher with every checker on, so each run also equals the oracle's."""

import networkx as nx
import pytest
from attrs import fields_dict
from hypothesis import given, settings, target
from hypothesis import strategies as st
from tests.running import PROBLEMS, run

from arbormpc import InputError
from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc_invariants import strategies

problems = st.sampled_from(PROBLEMS)
profiles = st.sampled_from(["paper", "practical"])
seeds = st.integers(0, 2**32)
dense_graphs = st.builds(nx.gnp_random_graph, st.integers(2, 16), st.floats(0.3, 1), seeds)
graphs = strategies.forests() | strategies.low_arboricity_graphs() | dense_graphs
CONSTANTS = {
    "phase_factor": st.sampled_from([0.1, 0.6, 1.5, 4]),
    "sample_factor": st.sampled_from([0.1, 0.5, 12, 100]),
    "stall_factor": st.sampled_from([0.1, 1, 8]),
    "shattering_factor": st.sampled_from([0, 0.5, 2]),
    "finish_budget": st.sampled_from([0, 2, 8]),
    "most_samples": st.sampled_from([None, 1, 61, 200]),
    "estimate": st.booleans(),
    "mark_first": st.booleans(),
    "degree_classes": st.booleans(),
    "compress": st.sampled_from([True, True, False]),
}
any_constants = st.fixed_dictionaries(CONSTANTS)


def solved(problem, graph, algorithm="ghaffari-uitto", **options):
    result = run(problem, graph, algorithm=algorithm, **options)
    if problem == "matching":
        assert nx.is_maximal_matching(graph, result.solution)
    else:
        assert nx.is_dominating_set(graph, result.solution)
        assert not graph.subgraph(result.solution).edges
    return result


def least_memory(problem, graph, **options):
    with pytest.raises(InputError, match="the least that works is") as refusal:
        run(problem, graph, algorithm="ghaffari-uitto", local_memory=64, **options)
    return int(str(refusal.value).split()[-1])


def test_every_constant_is_drawn():
    """The one that is left out is wrong on purpose, and the other chooses the finisher."""
    assert fields_dict(FinishConstants).keys() - CONSTANTS.keys() == {"literal_radius", "finisher"}


@pytest.mark.parametrize("profile", ["paper", "practical", "stress"])
@settings(max_examples=15)
@given(problems, graphs, seeds)
def test_small_graphs(profile, problem, graph, seed):
    solved(problem, graph, seed=seed, profile=profile)


@pytest.mark.parametrize("profile", ["paper", "practical", "stress"])
@settings(max_examples=3)
@given(problems, strategies.family_graphs(min_vertices=100, max_vertices=250), seeds)
def test_families(profile, problem, graph, seed):
    solved(problem, graph, seed=seed, profile=profile)


@settings(max_examples=40)
@given(problems, graphs, seeds, st.sampled_from([0, 1, 90, 600, 3000, 30_000]), any_constants)
def test_any_constants_and_any_memory(problem, graph, seed, spare, constants):
    local_memory = least_memory(problem, graph, constants=constants) + spare
    result = solved(problem, graph, seed=seed, local_memory=local_memory, constants=constants)
    target(result.checks["finish.compressed-phase"].cases, label="simulated items")
    target(result.reached["finish.gathered-component"], label="components")
    target(result.cost.peak_local_words / local_memory, label="peak memory")


@settings(max_examples=15)
@given(problems, graphs, seeds, st.randoms(use_true_random=False), st.floats(0.1, 0.95), profiles)
def test_the_solution_depends_on_no_order_and_no_memory(
    problem, graph, seed, random, delta, profile
):
    edges = [edge[:: random.choice([1, -1])] for edge in graph.edges]
    random.shuffle(edges)
    shuffled = nx.Graph(edges)
    shuffled.add_nodes_from(graph)
    common = {"seed": seed, "check": "none", "profile": profile}
    least = least_memory(problem, graph, **common)
    tight = solved(problem, shuffled, delta=delta, local_memory=least, **common)
    assert tight.solution == solved(problem, graph, local_memory=10**6, **common).solution


@settings(max_examples=50)
@given(graphs, seeds, st.sampled_from(["pipelined", "unpipelined", "ghaffari-uitto", "luby"]))
def test_a_maximal_matching_is_at_least_half_a_maximum_one(graph, seed, algorithm):
    size = len(solved("matching", graph, algorithm, seed=seed, check="none").solution)
    maximum = len(nx.max_weight_matching(graph, maxcardinality=True))
    assert size <= maximum <= 2 * size
