"""What the explorer's page holds, and the commands that write it."""

import re
from html import unescape
from itertools import combinations
from math import dist

import networkx as nx
import pytest
from tests.cli.conftest import cli  # noqa: F401
from tests.explorer.pages import data_of, looks
from tests.solving import wrong
from tests.trace.scenes import LITERAL, SCENES, gap, gap_tree, outcome, traced

import arbormpc
from arbormpc import InputError, explore
from arbormpc.algorithms import ALGORITHMS
from arbormpc.explorer import part
from arbormpc.explorer.layout import layout
from arbormpc.trace import Classify, Expand, Play, Update
from arbormpc_invariants.families import generate

GAP = "gap.txt --profile stress --seed 117 --set throttle=0.1 --set executions_factor=4"


def in_state(data, step, meaning):
    return {name for name, look in looks(data, step).items() if look[0] == meaning}


@pytest.mark.parametrize("name", SCENES)
def test_each_step_is_told_and_its_states_differ_by_more_than_colour(name):
    run = traced(name)
    data = data_of(explore(run).html)
    frames, shown = data["runs"][0]["frames"], {vertex["name"] for vertex in data["vertices"]}
    assert [frame["round"] for frame in frames] == [step.round for step in run.trace]
    for index, (frame, step) in enumerate(zip(frames, run.trace, strict=True)):
        assert re.fullmatch(r"[A-Z0-9][^.]*\.", frame["sentence"])
        marks = [data["marks"][mark] for mark in {data["looks"][at][0] for at in frame["looks"]}]
        forms = {(mark["shape"], *mark["paint"].split()[1:]) for mark in marks}
        assert len(forms) == len(marks), marks
        if isinstance(step, Expand):
            balls = {v: lit for v, (_, _, lit) in looks(data, index).items() if lit}
            assert balls == {v: ball.vertices for v, ball in step.balls.items()}
        if isinstance(step, Update):
            assert in_state(data, index, "leaves the working set") == step.dropped - step.stuck
    if name == "coloring":
        colors = {v: look[0] for v, look in looks(data, -1).items()}
        assert colors == {v: f"colour {run.solution[v]}" for v in shown}
        for index in range(len(frames)):
            early = {v: state for v, (state, *_) in looks(data, index).items() if "colour" in state}
            assert early.items() <= colors.items()
    else:
        ends = {v for item in run.solution for v in (item if isinstance(item, tuple) else [item])}
        assert in_state(data, -1, "in the solution") == ends
        for index in range(len(frames)):
            for when in ("now", "earlier"):
                assert in_state(data, index, f"chosen {when}") <= ends
                assert not in_state(data, index, f"removed {when}") & ends


def test_the_stalled_and_the_waiting_are_marked():
    trace, data = traced("classes").trace, data_of(explore(traced("classes")).html)
    assert any(step.stalled & set(step.desires) for step in trace.of(Play))
    for index, step in enumerate(trace):
        if isinstance(step, Play):
            assert in_state(data, index, "stalled") == step.stalled & set(step.desires)
        if isinstance(step, Classify):
            assert in_state(data, index, "in a later class") == step.waiting


def test_the_largest_whole_graph_gives_a_small_page():
    edges = generate("hub-chain", part.MOST_VERTICES)
    run = arbormpc.maximal_matching(edges, profile="stress", check="none", trace=True)
    html = explore(run).html
    assert (len(data_of(html)["vertices"]), data_of(html)["limit"]) == (300, "")
    assert run.trace.of(Expand) and len(html.encode()) < 3_000_000


def names_in(page):
    return {vertex["name"] for vertex in data_of(page.html)["vertices"]}


def test_a_large_graph_shows_the_part_that_matters(monkeypatch):
    monkeypatch.setattr(part, "MOST_VERTICES", 9)
    literal, mended = gap(LITERAL), gap()
    assert names_in(explore(literal)) == set(map(str, range(5, 14)))
    assert "nearest to the witness, of 30. The limit is 9" in explore(literal).html
    assert names_in(explore(literal, around=6)) == set(map(str, range(2, 11)))
    assert names_in(explore(mended, literal)) == set(map(str, range(3, 12)))
    monkeypatch.setattr(part, "MOST_VERTICES", 10)
    around_the_hub = data_of(explore(mended).html)["vertices"]
    assert {"0", "2"} <= {vertex["name"] for vertex in around_the_hub}
    assert around_the_hub[0]["hidden"] == 17 - 8


def test_a_dense_graph_is_cut_by_its_edges(monkeypatch):
    monkeypatch.setattr(part, "MOST_EDGES", 10)
    run = arbormpc.maximal_independent_set(nx.complete_graph(8), trace=True)
    assert len(data_of(explore(run).html)["edges"]) == 10


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.empty_graph(5),
        nx.path_graph(2),
        nx.path_graph(120),
        nx.star_graph(70),
        nx.disjoint_union(nx.petersen_graph(), gap_tree()),
    ],
    ids=str,
)
def test_no_two_vertices_overlap_and_a_long_graph_is_folded(graph):
    points = [(at.real, at.imag) for at in layout([list(graph[v]) for v in sorted(graph)])]
    assert len(points) == len(graph)
    assert all(dist(*pair) > 0.35 for pair in combinations(points, 2))
    assert all(0 <= x < 40 and y >= 0 for x, y in points)
    assert all(dist(points[u], points[v]) < 4 for u, v in graph.edges)


def test_two_runs_are_aligned_and_their_first_difference_is_found():
    mended = gap()
    data = data_of(explore(mended, gap(algorithm="unpipelined")).html)
    for side, run in enumerate(data["runs"]):
        steps = [moment[side] for moment in data["moments"] if moment[side] is not None]
        assert steps == list(range(len(run["frames"])))
    left, right = data["moments"][data["difference"]["moment"]]
    assert (data["runs"][0]["frames"][left]["title"], right) == ("Initialize, phase 2", None)
    assert None not in data["moments"][-1]
    assert data_of(explore(mended, gap(local_memory=20_000)).html)["difference"] is None


@pytest.mark.parametrize("solve", [arbormpc.maximal_matching, arbormpc.color_forest])
def test_runs_that_differ_in_pairs_or_in_values_differ_at_their_vertices(solve):
    options = {"algorithm": "luby"} if solve is arbormpc.maximal_matching else {"profile": "stress"}
    runs = [solve(generate("kary-tree", 90), seed=seed, trace=True, **options) for seed in (1, 2)]
    difference = data_of(explore(*runs).html)["difference"]
    assert difference["vertices"] and difference["ending"] == "The runs end in different solutions."


def test_a_stopped_run_ends_at_its_failure(monkeypatch):
    wrong.register(monkeypatch, wrong.overfill)
    stopped = outcome(arbormpc.maximal_independent_set, [(0, 1)], algorithm="overfill", trace=True)
    (run,) = data_of(explore(stopped).html)["runs"]
    assert (run["stopped"], run["frames"][-1]["failures"][0]["invariant"]) == (True, "memory.local")


def test_a_notebook_gets_the_page_in_a_frame_of_its_own():
    page = explore(arbormpc.maximal_matching([('"', "&lt;")], trace=True))
    (inside,) = re.findall('sandbox="allow-scripts".* srcdoc="([^"]*)"', page._repr_html_())
    assert unescape(inside) == page.html
    assert "trust the notebook" in re.sub("<iframe.*</iframe>", "", page._repr_html_(), flags=re.S)


def test_what_cannot_be_explored_is_refused():
    run = arbormpc.maximal_matching([(0, 1)], trace=True)
    with pytest.raises(InputError, match="made with trace=True"):
        explore(arbormpc.maximal_matching([(0, 1)]))
    with pytest.raises(InputError, match="on the same graph and problem"):
        explore(run, arbormpc.maximal_matching([(0, 2)], trace=True))
    with pytest.raises(InputError, match="names '7', which is no vertex"):
        explore(run, around=7)


@pytest.fixture
def gap_file(tmp_path):
    nx.write_edgelist(gap_tree(), tmp_path / "gap.txt", data=False)


def test_the_command_writes_the_page_and_changes_nothing_else(cli, gap_file, tmp_path):  # noqa: F811
    ran = cli(f"mis {GAP} --json --explore run.html --around 11 --report report.html")
    assert (ran.status, ran.out) == (0, cli(f"mis {GAP} --json").out)
    data = data_of((tmp_path / "run.html").read_text(encoding="utf-8"))
    assert data["vertices"][data["around"]]["name"] == "11"
    assert data["runs"][0]["replay"].startswith("arbormpc mis gap.txt ")
    assert "<script" not in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "status", "rows", "second"),
    [
        ("", 0, len(ALGORITHMS["mis"]), "unpipelined"),
        ("--against luby", 0, 2, "luby"),
        ("--against keep_lagging=false", 1, 2, "keep_lagging=False"),
    ],
)
def test_compare_shows_two_runs(cli, gap_file, tmp_path, flags, status, rows, second):  # noqa: F811
    check = "all" if status else "none"
    ran = cli(f"compare mis {GAP} --check {check} --explore both.html {flags}")
    assert (ran.status, len(ran.out.splitlines())) == (status, rows + 2)
    one, other = data_of((tmp_path / "both.html").read_text(encoding="utf-8"))["runs"]
    assert (one["facts"][0], second in other["facts"]) == ("pipelined", True)


@pytest.mark.parametrize("command", ["mis", "compare mis"])
@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--explore old.html --around 99", "--around names '99', which is no vertex"),
        ("--around 1", "--around chooses what --explore shows"),
        ("--explore gap.txt", "--explore would overwrite the input"),
        ("--explore own.py --invariants own.py", "--explore would overwrite the input"),
        ("--explore old.html --invariants own.py", "the invariant faulty stopped"),
        ("--explore no/such.html", "no/such.html"),
        ("--explore - --json", "would both write to standard output"),
    ],
)
def test_bad_usage_loses_nothing(cli, gap_file, tmp_path, command, flags, cause):  # noqa: F811
    (tmp_path / "old.html").write_text("kept")
    (tmp_path / "own.py").write_text("def faulty(step): return 1 / 0")
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    ran = cli(f"{command} gap.txt {flags}")
    assert (ran.status, ran.out, cause in ran.err) == (2, "", True), ran.err
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("against", ["pipelined", "quick", "luby --against unpipelined", "no=1"])
def test_compare_refuses_a_second_run_that_is_none(cli, against):  # noqa: F811
    ran = cli(f"compare mis gen:path:3 --against {against}")
    assert (ran.status, ran.out) == (2, "")


def test_long_names_stay_apart_and_keep_their_joiners():
    middle = [f"{'a' * 20}{letter}{'z' * 20}" for letter in "pq"]
    labels = [*middle, "a" * 40 + " alpha", "a" * 40 + " beta", "mi\u200cxaham", "bell\a"]
    run = arbormpc.maximal_matching(nx.path_graph(labels), trace=True)
    short = {vertex["short"] for vertex in data_of(explore(run).html)["vertices"]}
    assert len(short) == len(labels) and max(map(len, short)) < 25
    assert {"mi\u200cxaham", "bell\\x07", "aaaaaaaaaa…aaa alpha"} < short
