"""`mis`, `matching`, `color` and `generate`."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from tests.planted.planting import go_on_after_a_failure
from tests.solving import wrong

from arbormpc.cli import COMMANDS
from arbormpc.shell import shell_line
from arbormpc.solving import progress
from arbormpc_invariants.catalogue import INVARIANTS


def test_help_lists_every_command_and_each_has_its_own(cli):
    listing = cli("--help").out
    for name in COMMANDS:
        assert f"\n  {name} " in listing
        assert cli(name, "--help").out.startswith(f"Usage: arbormpc {name} ")


def test_the_summary_agrees_with_the_record(cli):
    line = "mis gen:star:30 --profile paper --set memory-floor=2000"
    ran, record = cli(line, "--verbose"), json.loads(cli(line, "--json").out)
    assert (ran.status, ran.err) == (0, "")
    assert ran.out.startswith(f"Maximal independent set: {len(record['solution'])} vert")
    assert f"peak {record['cost']['peak_local_words']:,} of S = 2,000 words" in ran.out
    assert "memory_floor=2000" in ran.out
    assert "degree-reduction" in ran.out.partition("nothing to do: ")[2].partition("memory")[0]
    shown, status = {}, None
    for word in ran.out.partition("\nchecks")[2].partition("\n")[2].replace(",", " ").split():
        status = word if word in ("passed", "vacuous", "skipped") else status
        shown.setdefault(word, status)
    statuses = {name: check["status"] for name, check in record["checks"].items()}
    assert {name: shown[name] for name in statuses} == statuses
    assert {"passed", "vacuous"} <= set(statuses.values())


@pytest.mark.parametrize("size", [0, 1, 120])
def test_a_generated_graph_is_the_one_that_generate_prints(cli, size):
    listing = cli("generate forest-union --seed -2", size).out
    piped = cli("matching - --json", stdin=listing)
    assert piped.out == cli(f"matching gen:forest-union:{size}:-2 --json").out
    assert json.loads(piped.out)["graph"]["vertices"] == size


def test_reading_options_reach_the_reader_and_notices_stay_off_standard_output(cli):
    Path("g.dat").write_bytes("x;y\nя;б\nб;я\n".encode("cp1251"))  # noqa: RUF001
    ran = cli("matching g.dat --json --encoding cp1251 --header --arboricity 1")
    assert json.loads(ran.out)["solution"] == [["б", "я"]]  # noqa: RUF001
    assert "dropped 1 repeated" in ran.err
    assert "2 edges" in cli("matching g.dat --encoding cp1251 --no-header").out
    assert cli("mis g.dat --encoding cp1251 --format metis").status == 2
    assert "no effect" in cli("mis gen:path:3 --header").err
    assert "is too low" in cli("mis gen:planar:9 --arboricity 1").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("mis missing.txt", "missing.txt"),
        ("mis missing.txt --algorithm x", "--algorithm must be"),
        ("mis missing.txt --output nowhere/out", "its directory does not exist"),
        ("mis missing.txt --report .", "cannot write it"),
        ("mis gen:path:3 --output a --report ./a", "--output and --report would both write"),
        ("mis gen:path:3 --output - --json", "--json and --output would both write"),
        ("mis gen:path", "expected gen:FAMILY:N"),
        ("mis gen:path:-1", "expected gen:FAMILY:N"),
        ("mis gen:bush:5", "unknown graph family"),
        ("mis gen:path:1000000000000", "raise it with --limit vertices"),
        ("mis gen:path:9 --limit edges=3", "raise it with --limit edges"),
        ("mis gen:path:3 --seed x", "(see arbormpc mis --help)"),
        ("mis gen:path:3 --delta 1", "--delta must be"),
        ("mis gen:path:3 --set lag", "--set needs CONSTANT=VALUE"),
        ("mis gen:path:3 --local-memory 4", "the least that works is --local-memory "),
        ("color gen:grid:4", "cycle of 4 vertices: '0' - "),
        ("generate path -- -1", "0 or more"),
        ("mis", "GRAPH"),
        ("paint", "paint"),
        ("mis \x1b[2J.txt", "\\x1b[2J.txt"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, line, cause):
    ran = cli(line)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err


@pytest.mark.parametrize("option", ["--output", "--report"])
def test_the_input_is_never_overwritten(cli, option):
    Path("g.txt").write_text("a b\n")
    os.symlink("g.txt", "soft")
    os.link("g.txt", "hard")
    for name in ("./g.txt", "soft", "hard"):
        assert "would overwrite the input" in cli("mis g.txt", option, name).err
    assert "would overwrite the input" in cli("mis -", option, "stdin", stdin="a b\n").err
    assert "missing" in cli("mis missing", option, "g.txt").err
    assert Path("g.txt").read_text() == "a b\n"


def test_output_replaces_a_file_or_takes_standard_output(cli):
    Path("g.txt").write_text("10 11\n2 3\n")
    Path("out").write_text("old")
    assert cli("matching g.txt --output out").out.startswith("Maximal matching: 2 edges")
    ran = cli("matching g.txt --output -")
    assert ran.out == Path("out").read_text() == "2\t3\n10\t11\n"
    assert ran.err.startswith("Maximal matching: 2 edges")


def test_a_failure_names_its_witness_and_a_line_that_replays_it(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.everything)
    Path("-my $graph's.csv").write_text("from,to\nOld Town,b\n")
    Path("out").write_text("old")
    options = "--seed -3 --set lag=3 --header --format csv --limit edges=9 --local-memory 99"
    ran = cli(f"mis --algorithm everything --json --output out {options} --", "-my $graph's.csv")
    assert ran.status == 1
    assert "mis.independent failed: 'b' and 'Old Town' are adjacent" in ran.err
    assert json.loads(ran.out)["checks"]["mis.independent"]["failure"]["witness"][1] == "Old Town"
    assert Path("out").read_text() == "old"
    program, *words = shlex.split(ran.err.splitlines()[-1])
    assert (program, cli("", *words, "--json").out) == ("arbormpc", ran.out)


def test_a_stopped_run_says_where(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.overfill, wrong.slow_then_crash)
    ran = cli("mis - --algorithm overfill --json", stdin="a b\n")
    assert (ran.status, json.loads(ran.out)["solution"]) == (1, None)
    assert "memory.local failed (step hoard, machine 2)" in ran.err
    assert "with the same standard input" in ran.err
    go_on_after_a_failure(monkeypatch)
    crashed = cli("mis gen:planar:9 --algorithm slow_then_crash --arboricity 1")
    assert (crashed.status, crashed.out) == (1, "")
    assert "then stopped on ZeroDivisionError: planted" in crashed.err
    assert "--arboricity 1 is too low" in crashed.err


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash to read the line")
def test_a_shell_reads_back_any_words():
    words = [
        "a b",
        "$(echo x)",
        "it's",
        "two\nlines'\\!",
        "\x1b[0m7",
        "é",
        os.fsdecode(b"\xff"),
        "",
    ]
    line = shell_line(["printf", "%s\\0", *words])
    assert line.isprintable()
    printed = subprocess.run(["bash", "-c", line], capture_output=True, check=True).stdout
    assert printed.split(b"\0")[:-1] == [*map(os.fsencode, words)]


@pytest.mark.parametrize(
    ("terminal", "delay", "shown"), [(True, 0, True), (True, 10**6, False), (False, 0, False)]
)
def test_progress_shows_only_on_a_terminal_and_in_a_long_run(
    cli, monkeypatch, terminal, delay, shown
):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
    ran = cli("mis gen:path:9 --json")
    assert ("round" in ran.err, json.loads(ran.out)["schema"]) == (shown, 1)


def test_invariants_lists_the_catalogue(cli):
    listed = json.loads(cli("invariants --json").out)["invariants"]
    assert [each["name"] for each in listed] == list(INVARIANTS)
    text = " ".join(cli("invariants").out.split())
    for each in listed:
        assert f"{each['name']} [{each['kind']}] {each['source']} {each['claim']}" in text
