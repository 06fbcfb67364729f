"""Whole runs on chosen graphs: every branch, the memory limits and the exact cost."""

from itertools import pairwise

import networkx as nx
import pytest
from tests.running import PROBLEMS, family, run, spider

from arbormpc import InputError
from arbormpc.algorithms.finish import ghaffari_uitto
from arbormpc_invariants.events.graph import END_BITS

TWO_SPIDERS = nx.disjoint_union_all([spider(*[(0, 4)] * 60)] * 2)
TWO_SPIDERS.add_edge(0, len(TWO_SPIDERS) // 2)
AMPLE_BUDGET = {"finish_budget": 8}
GATHER_AT_ONCE = {"shattering_factor": 0, "finish_budget": 1000}


def alone(problem, graph, **options):
    return run(problem, graph, algorithm="ghaffari-uitto", **options)


def assert_sparsified_and_gathered(result):
    for situation in ("stalled-item", "sparsified-phase", "gathered-component"):
        assert result.reached[f"finish.{situation}"] > 0
    for name in ("compressed-phase", "sparsified-graph", "sparsified-degree", "components"):
        assert result.checks[f"finish.{name}"].status == "passed"
    assert result.checks["memory.local"].status == "passed"
    assert result.checks["memory.global"].measured <= result.checks["memory.global"].bound


@pytest.mark.parametrize("problem", PROBLEMS)
def test_stress_reaches_every_step(problem):
    assert_sparsified_and_gathered(alone(problem, family("forest-union", 600), profile="stress"))


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_step_is_reached_at_size(problem):
    result = alone(problem, family("forest-union", 20_000), profile="stress")
    assert_sparsified_and_gathered(result)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("size", [100, pytest.param(5000, marks=pytest.mark.slow)])
def test_the_text_s_algorithm_runs_in_degree_classes_at_any_delta_and_memory(problem, size):
    graph = family("preferential-tree", size)
    result = alone(problem, graph, profile="paper")
    assert result.reached["finish.degree-class"] >= 2
    for name in ("degree-classes", "equals-oracle", "bad-items", "ball-memory", "survivors"):
        assert result.checks[f"finish.{name}"].status == "passed"
    for model in ({"delta": 0.2}, {"delta": 0.9}, {"local_memory": 400}, {"local_memory": 10**5}):
        other = alone(problem, graph, profile="paper", check="solution", **model)
        assert other.solution == result.solution


@pytest.mark.parametrize("algorithm", ["pipelined", "unpipelined"])
def test_it_is_the_default_finisher_and_luby_can_be_chosen(algorithm):
    graph = family("random-tree", 50)
    default = run("mis", graph, algorithm=algorithm).checks
    chosen = run("mis", graph, algorithm=algorithm, constants={"finisher": "luby"}).checks
    assert default["finish.equals-oracle"].status == chosen["luby.equals-oracle"].status == "passed"
    assert "luby.equals-oracle" not in default
    assert "finish.equals-oracle" not in chosen


@pytest.mark.parametrize("problem", PROBLEMS)
def test_without_room_for_balls_it_falls_back_and_chooses_the_same(problem):
    graph, constants = family("random-tree", 150), {"shattering_factor": 0.5}
    tight = alone(problem, graph, local_memory=200, constants=constants)
    ample = alone(problem, graph, local_memory=10**6, constants=constants | {"finish_budget": 1000})
    assert tight.solution == ample.solution
    for situation in ("finish.balls-did-not-fit", "finish.components-did-not-fit"):
        assert tight.reached[situation] > ample.reached[situation] == 0
    assert tight.cost.fallback_rounds > ample.cost.fallback_rounds == 0
    assert tight.checks["finish.compressed-phase"].status == "vacuous"


def test_a_component_that_is_too_large_is_shattered_further():
    result = alone("mis", nx.path_graph(200), profile="stress", constants=GATHER_AT_ONCE)
    assert result.reached["finish.components-did-not-fit"] > 0
    assert result.reached["finish.gathered-component"] > 1


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_hub_may_be_larger_than_a_machine(problem):
    result = alone(problem, nx.star_graph(300), local_memory=256)
    assert result.reached["model.split-hub"] == 1
    assert result.reached["finish.stalled-item"] > 0
    assert result.machines > 20


@pytest.mark.parametrize(
    ("problem", "graph", "options"),
    [
        ("mis", TWO_SPIDERS, {"constants": {"stall_factor": 0.5}}),
        ("matching", spider(*[(0, 1)] * 130), {"local_memory": 1800, "constants": AMPLE_BUDGET}),
    ],
)
def test_a_hub_in_pieces_takes_part_in_a_ball(problem, graph, options):
    """Few of the hub's edges are left or drawn, so its ball fits where it does not."""
    events = []
    listeners = {"sparsify": events.append, "play": events.append}
    run(problem, graph, listeners, algorithm="ghaffari-uitto", seed=1, **options)
    at_hub = range(1, 1 << END_BITS) if problem == "matching" else [0]
    pieces = [
        sum(any(row[0] in at_hub for row in rows) for rows in event.members.values())
        for event, end in pairwise(events)
        if event.name == "sparsify" and end.compressed
    ]
    assert max(pieces) > 1


def test_long_traces_are_not_held_to_the_theorem_s_memory():
    graph = nx.complete_graph(16)
    assert alone("mis", graph).checks["memory.global"].status == "passed"
    constants = {"sample_factor": 100, "most_samples": None, "estimate": True}
    constants["phase_factor"] = 2
    check = alone("mis", graph, constants=constants, local_memory=8192).checks["memory.global"]
    assert (check.status, check.measured > check.bound) == ("skipped", True)


def test_too_little_memory_is_refused_with_the_least_that_works():
    graph = nx.complete_bipartite_graph(5, 12)
    with pytest.raises(InputError, match=r"the least that works is --local-memory \d+") as refusal:
        alone("matching", graph, local_memory=64)
    least = int(str(refusal.value).split()[-1])
    assert len(alone("matching", graph, local_memory=least).solution) == 5
    with pytest.raises(InputError):
        alone("matching", graph, local_memory=least - 1)


def test_more_vertices_than_an_edge_s_word_can_name_are_refused(monkeypatch):
    monkeypatch.setattr(ghaffari_uitto, "END_BITS", 3)
    assert alone("matching", nx.path_graph(8)).solution
    with pytest.raises(InputError, match=r"at most 2\^3 vertices; use --set finisher=luby"):
        alone("matching", nx.path_graph(9))


@pytest.mark.parametrize("vertices", [0, 1, 5])
def test_without_edges_every_vertex_joins(vertices):
    assert alone("mis", nx.empty_graph(vertices)).solution == set(range(vertices))
    assert alone("matching", nx.empty_graph(vertices)).solution == set()
