"""What a part of a reproduction is made of, and ways to read the record's rows for it."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean
from typing import Any

from attrs import frozen

from arbormpc.report.plots import Panel

Record = Mapping[str, Any]
Row = Mapping[str, Any]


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


class Runs(list[Row]):
    """Some rows of the record."""

    def by(self, key: str | Callable[[Row], object]) -> dict[Any, "Runs"]:
        """Group them by the column of this name, or by a function of the row."""
        groups: dict[Any, Runs] = {}
        for row in self:
            groups.setdefault(row[key] if isinstance(key, str) else key(row), Runs()).append(row)
        return groups

    def mean(self, figure: str = "rounds") -> float:
        return fmean(row[figure] for row in self)

    def along(self, x: str | Callable[[Row], int], figure: str = "rounds") -> dict[int, list[int]]:
        """The values of a `Curve`."""
        return {at: [row[figure] for row in seeds] for at, seeds in self.by(x).items()}

    def seeds(self) -> str:
        seeds = len(self.by("seed"))
        return f"the mean of {seeds} seeds" if seeds > 1 else "one seed"
