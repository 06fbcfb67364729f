"""Theorem 2 on chosen forests: each route is taken, and costs what it did."""

import networkx as nx
import pytest
from tests.coloring.helpers import MIDDLE, ROOTINGS, expected_colors, run, stage_rounds
from tests.running import family

import arbormpc
from arbormpc.algorithms.coloring.orphans import MOST_BATCHES
from arbormpc.errors import InputError
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants.coloring.oracle import sides
from arbormpc_invariants.events import all_rows

NO_PEELING = {"peeling_iterations": 0}


def one_sided_path(length, vertices, seed=0):
    """A path whose vertices all draw one side, so that it is one deep component."""
    graph = nx.empty_graph(vertices)
    side = sides(graph, seed)
    path = [vertex for vertex in graph if side[vertex] == 0][:length]
    assert len(path) == length
    nx.add_path(graph, path)
    return graph


@pytest.mark.parametrize(("vertices", "iterations"), [(0, 0), (10**4, 13), (10**5, 14)])
def test_the_papers_number_of_peeling_iterations(vertices, iterations):
    assert PROFILES["paper"].records["coloring"].iterations(vertices) == iterations


@pytest.mark.parametrize("name", ["star", "path", "caterpillar", "random-tree"])
def test_the_run_says_that_the_peeling_left_the_middle_idle(name):
    result = run(family(name, 500), local_memory=192)
    assert [stage_rounds(result)[stage] for stage in MIDDLE] == [0] * 4
    assert result.reached["coloring.unpeeled-vertex"] == 0
    assert result.reached["coloring.large-component"] == 0
    assert result.checks["coloring.parents"].status == "vacuous"
    assert result.checks["coloring.layers"].cases == 500
    assert result.checks["rounds.accounted"].bound <= 2 * result.cost.rounds


@pytest.mark.parametrize("vertices", [0, 1, 2, 7])
@pytest.mark.parametrize("constants", [{}, NO_PEELING])
def test_forests_without_edges(vertices, constants):
    graph = nx.empty_graph(vertices)
    result = run(graph, set=constants)
    assert result.solution == expected_colors(graph, result)


def test_stress_reaches_every_step_on_several_machines():
    tree, calls = family("kary-tree", 2000), []
    result = run(tree, profile="stress", listeners={"_components-started": calls.append})
    assert result.solution == expected_colors(tree, result)
    assert set(result.solution.values()) == {0, 1, 2, 3}
    assert result.reached["coloring.large-component"] == 3
    assert result.reached["coloring.parent-found"] == 81
    for name in ("parents", "ancestors", "depths", "small-components", "rooting-memory"):
        assert result.checks[f"coloring.{name}"].status == "passed"
    assert result.checks["rounds.accounted"].bound <= 2 * result.cost.rounds
    _, trials = calls
    assert len(trials.edges) > 1
    assert result.checks["memory.global"].status == "skipped"
    assert result.checks["memory.global"].measured == result.cost.peak_global_words


def test_the_colors_do_not_depend_on_which_components_are_small():
    tree = family("preferential-tree", 120)
    roomy = run(tree, set=NO_PEELING, local_memory=4096)
    assert roomy.reached["coloring.large-component"] == 0
    for rooting in ROOTINGS:
        constants = NO_PEELING | {"trials_factor": 1}
        tight = run(tree, set=constants, local_memory=192, algorithm=rooting)
        assert tight.reached["coloring.large-component"] > 0
        assert tight.solution == roomy.solution


def test_a_vertex_without_a_parent_causes_a_recorded_batch():
    batches = []
    result = run(
        family("star", 40),
        set=NO_PEELING | {"small_component": 4, "trials_factor": 0.2},
        listeners={"find-parents": batches.append},
    )
    assert result.reached["coloring.extra-batch"] == len(batches) - 1 > 0
    assert 0 < result.cost.fallback_rounds < stage_rounds(result)["rooting"]


def test_the_deterministic_rooting_takes_over_from_hopeless_trials():
    star = family("star", 40)
    result = run(star, set=NO_PEELING | {"small_component": 4, "trials_factor": 0.01})
    assert result.reached["coloring.extra-batch"] == MOST_BATCHES - 1
    assert result.reached["coloring.trials-given-up"] == 1
    assert result.solution == expected_colors(star, result)


def test_more_trials_add_words_but_share_their_rounds():
    few, many = (
        run(
            family("star", 30),
            set=NO_PEELING | {"small_component": 4, "trials_factor": factor},
            local_memory=10**6,
            check="solution",
        )
        for factor in (2, 16)
    )
    assert many.cost.peak_global_words > 6 * few.cost.peak_global_words
    assert many.cost.rounds < 2 * few.cost.rounds


@pytest.mark.parametrize("rooting", ROOTINGS)
def test_a_deep_component_takes_logarithmically_many_jumps(rooting):
    graph, jumps = one_sided_path(10, 30), []
    options = {"set": NO_PEELING | {"small_component": 4}, "local_memory": 192}
    result = run(graph, algorithm=rooting, listeners={"jump": jumps.append}, **options)
    assert result.solution == expected_colors(graph, result)
    assert [jump.jumps for jump in jumps] == [1, 2, 3, 4]
    assert len(list(all_rows(jumps[-1].lists))) == 10 * 11 // 2
    assert len(jumps[-1].lists) > 4


def test_the_deterministic_rooting_needs_later_phases_only_on_a_small_budget():
    tree = family("kary-tree", 2000)
    poor = run(tree, profile="stress", algorithm="brandt-rooting")
    rich = run(tree, profile="stress", algorithm="brandt-rooting", set={"frontier_factor": 1})
    assert poor.reached["coloring.later-rooting-phase"] > 0
    assert rich.reached["coloring.later-rooting-phase"] == 0
    assert poor.solution == rich.solution == expected_colors(tree, poor)


@pytest.mark.parametrize("iterations", [None, 1])
def test_hubs_in_pieces_are_peeled_side_by_side_or_left_to_the_middle(iterations):
    forest = nx.path_graph(6)
    forest.add_edges_from((leaf % 6, leaf) for leaf in range(6, 300))
    layers = []
    options = {"local_memory": 192, "set": {"peeling_iterations": iterations}}
    result = run(forest, listeners={"peel": layers.append}, **options)
    assert result.reached["model.split-hub"] == 6
    assert len(layers[0].left) > 6
    assert result.solution == expected_colors(forest, result)
    chosen = run(forest, "mis", algorithm="from-coloring", **options)
    assert chosen.checks["mis.maximal"].status == "passed"


@pytest.mark.parametrize(
    ("solve", "algorithm"),
    [
        (arbormpc.color_forest, "random-rooting"),
        (arbormpc.color_forest, "brandt-rooting"),
        (arbormpc.maximal_independent_set, "from-coloring"),
    ],
)
def test_a_cycle_is_refused_and_shown(solve, algorithm):
    edges = [("tail", "red"), ("red", "green"), ("green", "blue"), ("blue", "red")]
    with pytest.raises(InputError, match="cycle") as refusal:
        solve(edges, algorithm=algorithm)
    assert all(name in str(refusal.value) for name in ("red", "green", "blue"))
    assert "tail" not in str(refusal.value)


def test_less_than_the_least_memory_is_refused():
    with pytest.raises(InputError, match="192"):
        run(family("path", 10), local_memory=191)


def test_an_edge_that_drops_out_before_one_below_it_leaves_no_vertex_without_a_parent():
    tree = family("binary-tree", 2047)
    result = run(tree, profile="stress", algorithm="brandt-rooting", check="solution")
    assert result.reached["coloring.later-rooting-phase"]
    assert result.solution == expected_colors(tree, result)
