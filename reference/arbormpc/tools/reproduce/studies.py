"""Running all the algorithms' studies, with a row of the record for each run."""

from collections.abc import Callable, Mapping
from typing import Any

from attrs import field, frozen

from arbormpc.algorithms import modules
from arbormpc.tools.reproduce import chances
from arbormpc.tools.reproduce.parts import Part, Record, Runs
from arbormpc.tools.reproduce.trials import Grid, Series, Trial
from arbormpc.version import SCHEMA


@frozen(kw_only=True)
class Study:
    """An algorithm's folder may have a module `study`, in which this stands as `STUDY`.

    Attributes:
        series: What `reproduce` runs, by the record's key for the rows.
        derived: The record's further keys, each with the function that makes its value of those.
        part: What the record shows, in words, tables and plots.
        odds: The claims of chance.
    """

    series: Mapping[str, Series]
    derived: Mapping[str, Callable[[Record], object]] = {}
    part: Callable[[Record], Part]
    odds: chances.Chances = field(factory=chances.Chances)


def studies() -> list[Study]:
    return [module.STUDY for module in modules("study")]


def experiments() -> list[Series]:
    return [experiment for study in studies() for experiment in study.odds.experiments]


def all_trials(grid: Grid) -> list[Trial]:
    series = [*(each for study in studies() for each in study.series.values()), *experiments()]
    return [trial for each in series for trial in each.trials(grid)]


def reproduce(
    grid: Grid, check: str = "solution", starting: Callable[[Trial], object] = lambda _: None
) -> dict[str, Any]:
    """What `arbormpc reproduce --json` prints. A run that fails a check raises."""
    record: dict[str, Any] = {"schema": SCHEMA, "check": check}
    for study in studies():
        for key, series in study.series.items():
            record[key] = series.rows(grid, check, starting)
        record |= {key: derive(record) for key, derive in study.derived.items()}
    drawn = (each.rows(grid, check, starting) for each in experiments())
    return record | {"chances": [row for rows in drawn for row in chances.pooled(rows)]}


def parts(record: Record) -> list[Part]:
    of_chance = chances.part(Runs(record["chances"]), [study.odds for study in studies()])
    return [*(study.part(record) for study in studies()), of_chance]
