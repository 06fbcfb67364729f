"""The scaling study, on a few tiny graphs and in a copy of its page."""

import shutil
from itertools import groupby
from math import log2
from xml.etree import ElementTree

import pytest
from attrs import evolve
from click.testing import CliRunner
from docs.study import __main__ as study
from docs.study import balls, cases, computed, data, tables, theorems
from docs.study.cases import TREES, Case
from tests.docs.pages import ROOT
from tests.running import family, run

from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.algorithms.reduction.study.ladders import mean_rounds, trials
from arbormpc.algorithms.reduction.study.laws import EXPECTED

SMALL, OTHER = Case("mis", "pipelined", TREES, 100), Case("coloring", "brandt-rooting", TREES, 100)
LARGE = evolve(SMALL, vertices=10**6)
REPRODUCED = ROOT / "docs/figures/reproduce.json"


@pytest.fixture
def command(tmp_path, monkeypatch):
    for module in ("matplotlib", "playwright"):
        pytest.importorskip(module, reason=f"the study's pictures need {module}")
    for page in ("scaling.md", "constants.md"):
        shutil.copy(ROOT / "docs" / page, tmp_path)
    monkeypatch.setattr(theorems, "reproduce", lambda _: theorems.load(REPRODUCED))
    monkeypatch.setattr(balls, "measure", lambda: [(12, 900, 50, 40_000), (24, 300, 90, 20_000)])
    monkeypatch.setattr(study, "DOCS", tmp_path)
    monkeypatch.setattr(study, "_photograph", lambda: None)
    monkeypatch.setattr(study, "all_cases", lambda: [SMALL, OTHER, LARGE])
    for module in (cases, computed):
        monkeypatch.setattr(module, "SIZES", (100, 10**6))
    return lambda line: CliRunner().invoke(study.main, line, catch_exceptions=False)


def test_the_study_measures_resumes_and_draws(command, tmp_path, monkeypatch):
    with monkeypatch.context() as undrawn:
        undrawn.setattr(study, "_publish", lambda *_: None)
        assert command("--up-to 1e3 --essential").output.startswith(f"[1/1] {SMALL}: ")
    assert command("--up-to 1e3 --jobs 2").output.startswith(f"[1/1] {OTHER}: ")
    measured = data.load(tmp_path / "figures/scaling.csv")
    cost, found = run("mis", family(TREES, 100)).cost, measured[SMALL]
    assert measured.keys() == {SMALL, OTHER}
    assert (found.rounds, found.peak_global_words) == (cost.rounds, cost.peak_global_words)
    assert min(found.cpu_seconds, found.peak_mib) > 0
    page = (tmp_path / "scaling.md").read_text(encoding="utf-8")
    assert f"| mis | pipelined | {cost.rounds} ({cost.fallback_rounds}) |  |" in page
    drawn = {plot.name for plot in tmp_path.glob("figures/*.svg")}
    assert drawn == {plot.name for plot in ROOT.glob("docs/figures/*.svg")}
    for name in drawn - {"balls.svg", "pipeline-walk.svg", "pipeline-gap.svg"}:
        assert f"](figures/{name})" in page
        root = ElementTree.parse(tmp_path / "figures" / name).getroot()
        assert root.tag == "{http://www.w3.org/2000/svg}svg"
        assert "rounds" in "".join(root.itertext())
    monkeypatch.setattr(study, "_publish", lambda *_: None)
    assert command("--afresh --redraw").exit_code == 2
    assert command("--up-to 1e3").output == ""
    again = command("--up-to 1e3 --essential --afresh").output
    assert again.startswith(f"[1/1] {SMALL}: ") and "arbormpc reproduce" in again
    assert data.load(tmp_path / "figures/scaling.csv").keys() == {SMALL}


def test_a_run_that_fails_is_named_and_not_kept(command, tmp_path, monkeypatch):
    monkeypatch.setattr(study, "all_cases", lambda: [evolve(SMALL, local_memory=5)])
    ended = command("")
    assert ended.exit_code == 1
    assert "FAILED: arbormpc.errors.InputError: --local-memory 5 is too small" in ended.output
    assert "nothing to draw" in command("--redraw").output


def test_a_damaged_data_file_is_refused_and_kept(command, tmp_path):
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures/scaling.csv").write_text("problem,algorithm\nmis\n")
    ended = command("--up-to 1e3")
    assert (ended.exit_code, "it has no value for 'algorithm'" in ended.output) == (2, True)
    assert (tmp_path / "figures/scaling.csv").read_text() == "problem,algorithm\nmis\n"


def test_at_each_size_the_defaults_and_luby_come_first():
    every = cases.all_cases()
    assert len(set(every)) == len(every)
    order = [key for key, _ in groupby(every, lambda case: (case.vertices, case.is_essential))]
    assert order == [(n, essential) for n in cases.SIZES for essential in (True, False)]
    first = {case.algorithm for case in every if case.is_essential}
    assert first == {"pipelined", "random-rooting", "luby"}


def test_the_tables_of_the_page_are_those_of_the_data():
    page = (ROOT / "docs/scaling.md").read_text(encoding="utf-8")
    expected = tables.measured_tables(data.load(ROOT / "docs/figures/scaling.csv"))
    expected |= theorems.sections(theorems.load(REPRODUCED))
    assert [name for name, table in expected.items() if table not in page] == []


def test_the_default_grid_shows_the_rooting_and_the_claims_of_chance():
    record = theorems.load(REPRODUCED)
    assert all(row["agrees"] for row in record["chances"])
    assert max(row["diameter"] for row in record["rooting"]) >= 256
    for row in record["rooting"]:
        assert log2(row["diameter"]) < row["steps"] <= 5 * log2(row["diameter"])


def test_the_default_grid_shows_the_theorem():
    record = theorems.load(REPRODUCED)
    rows = record["theorem1"]
    assert [row["arguments"] for row in rows] == [t.arguments() for t in trials(theorems.GRID)]
    pipelined, unpipelined, played = (mean_rounds(rows, name) for name in WITH_PHASES)
    largest = max(pipelined)
    assert largest[0] >= 8
    assert pipelined[largest] <= min(0.45 * unpipelined[largest], played[largest] / 50)
    for name, law in EXPECTED.items():
        errors = {fit["law"]: fit["error"] for fit in record["fits"] if fit["algorithm"] == name}
        assert min(errors, key=errors.get) == law


@pytest.mark.slow
def test_the_picture_of_the_race_shows_what_its_page_says():
    radii, working, largest, together = zip(*balls.measure(), strict=True)
    assert list(radii) == [12 << doublings for doublings in range(len(radii))]
    assert list(working) == sorted(working, reverse=True)
    assert (largest[1] > 1.9 * largest[0], together[-1] < together[0] / 100) == (True, True)
