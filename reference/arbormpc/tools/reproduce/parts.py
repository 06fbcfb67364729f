"""What a part of a reproduction is made of, and ways to read the record's rows for it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any, TypeVar

from attrs import frozen

from arbormpc.report.plots import Panel

Record = Mapping[str, Any]
Row = Mapping[str, Any]
Key = TypeVar("Key")


@frozen
class Listing:
    """A table whose first columns hold `names`. The others hold figures, which may be `plotted`."""

    caption: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int = 0
    plotted: bool = False


@frozen
class Part:
    """A section of the reproduction. `runs` are the rows whose commands its page lists."""

    name: str
    title: str
    panels: Sequence[Panel]
    body: Sequence[str | Listing]
    runs: Sequence[Row]


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups: dict[Key, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def mean(rows: Iterable[Row], name: str = "rounds") -> float:
    return fmean(row[name] for row in rows)


def values_at(
    rows: Sequence[Row], x: Callable[[Row], int], figure: str = "rounds"
) -> dict[int, list[int]]:
    return {at: [row[figure] for row in seeds] for at, seeds in grouped(rows, x).items()}


def over_the_seeds(rows: Sequence[Row]) -> str:
    seeds = len({row["seed"] for row in rows})
    return f"the mean of {seeds} seeds" if seeds > 1 else "one seed"
