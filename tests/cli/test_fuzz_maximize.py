"""`fuzz --maximize`, with a clock that advances by one second for each run."""

import json
from itertools import count

import pytest

from arbormpc.tools.search import maximizing, trying


@pytest.fixture(autouse=True)
def counting_clock(monkeypatch):
    monkeypatch.setattr(trying, "monotonic", count().__next__)


def worst(cli, flags):
    ran = cli(f"fuzz --json {flags}")
    assert ran.status == 0, ran.err
    return json.loads(ran.out)["maximum"]


@pytest.mark.parametrize(
    ("measure", "key"),
    [("rounds", "rounds"), ("words", "message_words"), ("memory", "peak_global_words")],
)
def test_the_replay_has_the_size_and_the_value(cli, measure, key):
    found = worst(cli, f"--algorithm luby --maximize {measure} --vertices 25 --seconds 12")
    record = json.loads(cli("", *found["arguments"], "--json").out)
    assert (record["graph"]["vertices"], record["cost"][key]) == (25, found["value"])


def test_it_climbs_higher_than_drawing_alone_gets(cli, monkeypatch, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def spans(run): return sum(abs(int(u) - int(v)) for u, v in run.trace.graph.edges)\n"
        "def other(run): return 0\n"
    )
    flags = "--algorithm brandt-rooting --profile practical --seconds 60 --maximize mine.py:spans"
    climbed = worst(cli, flags)["value"]
    monkeypatch.setattr(maximizing, "_FRESH_EVERY", 1)
    assert climbed > worst(cli, flags)["value"]


def test_the_largest_ball_and_the_nearest_bound(cli):
    flags = "--problem mis --algorithm pipelined --profile stress --vertices 24 --seconds 8"
    assert 1 < worst(cli, f"{flags} --maximize ball")["value"] <= 24
    nearest = worst(cli, f"{flags} --maximize bound")
    checks = json.loads(cli("", *nearest["arguments"], "--json").out)["checks"]
    check = checks[nearest["what"].split()[-1]]
    assert nearest["value"] == check["measured"] / check["bound"]
    assert worst(cli, f"{flags} --maximize rounds.total")["value"] < nearest["value"]


def test_a_measure_that_no_run_has_is_said_to_be_missing(cli):
    ran = cli("fuzz --algorithm luby --maximize ball --seconds 2")
    assert (ran.status, ran.out.splitlines()[-1]) == (0, "No run had a value for ball")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("def f(run): return 1 / 0", "ZeroDivisionError in line 1"),
        ("def f(run): return 'many'", "f must return a number or None"),
        ("def f(run): pass\ndef g(run): pass", "name the measure, as in mine.py:NAME"),
    ],
)
def test_a_faulty_measure_is_refused(cli, tmp_path, text, cause):
    (tmp_path / "mine.py").write_text(text)
    ran = cli("fuzz --algorithm luby --maximize mine.py --seconds 2")
    assert (ran.status, cause in ran.err) == (2, True)
