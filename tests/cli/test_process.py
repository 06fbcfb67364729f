"""The command as a process: how it starts, and how it is cut short."""

import errno
import io
import os
import signal
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path
from subprocess import PIPE

import click
import pytest
from tests.solving import wrong

import arbormpc
from arbormpc.cli import main
from arbormpc_invariants import families

PROGRAM = [sys.executable, "-m", "arbormpc"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def imported(*arguments):
    command = [sys.executable, "-X", "importtime", *arguments]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


@pytest.mark.parametrize("command", [[], ["mis"], ["verify"], ["compare"], ["plan"]])
def test_help_waits_for_no_large_library(command):
    modules = imported("-m", "arbormpc", *command, "--help")
    assert "click" in modules
    assert not modules & {"networkx", "hypothesis", "tqdm", "distributed"}


def test_a_plan_runs_nothing_and_waits_for_no_large_library():
    modules = imported("-m", "arbormpc", "plan", "--vertices", "1e12")
    assert "arbormpc_invariants.finish.bounds" in modules
    assert not modules & {"networkx", "hypothesis", "tqdm", "distributed"}


def test_version(cli):
    assert cli("--version").out == f"arbormpc {arbormpc.__version__}\n"


def test_a_shell_can_complete_the_commands():
    assert "verify" in main.list_commands(click.Context(main))


def test_an_interrupt_is_quiet_and_leaves_the_output_whole(cli, monkeypatch):
    wrong.register(monkeypatch, wrong.interrupted)
    Path("out").write_text("old")
    ran = cli("mis gen:path:5 --algorithm interrupted --output out --report page")
    assert (ran.status, ran.out, ran.err) == (130, "", "")
    assert (os.listdir(), Path("out").read_text()) == (["out"], "old")


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (BrokenPipeError(), 141, ""),
        (OSError(errno.ENOSPC, "No space left"), 2, "standard output: No space left"),
        (MemoryError(), 2, "ran out of memory"),
    ],
)
def test_trouble_in_printing_has_no_traceback(cli, monkeypatch, error, status, message):
    echo = click.echo

    def failing(text, err=False, **keywords):
        if not err:
            raise error
        echo(text, err=err, **keywords)

    monkeypatch.setattr(click, "echo", failing)
    ran = cli("generate path 3")
    assert (ran.status, bool(ran.err)) == (status, bool(message))
    assert message in ran.err


def test_a_closed_standard_output_is_named(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        ran = cli("generate path 3")
    assert (ran.status, ran.err.endswith("standard output: it is closed\n")) == (2, True)


@posix
def test_ctrl_c_ends_the_process_quietly(tmp_path):
    def hear_interrupts():
        # A test run in the background inherits "ignore".
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    os.mkfifo(tmp_path / "graph")
    command = [*PROGRAM, "mis", tmp_path / "graph"]
    with (
        subprocess.Popen(command, stdout=PIPE, stderr=PIPE, preexec_fn=hear_interrupts) as process,
        open(tmp_path / "graph", "w"),
    ):
        process.send_signal(signal.SIGINT)
        assert (*process.communicate(), process.returncode) == (b"", b"", 130)


@posix
@pytest.mark.parametrize("line", ["generate path 50000", "invariants", "mis gen:path:9 --output -"])
def test_a_closed_pipe_ends_the_process_quietly(line):
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run([*PROGRAM, *line.split()], stdout=writing, stderr=PIPE, check=False)
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (141, b"")


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGTERM", 143), ("SIGHUP", 129)])
def test_a_stop_while_writing_leaves_no_draft_unless_it_is_ignored(cli, monkeypatch, name, status):
    stop = signal.Signals[name]
    monkeypatch.setattr(os, "fsync", lambda descriptor: signal.raise_signal(stop))
    Path("out").write_text("old")
    before = signal.signal(stop, signal.SIG_DFL)
    try:
        ran = cli("mis gen:path:5 --output out")
        assert (ran.status, ran.out, ran.err) == (status, "", "")
        assert (os.listdir(), Path("out").read_text()) == (["out"], "old")
        assert signal.signal(stop, signal.SIG_IGN) == signal.SIG_DFL
        assert cli("mis gen:path:5 --output out").status == 0
    finally:
        signal.signal(stop, before)


@pytest.mark.parametrize("line", ["--help", "--version", "mis -h"])
def test_help_that_cannot_be_written_has_no_traceback(cli, monkeypatch, line):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        ran = cli(line)
    assert (ran.status, "cannot write to standard output" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("failing", "line", "ending"),
    [
        ("cli.sources.read_graph", "mis g.txt", "memory while reading g.txt"),
        ("solving.running.solve", "mis gen:path:3", "memory; --check solution needs less"),
        ("solving.running.solve", "mis gen:path:3 --check solution", "out of memory"),
    ],
)
def test_running_out_of_memory_gets_advice_that_helps(cli, monkeypatch, failing, line, ending):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(f"arbormpc.{failing}", exhausted)
    ran = cli(line)
    assert (ran.status, ran.err.rstrip().endswith(ending)) == (2, True)


full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is full")


@full
@pytest.mark.parametrize(
    ("line", "status"),
    [("mis absent", 2), ("--no-such-option", 2), ("mis g", 0), ("mis g --output -", 0)],
)
def test_a_full_standard_error_changes_no_status(tmp_path, line, status):
    (tmp_path / "g").write_text("a a\n")  # The dropped loop is a notice.
    with open("/dev/full", "w") as device:
        ran = subprocess.run([*PROGRAM, *line.split()], cwd=tmp_path, stdout=PIPE, stderr=device)
    assert (ran.returncode, bool(ran.stdout)) == (status, not status)


@full
@pytest.mark.parametrize("failing", ["--output", "--report", "--explore"])
def test_no_file_is_replaced_until_all_are_written(cli, failing):
    paths = {"--output": "a", "--report": "b", "--explore": "c", failing: "/dev/full"}
    for name in "ab":
        Path(name).write_text("old")
    ran = cli("mis gen:path:9", *(word for pair in paths.items() for word in pair))
    assert (ran.status, "/dev/full: cannot write it" in ran.err) == (2, True)
    assert {name: Path(name).read_text() for name in os.listdir()} == {"a": "old", "b": "old"}


@full
def test_no_file_is_replaced_if_the_record_cannot_be_printed(tmp_path):
    (tmp_path / "out").write_text("old")
    with open("/dev/full", "w") as device:
        line = [*PROGRAM, "mis", "gen:path:9", "--json", "--output", "out"]
        ran = subprocess.run(line, cwd=tmp_path, stdout=device, stderr=PIPE)
    assert (ran.returncode, os.listdir(tmp_path)) == (2, ["out"])
    assert (tmp_path / "out").read_text() == "old"


@pytest.mark.parametrize(
    ("line", "start"),
    [("mis -", "Maximal"), ("matching - --output -", "é\tü\n"), ("--version", "arbormpc ")],
)
def test_streams_that_take_only_text(monkeypatch, line, start):
    monkeypatch.setattr(sys, "stdin", io.StringIO("é ü\n"))
    with redirect_stdout(io.StringIO()) as out, pytest.raises(SystemExit) as ended:
        main(line.split())
    assert (ended.value.code, out.getvalue()[: len(start)]) == (0, start)


def test_click_expands_no_pattern_on_windows(monkeypatch):
    monkeypatch.setattr(
        click.Group, "main", lambda _, windows_expand_args=True: windows_expand_args
    )
    assert main() is False


@pytest.mark.parametrize("family", families.FAMILIES)
def test_too_many_edges_are_refused_before_they_are_generated(cli, monkeypatch, family):
    for size in range(30):
        edges, least = len(families.generate(family, size)), families.FAMILIES[family].least_edges
        assert least(size) <= edges
        assert least(size) == edges or size < 3 or family == "forest-union"
    monkeypatch.delattr(families, "generate")
    ran = cli(f"mis gen:{family}:9000000 --limit edges=10")
    assert (ran.status, "past the limit edges=10" in ran.err) == (2, True)
