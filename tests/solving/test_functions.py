"""The three functions, as a Python caller meets them."""

import gc
import json
import pickle
import re
import sys
from contextlib import contextmanager
from importlib.metadata import version
from types import SimpleNamespace

import networkx as nx
import pytest
from tests.planted.planting import go_on_after_a_failure
from tests.solving import wrong

import arbormpc
from arbormpc import InputError, InvariantViolation, maximal_independent_set
from arbormpc.algorithms import ALGORITHMS
from arbormpc.model.in_process import InProcess
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import settle
from arbormpc.solving.graphs import as_graph
from arbormpc.solving.running import solve
from arbormpc.structure import GraphShape
from arbormpc_invariants.events.model import RunEnded

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


def test_the_package_exports_what_it_lists():
    assert all(getattr(arbormpc, name).__name__ == name for name in arbormpc.__all__)
    assert set(arbormpc.__all__) <= set(dir(arbormpc))
    assert arbormpc.__version__ == version("arbormpc")
    assert not hasattr(arbormpc, "nothing")


def test_solutions_hold_the_callers_own_nodes():
    nodes = [1, "1", (2, 3), frozenset({4}), 2.5, object(), b"x"]
    graph = nx.path_graph(nodes)
    graph.add_node("alone", weight=3)
    before = graph.copy()
    chosen = maximal_independent_set(graph, seed=1)
    assert nx.is_dominating_set(graph, chosen.solution)
    assert not graph.subgraph(chosen.solution).edges
    assert nx.is_maximal_matching(graph, arbormpc.maximal_matching(graph).solution)
    colored = arbormpc.color_forest(graph)
    assert colored.solution.keys() == set(graph)
    assert all(colored.solution[u] != colored.solution[v] for u, v in graph.edges)
    assert {"1", "'1'"} <= json.loads(colored.to_json())["solution"].keys()
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    "given",
    [
        iter(PATH),
        [[v, u, 1.5] for u, v in reversed(PATH)],
        [{u, v} for u, v in PATH],
        nx.Graph(PATH).edges,
        nx.MultiGraph(PATH).edges(keys=True, data=True),
        nx.DiGraph([(v, u) for u, v in PATH]),
        nx.MultiDiGraph([*PATH, *PATH, ("a", "a")]),
    ],
)
def test_every_spelling_of_a_graph_is_the_same_graph(given):
    graph = as_graph(given)
    assert (graph.labels, sorted(graph.edges)) == (tuple("abcd"), [(0, 1), (1, 2), (2, 3)])
    assert as_graph(graph) is graph


@pytest.mark.parametrize(
    "given", [b"edges", None, 5, {1: 2}, ["ab"], [(1,)], [1, 2], [([1], 2)], [(1, 2, 3, 4)]]
)
def test_what_is_no_graph_is_refused(given):
    with pytest.raises(InputError, match=r"(graph|edge) must be"):
        maximal_independent_set(given)


def test_what_was_dropped_or_understated_is_noticed():
    run = maximal_independent_set([*nx.complete_graph(6).edges, (1, 0), (2, 2)], arboricity=2)
    assert run.notices[:2] == ("dropped 1 self-loop", "dropped 1 repeated or reversed edge")
    assert "--arboricity 2 is too low: this graph's is at least 3" in run.notices[2]
    assert maximal_independent_set(nx.complete_graph(6), arboricity=3).notices == ()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        *(({"delta": x}, "--delta must") for x in (0, 1, -0.5, float("nan"), "0.5", True)),
        *(({"seed": x}, "--seed must") for x in (2**63, -(2**63) - 1, 1.0, None, True)),
        ({"seed": 10**5000}, "not a number this large"),
        ({"local_memory": 0}, "--local-memory must"),
        ({"arboricity": 0}, "--arboricity must"),
        ({"workers": 0}, "--workers must"),
        ({"algorithm": "greedy"}, "--algorithm must be one of pipelined"),
        ({"profile": []}, "--profile must be one of paper"),
        ({"check": False}, "--check must be one of all"),
        ({"engine": "spark"}, "--engine must be one of local"),
        ({"scheduler": 8786}, "--scheduler must"),
        ({"engine": "local", "workers": 2}, "--workers needs --engine dask"),
        ({"workers": 2, "client": object()}, "give only one"),
        ({"set": ["lag=1"]}, "--set must"),
        ({"set": {"lagg": 1}}, "unknown constant"),
        ({"set": {}, "constants": {}}, "give only one"),
        ({"output": 1}, "--output must be the name of a file"),
    ],
)
def test_bad_options_are_refused_by_name(keywords, cause):
    with pytest.raises(InputError, match=cause):
        maximal_independent_set(PATH, **keywords)


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="'sead'"):
        maximal_independent_set(PATH, sead=1)


@pytest.mark.parametrize("seed", [-(2**63), 2**63 - 1])
def test_every_signed_word_is_a_seed(seed):
    assert maximal_independent_set(PATH, seed=seed).record()["seed"] == seed


def test_constants_is_another_name_for_set():
    one = maximal_independent_set(PATH, set={"memory_floor": 2000})
    assert one == maximal_independent_set(PATH, constants={"memory_floor": "2000"})
    assert one.local_memory == one.record()["constants"]["memory_floor"] == 2000


@pytest.mark.parametrize("small", [{"local_memory": 5}, {"set": {"memory_floor": 1}, "delta": 0.1}])
def test_too_little_memory_is_refused_with_the_least_that_works(small):
    graph = nx.star_graph(60)
    with pytest.raises(InputError, match="too small") as refusal:
        maximal_independent_set(graph, **small)
    least = int(re.search(r"--local-memory (\d+)$", str(refusal.value))[1])
    enough = maximal_independent_set(graph, **small | {"local_memory": least})
    assert enough.cost.peak_local_words <= least
    with pytest.raises(InputError, match="too small"):
        maximal_independent_set(graph, **small | {"local_memory": least - 1})


def test_a_graph_of_unknown_degeneracy_needs_its_arboricity():
    with pytest.raises(InputError, match="--arboricity is needed"):
        settle("mis", GraphShape(10, 9, 2), Options())


def test_the_record_follows_the_contract():
    run = arbormpc.maximal_matching(nx.grid_2d_graph(4, 4), seed=3)
    record = json.loads(run.to_json())
    assert record == run.record()
    head = {key: record[key] for key in ("schema", "problem", "algorithm", "profile", "seed")}
    assert [*head.values()] == [1, "matching", "pipelined", "practical", 3]
    assert [*record["graph"].values()] == [16, 24, 4, 2, "degeneracy"]
    assert record["model"] == {"delta": 0.5, "local_memory": 1024, "machines": run.machines}
    assert sum(stage["rounds"] for stage in record["cost"]["stages"]) == run.cost.rounds > 0
    assert record["checks"]["matching.maximal"]["cases"] == 24
    assert record["checks"]["memory.local"]["measured"] == run.cost.peak_local_words
    assert record["solution"] == [[str(u), str(v)] for u, v in sorted(run.solution)]
    assert pickle.loads(pickle.dumps(run)) == run
    assert repr(run).startswith("<Run matching by pipelined: 16 vertices, solution of ")


@pytest.mark.parametrize(
    ("check", "maximal", "local"),
    [("all", "passed", "passed"), ("solution", "passed", "skipped"), ("none", *["skipped"] * 2)],
)
def test_checks_change_neither_solution_nor_cost(check, maximal, local):
    run, full = maximal_independent_set(PATH, check=check), maximal_independent_set(PATH)
    assert (run.checks["mis.maximal"].status, run.checks["memory.local"].status) == (maximal, local)
    assert (run.solution, run.cost) == (full.solution, full.cost)


def test_a_wrong_solution_raises_with_its_run_and_is_not_written(monkeypatch, tmp_path):
    wrong.register(monkeypatch, wrong.everything)
    with pytest.raises(InvariantViolation) as caught:
        maximal_independent_set(PATH, algorithm="everything", seed=4, output=tmp_path / "out")
    violation = pickle.loads(pickle.dumps(caught.value))
    assert violation.failures[0].witness == ("a", "b")
    assert violation.checks["mis.independent"].status == "failed"
    assert violation.run.solution == set("abcd")
    assert not (tmp_path / "out").exists()
    with pytest.raises(InvariantViolation) as again:
        eval(str(violation).rpartition("replay: ")[2], {"arbormpc": arbormpc, "graph": PATH})
    assert again.value.record() == violation.record()


@pytest.mark.parametrize("check", ["all", "none"])
def test_a_refusal_by_the_model_is_a_failed_check(monkeypatch, check):
    wrong.register(monkeypatch, wrong.overfill)
    with pytest.raises(InvariantViolation) as caught:
        maximal_independent_set(PATH, algorithm="overfill", check=check)
    (failure,) = caught.value.failures
    assert (failure.invariant, failure.step, failure.machine) == ("memory.local", "hoard", 2)
    assert caught.value.run is None
    assert caught.value.checks["mis.maximal"].status == "skipped"


def test_a_crash_is_blamed_on_an_earlier_failure_and_only_then(monkeypatch):
    wrong.register(monkeypatch, wrong.crash, wrong.slow_then_crash)
    go_on_after_a_failure(monkeypatch)
    with pytest.raises(InvariantViolation, match=r"rounds\.primitive") as caught:
        maximal_independent_set(PATH, algorithm="slow_then_crash")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    with pytest.raises(ZeroDivisionError):
        maximal_independent_set(PATH, algorithm="crash")
    assert gc.isenabled()


def test_listeners_hear_events_while_the_collector_is_paused():
    heard = []
    listeners = {RunEnded: lambda event: heard.append((event.cost.rounds, gc.isenabled()))}
    run = solve("mis", as_graph(PATH), Options(check="none"), listeners)
    assert heard == [(run.cost.rounds, False)]
    assert gc.isenabled()
    gc.disable()
    try:
        maximal_independent_set(PATH)
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_the_dask_engine_is_connected_for_the_run_and_released(monkeypatch):
    calls = []

    @contextmanager
    def connect(**keywords):
        calls.append(keywords)
        yield InProcess()
        calls.append("released")

    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace())
    monkeypatch.setitem(
        sys.modules, "arbormpc.engines.dask_engine", SimpleNamespace(connect=connect)
    )
    assert maximal_independent_set(PATH, workers=2) == maximal_independent_set(PATH)
    assert calls == [{"scheduler": None, "workers": 2, "client": None}, "released"]


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[dask\]"):
        maximal_independent_set(PATH, engine="dask")


@pytest.mark.parametrize("size", [0, 1, 5])
@pytest.mark.parametrize(
    ("problem", "algorithm"), [(each, name) for each in ALGORITHMS for name in ALGORITHMS[each]]
)
def test_graphs_without_edges(problem, algorithm, size):
    run = solve(problem, as_graph(nx.empty_graph(size)), Options(algorithm=algorithm))
    assert set(run.solution) == set(range(0 if problem == "matching" else size))
