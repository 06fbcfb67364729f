"""The `sh` blocks hold commands that take long. All are parsed, and `-m slow` runs our own."""

import os
import re
import shlex
from configparser import ConfigParser
from itertools import groupby, takewhile
from pathlib import Path

import click
import pytest
from attrs import fields_dict
from tests.docs.examples import shell
from tests.docs.pages import PAGES, ROOT, blocks_of

from arbormpc.cli import main
from arbormpc.errors import InputError
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import choose

SCRIPTS = [block for page in PAGES for block in blocks_of(page) if block.language == "sh"]
SOLVERS = {"mis": "mis", "matching": "matching", "color": "coloring"}
# What may stand before a program's name: a variable, a keyword, a timer, `python -m`.
_PREFIX = re.compile(r"\w+=.*|do|(.*/)?time|-[mv]|(.*/)?python3?")
# The package is installed already, in the environment that runs the tests.
_INSTALLING = re.compile(r"[^&]*(-m venv|pip install)[^&]*&&|\S*/bin/(?=arbormpc|python)")


def lines_of(block):
    return block.text.replace("\\\n", " ").splitlines()


def calls(program, line):
    """The arguments of each call of a program in a shell line. A variable reads as 1."""
    lexer = shlex.shlex(re.sub(r"\$\{?\w+\}?", "1", line), posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    for _, command in groupby(lexer, lambda word: word in ("|", "&&", "||", ";", "&")):
        words = list(takewhile(lambda word: not word.startswith(("<", ">")), command))
        while words and _PREFIX.fullmatch(words[0]):
            del words[0]
        if words and Path(words[0]).name == program:
            yield words[1:]


def parsed(arguments):
    """The values of an `arbormpc` command's parameters. The command is not run."""
    try:
        context = main.make_context("arbormpc", list(arguments))
        name, command, rest = main.resolve_command(context, arguments)
        values = command.make_context(name, rest, parent=context).params
    except click.exceptions.Exit:
        return {}
    if name in SOLVERS:
        choose(
            SOLVERS[name], Options(**{k: values[k] for k in values.keys() & fields_dict(Options)})
        )
    return values


def test_the_commands_of_the_manual_parse():
    for block in SCRIPTS:
        for line in lines_of(block):
            for arguments in calls("arbormpc", line):
                try:
                    parsed(arguments)
                except (click.UsageError, InputError) as error:
                    pytest.fail(f"{block.place}: {line}: {error}")


@pytest.mark.parametrize(
    "line",
    [
        "arbormpc miss g.txt",
        "X=1 .venv/bin/arbormpc mis g.txt --sead 1 > out",
        "cat g.txt | python -m arbormpc mis - --algorithm quick",
        "for n in 1 2; do arbormpc color gen:star:$n --set nothing=1; done",
    ],
)
def test_a_wrong_command_is_noticed(line):
    (arguments,) = calls("arbormpc", line)
    with pytest.raises((click.UsageError, InputError)):
        parsed(arguments)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_tox_environments_exist(page):
    tox = ConfigParser(interpolation=None)
    tox.read(ROOT / "tox.ini", encoding="utf-8")
    known = {name.removeprefix("testenv:") for name in tox if name.startswith("testenv:")}
    known.update(re.findall(r"[\w-]+", tox["tox"]["env_list"]))
    named = re.findall(r"\btox (?:run )?-e ([\w,-]+)", page.read_text(encoding="utf-8"))
    assert {name for names in named for name in names.split(",")} <= known


def our_lines(block):
    return [line for line in lines_of(block) if list(calls("arbormpc", line))]


@pytest.mark.slow
@pytest.mark.parametrize("block", list(filter(our_lines, SCRIPTS)), ids=lambda block: block.place)
def test_the_commands_of_the_manual_run(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in our_lines(block):
        if unset := [name for name in re.findall(r"\$\{?(\w+)", line) if name not in os.environ]:
            pytest.skip(f"needs ${unset[0]}: {line}")
        for values in map(parsed, calls("arbormpc", os.path.expandvars(line))):
            graph = values.get("graph") or "-"
            if values.get("scheduler"):
                pytest.skip(f"needs the reader's own Dask cluster: {line}")
            if not (graph == "-" or graph.startswith("gen:") or os.path.exists(graph)):
                pytest.skip(f"needs the reader's own {graph}: {line}")
        ran = shell(_INSTALLING.sub("", line), timeout=None)
        assert ran.returncode == 0, f"{line}\n{ran.stdout}"
