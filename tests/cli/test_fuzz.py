"""`arbormpc fuzz`, with a clock that advances by one second for each run."""

import json
import shlex
import subprocess
import sys
from itertools import count

import pytest
from tests.solving import wrong

import arbormpc
from arbormpc.algorithms import ALGORITHMS
from arbormpc.model import one_round
from arbormpc.tools.search import trying
from arbormpc.tools.search.cases import Scope
from arbormpc.tools.search.choosing import Chooser
from arbormpc_invariants.catalogue import CLOSED_FORMS, INVARIANTS


@pytest.fixture(autouse=True)
def counting_clock(monkeypatch):
    monkeypatch.setattr(trying, "monotonic", count().__next__)
    monkeypatch.setattr(trying, "SHRINKING_SECONDS", 150)


def tables(out):
    """Each table's rows by its heading, and each row's cells by its name."""
    parts = [part.splitlines() for part in out.split("\n\n")[1:]]
    return {
        heading.split()[0]: {row[:36].strip(): row[36:].replace(",", "").split() for row in rows}
        for heading, *rows in parts
    }


def only(monkeypatch, problem, program):
    monkeypatch.setitem(ALGORITHMS, problem, {program.name: program})


def test_every_algorithm_and_profile_runs(cli, tmp_path):
    runs = len(Chooser(Scope(problem="matching"), "0").sources)
    ran = cli("fuzz --problem matching --seconds", runs)
    assert (ran.status, ran.err) == (0, "")
    assert ran.out.startswith(f"No check failed in {runs} runs (seed 0)\n")
    found = tables(ran.out)
    assert list(found["runs"]) == [f"matching {name}" for name in ALGORITHMS["matching"]]
    cells = [int(cell) for row in found["runs"].values() for cell in row]
    assert min(cells) == 1
    assert int(found["invariant"]["matching.maximal"][0]) > runs / 2
    assert "mis.maximal" not in found["invariant"]
    assert not list(tmp_path.iterdir())


def test_a_conjecture_with_few_cases_is_hardly_tested(cli, tmp_path):
    (tmp_path / "own.py").write_text("def seldom(step): return step.name == 'expand' or None")
    line = "fuzz --invariants own.py --algorithm luby --profile paper --seconds 2"
    assert "seldom was hardly tested: it had cases in 0 runs" in cli(line).out.splitlines()[1]
    assert json.loads(cli(line, "--json").out)["hardly_tested"] == ["seldom"]


def test_a_constant_narrows_the_search_to_the_algorithms_that_read_it(cli):
    found = tables(cli("fuzz --set trials_factor=0.1 --profile practical --seconds 2").out)
    assert list(found["runs"]) == ["mis from-coloring", "coloring random-rooting"]


def test_jobs_add_up_their_runs_and_hand_over_a_failure(tmp_path):
    (tmp_path / "own.py").write_text(
        "import multiprocessing\n"
        "def first(step): return True\n"
        "def second(step, trace):\n"
        "    if multiprocessing.parent_process(): open('seen', 'w').close()\n"
        "    return len(trace.graph) < 3 or not __import__('os').path.exists('seen')\n"
    )
    line = "-m arbormpc fuzz --algorithm luby --jobs 2 --seconds 200 --invariants own.py --json"
    ran = subprocess.run([sys.executable, *line.split()], cwd=tmp_path, capture_output=True)
    found = json.loads(ran.stdout)
    assert (ran.returncode, found["failure"]["vertices"]) == (1, 3)
    assert found["invariants"]["first"]["runs"] == found["runs"] > 0


def test_numbers_in_other_source_files_do_not_change_the_search(cli, monkeypatch, tmp_path):
    before = cli("fuzz --algorithm luby --profile practical --seconds 30 --json").out
    (tmp_path / "numbers_of_a_checkout.py").write_text(f"NUMBERS = {list(range(100, 4000, 7))}")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("numbers_of_a_checkout")
    assert cli("fuzz --algorithm luby --profile practical --seconds 30 --json").out == before


def test_what_no_run_reached_is_marked(cli):
    found = tables(cli("fuzz --algorithm brandt-rooting --profile paper --seconds 1").out)
    assert found["invariant"]["coloring.parents"] == ["0", "0", "not", "exercised"]
    assert found["invariant"]["coloring.proper"][0] == "1"


def test_the_seed_picks_the_search(cli):
    first, again, other = (cli("fuzz --seconds 4 --seed", seed).out for seed in (5, 5, 6))
    assert first == again
    assert tables(first) != tables(other)


@pytest.mark.slow
def test_a_longer_search_exercises_everything(cli):
    ran = cli("fuzz --seconds 600")
    assert ran.status == 0, ran.err
    found = tables(ran.out)
    assert {name for name, row in found["invariant"].items() if row[0] != "0"} == (
        INVARIANTS.keys() - CLOSED_FORMS - {"cover.valid", "solution.equals-oracle"}
    )
    assert [name for name, row in found["situation"].items() if row[0] == "0"] == []


@arbormpc.algorithm("matching")
def every_edge(graph, task):
    """Each vertex takes its greatest neighbour."""
    return (yield from graph.combine(graph.vertices, lambda vertex: vertex.id, merge=max))


def test_a_failure_is_shrunk_written_and_replayed(cli, monkeypatch, tmp_path):
    only(monkeypatch, "matching", every_edge)
    ran = cli("fuzz --problem matching")
    assert (ran.status, ran.out.split()[:2]) == (1, ["matching.valid", "failed"])
    (saved,) = tmp_path.iterdir()
    wrote, *explanation = ran.err.splitlines()
    assert wrote == f"arbormpc: wrote the shrunk graph (3 vertices, 2 edges) to {saved.name}"
    program, *arguments = shlex.split(explanation[-1])
    replayed = cli("", *arguments)
    assert (program, replayed.status) == ("arbormpc", 1)
    assert replayed.err.splitlines() == explanation


def test_a_crash_is_a_failure_and_is_replayed(cli, monkeypatch):
    only(monkeypatch, "mis", wrong.crash)
    ran = cli("fuzz --problem mis")
    assert (ran.status, "stopped on ZeroDivisionError: planted" in ran.err) == (1, True)
    with pytest.raises(ZeroDivisionError, match="planted"):
        cli("", *shlex.split(ran.err.splitlines()[-1])[1:])


def test_an_invariant_of_ones_own_is_tallied(cli, tmp_path):
    (tmp_path / "own.py").write_text("def holds(step): return step.name == 'end' or None")
    found = tables(cli("fuzz --seconds 3 --invariants own.py").out)
    assert found["invariant"]["holds"] == ["3", "3"]


def test_a_false_invariant_of_ones_own_is_refuted_and_replayed(cli, tmp_path):
    claim = "def few(step, trace): return all(d < 2 for _, d in trace.graph.degree)"
    (tmp_path / "own.py").write_text(claim)
    ran = cli("fuzz --invariants own.py")
    wrote, *explanation = ran.err.splitlines()
    assert (ran.status, "(3 vertices, 2 edges)" in wrote) == (1, True)
    assert cli("", *shlex.split(explanation[-1])[1:]).err.splitlines() == explanation


def test_a_faulty_invariant_is_no_counterexample(cli, tmp_path):
    (tmp_path / "own.py").write_text("def faulty(step): return 1 / 0")
    ran = cli("fuzz --invariants own.py")
    assert (ran.status, ran.out, "ZeroDivisionError in line 1" in ran.err) == (2, "", True)
    assert [path.name for path in tmp_path.iterdir()] == ["own.py"]


def _idle(machine):
    pass


@arbormpc.algorithm("mis")
def endless(graph, task):
    while True:
        yield from one_round(graph.site.machines, _idle)


def test_a_run_that_never_ends_is_a_failure(cli, monkeypatch):
    only(monkeypatch, "mis", endless)
    monkeypatch.setattr(trying, "MOST_ROUNDS", 5)
    ran = cli("fuzz --problem mis")
    assert (ran.status, "had not ended after 5 rounds" in ran.err) == (1, True)


def test_a_find_is_kept_where_the_current_folder_cannot_take_it(cli, monkeypatch, tmp_path):
    only(monkeypatch, "matching", every_edge)
    cli("fuzz --problem matching")
    (saved,) = tmp_path.iterdir()
    graph = saved.read_text()
    saved.unlink()
    saved.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(saved))
    ran = cli("fuzz --problem matching")
    (elsewhere,) = saved.glob("*/*.tsv")
    assert (ran.status, elsewhere.read_text()) == (1, graph)
    assert str(elsewhere) in ran.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--seconds 0", "--seconds must be a number above 0, not 0"),
        ("--seconds nan", "--seconds must be a number above 0, not nan"),
        ("--algorithm greedy", "--algorithm must be one of pipelined,"),
        ("--problem color --algorithm luby", "--algorithm must be one of random-rooting,"),
        ("--profile fast", "--profile must be one of paper,"),
        ("--set lag=soon", "cannot set lag to 'soon'"),
        ("--problem color --set lag=2", "no algorithm for coloring reads lag"),
        ("--jobs 0", "--jobs must be a whole number from 1"),
        ("--maximize joy", "--maximize must be rounds, words,"),
        ("--maximize missing.py", "missing.py: cannot be read"),
        ("--vertices 9", "--vertices is the size at which to --maximize"),
        ("--graphs - --jobs 2", "without --jobs or --maximize"),
        ("--problem cut", "unknown problem 'cut'"),
        (f"--seed {2**63}", "--seed must be a whole number"),
    ],
)
def test_bad_options_are_refused(cli, flags, cause):
    ran = cli(f"fuzz {flags}")
    assert (ran.status, ran.out, cause in ran.err) == (2, "", True)
