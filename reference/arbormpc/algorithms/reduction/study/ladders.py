"""The runs that show Theorem 1. n enters its rounds only through L and T, which are dialled."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from attrs import frozen

from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.tools.reproduce.parts import Row, Runs
from arbormpc.tools.reproduce.trials import Grid, Trial

_NEVER_CUT_SHORT = 1000
"""The executions_factor: K is then several times the greatest T."""


@frozen(kw_only=True)
class Ladders:
    """`hub-ladder` graphs: one for each of the `exponents`, which give L, at each T in `lengths`.

    With each exponent, every phase from the `degree` down has a hub. Only the degree reduction is
    measured, so the finisher is the one that is quickest to run.
    """

    degree: int
    exponents: tuple[float, ...]
    lengths: tuple[int, ...]
    vertices: int
    local_memory: int

    def trials(self, seeds: range) -> Iterator[Trial]:
        points = product(self.exponents, self.lengths, WITH_PHASES, seeds)
        for exponent, length, algorithm, seed in points:
            constants = {
                "degree_exponent": exponent,
                "throttle": 1 / length,
                "executions_factor": _NEVER_CUT_SHORT,
                "finisher": "luby",
            }
            family = f"hub-ladder-{self.degree}-{exponent}"
            yield Trial("mis", family, self.vertices, algorithm, seed, constants, self.local_memory)


LADDERS = {
    "small": Ladders(
        degree=12, exponents=(0.7, 0.87), lengths=(20, 60, 200), vertices=80, local_memory=2**18
    ),
    "default": Ladders(
        degree=32,
        exponents=(0.5, 0.8, 0.911),
        lengths=(16, 50, 200, 800),
        vertices=220,
        local_memory=2**20,
    ),
    "large": Ladders(
        degree=64,
        exponents=(0.5, 0.7, 0.81, 0.86, 0.89, 0.911),
        lengths=(20, 50, 125, 320, 800, 2000),
        vertices=380,
        local_memory=2**20,
    ),
}
SUBLINEAR = {
    "small": Ladders(degree=16, exponents=(0.5,), lengths=(80,), vertices=16384, local_memory=4096),
    "default": Ladders(
        degree=12, exponents=(0.75,), lengths=(160,), vertices=32768, local_memory=8192
    ),
    "large": Ladders(
        degree=12, exponents=(0.75,), lengths=(160,), vertices=131072, local_memory=16384
    ),
}
"""These have one seed, and a tail so long that S is at most n/4."""


def trials(grid: Grid) -> Iterator[Trial]:
    yield from LADDERS[grid.name].trials(range(grid.seeds))
    yield from SUBLINEAR[grid.name].trials(range(1))


def measure(trial: Trial, check: str) -> dict[str, Any]:
    run, _ = trial.run(check)
    phases = run.phases or ()
    return trial.row(run, "hub-phases", "degree-reduction") | {
        "phases": len(phases),
        "throttle": trial.constants["throttle"],
        "overlapped": sum(phase.overlapped for phase in phases),
        "radius": max(phase.radius for phase in phases),
    }


def executions(row: Row) -> int:
    """Give a run's T, the executions that a phase needs."""
    return round(1 / float(row["throttle"]))


def point(row: Row) -> tuple[int, int]:
    """Give a run's L, the number of its phases, and its T."""
    return row["phases"], executions(row)


def is_sublinear(row: Row) -> bool:
    return bool(row["local_memory"] < row["vertices"])


def in_the_grid(rows: Iterable[Row]) -> Runs:
    """The runs that share one n and one S, so that only L and T set them apart."""
    return Runs(row for row in rows if not is_sublinear(row))


def mean_rounds(rows: Iterable[Row], algorithm: str) -> dict[tuple[int, int], float]:
    own = Runs(rows).by("algorithm")[algorithm]
    return {at: seeds.mean() for at, seeds in own.by(point).items()}
