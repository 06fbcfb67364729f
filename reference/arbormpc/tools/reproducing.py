"""The theorems by measurement: run a grid, and keep a row for each run."""

from collections.abc import Callable
from typing import Any

from arbormpc.algorithms.finish.schedule import finish_schedule
from arbormpc.algorithms.reduction.constants import WITH_PHASES
from arbormpc.numbering import NumberedGraph
from arbormpc.report.measurements import in_the_grid, mean_rounds
from arbormpc.solving.options import Options
from arbormpc.solving.run import Run
from arbormpc.solving.running import solve
from arbormpc.solving.setting import SCHEMA
from arbormpc.tools.reproduce_fits import fit
from arbormpc.tools.reproduce_grids import Grid, Trial
from arbormpc_invariants.events.coloring import Peeled
from arbormpc_invariants.events.finish import DesiresReached
from arbormpc_invariants.families import generate

Row = dict[str, Any]


def count_trials(grid: Grid) -> int:
    return len([*grid.theorem1(), *grid.theorem2(), *grid.finisher()])


def reproduce(
    grid: Grid, check: str = "solution", starting: Callable[[Trial], object] = lambda _: None
) -> dict[str, Any]:
    """What `arbormpc reproduce --json` prints. A run that fails a check raises."""
    record: dict[str, Any] = {"schema": SCHEMA, "check": check}
    for name, trials, measure in (
        ("theorem1", grid.theorem1(), _reduction),
        ("theorem2", grid.theorem2(), _coloring),
        ("finisher", grid.finisher(), _finisher),
    ):
        record[name] = []
        for trial in trials:
            starting(trial)
            record[name].append(measure(trial, check) | {"arguments": trial.arguments()})
    record["fits"] = [
        each
        for name in WITH_PHASES
        for each in fit(name, mean_rounds(in_the_grid(record["theorem1"]), name))
    ]
    return record


def _run(trial: Trial, check: str, listeners: dict[type, Callable[[Any], None]]) -> Run[Any]:
    labels = tuple(map(str, range(trial.vertices)))
    graph = NumberedGraph(labels, tuple(generate(trial.family, trial.vertices)))
    options = Options(
        algorithm=trial.algorithm,
        profile=trial.profile,
        seed=trial.seed,
        local_memory=trial.local_memory,
        set=trial.constants,
        check=check,
    )
    return solve(trial.problem, graph, options, listeners)


def _row(trial: Trial, run: Run[Any], *stages: str) -> Row:
    """The `rounds` are those of the `stages`, or all."""
    counted = (stage for stage in run.cost.stages if stage.name in stages or not stages)
    return {
        "algorithm": trial.algorithm,
        "seed": trial.seed,
        "vertices": trial.vertices,
        "local_memory": run.local_memory,
        "rounds": sum(stage.rounds for stage in counted),
        "fallback_rounds": run.cost.fallback_rounds,
    }


def _reduction(trial: Trial, check: str) -> Row:
    run = _run(trial, check, {})
    phases = run.phases or ()
    return _row(trial, run, "hub-phases", "degree-reduction") | {
        "phases": len(phases),
        "throttle": trial.constants["throttle"],
        "overlapped": sum(phase.overlapped for phase in phases),
        "radius": max(phase.radius for phase in phases),
    }


def _coloring(trial: Trial, check: str) -> Row:
    peelings: list[bool] = []
    run = _run(trial, check, {Peeled: lambda event: peelings.append(any(event.layer.values()))})
    return _row(trial, run) | {
        "peeling_alone": not run.reached["coloring.unpeeled-vertex"],
        "layers": sum(peelings),
        "rooted_components": run.reached["coloring.large-component"],
    }


def _finisher(trial: Trial, check: str) -> Row:
    compressed: list[bool] = []
    run = _run(trial, check, {DesiresReached: lambda event: compressed.append(event.compressed)})
    constants = run.setting.profile.finish
    return _row(trial, run, "finish") | {
        "compress": constants.compress,
        "iterations": finish_schedule(constants, run.setting.shape.max_degree).length,
        "phases": len(compressed),
        "compressed_phases": sum(compressed),
    }
