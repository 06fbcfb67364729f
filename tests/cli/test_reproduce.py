"""`arbormpc reproduce`, on its small grid."""

import json
import re
import sys
from math import log2
from pathlib import Path
from time import sleep
from xml.etree import ElementTree

import pytest
from attrs import evolve
from tests.solving import wrong

from arbormpc.algorithms import ALGORITHMS
from arbormpc.algorithms.reduction.plan.planning import plan
from arbormpc.algorithms.reduction.study.ladders import LADDERS, SUBLINEAR, mean_rounds, point
from arbormpc.algorithms.reduction.study.laws import fit
from arbormpc.preparing.options import Options
from arbormpc.report.plots import Curve, Panel, plot
from arbormpc.solving import progress
from arbormpc.tools.reproduce import studies
from arbormpc.tools.reproduce.parts import Runs
from arbormpc.tools.reproduce.trials import GRIDS
from arbormpc_invariants.families import ladder_degrees

EXPERIMENTS = [each.trials(GRIDS["small"])[0] for each in studies.experiments()]
"""The first run of each."""
PARTS = ("theorem1", "finisher", "rooting", "theorem2", "strict_layers")
WAYS = ("pipelined", "unpipelined", "round-by-round")


@pytest.fixture(scope="module")
def record():
    return studies.reproduce(GRIDS["small"])


@pytest.fixture
def asked(monkeypatch, record):
    """The command gets the measured record at once. This lists what it asked for."""
    calls = []
    monkeypatch.setattr(studies, "reproduce", lambda *given: calls.append(given[:2]) or record)
    return calls


def repeated(cli, row, *stages):
    ran = cli("", *row["arguments"], "--json")
    run = json.loads(ran.out)
    assert (ran.status, ran.err, run["check"]) == (0, "", "all")
    counted = [each for each in run["cost"]["stages"] if each["name"] in stages or not stages]
    assert sum(each["rounds"] for each in counted) == row["rounds"]
    assert run["graph"]["vertices"] == row["vertices"]
    assert run["model"]["local_memory"] == row["local_memory"]
    return run


def test_the_arguments_repeat_a_point_with_all_checks_and_one_solution(cli, record):
    rows = Runs(record["theorem1"]).by(point)[5, 60]
    runs = [repeated(cli, row, "hub-phases", "degree-reduction") for row in rows]
    assert tuple(run["algorithm"] for run in runs) == WAYS
    assert runs[0]["solution"] == runs[1]["solution"] == runs[2]["solution"]
    assert runs[0]["checks"]["property1.item2a"]["cases"] > 0
    assert runs[0]["checks"]["property1.item2b"]["cases"] > 0


def test_pipelining_wins_at_the_largest_point(record):
    pipelined, unpipelined, played = (mean_rounds(record["theorem1"], way)[5, 200] for way in WAYS)
    assert 1.5 * pipelined < unpipelined < played / 3


def test_one_point_has_sublinear_memory_and_a_live_pipeline(record):
    (row, *_) = (row for row in record["theorem1"] if row["local_memory"] <= row["vertices"] / 4)
    assert (row["algorithm"], row["overlapped"], row["fallback_rounds"]) == ("pipelined", 2, 0)
    assert row["radius"] > 12


def test_the_rooting_runs_and_peeling_alone_takes_half_the_depth(cli, record):
    rows = record["theorem2"]
    assert [row["layers"] for row in rows if row["peeling_alone"]] == [4, 5]
    assert all(bool(row["rooted_components"]) != row["peeling_alone"] for row in rows)
    for row in rows[:3]:
        repeated(cli, row)


def test_strict_layers_takes_two_iterations_on_the_same_trees(cli, record):
    rows = record["strict_layers"]
    assert [(row["vertices"], row["iterations"]) for row in rows] == [(255, 2), (511, 2)]
    repeated(cli, rows[0])


def test_the_rooting_s_steps_grow_as_log_d_and_its_arguments_repeat_it(cli, record):
    rows = {(row["algorithm"], row["diameter"]): row for row in record["rooting"]}
    # Four times the diameter is two more doublings and two more jumps.
    assert rows["brandt-rooting", 32]["steps"] - rows["brandt-rooting", 8]["steps"] == 4
    assert 6 < rows["random-rooting", 8]["steps"] < rows["random-rooting", 32]["steps"] < 20
    assert not any(row["fallback_rounds"] for row in rows.values())
    assert cli("reproduce --grid small --inputs .").status == 0
    for row in record["rooting"]:
        run = repeated(cli, row, "rooting", "pointer jumping")
        assert run["reached"]["coloring.large-component"] == 1
        assert run["reached"]["coloring.parent-found"] == row["diameter"]


def test_the_arguments_of_a_claim_of_chance_repeat_its_first_run(cli, record):
    assert cli("reproduce --grid small --inputs .").status == 0
    commands = dict.fromkeys(tuple(row["arguments"]) for row in record["chances"])
    for arguments, experiment in zip(commands, EXPERIMENTS, strict=True):
        ran, run = cli("", *arguments, "--json"), experiment.run("none")[0]
        assert ran.status == 0
        assert json.loads(ran.out)["solution"] == run.record()["solution"]


def test_a_frequency_that_misses_its_formula_is_named(cli, record, asked, monkeypatch):
    assert "22 of 22 frequencies agree with the proof's formula." in cli("reproduce").out
    monkeypatch.setitem(record["chances"][-1], "agrees", False)
    shown = cli("reproduce").out
    assert "21 of 22 frequencies agree" in shown and "These do not: parent at 5." in shown


def test_the_record_has_all_that_the_released_one_had(record, pytestconfig):
    file = pytestconfig.rootpath / "tests/released/files/reproduce.json"
    released = json.loads(file.read_text(encoding="utf-8"))
    assert (record["schema"], record["check"]) == (released.pop("schema"), released.pop("check"))
    for name, rows in released.items():
        for old, new in zip(rows, record[name], strict=True):
            assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}
            assert old.get("arguments") == new.get("arguments")


def test_compression_loses_at_a_small_r_and_wins_at_a_large_one(cli, record):
    rows = {(row["iterations"], row["compress"]): row for row in record["finisher"]}
    assert rows[2, True]["rounds"] > rows[2, False]["rounds"]
    assert rows[9, True]["rounds"] < rows[9, False]["rounds"]
    assert all(row["compressed_phases"] == row["phases"] * way for (_, way), row in rows.items())
    runs = [repeated(cli, rows[9, way], "finish") for way in (True, False)]
    assert runs[0]["solution"] == runs[1]["solution"]


@pytest.mark.parametrize("grid", GRIDS)
def test_every_phase_of_every_grid_has_a_hub_and_is_pipelined(grid):
    for ladders in (LADDERS[grid], SUBLINEAR[grid]):
        for exponent in ladders.exponents:
            memory = ladders.local_memory
            options = Options(profile="stress", local_memory=memory, set={"e": exponent})
            phases = plan(ladders.vertices, ladders.degree, options)["phases"]
            hubs = ladder_degrees(ladders.degree, exponent)
            assert [phase["alone"] for phase in phases] == [False] * len(hubs)
            assert sum(hubs) + 5 * len(hubs) + hubs[0] + 5 < ladders.vertices


@pytest.mark.parametrize(
    ("law", "last"),
    [
        ("L * T", lambda phases, length: phases * length),
        ("L * log T", lambda phases, length: phases * log2(length)),
        ("L + log T", lambda _, length: log2(length)),
    ],
)
def test_a_law_is_found_again_and_the_others_miss(law, last):
    points = [(phases, length) for phases in (2, 5, 9) for length in (8, 64, 1024)]
    fits = {each["law"]: each for each in fit("", {p: 7 + 3 * p[0] + 5 * last(*p) for p in points})}
    own = fits.pop(law)
    assert (own["coefficients"], own["error"]) == ([7, 3, 5], 0)
    assert min(each["error"] for each in fits.values()) > 0.05


def test_the_table_and_the_page_show_the_record(cli, record, asked):
    assert json.loads(cli("reproduce --json").out) == record
    shown = cli("reproduce --grid small --seeds 4 --check all --report page").out
    assert asked == [(GRIDS["default"], "solution"), (evolve(GRIDS["small"], seeds=4), "all")]
    rounds = [f"{mean_rounds(record['theorem1'], way)[5, 200]:,.0f}" for way in WAYS]
    assert re.search(r"^5 +200 +" + r" \([\d,]+\) +".join(rounds), shown, re.MULTILINE)
    assert "stands in for a huge n" in " ".join(shown.split())
    assert "Compression wins from R = 9 on, and fallbacks took 0 rounds." in shown
    page = Path("page").read_text(encoding="utf-8")
    body = ElementTree.fromstring(re.search("<body>.*</body>", page, re.DOTALL)[0])
    assert f"pipelined, fitted by L + log T: {rounds[0]} rounds" in body.itertext()
    assert "<script" not in page
    commands = [code.text.split()[1:] for code in body.iter("code")]
    drawn = [experiment.arguments() for experiment in EXPERIMENTS]
    assert commands == [row["arguments"] for name in PARTS for row in record[name]] + drawn
    piped = cli("reproduce --report -")
    assert (piped.out, piped.err) == (page, shown)


def test_marks_lie_where_their_axes_say():
    curve = Curve("a", {1: [10], 10: [50, 150], 100: [999]}, fitted=lambda at: 10 * at)
    chart = plot("", [Panel(title="", x_label="", curves=[curve], log_x=True, log_y=True)])
    ticks = {each.text: each for each in chart.iter("text") if each.get("text-anchor") == "middle"}
    levels = [line.get("y1") for line in chart.iter("line")]
    marks = [tuple(re.findall(r"[\d.]+", path.get("transform"))[:2]) for path in chart.iter("path")]
    assert marks[:3] == list(
        zip([ticks[x].get("x") for x in ("1", "10", "100")], levels, strict=True)
    )
    assert ",".join(marks[1]) in chart.find(".//polyline").get("points").split()


def test_a_failed_run_is_named_with_its_replay_line(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.everything)
    monkeypatch.setitem(ALGORITHMS["mis"], "unpipelined", ALGORITHMS["mis"]["everything"])
    ran = cli("reproduce --grid small --report page")
    assert (ran.status, ran.out, Path("page").exists()) == (1, "", False)
    assert "\narbormpc mis gen:hub-ladder-12-0.7:80 --algorithm unpipelined " in ran.err


def test_a_failed_run_with_files_says_how_to_write_them(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.everything)
    monkeypatch.setitem(ALGORITHMS["mis"], "round-by-round", ALGORITHMS["mis"]["everything"])
    only_chances = [evolve(study, series={}, derived={}) for study in studies.studies()]
    monkeypatch.setattr(studies, "studies", lambda: only_chances)
    ran = cli("reproduce --grid small")
    first, *_, replay = ran.err.splitlines()
    assert cli(first.partition("files: arbormpc ")[2]).status == 0
    again = cli(replay.removeprefix("arbormpc "))
    assert (ran.status, again.status) == (1, 1)
    assert "mis.independent" in ran.err and "mis.independent" in again.err


def test_the_bar_counts_the_runs_on_a_terminal(capsys, monkeypatch, record):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    with progress.progress_bar("all", "run", len(studies.all_trials(GRIDS["small"]))) as advance:
        sleep(0.2)  # The bar is not drawn more than ten times a second.
        advance("first")
    runs = sum(len(record[name]) for name in PARTS) + len(EXPERIMENTS) * GRIDS["small"].draws
    assert f"all, first: run 1 of {runs} " in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--grid huge", "--grid must be one of small, default, large"),
        ("--seeds 0", "--seeds must be a whole number from 1"),
        ("--check some", "--check must be one of"),
        ("--report gone/page", "its directory does not exist"),
        ("--inputs gone", "its directory does not exist"),
        ("--inputs . --json", "--inputs measures nothing"),
        ("--json --report -", "would both write to standard output"),
    ],
)
def test_bad_input_is_refused_before_any_run(cli, asked, arguments, cause):
    refused = cli(f"reproduce {arguments}")
    assert (refused.status, refused.out, asked) == (2, "", [])
    assert cause in refused.err
