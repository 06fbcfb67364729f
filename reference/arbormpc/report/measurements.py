"""Ways to read the rows of `arbormpc reproduce --json`."""

from collections.abc import Callable, Iterable, Mapping
from statistics import fmean
from typing import Any, TypeVar

Row = Mapping[str, Any]
Key = TypeVar("Key")


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups: dict[Key, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def mean(rows: Iterable[Row], name: str = "rounds") -> float:
    return fmean(row[name] for row in rows)


def point(row: Row) -> tuple[int, int]:
    """Give a run's L, the number of its phases, and T, the executions that a phase needs."""
    return row["phases"], round(1 / row["throttle"])


def is_sublinear(row: Row) -> bool:
    return bool(row["local_memory"] < row["vertices"])


def in_the_grid(rows: Iterable[Row]) -> list[Row]:
    """The runs that share one n and one S, so that only L and T set them apart."""
    return [row for row in rows if not is_sublinear(row)]


def mean_rounds(rows: Iterable[Row], algorithm: str) -> dict[tuple[int, int], float]:
    own = (row for row in rows if row["algorithm"] == algorithm)
    return {at: mean(seeds) for at, seeds in grouped(own, point).items()}
