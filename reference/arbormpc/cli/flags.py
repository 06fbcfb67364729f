"""The options that several commands share. Their values are judged by `preparing.options`."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from arbormpc.cli import CHECK_LEVEL
from arbormpc.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

GRAPH_HELP = "GRAPH is a file, - for standard input, or gen:FAMILY:N[:SEED]."

_PROBLEMS = {"mis": "mis", "matching": "matching", "coloring": "coloring", "color": "coloring"}


def _together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def constants(settings: Iterable[str]) -> dict[str, str]:
    """The values of each `--set CONSTANT=VALUE`."""
    values = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set needs CONSTANT=VALUE, not {setting!r}")
        values[name.strip().replace("-", "_")] = value
    return values


def _problem(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    if name is None:
        return None
    if name not in _PROBLEMS:
        raise InputError(f"unknown problem {name!r}; choose from mis, matching, coloring")
    return _PROBLEMS[name]


problem_argument = click.argument("problem", callback=_problem)

problem_option = click.option(
    "--problem", callback=_problem, metavar="P", help="mis, matching or coloring.  [default: all]"
)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")

invariants_flag = click.option(
    "--invariants",
    multiple=True,
    metavar="FILE.py",
    help="Run this Python file, and check its functions as invariants of your own.",
)

explore_flags = _together(
    click.option("--explore", metavar="FILE.html", help="Write a page to step through the run."),
    click.option("--around", metavar="VERTEX", help="Open that page at this vertex."),
)

limit_flag = click.option(
    "--limit",
    multiple=True,
    metavar="NAME=VALUE",
    help="Raise a limit on the input: vertices, edges, bytes, line_bytes or expansion.",
)

reading_flags = _together(
    click.option(
        "--format",
        metavar="NAME",
        help="The graph's format, such as csv, mtx, metis or newick.  [default: detected]",
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding.  [default: detected]"),
    click.option(
        "--header/--no-header",
        default=None,
        help="Whether an edge list's first row names its columns.  [default: detected]",
    ),
    click.option(
        "--columns", metavar="A,B", help="The columns of an edge's ends, by name or number from 1."
    ),
    limit_flag,
)

memory_flags = _together(
    click.option(
        "--delta",
        default=0.5,
        show_default=True,
        metavar="X",
        help="A machine holds about n^X words, for X between 0 and 1.",
    ),
    click.option(
        "--local-memory", type=int, metavar="WORDS", help="S, in place of what --delta gives."
    ),
)

set_flag = click.option(
    "--set",
    multiple=True,
    metavar="CONSTANT=VALUE",
    callback=lambda _context, _option, settings: constants(settings),
    help="Change a constant, by name or symbol (s=2). `arbormpc constants` lists them.",
)

constants_flags = _together(
    click.option(
        "--profile",
        default="practical",
        show_default=True,
        metavar="NAME",
        help="The constants: paper, practical or stress.",
    ),
    set_flag,
)

run_flags = _together(
    click.option("--seed", default=0, show_default=True, metavar="N", help="Keys all random bits."),
    click.option(
        "--coins", metavar="FILE", help="Chosen outcomes, in JSON, that replace some random bits."
    ),
    memory_flags,
    click.option(
        "--arboricity",
        type=int,
        metavar="A",
        help="A bound on the graph's arboricity.  [default: its degeneracy]",
    ),
    constants_flags,
    click.option(
        "--check",
        default="all",
        show_default=True,
        metavar="LEVEL",
        callback=lambda context, _option, level: context.meta.setdefault(CHECK_LEVEL, level),
        help="What to check: all, solution or none.",
    ),
    invariants_flag,
    click.option(
        "--engine", metavar="NAME", help="Where the machines live: local or dask.  [default: local]"
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler."),
    click.option("--workers", type=int, metavar="N", help="Run on N local Dask workers."),
)
