"""`arbormpc fuzz` reaches the hard states. Its clock advances by one second for each run."""

import json
from itertools import count

import pytest

from arbormpc.tools.search import trying


@pytest.fixture(autouse=True)
def counting_clock(monkeypatch):
    monkeypatch.setattr(trying, "monotonic", count().__next__)
    monkeypatch.setattr(trying, "SHRINKING_SECONDS", 100)


def test_the_search_soon_has_phases_overlap(cli):
    found = json.loads(cli("fuzz --algorithm pipelined --profile stress --seconds 24 --json").out)
    assert (found["schema"], found["runs"], found["failure"]) == (1, 24, None)
    assert found["situations"]["pipeline.overlapping-phases"]["runs"] >= 4
    assert found["invariants"]["property1.item2b"]["cases"] > 0


def test_the_search_finds_the_gap_and_its_replay_fails_alike(cli):
    ran = cli("fuzz --problem mis --set keep_lagging=false --seconds 150 --json")
    failure = json.loads(ran.out)["failure"]
    assert (ran.status, failure["vertices"] <= 35, failure["coins"] <= 6) == (1, True, True)
    replayed = cli("", *failure["arguments"])
    assert replayed.err.startswith(f"arbormpc: {failure['invariant']} failed")
    mended = [word.replace("lagging=false", "lagging=true") for word in failure["arguments"]]
    assert cli("", *mended).status == 0


NEVER_HIGH = """
from arbormpc.trace import Simulate

def a_lagging_vertex_is_never_high(step: Simulate):
    for vertex in step.lagging:
        yield vertex not in step.high, [vertex]
"""


def test_a_conjecture_about_lagging_vertices_is_refuted(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(trying, "SHRINKING_SECONDS", 1)
    (tmp_path / "own.py").write_text(NEVER_HIGH)
    ran = cli("fuzz --invariants own.py --seconds 200")
    assert ran.out.startswith("a_lagging_vertex_is_never_high failed after")
