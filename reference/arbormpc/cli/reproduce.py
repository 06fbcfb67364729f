"""`arbormpc reproduce`."""

import json
import os

import click
from attrs import evolve

from arbormpc.cli import FAILED, show, tell
from arbormpc.cli.failures import explain
from arbormpc.cli.flags import json_flag
from arbormpc.cli.sources import GraphSource
from arbormpc.errors import InputError
from arbormpc.formats import write_atomically
from arbormpc.formats.files import writing
from arbormpc.preparing.options import CHECK_LEVELS, one_of, whole_number
from arbormpc.solving.outputs import Outputs
from arbormpc.solving.progress import progress_bar
from arbormpc.solving.violation import InvariantViolation

_MOST_SEEDS = 1000


@click.command()
@click.option(
    "--grid",
    "size",
    default="default",
    metavar="NAME",
    help="small takes seconds, default a few minutes, and large many times that.",
)
@click.option("--seeds", type=int, metavar="N", help="Runs at each point.  [default: the grid's]")
@click.option(
    "--check",
    default="solution",
    show_default=True,
    metavar="LEVEL",
    help="What to check in each run: all, solution or none.",
)
@click.option("--report", metavar="FILE.html", help="Write a page with the plots here.")
@click.option(
    "--inputs",
    metavar="FOLDER",
    help="Measure nothing, but write here the graphs and coins that the runs' arguments name.",
)
@json_flag
def reproduce(
    size: str, seeds: int | None, check: str, report: str | None, inputs: str | None, as_json: bool
) -> None:
    """Measure what the theorems and their proofs promise, on real runs.

    For Theorem 1, it dials L, the phases, and T, the executions that a phase needs, and fits
    L * T, L * log T and L + log T to the three ways of playing the phases. For Theorem 2, it dials
    the diameter that the rooting meets. For the finisher, it sets compressed phases beside played
    ones. It counts how often the random steps succeed, beside the proofs' formulas.
    --json gives the arguments that repeat each run.
    """
    # These import NetworkX, for which --help should not wait.
    from arbormpc.tools.reproduce import pages, studies
    from arbormpc.tools.reproduce.trials import GRIDS, Trial

    def starting(trial: Trial) -> None:
        started.append(trial)
        advance(f"{trial.algorithm} on {trial.graph}")

    grid = GRIDS[one_of("grid", size, tuple(GRIDS))]
    if seeds is not None:
        grid = evolve(grid, seeds=whole_number("seeds", seeds, 1, _MOST_SEEDS))
    one_of("check", check, CHECK_LEVELS)
    trials = studies.all_trials(grid)
    if inputs is not None:
        if report is not None or as_json:
            raise InputError("--inputs measures nothing, so it goes with no --report or --json")
        files = {name: text for trial in trials for name, text in trial.inputs().items()}
        return _write_inputs(inputs, files)
    outputs = Outputs(None, report)
    outputs.check(json=as_json)
    started: list[Trial] = []
    try:
        with progress_bar("reproduce", "run", len(trials)) as advance:
            record = studies.reproduce(grid, check, starting)
    except InvariantViolation as violation:
        if started[-1].inputs():
            tell(f"to write this run's files: arbormpc reproduce --grid {size} --inputs .")
        explain(violation, GraphSource(started[-1].graph))
        raise click.exceptions.Exit(FAILED) from None
    parts = studies.parts(record)
    if report is not None:
        write_atomically(report, pages.as_page(parts))
    show(
        json.dumps(record) if as_json else pages.as_text(parts), aside=outputs.take_standard_output
    )


def _write_inputs(folder: str, files: dict[str, str]) -> None:
    with writing({os.path.join(folder, name): text for name, text in files.items()}):
        show("\n".join(files))
