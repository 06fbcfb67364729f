"""Chosen coins steer each algorithm and its oracle alike, and a faulty one is refused by name."""

import json
import pickle

import networkx as nx
import pytest
from tests.running import assert_solves, run, spider, stressed

import arbormpc
from arbormpc import InputError, InvariantViolation
from arbormpc.trace import Simulate, Split
from arbormpc_invariants.catalogue import INVARIANTS
from arbormpc_invariants.coins import LOTS, NO, YES, Seed, flip, lot, rare_bits

STAR = nx.star_graph(17)


def test_a_seed_without_a_fitting_coin_draws_as_its_number():
    seed = Seed(7, {("x", 0, 0, 1, None): YES})
    assert [lot((seed, "x", 0, 0), v) == lot((7, "x", 0, 0), v) for v in (0, 1)] == [True, False]


def test_the_most_specific_coin_counts_after_a_journey_to_a_worker():
    chosen = {("x", 0, 0, None, None): NO, ("x", 0, 0, 1, None): 0.25, ("x", 0, 0, 1, 2): YES}
    key = pickle.loads(pickle.dumps(Seed(7, chosen))), "x", 0, 0
    assert [lot(key, 0), lot(key, 1), lot(key, 1, 2)] == [LOTS - 1, LOTS // 4, 0]
    assert [flip(key, 1, 0), flip(key, 0.2, 1), flip(key, 0.3, 1)] == [False, False, True]
    assert [rare_bits(key, 1, halvings, 0b101) for halvings in (1, 2)] == [0b101, 0]


@pytest.mark.parametrize("problem", ["mis", "matching"])
@pytest.mark.parametrize(("first", "age"), [(0, 1), (11, 1), (12, 2), (24, 3)])
def test_a_hub_leaves_in_the_iteration_of_the_pass_in_which_it_first_acts(problem, first, age):
    coins = [{"coin": "act", "phase": 1, "vertex": 0, "first": first}]
    trace = stressed(problem, STAR, coins=coins, trace=True).trace
    assert next(step.age for step in trace.of(Simulate) if 0 in step.removed) == age


@pytest.mark.parametrize(("algorithm", "coin"), [("luby", "luby"), ("ghaffari-uitto", "desire")])
@pytest.mark.parametrize("winner", range(4))
def test_the_finishers_choose_whom_the_coins_name(algorithm, coin, winner):
    clique, edge = nx.complete_graph(4), tuple(sorted([winner, (winner + 1) % 4]))
    nobody = {"coin": coin, "outcome": False}
    coins = [nobody, nobody | {"vertex": winner, "outcome": True}]
    assert run("mis", clique, algorithm=algorithm, coins=coins).solution == {winner}
    coins = [nobody, nobody | {"edge": edge[::-1], "outcome": True}]
    assert edge in run("matching", clique, algorithm=algorithm, coins=coins).solution


@pytest.mark.parametrize("algorithm", ["random-rooting", "brandt-rooting"])
def test_a_whole_path_on_one_side_is_still_coloured(algorithm):
    path, coins = nx.path_graph(40), [{"coin": "partition", "outcome": True}]
    result = run("coloring", path, algorithm=algorithm, coins=coins, constants={"N": 0}, trace=True)
    assert_solves("coloring", path, result)
    assert (set(result.solution.values()), len(result.trace.of(Split))) == ({2, 3}, 1)


def test_only_the_claims_of_chance_are_skipped():
    checks = stressed("mis", STAR, coins=[{"coin": "act", "phase": 1, "first": 0}]).checks
    skipped = {name for name, check in checks.items() if "chosen" in (check.reason or "")}
    assert skipped == {name for name in checks if INVARIANTS[name].kind == "whp"} != set()


def test_a_coin_that_is_never_tossed_gets_a_notice():
    coins = [{"coin": "act", "phase": 1, "first": 2}, {"coin": "akt", "vertex": 3, "first": 2}]
    (notice,) = stressed("mis", STAR, coins=coins).notices
    assert "never tossed chosen coin 2: in phase 0 the coin 'akt' of vertex 3" in notice


def test_a_record_gives_its_coins_to_the_next_run(tmp_path):
    coins = [{"coin": "luby", "vertex": 0, "outcome": True}]
    first = run("mis", STAR, algorithm="luby", coins=coins)
    (tmp_path / "run.json").write_text(first.to_json())
    again = run("mis", STAR, algorithm="luby", coins=tmp_path / "run.json")
    assert (again.solution, again.to_json()) == ({0}, first.to_json())


def test_the_replay_call_and_the_explorer_have_the_coins():
    graph = spider((10, 2), *[(0, 0)] * 16)
    coins = [
        {"coin": "act", "phase": 1, "vertex": 0, "first": 12},
        {"coin": "act", "phase": 2, "vertex": 11, "first": 0},
    ]
    for seed in range(20):
        try:
            options = {"seed": seed, "coins": coins, "trace": True}
            stressed("mis", graph, constants={"keep_lagging": False}, **options)
        except InvariantViolation as violation:
            with pytest.raises(InvariantViolation) as replayed:
                eval(str(violation).split("replay: ")[1], {"arbormpc": arbormpc, "graph": graph})
            assert replayed.value.failures == violation.failures
            assert "first says yes in execution 12" in arbormpc.explore(violation).html
            return
    pytest.fail("these coins show the gap for most seeds")


@pytest.mark.parametrize(
    ("coin", "cause"),
    [
        ("act", "expected its name and an outcome"),
        ({"coin": "act"}, "give either first, or an outcome"),
        ({"coin": "act", "first": 1, "execution": 1}, "give either first, or an outcome"),
        ({"coin": "act", "pass": 1}, "unknown key 'pass'"),
        ({"coin": "act", "first": -1}, "first must be a whole number from 0 to 10,000"),
        ({"coin": "act", "first": 1, "phase": "1"}, "phase must be a whole number"),
        ({"coin": "act", "outcome": 1}, "outcome must be true, false, or a number above 0"),
        ({"coin": "act", "first": 1, "vertex": "x\x1b"}, r"'x\\x1b' is no vertex"),
        ({"coin": "act", "first": 1, "vertex": [1]}, "a vertex must be given by its label"),
        ({"coin": "act", "first": 1, "edge": [1]}, "edge must be a list of two vertices"),
        ({"coin": "act", "first": 1, "edge": [1, 2], "vertex": 1}, "give only one of"),
        ({"coin": "act", "first": 1, "numbers": [1.5]}, "a number must be a whole number"),
        ({"coin": "luby", "outcome": False}, "an earlier coin gives the same toss another"),
    ],
)
def test_a_faulty_coin_is_refused_by_its_place(tmp_path, coin, cause):
    (tmp_path / "c.json").write_text(json.dumps({"coins": [{"coin": "luby", "first": 0}, coin]}))
    with pytest.raises(InputError, match=rf"c\.json: coin 2: {cause}"):
        run("mis", STAR, coins=tmp_path / "c.json")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"coins": [\n{]}', "line 2: it is not JSON"),
        (b"\xff\xff\xff", "it is not JSON"),
        pytest.param(b"[" * 200_000, "it is not JSON", id="deep"),
        (b"[]", 'expected {"schema": 1'),
        (b'{"schema": 2, "coins": []}', "its schema is not 1"),
        (None, "cannot be read"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, content, cause):
    if content:
        (tmp_path / "c.json").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        run("mis", STAR, coins=tmp_path / "c.json")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_may_be_saved_as_windows_saves_it(tmp_path, encoding):
    text = '{"coins": [\r\n{"coin": "luby", "vertex": "é", "outcome": true}\r\n]}'
    (tmp_path / "c.json").write_bytes(text.encode(encoding))
    star = nx.Graph(("é", leaf) for leaf in "abcdef")
    assert run("mis", star, algorithm="luby", coins=tmp_path / "c.json").solution == {"é"}
