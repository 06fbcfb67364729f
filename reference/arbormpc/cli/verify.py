"""`arbormpc verify`."""

from typing import TYPE_CHECKING, Any

import click

from arbormpc.cli import FAILED, show, show_json, tell
from arbormpc.cli.flags import json_flag, reading_flags
from arbormpc.cli.sources import GraphSource
from arbormpc.errors import InputError
from arbormpc.formats import read_solution
from arbormpc.formats.messages import counted, escaped
from arbormpc.report.summary import check_lines
from arbormpc.solving.run import checks_record

if TYPE_CHECKING:
    from arbormpc.tools.verifying import Judged


def _problem(_context: click.Context, _parameter: click.Parameter, name: str) -> str:
    return "coloring" if name == "color" else name


@click.command()
@click.argument("problem", callback=_problem)
@click.argument("graph")
@click.argument("solution")
@click.option("--max-colors", type=int, metavar="K", help="Fail a colouring with more colours.")
@reading_flags
@click.option(
    "--solution-encoding", metavar="NAME", help="The encoding of SOLUTION.  [default: detected]"
)
@click.option(
    "--solution-skip",
    type=click.IntRange(0),
    metavar="N",
    help="The rows above the data in SOLUTION, comments aside.  [default: detected]",
)
@click.option(
    "--solution-columns",
    metavar="A,B",
    help="The columns of the vertex, its partner or colour, and a flag; order,A for a value for "
    "each vertex in turn.  [default: detected]",
)
@json_flag
def verify(
    problem: "Judged",
    solution: str,
    max_colors: int | None,
    solution_encoding: str | None,
    solution_skip: int | None,
    solution_columns: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Check SOLUTION against GRAPH, for the PROBLEM mis, matching, coloring or cover.

    SOLUTION is what --output or --json wrote, a list or a table, or - for standard input. If it is
    wrong, the culprit is named and the exit status is 1. If it is not wholly understood, or the
    verdict depends on how it is read, the exit status is 2.
    """
    from arbormpc.tools import verifying

    source = GraphSource.take(flags)
    if source.graph == solution == "-":
        raise InputError("only one of GRAPH and SOLUTION can come from standard input")
    verifying.check_request(problem, max_colors)
    graph = source.read()
    found = read_solution(
        solution,
        problem,
        labels=list(map(str, graph.as_given or graph.labels)),
        edges=len(graph.edges),
        skip=solution_skip,
        columns=solution_columns,
        encoding=solution_encoding,
        limits=source.limits,
    )
    verdict = verifying.verify_readings(problem, graph, found, max_colors)
    for notice in verdict.notices:
        tell(notice)
    if as_json:
        record = {
            "problem": problem,
            "valid": not verdict.failures,
            "graph": {"vertices": len(graph.labels), "edges": len(graph.edges)},
            "solution_size": verdict.size,
            "reading": verdict.reading,
            "checks": checks_record(verdict.checks),
        }
        show_json(record)
    else:
        headline = "Invalid" if verdict.failures else f"Valid: {_what(problem, verdict.size)}"
        checks = [line.filled() for line in check_lines(verdict.checks)]
        failures = [escaped(str(failure)) for failure in verdict.failures]
        show("\n".join([headline, f"  read as {verdict.reading}", *checks, *failures]))
    if verdict.failures:
        raise click.exceptions.Exit(FAILED)


def _what(problem: "Judged", size: int) -> str:
    return {
        "mis": f"a maximal independent set of {counted(size, 'vertex')}",
        "matching": f"a maximal matching of {counted(size, 'edge')}",
        "cover": f"a vertex cover of {counted(size, 'vertex')}",
        "coloring": f"a proper colouring with {counted(size, 'colour')}",
    }[problem]
