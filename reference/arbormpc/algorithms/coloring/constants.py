"""The constants of the colouring, and their values in each profile."""

from math import ceil, log, log2

from attrs import evolve, frozen
from attrs.validators import ge, gt, le

from arbormpc.constants import Constants, constant


def log_n(vertices: int) -> float:
    """The paper's log n, kept at 1 or more."""
    return log2(vertices + 2)


@frozen(kw_only=True)
class ColoringConstants:
    peeling_iterations: int | None = constant(
        "The iterations of peeling. none is ceil(2 log_1.5 log n), for linear global memory.",
        limits=[ge(0), le(100)],
        symbol="N",
        tried=[None, 0, 3],
    )
    small_component: int | None = constant(
        "The most vertices that are coloured on one machine, but never above S/16. "
        "none is S/16, for the paper's n^delta.",
        limits=[ge(1)],
        tried=[None, 1, 3],
    )
    trials_factor: float = constant(
        "A batch of the random rooting has this times log^2 n trials.",
        limits=[gt(0), le(100)],
        tried=[0.02, 2],
    )
    frontier_factor: float = constant(
        "In the deterministic rooting, which is also the random one's last resort, "
        "an edge starts with this times log^2 n words.",
        limits=[gt(0), le(100)],
        tried=[0.001, 1, 4],
    )

    def iterations(self, vertices: int) -> int:
        if self.peeling_iterations is None:
            return ceil(2 * log(log_n(vertices), 1.5))
        return self.peeling_iterations

    def largest_small(self, local_memory: int) -> int:
        return min(local_memory // 16, self.small_component or local_memory)

    def trials(self, vertices: int) -> int:
        return ceil(self.trials_factor * log_n(vertices) ** 2)


PAPER = ColoringConstants(
    peeling_iterations=None, small_component=None, trials_factor=2.0, frontier_factor=1.0
)
PRACTICAL = PAPER
STRESS = evolve(
    PAPER, peeling_iterations=1, small_component=8, trials_factor=1.0, frontier_factor=0.025
)

COLORING = Constants("coloring", PAPER, PRACTICAL, STRESS)
