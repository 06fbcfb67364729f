"""`arbormpc exhaust`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from arbormpc.cli import FAILED, show, show_json, tell
from arbormpc.cli.flags import GRAPH_HELP, json_flag, problem_argument, reading_flags, run_flags
from arbormpc.cli.sources import GraphSource
from arbormpc.errors import InputError
from arbormpc.formats.messages import counted, escaped
from arbormpc.preparing.options import Options, whole_number
from arbormpc.preparing.setting import choose, unused_constants
from arbormpc.solving.progress import progress_bar
from arbormpc.task import Problem

if TYPE_CHECKING:
    from arbormpc.tools.search.exhausting import Exhaustion

_HELP = f"""Run the PROBLEM mis, matching or color on GRAPH with every outcome of its coins.

It varies the yes-or-no coins that the run flips, and the seed settles all other random bits. On a
failure it writes the coins to the current folder, prints the line that replays the run, and the
exit status is 1.

{GRAPH_HELP}
"""


@click.command(help=_HELP)
@problem_argument
@click.argument("graph")
@click.option("--algorithm", metavar="NAME", help="As in a run of the problem.")
@click.option(
    "--vary",
    multiple=True,
    metavar="COIN",
    help="Vary only the coins of this name.  [default: all of the algorithm's own]",
)
@click.option(
    "--max-outcomes", default=10_000, show_default=True, metavar="N", help="Stop after so many."
)
@run_flags
@reading_flags
@json_flag
def exhaust(
    problem: Problem, vary: tuple[str, ...], max_outcomes: int, as_json: bool, **flags: Any
) -> None:
    source, limit = GraphSource.take(flags), whole_number("max-outcomes", max_outcomes, 1, 10**12)
    options = Options(**flags)
    algorithm, _ = choose(problem, options)
    if options.check != "all" or options.on_dask:
        raise InputError("exhaust makes its runs in this process, and with --check all")
    # These import NetworkX, for which --help should not wait.
    from arbormpc.cli import finds
    from arbormpc.tools.search import exhausting
    from arbormpc.tools.search.cases import Case

    case = Case(problem, source.read(), options)
    with progress_bar("exhaust", "outcome") as progress:
        result = exhausting.exhaust(case, vary, limit, progress)
    for notice in unused_constants([algorithm], options):
        tell(notice)
    for name in (name for name in vary if name not in result.varied):
        tell(f"--vary {name}: no run flipped a yes-or-no coin of that name")
    if not as_json:
        show("\n".join(_summary(result, options.seed)))
    failure = result.failure and finds.report(result.failure, "exhaust", source)
    if as_json:
        varied = {name: len(tosses) for name, tosses in result.varied.items()}
        record = {"outcomes": result.outcomes, "complete": result.complete}
        show_json(record | {"varied": varied, "failure": failure})
    if failure:
        raise click.exceptions.Exit(FAILED)


def _summary(result: "Exhaustion", seed: int) -> Iterator[str]:
    outcomes = counted(result.outcomes, "outcome")
    if result.failure:
        yield f"{result.failure.kind} failed in outcome {result.outcomes:,}"
    elif result.complete:
        yield f"No check failed in {outcomes}, which are all there are"
    else:
        yield f"No check failed in {outcomes}, but there are more: raise --max-outcomes"
    varied = [f"{counted(len(tosses), 'flip')} of {name}" for name, tosses in result.varied.items()]
    what = ", ".join(varied) or "nothing, as the run flips no yes-or-no coin"
    yield escaped(f"Varied {what}; seed {seed} settled all other random bits")
