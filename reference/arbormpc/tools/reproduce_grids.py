"""The runs that show the theorems. n enters Theorem 1's rounds only through L and T, and the
rooting's through the diameter D. All can be dialled on a small graph, by constants and coins.
"""

from collections.abc import Iterator
from itertools import product
from math import log2, sqrt

from attrs import frozen

from arbormpc.algorithms.coloring.constants import log_n
from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.formats.coins import Coin, Coins
from arbormpc.tools.reproduce_trials import ON_ONE_SIDE, Trial

ROOTINGS = ("random-rooting", "brandt-rooting")

_NEVER_CUT_SHORT = 1000
"""The executions_factor: K is then several times the greatest T."""
_PEEL_TO_THE_END = 100
_ROOMY = 2**24
"""An S at which a sort takes the same rounds for every D."""
_FINISHERS_DEGREE = 40
_PHASES_ALONE = {
    "mark_first": "false",
    "shattering_factor": 100,
    "finish_budget": 1000,
    "stall_factor": 2,
}
"""The text's iteration, no switch to the components, and room for all balls."""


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
    `draws` is the number of seeds for each claim of chance.
    """

    seeds: int
    ladders: Ladders
    sublinear: Ladders
    depths: tuple[int, ...]
    diameters: tuple[int, ...]
    iterations: tuple[int, ...]
    draws: int

    def theorem1(self) -> Iterator[Trial]:
        yield from self.ladders.trials(range(self.seeds))
        yield from self.sublinear.trials(range(1))

    def theorem2(self) -> Iterator[Trial]:
        for vertices in (2**depth - 1 for depth in self.depths):
            for algorithm, seed in product(ROOTINGS, range(self.seeds)):
                yield Trial("coloring", "binary-tree", vertices, algorithm, seed, {})
            alone = {"peeling_iterations": _PEEL_TO_THE_END}
            yield Trial("coloring", "binary-tree", vertices, ROOTINGS[0], 0, alone)

    def strict_layers(self) -> Iterator[Trial]:
        """On Theorem 2's trees. With x near the cube root of n, the iterations stay constant."""
        constants = {"subtree_size": "none", "subtree_exponent": 0.34}
        for vertices in (2**depth - 1 for depth in self.depths):
            yield Trial("coloring", "binary-tree", vertices, "strict-layers", 0, constants)

    def rooting(self) -> Iterator[Trial]:
        for diameter, algorithm, seed in product(self.diameters, ROOTINGS, range(self.seeds)):
            size, coins = diameter + 1, ON_ONE_SIDE
            constants: dict[str, float] = {"peeling_iterations": 0, "small_component": 1}
            if algorithm == "random-rooting":
                # A batch then has D trials.
                constants["trials_factor"] = round((diameter - 0.5) / log_n(size) ** 2, 3)
                coins = Coins((*coins.chosen, *_deletions(diameter)), f"deletions-{diameter}.json")
            yield Trial("coloring", "path", size, algorithm, seed, constants, _ROOMY, coins=coins)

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


def _deletions(diameter: int) -> Iterator[Coin]:
    """Trial t deletes only the path's edge t. That is one edge in D, as the proof wants."""
    yield Coin("delete-edge", phase=1, outcome=False)
    for trial in range(diameter):
        ends = trial * (diameter + 1) + trial, trial + 1
        yield Coin("delete-edge", phase=1, numbers=ends, outcome=True)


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
        diameters=(8, 32),
        iterations=(2, 9),
        draws=10,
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
        diameters=(8, 16, 32, 64, 128, 256),
        iterations=(1, 2, 4, 6, 8, 9),
        draws=100,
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
        diameters=(8, 16, 32, 64, 128, 256, 512),
        iterations=tuple(range(1, 10)),
        draws=1000,
    ),
}
