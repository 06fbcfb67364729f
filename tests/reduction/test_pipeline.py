"""Runs of Algorithm 1 that are known to reach its corners."""

import os
import subprocess
import sys

import networkx as nx
import pytest
from tests.planted.planting import go_on_after_a_failure, substitute
from tests.running import PROBLEMS, TWO_PHASES, assert_solves, family, least_memory, run, stressed

import arbormpc
from arbormpc.algorithms.reduction import simulate
from arbormpc.graph.view import LINKS, NOTES
from arbormpc.local import history, play_in_balls
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import OUT

ITEMS = ("property1.item1", "property1.item2a", "property1.item2b", "rounds.iteration")
SITUATIONS = ("pipeline.pending-vertex", "pipeline.overlapping-phases", "pipeline.expanded-ball")


def reaches_everything(problem, graph, seed):
    machines = []
    listeners = {"expand": lambda event: machines.append(len(event.places))}
    result = run(problem, graph, listeners, profile="stress", seed=seed)
    return (
        all(result.checks[item].status == "passed" for item in ITEMS)
        and all(result.reached[situation] for situation in SITUATIONS)
        and max(machines) >= 8
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_hub_chain_reaches_the_whole_pipeline(problem):
    assert reaches_everything(problem, family("hub-chain", 450), seed=0)


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_hub_chain_does_so_for_most_seeds(problem):
    graph = family("hub-chain", 20_000)
    assert sum(reaches_everything(problem, graph, seed) for seed in range(10)) >= 8


def test_three_phases_are_live_at_once():
    live = []
    listeners = {"simulate": lambda event: live.append(event.phase + event.age - 1)}
    stressed("mis", TWO_PHASES, listeners, constants={"least_degree": 2, "throttle": 0.02})
    assert max(map(live.count, live)) == 3


def forget_the_leaves(view):
    """A step outside the algorithm: it cuts the hub's edges out of whatever balls are here."""
    view.machine.put(LINKS, [link for link in view.machine.rows(LINKS) if 0 not in link[:2]])


class Seen(Exception):
    pass


def test_simulate_computes_from_the_stored_balls(monkeypatch):
    def stop_at_simulate(event):
        if event.age == 2:
            raise Seen({vertex for vertex, _, role, _ in all_rows(event.states) if role == OUT})

    def removed():
        options = {"constants": {"throttle": 0.05}, "seed": 0, "check": "none"}
        with pytest.raises(Seen) as seen:
            stressed("mis", nx.star_graph(8), {"simulate": stop_at_simulate}, **options)
        return seen.value.args[0]

    def corrupted(balls, *rest, **options):
        balls.compute(forget_the_leaves)
        return play_in_balls(balls, *rest, **options)

    assert 0 in removed()
    monkeypatch.setattr(simulate, "play_in_balls", corrupted)
    assert removed() == set()


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("cramped", [{"local_memory": 700}, {"constants": {"ball_budget": 0.1}}])
def test_balls_that_do_not_fit_change_the_cost_only(problem, cramped):
    roomy, tight = (stressed(problem, TWO_PHASES, **options) for options in ({}, cramped))
    assert tight.solution == roomy.solution
    assert (roomy.reached["reduction.balls-did-not-fit"], roomy.cost.fallback_rounds) == (0, 0)
    assert tight.reached["reduction.balls-did-not-fit"] > 0
    assert tight.cost.fallback_rounds > 0
    assert tight.checks["property1.item1"].status == "passed"
    assert "did not fit" in tight.checks["property1.item2a"].reason
    assert tight.checks["property1.item2a"].cases < roomy.checks["property1.item2a"].cases


def cramped_on_the_graph(real, machine, notes, letters, time, period, room):
    real(machine, notes, letters, time, period, room if notes == NOTES else 4)


def cramped_in_a_ball(real, machine, notes, letters, time, period, room):
    real(machine, notes, letters, time, period, 4 if notes == NOTES else room)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("cramped", [cramped_on_the_graph, cramped_in_a_ball])
def test_a_log_that_passes_its_room_changes_the_cost_only(monkeypatch, problem, cramped):
    options = {"constants": {"throttle": 0.02}}
    roomy = stressed(problem, TWO_PHASES, **options)
    substitute(monkeypatch, history.log, cramped)
    go_on_after_a_failure(monkeypatch)
    with pytest.raises(arbormpc.InvariantViolation) as caught:
        stressed(problem, TWO_PHASES, **options)
    assert {failure.invariant for failure in caught.value.failures} == {"fallback.justified"}
    tight = caught.value.run
    assert tight.solution == roomy.solution
    assert tight.cost.fallback_rounds > roomy.cost.fallback_rounds == 0


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_hub_that_is_larger_than_a_machine(problem):
    result = run(problem, nx.star_graph(1500), local_memory=192)
    assert result.reached["model.split-hub"] == 1
    assert result.reached["reduction.removed-vertex"] >= 2
    assert result.cost.peak_local_words <= 192


@pytest.mark.parametrize("problem", PROBLEMS)
def test_kept_edges_are_random_so_three_hubs_do_not_stall(problem):
    result = run(problem, nx.complete_bipartite_graph(3, 2000), check="solution")
    assert result.reached["reduction.stuck-vertex"] == 0


@pytest.mark.parametrize(
    ("problem", "graph"),
    [("mis", nx.complete_graph(30)), ("matching", nx.complete_bipartite_graph(25, 25))],
    ids=["K30", "K25,25"],
)
def test_a_dense_graph_keeps_to_the_model(problem, graph):
    assert_solves(problem, graph, run(problem, graph, profile="stress"))


@pytest.mark.parametrize(("least_degree", "overlapped"), [(3, [True] * 4), (10, [False])])
def test_four_phases_overlap_on_schedule_and_one_does_not(least_degree, overlapped):
    constants = {"e": 0.8, "p": 0.02, "executions_factor": 200, "least_degree": least_degree}
    result = run("mis", family("hub-ladder-12-0.8", 70), profile="stress", constants=constants)
    assert result.checks["pipeline.schedule"].status == "passed"
    assert [phase.overlapped for phase in result.phases] == overlapped


def test_the_papers_constants_leave_the_reduction_idle_and_say_so():
    result = run("mis", nx.star_graph(500), profile="paper")
    stages = {stage.name: stage.rounds for stage in result.cost.stages}
    assert (stages["hub-phases"], stages["degree-reduction"]) == (0, 0)
    assert result.checks["property1.item1"].status == "vacuous"


@pytest.mark.parametrize(("profile", "size"), [("practical", 150), ("stress", 14)])
def test_the_least_memory_that_is_named_works(profile, size):
    graph = family("preferential-tree", size)
    least = least_memory("mis", graph, profile=profile)
    assert run("mis", graph, profile=profile, local_memory=least).cost.peak_local_words <= least


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("profile", "algorithm", "released"),
    [
        ("practical", "pipelined", 100),
        ("practical", "luby", 96),
        ("stress", "pipelined", 353),
        ("stress", "unpipelined", 133),
    ],
)
def test_the_least_memory_of_the_release_is_enough(problem, profile, algorithm, released):
    graph = nx.path_graph(1000)
    assert least_memory(problem, graph, profile=profile, algorithm=algorithm) <= released


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_observer_changes_nothing(problem):
    watched, unwatched = (stressed(problem, TWO_PHASES, check=level) for level in ("all", "none"))
    assert (watched.solution, watched.cost) == (unwatched.solution, unwatched.cost)
    assert watched.reached == unwatched.reached


def test_the_hash_seed_changes_no_byte():
    command = [sys.executable, "-m", "arbormpc", "matching", "gen:hub-chain:70", "--json"]
    outputs = {
        subprocess.check_output(
            [*command, "--profile", "stress"], env=os.environ | {"PYTHONHASH0": seed}
        )
        for seed in ("1", "2")
    }
    assert len(outputs) == 1


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("name", "options", "limit"),
    [("preferential-tree", {"local_memory": 192}, 192), ("star", {"delta": 0.25}, 1099)],
)
def test_more_machines_than_a_machine_has_words(problem, name, options, limit):
    result = run(problem, family(name, 20_000), **options)
    assert result.cost.peak_local_words <= result.setting.local_memory <= limit
    assert result.machines > result.setting.local_memory or name == "star"
