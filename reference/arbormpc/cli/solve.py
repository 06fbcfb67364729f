"""`arbormpc mis`, `matching`, `cover` and `color`."""

from functools import partial
from typing import Any

import click
from attrs import fields_dict

from arbormpc.algorithms import ALGORITHMS
from arbormpc.cli import FAILED, show, show_json, tell
from arbormpc.cli.failures import explain, replay_line
from arbormpc.cli.flags import GRAPH_HELP, explore_flags, json_flag, reading_flags, run_flags
from arbormpc.cli.partitioned import in_parts, solve_in_parts
from arbormpc.cli.sources import GraphSource, protect_inputs
from arbormpc.formats.files import writing
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import choose
from arbormpc.solving.outputs import Outputs, solve_with_files
from arbormpc.solving.progress import progress_bar
from arbormpc.solving.violation import InvariantViolation
from arbormpc.task import Problem


def _command(name: str, problem: Problem, purpose: str) -> click.Command:
    names = ", ".join(ALGORITHMS[problem])

    @click.command(name, help=f"{purpose}\n\n{GRAPH_HELP}")
    @click.argument("graph")
    @click.option(
        "--algorithm",
        metavar="NAME",
        help=f"One of {names}, or your own FILE.py.  [default: the first]",
    )
    @run_flags
    @reading_flags
    @click.option("--output", metavar="FILE", help="Write the solution here; - is standard output.")
    @click.option("--report", metavar="FILE.html", help="Write a page about the run here.")
    @explore_flags
    @click.option("--verbose", "-v", is_flag=True, help="Name every check in the summary.")
    @json_flag
    def command(**flags: Any) -> None:
        _run(problem, **flags, cover=name == "cover")

    return command


def _run(problem: Problem, as_json: bool, verbose: bool, **flags: Any) -> None:
    source = GraphSource.take(flags)
    outputs = Outputs(**{name: flags.pop(name) for name in fields_dict(Outputs)})
    options = Options(**flags)
    algorithm = choose(problem, options)[0].name
    graph = None
    if not in_parts(source, options):
        outputs.check(json=as_json)
        protect_inputs(source, options, outputs)
        graph = source.read()
    try:
        with progress_bar(algorithm) as progress:
            if graph is None:
                run = solve_in_parts(problem, source, options, outputs, progress)
                notices, texts = run.notices, dict[str, str]()
            else:
                replay = partial(replay_line, source=source)
                run, texts = solve_with_files(problem, graph, options, outputs, progress, replay)
                # The reader has already told what it dropped.
                notices = (*run.setting.notices, *run.setting.idle_coins(run.labels))
    except InvariantViolation as violation:
        explain(violation, source)
        if as_json:
            show_json(violation.record())
        raise click.exceptions.Exit(FAILED) from None
    # A file is replaced only once the summary, too, has been written.
    with writing(texts):
        for notice in notices:
            tell(notice)
        show(run.to_json() if as_json else run.summary(verbose), aside=outputs.take_standard_output)


mis = _command("mis", "mis", "Find a maximal independent set of GRAPH (Theorem 1).")
matching = _command("matching", "matching", "Find a maximal matching of GRAPH (Theorem 1).")
cover = _command(
    "cover", "matching", "Find a vertex cover of GRAPH: the ends of a maximal matching's edges."
)
color = _command("color", "coloring", "Colour the forest GRAPH with 0 to 3 (Theorem 2).")
