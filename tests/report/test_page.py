"""What the report and the notebook table say, against the run."""

import re
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from tests.solving import wrong

import arbormpc
from arbormpc.preparing.options import Options
from arbormpc.report.charts import words_per_round
from arbormpc.report.markup import html, tag
from arbormpc.report.page import page
from arbormpc.solving import outputs
from arbormpc.solving.graphs import as_graph
from arbormpc.solving.running import solve
from arbormpc.trace import Expand, Initialize, Simulate, Split
from arbormpc_invariants.claims import Check
from arbormpc_invariants.families import generate


@pytest.fixture(autouse=True)
def _in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def written():
    body = re.search("<body>.*</body>", Path("page").read_text(encoding="utf-8"), re.DOTALL)
    return ElementTree.fromstring(body[0])


def section(name):
    return written().find(f".//*[@id='{name}']")


def words(element):
    return " ".join(element.itertext())


def test_the_verdict_comes_first_and_each_invariant_has_its_row():
    run = arbormpc.maximal_independent_set(nx.petersen_graph(), report=Path("page"))
    assert written()[0][0].findtext("h1") == "No check failed"
    rows = [[words(cell) for cell in row] for row in section("invariants").findall(".//tbody/tr")]
    assert {name: (status, cases) for name, status, cases, *_ in rows} == {
        name: (check.status, f"{check.cases:,}") for name, check in run.checks.items()
    }
    folded = {row[0][0].text for row in section("invariants").findall("details//tbody/tr")}
    assert folded == {name for name, check in run.checks.items() if check.status == "passed"}
    headings = [heading.text for heading in section("invariants").iter("h3")]
    assert headings[:2] == ["The solution", "The black box (Lemma 3)"]
    assert "no phase: these constants start one from degree 32" in words(section("run"))
    for stage in run.cost.stages:
        assert f"{stage.name} {stage.rounds or 'nothing to do'}" in words(section("stages"))
    first = Path("page").read_bytes()
    assert arbormpc.maximal_independent_set(nx.petersen_graph(), report="page") == run
    assert Path("page").read_bytes() == first


def test_an_unchecked_run_does_not_look_checked():
    arbormpc.maximal_matching([], check="none", algorithm="luby", report="page")
    assert section("verdict").findtext("h1") == "Nothing was checked"
    assert "The graph is empty" in words(section("graph"))
    assert section("pipeline") is None


def test_a_failure_is_reported_with_its_witness(monkeypatch):
    wrong.register(monkeypatch, wrong.everything, wrong.overfill)
    with pytest.raises(arbormpc.InvariantViolation):
        arbormpc.maximal_independent_set(nx.path_graph(4), algorithm="everything", report="page")
    assert "0 and 1 are adjacent" in words(section("verdict"))
    marked = section("graph").findall("div//path[@class='mark green witness']")
    assert [circle.findtext("title") for circle in marked] == ["0", "1"]
    with pytest.raises(arbormpc.InvariantViolation):
        arbormpc.maximal_independent_set(nx.path_graph(4), algorithm="overfill", report="page")
    assert section("verdict").findtext("h1") == "A check failed, and the run was stopped"
    assert "algorithm='overfill'" in words(section("run"))


def test_a_report_that_cannot_be_written_does_not_hide_the_failure(monkeypatch):
    wrong.register(monkeypatch, wrong.everything)
    monkeypatch.setattr(outputs, "check_writable", lambda _: None)
    with pytest.raises(arbormpc.InvariantViolation) as caught:
        arbormpc.maximal_independent_set([(0, 1)], algorithm="everything", report="gone/page")
    assert "cannot write it" in caught.value.__notes__[0]


def test_a_bound_is_shown_unless_it_is_on_vertices_and_beyond_n():
    graph = as_graph([(0, 1)])
    run = solve("mis", graph, Options(trace=True))
    run.checks["memory.global"] = Check("passed", 1, measured=0.12345, bound=3 * 10**400)
    run.checks["analysis.working-set"] = Check("passed", 1, measured=1, bound=6e161)
    run.checks["analysis.settled-class"] = Check("passed", 1, measured=1, bound=1.75)
    assert ">0.1235</td>" in (text := page(run, [], ""))
    assert ">3.00e+400</td>" in text
    assert '<abbr title="6.00e+161" class="vacuous">beyond n</abbr>' in text
    assert ">1.75</td>" in text


def test_the_page_leads_with_each_phases_degree_high_vertices_and_radius():
    graph, constants = nx.Graph(generate("hub-ladder-12-0.8", 70)), {"e": 0.8, "p": 0.05}
    run = arbormpc.maximal_independent_set(graph, profile="stress", set=constants, report="page")
    assert [part.get("id") for part in written()[0]][:3] == ["verdict", "pipeline", "run"]
    shown = words(section("pipeline"))
    assert (
        f"phase 1 degree 12 → 7.3 radius {run.phases[0].radius} phase 2 degree 7.3 → 4.9" in shown
    )
    cells = [(cell[1].get("y"), cell[2].text) for cell in section("pipeline").iter("g")]
    high = [int(text.split()[0]) for row, text in cells if row == cells[0][0]]
    assert high[0] == sum(degree > 7.3 for _, degree in graph.degree) == 2
    assert high == sorted(high, reverse=True) and high[-1] == 1


def test_the_colouring_leads_with_its_layers():
    arbormpc.color_forest(nx.full_rary_tree(3, 121), set={"N": 2}, report="page")
    assert written()[0][1].get("id") == "layers"
    assert "layer 1 81 layer 2 27 not peeled 13" in words(section("layers"))


def test_the_memory_chart_counts_the_machines_that_wait():
    options = Options(profile="stress", check="none", trace=True)
    run = solve("coloring", as_graph(generate("kary-tree", 200)), options)
    trace, split = run.trace, run.trace.of(Split)[0].round + 1
    components = next(stage.rounds for stage in run.cost.stages if stage.name == "components")
    # While the components are found, the layout holds a row of each peeled vertex.
    assert min(trace.stored[split : split + components // 2]) > 2 * 175
    assert max(trace.stored) == run.cost.peak_local_words


def drawn():
    marks = section("graph").findall("div//path")
    return {each.findtext("title"): each.get("class").removeprefix("mark ") for each in marks}


def test_the_drawing_shows_the_solution_and_names_it():
    tree = nx.random_labeled_tree(90, seed=1)
    chosen = arbormpc.maximal_independent_set(tree, report="page").solution
    assert drawn() == {str(v): "green" if v in chosen else "grey hollow" for v in tree}
    colors = arbormpc.color_forest(tree, report="page").solution
    assert drawn() == {str(v): ["blue", "orange", "green", "pink"][c] for v, c in colors.items()}
    pairs = arbormpc.maximal_matching(tree, report="page").solution
    assert len(section("graph").findall(".//line[@class='edge matched']")) == len(pairs)
    listed = {"".join(each.itertext()) for each in section("graph").iter("li")}
    assert {each for each in listed if "with" in each} == {f"{u} with {v}" for u, v in pairs}
    arbormpc.maximal_matching(nx.empty_graph(301), report="page")
    assert "The limit is 300 vertices" in words(section("graph"))


@pytest.mark.parametrize("constants", [{}, {"ball_budget": 0}])
def test_the_chart_agrees_with_the_trace_the_ledger_and_the_situations(constants):
    options = {"profile": "stress", "set": constants, "check": "none", "report": "page"}
    run = arbormpc.maximal_independent_set(generate("hub-chain", 300), **options)
    assert len(run.trace.stored) == run.cost.rounds + 1
    assert max(run.trace.stored) == run.cost.peak_local_words
    chart, played = section("pipeline").find("div/svg"), run.trace.of(Simulate)
    stages = {stage.name: stage.rounds for stage in run.cost.stages}
    bottom = next(each.get("y") for each in chart if each.text == "rounds")
    _, *rounds = (each.text for each in chart if each.get("y") == bottom)
    assert sum(map(int, rounds)) == stages["hub-phases"] + stages["degree-reduction"]
    overlaps = run.reached["pipeline.overlapping-phases"]
    assert f"overlapped in {overlaps} of {len(rounds)} iterations" in words(section("pipeline"))
    behind = [
        {*step.pending, *step.lagging} & set(update.degrees)
        for step, update in zip(played, run.trace.of("update"), strict=True)
    ]
    assert sum(map(len, behind)) == run.reached["pipeline.pending-vertex"] > 0
    fitted = all(step.balls for step in run.trace.of(Expand))
    assert fitted == (not constants)
    keys = [key[0] for key in section("pipeline").iter("li")]
    paints = {key.tail: key.get("class").removeprefix("key ") for key in keys}
    assert len(set(paints.values())) == 4
    for cell, step in zip(chart.iter("g"), played, strict=True):
        counts = {state: int(n) for n, state in (each.text.split() for each in cell.iter("text"))}
        states = "high", "working", "pending", "lagging"
        assert [counts.get(s, 0) for s in states] == [len(getattr(step, s)) for s in states]
        way = "Simulate, from balls" if fitted else "Simulate, round by round"
        kind = "Initialize" if isinstance(step, Initialize) else way
        assert (cell.findtext("title"), cell.find("rect").get("class")) == (kind, paints[kind])


def test_a_single_peak_survives_among_many_rounds():
    stored = [10] * 50_000
    stored[31_234] = 1000
    (chart,), _ = words_per_round(stored, [1] * len(stored), 1000)
    path = chart.find("path[@class='sky']").get("d")
    limit = chart.find("line[@class='limit']").get("y1")
    assert f"V{limit}H" in path
    assert len(path) < 10_000


def test_text_never_becomes_markup():
    element = tag("p", "<b>", tag("i"), "&\x00", None, title='"><x')
    assert html(element) == '<p title="&quot;&gt;<x">&lt;b&gt;<i></i>&amp;\\x00</p>'


def test_a_notebook_shows_a_table():
    run = arbormpc.maximal_matching([(1, 2)], check="solution")
    rows = [(row[0].text, row[1].text) for row in ElementTree.fromstring(run._repr_html_())]
    assert rows[0] == ("Maximal matching", "1 edge")
    printed = " ".join(str(run).split())
    assert all(text in printed for _, text in rows)
    assert dict(rows)["passed"] == "matching.valid, matching.maximal"
    assert dict(rows)["skipped"].endswith("(--check solution)")
