"""`strict-layers` as users run it."""

import networkx as nx
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from tests.layers.helpers import PROBLEMS, unpeeled
from tests.running import assert_solves, chain, family, least_memory, run

import arbormpc
from arbormpc import InputError
from arbormpc_invariants import strategies
from arbormpc_invariants.catalogue import INVARIANTS

LEMMAS = [name for name in INVARIANTS if name.startswith("layers.")]


def solved(problem, graph, **options):
    return run(problem, graph, algorithm="strict-layers", **options)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("name", ["random-tree", "preferential-tree", "star", "hub-chain"])
def test_the_default_profile_solves(problem, name):
    graph = family(name, 400)
    result = solved(problem, graph)
    assert_solves(problem, graph, result)
    assert result.checks["layers.three-colors"].status == "passed"
    assert result.checks["memory.global"].status == "passed"


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("vertices", [0, 1, 3])
def test_a_forest_without_edges(problem, vertices):
    graph = nx.empty_graph(vertices)
    assert_solves(problem, graph, solved(problem, graph))
    assert_solves(problem, graph, unpeeled(graph, problem))


@pytest.mark.parametrize("name", ["random-tree", "preferential-tree"])
def test_under_stress_a_thousand_vertices_have_cases_for_every_lemma(name):
    checks = solved("coloring", family(name, 1000), profile="stress").checks
    assert {lemma: checks[lemma].status for lemma in LEMMAS} == dict.fromkeys(LEMMAS, "passed")


@seed(0)
@settings(max_examples=15, deadline=None)
@given(
    strategies.forests(max_vertices=24),
    st.sampled_from(PROBLEMS),
    st.sampled_from([1, 2, 4, 30]),
    st.sampled_from([None, None, 1, 3]),
    st.sampled_from([0, 0, 1]),
)
def test_any_forest_with_any_dials(forest, problem, subtree, radius, peeling):
    dials = {"subtree_size": subtree, "view_radius": radius, "peeling_iterations": peeling}
    assert_solves(problem, forest, unpeeled(forest, problem, **dials))


@pytest.mark.parametrize("problem", ["mis", "matching"])
def test_hubs_of_the_core_are_split_at_the_least_memory_and_change_nothing(problem):
    graph, dials = chain((0, 30), (2, 3), (0, 24)), {"peeling_iterations": 0, "subtree_size": 2}
    memory = least_memory(problem, graph, algorithm="strict-layers", constants=dials)
    tight = solved(problem, graph, constants=dials, local_memory=memory, seed=1, delta=0.2)
    assert tight.reached["model.split-hub"]
    assert tight.checks["layers.balanced"].status == "passed"
    assert tight.solution == solved(problem, graph, constants=dials, seed=2, delta=0.9).solution


def test_the_largest_set_fits_at_the_least_memory():
    graph, dials = nx.star_graph(39), {"peeling_iterations": 0, "subtree_size": 20}
    memory = least_memory("coloring", graph, algorithm="strict-layers", constants=dials)
    fit = solved("coloring", graph, constants=dials, local_memory=memory)
    assert fit.checks["layers.sets-fit"].measured == 40


def test_a_subtree_deeper_than_the_views_is_layered():
    checks = unpeeled(nx.path_graph(40), subtree_size=20).checks
    assert checks["layers.subtrees"].cases == 40
    assert checks["layers.shrinks"].cases == 1


def test_larger_subtrees_take_fewer_iterations():
    def iterations(subtree):
        checks = unpeeled(nx.balanced_tree(2, 5), subtree_size=subtree).checks
        return checks["layers.shrinks"].cases

    assert [iterations(subtree) for subtree in (1, 7, 31)] == [3, 2, 1]


def test_short_views_skip_the_lemmas_that_need_good_sets():
    checks = unpeeled(family("random-tree", 40), subtree_size=5, view_radius=2).checks
    assert checks["layers.good-sets"].status == checks["layers.subtrees"].status == "skipped"
    assert checks["layers.views-reach"].status == "passed"


def test_the_trace_shows_the_steps_in_the_users_labels():
    path = nx.path_graph("abcde")
    dials = {"peeling_iterations": 0, "subtree_size": 2}
    result = arbormpc.color_forest(path, algorithm="strict-layers", set=dials, trace=True)
    (views,), (colors,) = result.trace.of("views"), result.trace.of("colors")
    assert views.views["b"] >= {"a", "c"}
    assert colors.color == result.solution


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_cycle_is_refused(problem):
    with pytest.raises(InputError, match="forest"):
        solved(problem, nx.cycle_graph(4))
