"""What `fuzz` and `exhaust` leave behind: a case in files, and the words that replay it."""

import os
from hashlib import sha256
from tempfile import mkdtemp
from typing import Any

import click
from attrs import evolve

from arbormpc.cli import tell
from arbormpc.cli.failures import explain, replay_arguments, replay_line
from arbormpc.cli.sources import GraphSource
from arbormpc.errors import InputError
from arbormpc.formats import edge_list_lines, write_atomically
from arbormpc.formats.messages import counted
from arbormpc.preparing.setting import Setting
from arbormpc.solving.running import prepare
from arbormpc.solving.violation import InvariantViolation
from arbormpc.tools.search.cases import Case
from arbormpc.tools.search.trying import Counterexample


def save(
    case: Case, command: str, what: str, source: GraphSource | None = None
) -> tuple[Setting, GraphSource]:
    """Write the case's coins, and its graph unless that has a `source` already."""
    graph, coins = case.graph, case.options.coins
    if source is None:
        path = _saved(command, "".join(edge_list_lines(graph)), "tsv")
        size = f"{counted(len(graph.labels), 'vertex')}, {counted(len(graph.edges), 'edge')}"
        tell(f"wrote the {what} graph ({size}) to {path}")
        source = GraphSource(path, format="tsv", header=False)
    if coins.chosen:
        coins = evolve(coins, file=_saved(command, coins.text(), "json"))
        tell(f"wrote {counted(len(coins.chosen), 'chosen coin')} to {coins.file}")
    return prepare(case.problem, graph, evolve(case.options, coins=coins)), source


def report(
    found: Counterexample, command: str, source: GraphSource | None = None
) -> dict[str, Any]:
    """Save and explain a failure. The result is its part of the command's JSON."""
    setting, source = save(found.case, command, "shrunk", source)
    if isinstance(found.error, InvariantViolation):
        found.error.setting = setting
        explain(found.error, source)
    else:
        tell(f"the run stopped on {found.kind}: {found.error}")
        tell("to replay the run:")
        click.echo(replay_line(setting, source), err=True)
    return {"invariant": found.kind} | case_record(found.case, setting, source)


def case_record(case: Case, setting: Setting, source: GraphSource) -> dict[str, Any]:
    return {
        "vertices": len(case.graph.labels),
        "coins": len(case.coins),
        "arguments": replay_arguments(setting, source),
    }


def _saved(command: str, text: str, extension: str) -> str:
    """The file is named by its content, so that it replaces no earlier find."""
    path = f"{command}-{sha256(text.encode()).hexdigest()[:10]}.{extension}"
    try:
        write_atomically(path, text)
    except InputError as error:
        tell(str(error))
        path = os.path.join(mkdtemp(prefix="arbormpc-"), path)
        write_atomically(path, text)
    return path
