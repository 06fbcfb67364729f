"""`arbormpc exhaust`: it counts each outcome once, and says whether it saw them all."""

import json
from math import ceil, log2

import pytest
from tests.planted.planting import substitute
from tests.running import spider

from arbormpc.algorithms.coloring import theorem
from arbormpc.algorithms.coloring.partition import side

STAR = "exhaust mis gen:star:5 --profile stress --set executions_factor=2 --set finisher=luby"


def exhausted(cli, line):
    ran = cli(line, "--json")
    return ran.status, json.loads(ran.out)


def test_a_hub_acts_in_any_one_pass_or_never(cli):
    passes = ceil(2 * log2(5 + 2))
    expected = {"schema": 1, "outcomes": passes + 1, "complete": True, "failure": None}
    assert exhausted(cli, STAR) == (0, expected | {"varied": {"act": passes}})


def test_each_vertex_takes_either_side(cli):
    ran = cli("exhaust color gen:path:4 --set N=0 --seed 3")
    assert ran.out.splitlines() == [
        "No check failed in 16 outcomes, which are all there are",
        "Varied 4 flips of partition; seed 3 settled all other random bits",
    ]


def test_chosen_coins_stay_and_vary_names_the_others(cli, tmp_path):
    coins = [{"coin": "partition", "outcome": True}]
    (tmp_path / "c.json").write_text(json.dumps({"coins": coins}))
    line = "exhaust color gen:path:2 --set N=0 --set small_component=1 --set trials_factor=0.1"
    # The one edge is deleted in one of 12 batches, or in none.
    _, found = exhausted(cli, f"{line} --coins c.json")
    assert (found["outcomes"], list(found["varied"])) == (13, ["delete-edge"])
    assert exhausted(cli, f"{line} --vary partition")[1]["outcomes"] == 4
    assert "no run flipped a yes-or-no coin of that name" in cli(f"{line} --vary akt").err


def test_the_limit_is_no_claim_to_have_seen_all(cli):
    status, found = exhausted(cli, f"{STAR} --max-outcomes 3")
    assert (status, found["outcomes"], found["complete"]) == (0, 3, False)
    assert "but there are more" in cli(f"{STAR} --max-outcomes 3").out


def test_it_finds_the_gap_and_nothing_in_the_mend(cli, tmp_path):
    edges = spider((10, 2), *[(0, 0)] * 8).edges
    (tmp_path / "g.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
    waits = [{"coin": "act", "phase": 1, "vertex": 0, "first": 12}]
    (tmp_path / "c.json").write_text(json.dumps({"coins": waits}))
    line = "exhaust mis g.txt --profile stress --set e=0.7 --set executions_factor=3 --coins c.json"
    status, found = exhausted(cli, f"{line} --seed 1")
    assert (status, found["complete"], found["outcomes"] > 12) == (0, True, True)
    status, found = exhausted(cli, f"{line} --seed 1 --set keep_lagging=false")
    failure = found["failure"]
    assert (status, found["complete"], failure["coins"] <= 2) == (1, False, True)
    assert cli("", *failure["arguments"]).err.startswith(f"arbormpc: {failure['invariant']} failed")


def test_a_bug_that_needs_all_of_five_coins_is_found(cli, monkeypatch):
    def wrong(real, vertex, parity, seed):
        return real(vertex, parity * any(side(v, seed) for v in range(5)), seed)

    substitute(monkeypatch, theorem._color, wrong)
    status, found = exhausted(cli, "exhaust color gen:path:5 --set N=0")
    assert (status, found["failure"]["invariant"].split(".")[0]) == (1, "coloring")
    assert cli("", *found["failure"]["arguments"]).status == 1


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--check none", "with --check all"),
        ("--workers 2", "in this process"),
        ("--max-outcomes 0", "--max-outcomes must be a whole number from 1"),
    ],
)
def test_bad_options_are_refused(cli, flags, cause):
    ran = cli(f"{STAR} {flags}")
    assert (ran.status, ran.out, cause in ran.err) == (2, "", True)


CRASHES_ON_THREE_HEADS = """
import arbormpc
from arbormpc_invariants.coins import flip

@arbormpc.algorithm("mis")
def unlucky(graph, task):
    if all([flip((task.seed, "luck", 0, 0), 0.01, vertex) for vertex in range(3)]):
        raise KeyError("three heads")
    return graph.vertices.where(lambda vertex: vertex.id != 1)
"""


def test_a_crash_that_needs_certain_coins_is_replayed_with_them(cli, tmp_path):
    (tmp_path / "own.py").write_text(CRASHES_ON_THREE_HEADS)
    status, found = exhausted(cli, "exhaust mis gen:path:3 --algorithm own.py")
    assert (status, found["failure"]["coins"]) == (1, 3)
    assert "three heads" in cli("", *found["failure"]["arguments"]).err
