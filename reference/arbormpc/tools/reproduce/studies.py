"""Running all the algorithms' studies, with a row of the record for each run."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from attrs import field, frozen

from arbormpc.algorithms import modules
from arbormpc.preparing.options import Options
from arbormpc.tools.reproduce import chances
from arbormpc.tools.reproduce.parts import Part, Record
from arbormpc.tools.reproduce.trials import Grid, Trial
from arbormpc.version import SCHEMA


class Series(NamedTuple):
    """Some runs. `measure(trial, check)` makes one of them, and gives its row."""

    trials: Callable[[Grid], Iterable[Trial]]
    measure: Callable[[Trial, str], dict[str, Any]]


@frozen(kw_only=True)
class Study:
    """An algorithm's folder may have a module `study`, in which this stands as `STUDY`.

    Attributes:
        series: What `reproduce` runs, by the record's key for the rows.
        derived: The record's further keys, each with the function that makes its value of those.
        part: What the record shows, in words, tables and plots.
        odds: The claims of chance.
        plan: `plan(vertices, max_degree, options)` gives the record and the text of `plan`.
    """

    series: Mapping[str, Series]
    derived: Mapping[str, Callable[[Record], object]] = {}
    part: Callable[[Record], Part]
    odds: chances.Chances = field(factory=chances.Chances)
    plan: Callable[[int, int | None, Options], tuple[Record, str]] | None = None


def studies() -> list[Study]:
    return [module.STUDY for module in modules("study")]


def experiments() -> list[chances.Experiment]:
    return [experiment for study in studies() for experiment in study.odds.experiments]


def all_trials(grid: Grid) -> list[Trial]:
    series = (each for study in studies() for each in study.series.values())
    drawn = (trial for experiment in experiments() for trial in experiment.trials(grid.draws))
    return [*(trial for each in series for trial in each.trials(grid)), *drawn]


def reproduce(
    grid: Grid, check: str = "solution", starting: Callable[[Trial], object] = lambda _: None
) -> dict[str, Any]:
    """What `arbormpc reproduce --json` prints. A run that fails a check raises."""
    record: dict[str, Any] = {"schema": SCHEMA, "check": check}
    for study in studies():
        for key, (trials, measure) in study.series.items():
            record[key] = []
            for trial in trials(grid):
                starting(trial)
                record[key].append(measure(trial, check) | {"arguments": trial.arguments()})
        record |= {key: derive(record) for key, derive in study.derived.items()}
    record["chances"] = [
        row for each in experiments() for row in each.measure(grid.draws, check, starting)
    ]
    return record


def parts(record: Record) -> list[Part]:
    of_chance = chances.part(record["chances"], [study.odds for study in studies()])
    return [*(study.part(record) for study in studies()), of_chance]
