"""`arbormpc compare`."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import click
from attrs import evolve

from arbormpc.algorithms import ALGORITHMS
from arbormpc.cli import FAILED, show, show_json, tell
from arbormpc.cli.failures import explain, replay_line
from arbormpc.cli.flags import (
    constants,
    explore_flags,
    json_flag,
    problem_argument,
    reading_flags,
    run_flags,
)
from arbormpc.cli.sources import GraphSource, protect_inputs
from arbormpc.errors import InputError
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import choose, unused_constants
from arbormpc.report.summary import graph_facts, tally
from arbormpc.report.text import columns
from arbormpc.solving.outputs import Outputs
from arbormpc.solving.progress import progress_bar
from arbormpc.solving.run import Run
from arbormpc.solving.violation import InvariantViolation
from arbormpc.task import Problem
from arbormpc.trace.conjectures import FaultyConjecture

Ending = Run[Any] | InvariantViolation

_SIZE_HEADING = {"mis": "vertices", "matching": "edges", "coloring": "colours"}


@click.command()
@problem_argument
@click.argument("graph")
@run_flags
@reading_flags
@click.option(
    "--against",
    multiple=True,
    metavar="ALGORITHM|FILE.py|CONSTANT=VALUE",
    help="Compare only two runs: the default algorithm's, and one with this changed.",
)
@explore_flags
@json_flag
def compare(problem: Problem, against: tuple[str, ...], as_json: bool, **flags: Any) -> None:
    """Run every algorithm for the PROBLEM mis, matching or color on GRAPH, side by side.

    An algorithm that refuses the graph or the memory is listed with its reason. --explore shows
    the first two runs.
    """
    # This imports NetworkX, for which --help should not wait.
    from arbormpc.solving.exploring import find_vertex, page_of

    source = GraphSource.take(flags)
    outputs = Outputs(explore=flags.pop("explore"), around=flags.pop("around"))
    options = Options(**flags)
    planned = _planned(problem, options, against, traced=outputs.explore is not None)
    outputs.check(json=as_json)
    for each in planned.values():
        protect_inputs(source, each, outputs)
    graph = source.read()
    find_vertex(graph.labels, outputs.around)
    named, refusals = _run_all(problem, graph, planned)
    if not (outcomes := list(named.values())):
        raise InputError(next(iter(refusals.values())))
    ran = [each.setting.method for each in outcomes]
    for notice in (*outcomes[0].setting.graph_notices, *unused_constants(ran, options)):
        tell(notice)
    if as_json:
        runs = [*map(_record, outcomes)]
        show_json({"problem": problem, "runs": runs, "not_run": refusals})
    else:
        lines = [f"{name} was not run: {reason}" for name, reason in refusals.items()]
        show("\n".join([_table(problem, named), *lines]), aside=outputs.take_standard_output)
    if outputs.explore is not None:
        if not (traced := [each for each in outcomes if each.trace]):
            raise InputError("neither of the runs that --explore shows could be made")
        page_of(traced, outputs.around, partial(replay_line, source=source)).save(outputs.explore)
    if violations := [each for each in outcomes if isinstance(each, InvariantViolation)]:
        for violation in violations:
            explain(violation, source)
        raise click.exceptions.Exit(FAILED)


def _planned(
    problem: Problem, options: Options, against: Sequence[str], traced: bool
) -> dict[str, Options]:
    """The options of each run, under its name in the table."""
    default = choose(problem, options)[0].name
    planned = {name: evolve(options, algorithm=name) for name in ALGORITHMS[problem]}
    if against:
        settings = [word for word in against if "=" in word]
        algorithm, *more = [word for word in against if "=" not in word] or [default]
        if more or (algorithm == default and not settings):
            raise InputError(f"--against takes one algorithm other than {default}, or constants")
        changed = evolve(options, algorithm=algorithm, set=options.set | constants(settings))
        choose(problem, changed)
        planned = {default: planned[default], " ".join([algorithm, *settings]): changed}
    return planned | {name: evolve(planned[name], trace=traced) for name in list(planned)[:2]}


def _run_all(
    problem: Problem, graph: NumberedGraph, planned: Mapping[str, Options]
) -> tuple[dict[str, Ending], dict[str, str]]:
    from arbormpc.solving.running import FaultyAlgorithm, solve

    outcomes: dict[str, Ending] = {}
    refusals = {}
    for name, options in planned.items():
        try:
            with progress_bar(name) as progress:
                outcomes[name] = solve(problem, graph, options, progress=progress)
        except InvariantViolation as violation:
            outcomes[name] = violation
        except (FaultyConjecture, FaultyAlgorithm):
            raise
        except InputError as refusal:
            refusals[name] = str(refusal)
    return outcomes, refusals


def _finished(outcome: Ending) -> Run[Any] | None:
    return outcome.run if isinstance(outcome, InvariantViolation) else outcome


def _size(run: Run[Any]) -> int:
    return run.colors if run.setting.task.problem == "coloring" else run.size


def _record(outcome: Ending) -> dict[str, Any]:
    record, run = outcome.record(), _finished(outcome)
    del record["solution"]
    return record | {"solution_size": _size(run) if run else None}


def _table(problem: Problem, named: Mapping[str, Ending]) -> str:
    heading = ["algorithm", "rounds", "peak words", "in all", "machines", _SIZE_HEADING[problem]]
    rows = [[name, *_figures(each), tally(each.checks)] for name, each in named.items()]
    setting = next(iter(named.values())).setting
    facts = [*graph_facts(setting), f"S = {setting.local_memory:,} words"]
    return f"{', '.join(facts)}\n{columns([[*heading, 'checks'], *rows], remarks=1)}"


def _figures(outcome: Ending) -> list[str]:
    if (run := _finished(outcome)) is None:
        return ["-"] * 5
    cost = run.cost
    figures = cost.rounds, cost.peak_local_words, cost.peak_global_words, run.machines, _size(run)
    return [f"{figure:,}" for figure in figures]
