"""The runs that show the theorems. n enters Theorem 1's rounds only through L and T, and both can
be dialled on a small graph, with Algorithm 1 unchanged."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import log2, sqrt

from attrs import frozen

from arbormpc.algorithms.reduction.constants import WITH_PHASES
from arbormpc.task import Problem

ROOTINGS = ("random-rooting", "brandt-rooting")

_PROFILE = "stress"
_NEVER_CUT_SHORT = 1000
"""The executions_factor: K is then several times the greatest T."""
_PEEL_TO_THE_END = 100
_FINISHERS_DEGREE = 40
_PHASES_ALONE = {
    "mark_first": "false",
    "shattering_factor": 100,
    "finish_budget": 1000,
    "stall_factor": 2,
}
"""The text's iteration, no switch to the components, and room for all balls."""


@frozen
class Trial:
    """One run. A `local_memory` of None leaves S to the profile."""

    problem: Problem
    family: str
    vertices: int
    algorithm: str
    seed: int
    constants: Mapping[str, object]
    local_memory: int | None = None
    profile: str = _PROFILE

    @property
    def graph(self) -> str:
        return f"gen:{self.family}:{self.vertices}"

    def arguments(self) -> list[str]:
        """The words after `arbormpc` that repeat it."""
        command = "color" if self.problem == "coloring" else self.problem
        options = {"algorithm": self.algorithm, "profile": self.profile, "seed": self.seed}
        options |= {"local-memory": self.local_memory} if self.local_memory else {}
        return [
            command,
            self.graph,
            *(word for name, to in options.items() for word in (f"--{name}", str(to))),
            *(word for name, to in self.constants.items() for word in ("--set", f"{name}={to}")),
        ]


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


@frozen(kw_only=True)
class Grid:
    """`sublinear` has one seed, and a tail so long that S is at most n/4.

    `depths` are those of the binary trees, and `iterations` the values of the finisher's R.
    """

    seeds: int
    ladders: Ladders
    sublinear: Ladders
    depths: tuple[int, ...]
    iterations: tuple[int, ...]

    def theorem1(self) -> Iterator[Trial]:
        yield from self.ladders.trials(range(self.seeds))
        yield from self.sublinear.trials(range(1))

    def theorem2(self) -> Iterator[Trial]:
        for vertices in (2**depth - 1 for depth in self.depths):
            for algorithm, seed in product(ROOTINGS, range(self.seeds)):
                yield Trial("coloring", "binary-tree", vertices, algorithm, seed, {})
            alone = {"peeling_iterations": _PEEL_TO_THE_END}
            yield Trial("coloring", "binary-tree", vertices, ROOTINGS[0], 0, alone)

    def finisher(self) -> Iterator[Trial]:
        """R is at most 4 sqrt(log Delta), so the path has hubs. They raise Delta, and no more."""
        family, bits = f"hub-ladder-{_FINISHERS_DEGREE}-0.1", log2(_FINISHERS_DEGREE + 2)
        for length, compress, seed in product(self.iterations, (True, False), range(self.seeds)):
            constants = {
                "phase_factor": round((length - 0.5) / sqrt(bits), 2),
                "compress": str(compress).lower(),
                **_PHASES_ALONE,
            }
            yield Trial("mis", family, 500, "ghaffari-uitto", seed, constants, 2**20)


GRIDS = {
    "small": Grid(
        seeds=1,
        ladders=Ladders(
            degree=12, exponents=(0.7, 0.87), lengths=(20, 60, 200), vertices=80, local_memory=2**18
        ),
        sublinear=Ladders(
            degree=16, exponents=(0.5,), lengths=(80,), vertices=16384, local_memory=4096
        ),
        depths=(8, 9),
        iterations=(2, 9),
    ),
    "default": Grid(
        seeds=3,
        ladders=Ladders(
            degree=32,
            exponents=(0.5, 0.8, 0.911),
            lengths=(16, 50, 200, 800),
            vertices=220,
            local_memory=2**20,
        ),
        sublinear=Ladders(
            degree=12, exponents=(0.75,), lengths=(160,), vertices=32768, local_memory=8192
        ),
        depths=(8, 10, 12),
        iterations=(1, 2, 4, 6, 8, 9),
    ),
    "large": Grid(
        seeds=5,
        ladders=Ladders(
            degree=64,
            exponents=(0.5, 0.7, 0.81, 0.86, 0.89, 0.911),
            lengths=(20, 50, 125, 320, 800, 2000),
            vertices=380,
            local_memory=2**20,
        ),
        sublinear=Ladders(
            degree=12, exponents=(0.75,), lengths=(160,), vertices=131072, local_memory=16384
        ),
        depths=(8, 10, 12, 14, 16),
        iterations=tuple(range(1, 10)),
    ),
}
