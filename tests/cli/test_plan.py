"""`arbormpc plan` against real runs, and against what the manual says of it."""

import json
import re
from math import isqrt
from pathlib import Path

import pytest
from tests.running import TWO_PHASES, family, run

from arbormpc.algorithms.reduction.plan.planning import PLANNED, plan
from arbormpc.preparing.options import Options
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants.finish.bounds import ghaffari_uitto_rounds

# No hub ever acts, so each phase takes all the iterations that it may.
FULL_LENGTH = {"throttle": 1e-9, "executions_factor": 3, "lag": 2, "finisher": "luby"}


def plan_for(graph, constants=None, **options):
    degree = max(degree for _, degree in graph.degree)
    return plan(len(graph), degree, Options(set=constants, **options))


@pytest.mark.parametrize("local_memory", [None, 4000])
def test_a_run_follows_the_planned_schedule(local_memory):
    started, live = [], {}
    listeners = {
        "iteration-started": lambda event: started.append(event.iteration),
        "simulate": lambda event: live.setdefault(event.phase, []).append(started[-1]),
    }
    graph = family("star", 70) if local_memory else TWO_PHASES
    options = {"profile": "stress", "constants": FULL_LENGTH, "local_memory": local_memory}
    result = run("mis", graph, listeners, check="solution", **options)
    phases = plan_for(graph, **options)["phases"]
    assert [phase["alone"] for phase in phases] == [bool(local_memory), False]
    assert [phase["threshold"] for phase in phases] == [ran.threshold for ran in result.phases]
    assert [[p["first_iteration"], p["last_iteration"]] for p in phases] == list(live.values())


@pytest.mark.parametrize("algorithm", PLANNED)
@pytest.mark.parametrize(
    ("problem", "name", "size", "options"),
    [
        ("mis", "preferential-tree", 1000, {"delta": 0.9}),
        ("matching", "forest-union", 300, {"arboricity": 3}),
        ("matching", "star", 500, {"local_memory": 256}),
        ("mis", "random-tree", 200, {"profile": "paper"}),
        ("mis", "hub-chain-18", 60, {"profile": "stress"}),
        ("mis", "hub-ladder-12-0.8", 70, {"profile": "stress", "constants": {"e": 0.8}}),
    ],
)
def test_a_run_stays_under_the_planned_bounds(algorithm, problem, name, size, options):
    graph = family(name, size)
    result = run(problem, graph, algorithm=algorithm, check="solution", **options)
    planned = plan_for(graph, **options)
    bound, cost = planned["algorithms"][algorithm], result.cost
    assert planned["model"]["local_memory"] == result.local_memory
    assert cost.rounds - cost.fallback_rounds <= bound["rounds"]
    stages = {stage["name"]: stage["rounds"] for stage in bound["stages"]}
    assert list(stages) == [stage.name for stage in cost.stages]
    for stage in cost.stages:
        assert stage.rounds <= stages[stage.name] + cost.fallback_rounds
        assert stages[stage.name] or not stage.rounds


@pytest.mark.parametrize("algorithm", PLANNED)
@pytest.mark.parametrize("profile", ["practical", "stress"])
def test_without_balls_a_tree_takes_the_planned_machines(algorithm, profile):
    graph = family("path", 600)
    options = {"profile": profile, "local_memory": 900, "constants": {"finisher": "luby"}}
    result = run("mis", graph, algorithm=algorithm, check="none", **options)
    assert plan_for(graph, **options)["algorithms"][algorithm]["machines"] == result.machines


def test_the_exponent_dials_the_phases_and_only_the_baseline_pays_for_each_execution():
    def planned(factor):
        constants = {"e": 0.88, "executions_factor": factor}
        return plan(200, 40, Options(profile="stress", set=constants))

    short, long = planned(100), planned(1000)
    assert len(long["phases"]) == 8
    growth = {
        name: bound["rounds"] / short["algorithms"][name]["rounds"]
        for name, bound in long["algorithms"].items()
    }
    assert growth["pipelined"] < growth["unpipelined"] < 2 < 9 < growth["round-by-round"]


def test_the_finishers_bound_covers_every_lower_degree():
    no_phases = {"least_degree": 10**6}
    constants = PROFILES["practical"].constants()
    each = [ghaffari_uitto_rounds(10**6, degree, 1, constants) for degree in range(2400)]
    assert each != sorted(each)
    for degree in (0, 4, 5, 30, 2399):
        planned = plan(10**6, degree, Options(set=no_phases, local_memory=1 << 48))
        finish = planned["algorithms"]["pipelined"]["stages"][-1]
        assert finish == {"name": "finish", "rounds": max(each[: degree + 1])}


DEGREES = {"n - 1": lambda n: n - 1, "√n": isqrt, "1000": lambda _: 1000, "30": lambda _: 30}
MANUAL = (Path(__file__).parents[2] / "docs/plan.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `(\w+)` \| ([\d.]+) \| (.+?) \| (\S+) \| (\S+) \|$", MANUAL, re.MULTILINE)


def favoured_from(bounds, other):
    lower = [each["pipelined"]["rounds"] < each[other]["rounds"] for each in bounds]
    if not lower[-1]:
        return "for a while" if any(lower) else "never"
    return f"10^{len(lower) - lower[::-1].index(False)}"


def test_the_manual_has_its_table():
    assert ("practical", "0.5", "n - 1", "never", "never") in ROWS


@pytest.mark.parametrize(("profile", "delta", "degree", "unpipelined", "luby"), ROWS)
def test_the_manual_says_from_where_on_pipelining_wins(profile, delta, degree, unpipelined, luby):
    options = Options(profile=profile, delta=float(delta))
    sizes = [10**power for power in range(101)]
    bounds = [plan(n, min(n - 1, DEGREES[degree](n)), options)["algorithms"] for n in sizes]
    found = favoured_from(bounds, "unpipelined"), favoured_from(bounds, "luby")
    assert found == (unpipelined, luby)


def test_the_largest_graph(cli):
    record = json.loads(cli("plan --vertices 1e100 --profile paper --json").out)
    assert record["graph"]["max_degree"] == 10**100 - 1
    assert record["symbols"] == {"s": 20, "r": 96, "t": 8, "K": 333}
    assert [phase["threshold"] for phase in record["phases"]] == pytest.approx([1e50, 1e25])
    assert "S = 1.6e51 words" in cli("plan --vertices 1e100").out


def test_the_smallest_graph(cli):
    assert "No phases" in cli("plan --vertices 1").out
    assert "luby from degree 0\n" in cli("plan --vertices 1 --set finisher=luby").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "Missing option '--vertices'"),
        *(
            (f"--vertices {bad}", "--vertices must be a whole number from 1 to 1e100")
            for bad in ("0", "-3", "1.5", "2e100", "1e999999999", "nan", "inf", "many", "10^6")
        ),
        ("--vertices 9 --max-degree -1", "--max-degree must be a whole number from 0"),
        ("--vertices 9 --max-degree 9", "--max-degree must be below --vertices, so at most 8"),
        ("--vertices 9 --arboricity 0", "--arboricity must be a whole number from 1"),
        ("--vertices 9 --delta 1", "--delta must be a number above 0 and below 1"),
        ("--vertices 9 --profile fast", "--profile must be one of paper, practical, stress"),
        ("--vertices 9 --set lag=0", "cannot set lag"),
        ("--vertices 9 --local-memory 5", "the least that works is --local-memory"),
    ],
)
def test_bad_input(cli, arguments, cause):
    refused = cli(f"plan {arguments}")
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert cause in refused.err


def test_the_finishers_degree_classes_are_shown(cli):
    command = "plan --vertices 1000 --max-degree 256 --profile paper"
    finisher = json.loads(cli(command + " --json").out)["finisher"]
    degrees = [(step["degree"], step["least"]) for step in finisher["classes"]]
    assert degrees == [(256, 16), (16, 4), (4, 2), (2, 0)]
    assert finisher["schedule"] == {"phases": 802, "length": 1, "samples": 97, "stall": 2}
    shown = " ".join(cli(command).out.split())
    assert "from degree 256: 4 degree classes" in shown
    assert "down to phases R k 1 256 16 802 1 97 2 16 4 417 1 51" in shown
    assert "class" not in cli("plan --vertices 1000").out
