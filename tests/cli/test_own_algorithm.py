"""`--algorithm FILE.py`, in each command that runs algorithms."""

import json
from pathlib import Path

import pytest

LOWEST = (Path(__file__).parents[1] / "solving/lowest.py").read_text()


@pytest.fixture(autouse=True)
def lowest(tmp_path):
    (tmp_path / "lowest.py").write_text(LOWEST)


def test_it_runs_checked_and_is_compared_with_ours(cli):
    record = json.loads(cli("mis gen:path:5 --algorithm lowest.py --json").out)
    assert (record["algorithm"], record["solution"]) == ("lowest", ["0", "2", "4"])
    assert record["checks"]["mis.maximal"]["status"] == "passed"
    runs = json.loads(cli("compare mis gen:path:5 --against lowest.py --json").out)["runs"]
    assert [run["algorithm"] for run in runs] == ["pipelined", "lowest"]
    assert cli("exhaust mis gen:path:5 --algorithm lowest.py").out.startswith("No check failed")


def test_it_runs_on_dask_with_a_named_step(cli):
    named = LOWEST.replace("lambda v: v.id,", "number,") + "\ndef number(v): return v.id\n"
    Path("named.py").write_text(named)
    line = "mis gen:random-tree:40 --algorithm named.py --json"
    assert json.loads(cli(line, "--workers", 2).out) == json.loads(cli(line).out)


def test_fuzz_shrinks_a_slip_to_two_vertices(cli):
    Path("slip.py").write_text(LOWEST.replace("v.id < other", "v.id != other"))
    failure = json.loads(cli("fuzz --algorithm slip.py --json").out)["failure"]
    assert (failure["invariant"], failure["vertices"]) == ("mis.independent", 2)
    assert "mis.independent failed" in cli("", *failure["arguments"]).err


def test_one_of_several_is_picked_by_name(cli):
    Path("two.py").write_text(LOWEST + LOWEST.replace("def lowest", "def other"))
    assert "name one of lowest, other, as in two.py:lowest" in cli("mis - --algorithm two.py").err
    assert "run       other," in cli("mis gen:path:3 --algorithm two.py:other").out
    assert "mis two.py:other" in cli("fuzz --algorithm two.py --seconds 0.1").out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "own.py: cannot be read"),
        ("def f(:", "own.py: SyntaxError"),
        ("x = 1", "own.py: declares nothing with @arbormpc.algorithm"),
        (LOWEST.replace('("mis")', ""), "TypeError in line 6: write @arbormpc.algorithm("),
        (LOWEST.replace("chosen |=", "chosn |="), "own.py: UnboundLocalError in line"),
        (LOWEST.replace("lambda v: v.id,", "lambda v: v.name,"), "AttributeError in line 11"),
        (LOWEST.replace("return chosen", "return 3"), "lowest must return Values, not int"),
        (LOWEST.replace('"mis"', '"matching"'), "lowest is declared for matching, not for mis"),
    ],
    ids=range(8),
)
def test_a_faulty_file_gets_one_line(cli, text, cause):
    if text:
        Path("own.py").write_text(text)
    ran = cli("mis gen:path:3 --algorithm own.py")
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err


def test_no_output_replaces_the_file(cli):
    ran = cli("mis gen:path:3 --algorithm lowest.py --output lowest.py")
    assert (ran.status, Path("lowest.py").read_text()) == (2, LOWEST)
