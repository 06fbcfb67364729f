"""Graphs in parts against the same graphs in one piece. Any engine can run them."""

import json
import os
from contextlib import nullcontext

import networkx as nx
import pytest
from attrs import evolve
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.engines.helpers import graph_in_parts, sparse_ids, written_rows
from tests.model.harness import checked
from tests.solving import wrong
from tests.solving.lowest import lowest

from arbormpc import primitives as p
from arbormpc.algorithms import ALGORITHMS
from arbormpc.cli import main
from arbormpc.engines import partitioned_graph
from arbormpc.engines.partitioned_check import find_failures
from arbormpc.engines.partitioned_cycle import cycle_in
from arbormpc.errors import InputError
from arbormpc.model.in_process import InProcess
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.primitives.relation import Relation
from arbormpc.solving.partitioned import solve_parts
from arbormpc.solving.running import solve
from arbormpc.solving.violation import InvariantViolation
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.monitor import NEEDS_THE_GRAPH, Monitor

PROBLEMS = ("mis", "matching", "coloring")
TREE = Options(arboricity=1)


@pytest.mark.parametrize(
    ("problem", "family", "arboricity", "memory"),
    [
        *((problem, "preferential-tree", 1, None) for problem in PROBLEMS),
        ("mis", "forest-union", 3, None),
        ("matching", "star", 1, 256),
    ],
)
def test_the_solution_is_that_of_the_whole_graph(
    problem, family, arboricity, memory, tmp_path, monkeypatch
):
    edges = sparse_ids(family, 300)
    lines = [*edges, *((v, u) for u, v in edges[:40]), (5, 5), edges[0][:1] * 2, ((1 << 63) - 1,)]
    options = Options(arboricity=arboricity, seed=2, local_memory=memory)
    whole = solve(problem, number([5, (1 << 63) - 1], edges), options)
    # Nothing may bring a store to the client.
    monkeypatch.delattr(InProcess, "read")
    source = graph_in_parts(tmp_path / "graph", lines)
    run = solve_parts(problem, source, options, str(tmp_path / "out"))
    rows = whole.solution.items() if problem == "coloring" else whole.solution
    assert written_rows(tmp_path / "out") == sorted((r,) if problem == "mis" else r for r in rows)
    assert str(run).splitlines()[:3] == str(whole).splitlines()[:3]
    assert run.record()["graph"] == whole.record()["graph"]
    assert run.local_memory == whole.local_memory
    assert run.notices == ("dropped 2 self-loops", "dropped 40 repeated or reversed edges")
    stages = {stage.name: stage.rounds for stage in run.cost.stages}
    assert min(stages["census"], stages["numbering"], stages["labelling"]) > 0
    assert sum(stages.values()) == run.cost.rounds
    assert list(run.checks) == list(whole.checks)
    assert run.checks["memory.global"].status == "passed"
    for name, check in run.checks.items():
        if name.startswith(("model.", "mis.", "matching.", "memory.local", "coloring.proper")):
            assert check.status == "passed"
        else:
            assert (check.status, check.reason) in [("passed", None), ("skipped", NEEDS_THE_GRAPH)]


@pytest.mark.parametrize("lines", [[], [(4,)], [(4,), (9, 9)]])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_graphs_without_edges(problem, lines, tmp_path):
    run = solve_parts(problem, graph_in_parts(tmp_path / "graph", lines), TREE)
    assert run.size == (0 if problem == "matching" else len(lines))
    assert f"solution of {run.size}," in repr(run)


def test_the_level_of_checking_changes_no_cost(tmp_path):
    source = graph_in_parts(tmp_path / "graph", sparse_ids("path", 100))
    runs = [solve_parts("mis", source, evolve(TREE, check=c)) for c in ("all", "solution", "none")]
    assert runs[0].cost == runs[1].cost == runs[2].cost
    assert [run.checks["mis.maximal"].reason for run in runs] == [None, None, "--check none"]
    assert runs[1].checks["memory.local"].reason == "--check solution"


def test_a_wrong_solution_fails_the_run_and_the_old_output_stays(tmp_path, monkeypatch):
    source, output = graph_in_parts(tmp_path / "graph", [(70, 30), (30, 50)]), tmp_path / "out"
    solve_parts("mis", source, TREE, str(output))
    before = written_rows(output)
    monkeypatch.setitem(ALGORITHMS["mis"], "pipelined", wrong.everything)
    with pytest.raises(InvariantViolation, match="'30' and '70' are adjacent") as caught:
        solve_parts("mis", source, TREE, str(output))
    record = json.loads(json.dumps(caught.value.record()))
    assert record["checks"]["mis.independent"]["failure"]["witness"] == ["30", "70"]
    assert written_rows(output) == before
    assert sorted(os.listdir(tmp_path)) == ["graph", "out"]


def loaded(cluster, pairs):
    return Relation.of(cluster, p.load(cluster, pairs, 2), "u v")


def failures_by_rounds(problem, vertices, edges, rows):
    pairs = [*edges, *edges[:2], *((vertex, vertex) for vertex in range(vertices))]
    with checked(partitioned_graph.LEAST_MEMORY) as cluster:
        tables = (loaded(cluster, t) for t in (pairs, [(row[0], row[-1]) for row in rows]))
        return cluster.run(find_failures(problem, *tables))


@settings(max_examples=90)
@given(st.sampled_from(PROBLEMS), st.integers(2, 25), st.integers(0, 99), st.data())
def test_the_check_by_rounds_agrees_with_the_specification(problem, size, seed, data):
    graph = nx.gnm_random_graph(size, size, seed)
    vertex = st.integers(0, size - 1)
    if problem == "mis":
        rows, extra = [(v,) for v in nx.maximal_independent_set(graph, seed=0)], st.tuples(vertex)
    elif problem == "matching":
        rows, extra = sorted(nx.maximal_matching(graph)), st.tuples(vertex, vertex)
    else:
        rows, extra = list(nx.greedy_color(graph).items()), st.tuples(vertex, st.integers(0, 4))
    if data.draw(st.booleans()):
        del rows[data.draw(st.integers(0, len(rows) - 1))]
    rows += data.draw(st.lists(extra, max_size=1))
    edges = list(graph.edges)
    monitor = Monitor(Subject(problem, "", range(size), edges, 0, 0.5, 128, 1, {}), "solution")
    monitor.see(RunEnded(tuple(rows)))
    found = {failure.invariant for failure in failures_by_rounds(problem, size, edges, rows)}
    assert found == set(monitor.findings.failures)


@pytest.mark.parametrize(
    ("problem", "rows", "detail"),
    [
        ("mis", [(0,), (2,), (9,)], "'9' is in the solution, but not in the graph"),
        ("mis", [(0,)], "'2' could be added: no neighbour is chosen"),
        ("matching", [(0, 2)], "'0' is matched to a vertex that is not its neighbour"),
        ("matching", [], "the edge from '0' to '1' could be added"),
        ("coloring", [(0, 0), (1, 1), (2, 1)], "'1' and '2' are adjacent and share a colour"),
        ("coloring", [(0, 0), (1, 4), (2, 1)], "'1' has a colour above 3"),
        ("coloring", [(0, 0), (1, 1), (2, 0), (9, 0)], "'9' is in the solution, but not"),
    ],
)
def test_a_failure_names_its_witness(problem, rows, detail):
    (failure,) = failures_by_rounds(problem, 3, [(0, 1), (1, 2)], rows)
    assert failure.detail.startswith(detail)


@settings(max_examples=40)
@given(st.integers(2, 70), st.integers(0, 99), st.data())
def test_contraction_finds_a_simple_cycle_of_the_graph_if_there_is_one(size, seed, data):
    graph, vertex = nx.random_labeled_tree(size, seed=seed), st.integers(0, size - 1)
    graph.remove_edges_from(data.draw(st.lists(st.sampled_from(list(graph.edges)), max_size=2)))
    graph.add_edges_from(data.draw(st.lists(st.tuples(vertex, vertex), min_size=1, max_size=30)))
    pairs = [*graph.edges, *((v, u) for u, v in list(graph.edges)[:3])]
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    with checked(partitioned_graph.LEAST_MEMORY) as cluster:
        edges = p.collect(cluster, cluster.run(cycle_in(loaded(cluster, pairs))).table)
    assert bool(edges) != nx.is_forest(graph)
    assert all(graph.has_edge(*edge) for edge in edges)
    assert not edges or nx.is_isomorphic(nx.Graph(list(edges)), nx.cycle_graph(len(edges)))


@pytest.mark.parametrize("length", [3, 4, 9, 10, 300])
def test_colouring_shows_the_cycle_as_it_does_for_one_file(length, tmp_path):
    edges = [*nx.cycle_graph(length).edges, *nx.path_graph([1, *range(1000, 1200)]).edges]
    with pytest.raises(InputError, match=f"a cycle of {length} vertices: '0' - '1' - ") as whole:
        solve("coloring", number((), [(str(u), str(v)) for u, v in edges]), TREE)
    with pytest.raises(InputError) as in_parts:
        solve_parts("coloring", graph_in_parts(tmp_path / "graph", edges), TREE)
    assert str(in_parts.value) == str(whole.value)


def test_too_little_memory_is_refused_with_the_least_that_works(tmp_path):
    source = graph_in_parts(tmp_path / "graph", sparse_ids("star", 60))
    with pytest.raises(InputError, match="the least that works is") as caught:
        solve_parts("mis", source, evolve(TREE, local_memory=20))
    least = int(str(caught.value).split()[-1])
    assert solve_parts("mis", source, evolve(TREE, local_memory=least)).size in (1, 59)
    with pytest.raises(InputError, match=f"--local-memory {least}$"):
        solve_parts("mis", source, evolve(TREE, local_memory=least - 1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "needs --arboricity"),
        (["--arboricity=1", "--report=page.html"], "--report cannot be used"),
        (["--arboricity=1", "--format=csv"], "--format cannot be used"),
        (["--arboricity=1", "--output=-"], "--output must name a folder"),
        (["--arboricity=1", "--output=graph"], "would overwrite the input"),
        (["--arboricity=1", "--output=."], "holds 'graph', which is no part of a solution"),
        (["--arboricity=1", "--output=graph/edges-0.txt"], "Not a directory"),
        (["--arboricity=1", "--output=no/such/folder"], "cannot write there"),
    ],
)
def test_the_command_refuses_before_it_starts_a_cluster(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr("arbormpc.solving.partitioned.engine_for")
    graph_in_parts(tmp_path / "graph", [(1, 2)])
    result = CliRunner().invoke(main, ["mis", "graph", "--engine=dask", *arguments])
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert cause in result.stderr
    assert os.listdir() == ["graph"]


@pytest.mark.parametrize("options", [[], ["--header"], ["--columns", "source,target"]])
def test_the_index_of_a_frame_is_no_end(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("arbormpc.solving.partitioned.engine_for", lambda _: nullcontext())
    (tmp_path / "graph").mkdir()
    (tmp_path / "graph" / "a.csv").write_text(",source,target\n0,10,20\n1,30,40\n")
    (tmp_path / "graph" / "b.csv").write_text(",source,target\n0,50,60\n1,70,\n")
    line = ["matching", "graph", "--engine=dask", "--arboricity=1", "--output=out", *options]
    result = CliRunner().invoke(main, line)
    assert sorted(written_rows(tmp_path / "out")) == [(10, 20), (30, 40), (50, 60)]
    assert result.stderr.count("took the ends from columns 2 and 3") == 1
    assert "an end is missing in 1 row" in result.stderr


def test_workers_elsewhere_need_a_folder_for_the_solution(tmp_path):
    with pytest.raises(InputError, match="needs --output"):
        solve_parts("mis", str(tmp_path), evolve(TREE, client=object()))


def test_a_declared_bound_counts_the_same_rounds_as_on_the_whole_graph(tmp_path):
    edges = sparse_ids("star", 40)
    options = evolve(TREE, algorithm=evolve(lowest, rounds=lambda task: 12))
    whole = solve("mis", number([], edges), options)
    run = solve_parts("mis", graph_in_parts(tmp_path / "graph", edges), options)
    assert run.checks["rounds.total"] == whole.checks["rounds.total"]
    assert run.checks["rounds.total"].status == "passed"
