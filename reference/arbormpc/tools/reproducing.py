"""The theorems by measurement: run a grid, and keep a row for each run."""

from collections.abc import Callable
from typing import Any

from arbormpc.algorithms.finish.schedule import finish_schedule
from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.report.measurements import in_the_grid, mean_rounds
from arbormpc.solving.run import Run
from arbormpc.tools.reproduce_chances import EXPERIMENTS
from arbormpc.tools.reproduce_fits import fit
from arbormpc.tools.reproduce_grids import Grid
from arbormpc.tools.reproduce_trials import Trial
from arbormpc.version import SCHEMA
from arbormpc_invariants.events.components import ComponentsStepped

Row = dict[str, Any]

_ITERATION_STARTS = ("random contraction", "two hops")


def all_trials(grid: Grid) -> list[Trial]:
    drawn = (trial for experiment in EXPERIMENTS for trial in experiment.trials(grid.draws))
    colorings = *grid.theorem2(), *grid.strict_layers(), *grid.rooting()
    return [*grid.theorem1(), *colorings, *grid.finisher(), *drawn]


def reproduce(
    grid: Grid, check: str = "solution", starting: Callable[[Trial], object] = lambda _: None
) -> dict[str, Any]:
    """What `arbormpc reproduce --json` prints. A run that fails a check raises."""
    record: dict[str, Any] = {"schema": SCHEMA, "check": check}
    for name, trials, measure in (
        ("theorem1", grid.theorem1(), _reduction),
        ("theorem2", grid.theorem2(), _coloring),
        ("strict_layers", grid.strict_layers(), _strict_layers),
        ("rooting", grid.rooting(), _rooting),
        ("finisher", grid.finisher(), _finisher),
    ):
        record[name] = []
        for trial in trials:
            starting(trial)
            record[name].append(measure(trial, check) | {"arguments": trial.arguments()})
    record["chances"] = [
        row for each in EXPERIMENTS for row in each.measure(grid.draws, check, starting)
    ]
    record["fits"] = [
        each
        for name in WITH_PHASES
        for each in fit(name, mean_rounds(in_the_grid(record["theorem1"]), name))
    ]
    return record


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
    run = trial.run(check, {})
    phases = run.phases or ()
    return _row(trial, run, "hub-phases", "degree-reduction") | {
        "phases": len(phases),
        "throttle": trial.constants["throttle"],
        "overlapped": sum(phase.overlapped for phase in phases),
        "radius": max(phase.radius for phase in phases),
    }


def _coloring(trial: Trial, check: str) -> Row:
    peelings: list[bool] = []
    run = trial.run(check, {"peel": lambda event: peelings.append(any(event.layer.values()))})
    return _row(trial, run) | {
        "peeling_alone": not run.reached["coloring.unpeeled-vertex"],
        "layers": sum(peelings),
        "rooted_components": run.reached["coloring.large-component"],
    }


def _strict_layers(trial: Trial, check: str) -> Row:
    run = trial.run(check, {})
    return _row(trial, run) | {"iterations": run.reached["layers.iteration"]}


def _rooting(trial: Trial, check: str) -> Row:
    """A step is a doubling, a jump, or an iteration of the components that the trials ask for."""
    events: list[Any] = []
    kinds = "rooting-started", ComponentsStepped, "double", "jump"
    run = trial.run(check, dict.fromkeys(kinds, events.append))
    start = [getattr(event, "name", None) for event in events].index("rooting-started")
    steps = sum(
        not isinstance(event, ComponentsStepped) or event.step in _ITERATION_STARTS
        for event in events[start + 1 :]
    )
    rooted = _row(trial, run, "rooting", "pointer jumping")
    return rooted | {"diameter": trial.vertices - 1, "steps": steps}


def _finisher(trial: Trial, check: str) -> Row:
    compressed: list[bool] = []
    run = trial.run(check, {"play": lambda event: compressed.append(event.compressed)})
    constants = run.setting.profile.records["finish"]
    return _row(trial, run, "finish") | {
        "compress": constants.compress,
        "iterations": finish_schedule(constants, run.setting.shape.max_degree).length,
        "phases": len(compressed),
        "compressed_phases": sum(compressed),
    }
