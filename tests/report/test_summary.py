"""What the summary says of the paper, and how it shortens its lists."""

import re

import pytest
from tests.cli.conftest import cli  # noqa: F401
from tests.running import family, run

LADDER = family("hub-ladder-12-0.8", 70)
SLOW = {"e": 0.8, "p": 0.02, "executions_factor": 200}


def said(problem, graph, **options):
    result = run(problem, graph, check="solution", **options)
    return "\n".join(result.setting.view.remarks(result))


def test_a_live_pipeline_needs_no_excuse():
    first, second, third = said("mis", LADDER, profile="stress", constants=SLOW).splitlines()
    assert first == "3 phases, degree 12 > 7.3 > 4.9 > 3.6"
    assert re.fullmatch(r"phases 1 to 3 overlapped; balls were collected up to radius \d+", second)
    assert third == "hub-phases (from a degree above sqrt(S) = 181, so never pipelined): none"


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"algorithm": "unpipelined"}, "unpipelined plays one phase after another"),
        ({"constants": SLOW | {"p": 1}}, "each phase was over within its Initialize"),
        ({"constants": SLOW | {"ball_budget": 0}}, "no ball that was needed fitted"),
        ({"constants": SLOW | {"least_degree": 10}}, "it takes two phases"),
        ({"constants": SLOW | {"t": 50}}, "each phase was over before the next was due"),
    ],
)
def test_otherwise_one_line_says_why_not(options, reason):
    text = said("mis", LADDER, **{"profile": "stress", "constants": SLOW} | options)
    assert f"\nwhy not: {reason}" in text


def test_a_run_without_phases_says_what_they_would_take():
    assert "start one from degree 32, and the largest is 12" in said("mis", LADDER)
    assert "start one from degree 3.8e18," in said("mis", LADDER, profile="paper")
    assert said("mis", LADDER, algorithm="luby") == "no phase: luby has no degree reduction"


def test_hub_phases_are_named():
    assert "sqrt(S) = 32, so never pipelined): phase 1\n" in said("mis", family("star", 200))


@pytest.mark.parametrize(
    ("command", "sign"),
    [
        ("mis", r"phases 1, 2 overlapped; balls were collected"),
        ("matching", r"phases 1, 2 overlapped; balls were collected"),
        ("color", r"and [1-9]\d* that had to be rooted"),
    ],
)
def test_the_command_that_it_suggests_shows_what_it_promises(cli, command, sign):  # noqa: F811
    suggested = re.search(r"to see the \w+: arbormpc (.*)", cli(command, "gen:path:9").out)[1]
    shown = cli(suggested, "--check", "solution").out
    assert re.search(sign, shown)
    assert "to see" not in shown


def test_a_long_list_shrinks_to_a_count_and_a_reason():
    result = run("mis", LADDER, check="solution")
    skipped = [name for name, check in result.checks.items() if check.status == "skipped"]
    assert f"  skipped {len(skipped)} invariants (--check solution)\n" in str(result)
    assert "; --verbose names them all\n  passed  mis.independent, mis.maximal\n" in str(result)
    assert all(name in result.summary(verbose=True) for name in skipped)
    assert "--verbose" not in result.summary(verbose=True)
