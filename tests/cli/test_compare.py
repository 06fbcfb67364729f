"""`compare`."""

import json

import pytest
from tests.solving import wrong

from arbormpc.algorithms import ALGORITHMS


@pytest.mark.parametrize(("problem", "command"), [("mis", "mis"), ("coloring", "color")])
def test_each_row_is_the_algorithms_own_run(cli, problem, command):
    arguments = "gen:random-tree:40", "--seed", 2
    runs = json.loads(cli("compare", command, *arguments, "--json").out)["runs"]
    assert [run["algorithm"] for run in runs] == list(ALGORITHMS[problem])
    rows = cli("compare", command, *arguments).out.splitlines()[2:]
    for run, row in zip(runs, rows, strict=True):
        alone = json.loads(cli(command, *arguments, "--json", "--algorithm", run["algorithm"]).out)
        solution = alone.pop("solution")
        size = len(set(solution.values()) if command == "color" else solution)
        assert run == alone | {"solution_size": size}
        name, rounds, peak, _, _, shown = row.replace(",", "").split()[:6]
        cost = run["cost"]
        expected = run["algorithm"], cost["rounds"], cost["peak_local_words"], size
        assert (name, int(rounds), int(peak), int(shown)) == expected


def test_the_dials_set_the_three_ways_to_play_the_phases_apart(cli):
    dials = "--profile stress --set e=0.8 --set p=0.01 --set executions_factor=500 --check solution"
    ran = cli(f"compare mis gen:hub-ladder-12-0.8:70 {dials} --json")
    runs = json.loads(ran.out)["runs"][:3]
    assert [run["algorithm"] for run in runs] == ["pipelined", "unpipelined", "round-by-round"]
    assert {len(run["phases"]) for run in runs} == {3}
    assert runs[0]["cost"]["rounds"] < runs[1]["cost"]["rounds"] < runs[2]["cost"]["rounds"]
    assert ran.err == ""


def test_an_algorithm_that_refuses_is_listed_with_its_reason(cli):
    ran = cli("compare mis gen:planar:9 --arboricity 1")
    assert ran.status == 0
    assert "from-coloring was not run: from-coloring needs a forest" in ran.out
    assert ran.err.count("is too low") == 1
    assert cli("compare color gen:planar:9").status == 2


def test_a_failure_does_not_hide_the_other_rows(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.everything, wrong.overfill)
    ran = cli("compare mis gen:path:5")
    rows = {row.split()[0]: row for row in ran.out.splitlines()[2:]}
    assert ran.status == 1
    assert [name for name, row in rows.items() if "failed" in row] == ["everything", "overfill"]
    assert rows["overfill"].split()[1:6] == ["-"] * 5
    assert "arbormpc mis gen:path:5 --algorithm overfill " in ran.err
