"""The constants of the degree reduction, and their values in each profile."""

from decimal import Decimal
from math import log

from attrs import evolve, frozen
from attrs.validators import ge, gt, le

from arbormpc.constants import Constants, constant


@frozen(kw_only=True)
class ReductionConstants:
    speed: int | None = constant(
        "A phase is s d_i executions in after i iterations. none is ceil(10 / delta).",
        limits=[ge(1), le(10**4)],
        symbol="s",
        tried=[None, 1, 2, 3],
    )
    lag: int | None = constant(
        "The iterations between the starts of two phases. none is the least that is proved.",
        limits=[ge(1), le(10**4)],
        symbol="t",
        tried=[None, 1, 2, 3],
    )
    passes: int = constant(
        "The six-round passes in one execution of the black box, which has r rounds.",
        limits=[ge(1), le(100)],
        symbol="r",
        unit=6,
        tried=[1, 2, 3],
    )
    throttle: float = constant(
        "The probability that an exposed vertex acts in a pass.",
        limits=[gt(0), le(1)],
        symbol="p",
        tried=[0.01, 0.2, 1],
    )
    executions_factor: float = constant(
        "K, the most executions in a phase, is this times log2(n + 2).",
        limits=[gt(0), le(1000)],
        factor_of="K",
        tried=[0.01, 1, 3, 6],
        # Without room for balls, the long phases of `stress` would use up the time.
        cramped=1,
    )
    degree_exponent: float = constant(
        "A phase lowers the degree from Delta to Delta^e. Nearer to 1, there are more phases.",
        limits=[ge(0.1), le(0.99)],
        default=0.5,
        symbol="e",
        tried=[0.1, 0.3, 0.7, 0.85],
    )
    least_degree: float = constant(
        "No phase starts below this degree.", limits=[ge(2)], tried=[2, 3, 8]
    )
    arboricity_factor: float = constant(
        "No phase starts below the degree (this times alpha)^arboricity_power.",
        limits=[ge(0), le(1000)],
        tried=[0, 1],
    )
    arboricity_power: float = constant(
        "The power in arboricity_factor's limit.", limits=[ge(0.5), le(32.0)], tried=[0.5, 2]
    )
    log_factor: float = constant(
        "No phase starts below the degree (this times ln n)^log_power.",
        limits=[ge(0), le(1000)],
        tried=[0, 1],
    )
    log_power: float = constant(
        "The power in log_factor's limit.", limits=[ge(0.5), le(32.0)], tried=[0.5, 2]
    )
    ball_budget: float | None = constant(
        "All balls together may take this times (n + m) log2(n + 2) words. none is no limit.",
        limits=[ge(0), le(10**6)],
        tried=[None, 0, 1, 8],
    )
    keep_lagging: bool = constant(
        "Whether a vertex that a pending message cut short stays in the working set.", default=True
    )

    def first_degree(self, vertices: int, arboricity: int) -> Decimal:
        """The least degree that starts a phase. It is a Decimal, as it can pass any float."""
        limits = (
            (self.least_degree, 1),
            (self.arboricity_factor * arboricity, self.arboricity_power),
            (self.log_factor * log(max(2, vertices)), self.log_power),
        )
        return max(Decimal(base) ** Decimal(power) for base, power in limits)


PAPER = ReductionConstants(
    speed=None,
    lag=None,
    passes=16,
    throttle=1.0,
    executions_factor=1.0,
    least_degree=4,
    arboricity_factor=5,
    arboricity_power=16,
    log_factor=5,
    log_power=14,
    ball_budget=8.0,
)
PRACTICAL = evolve(
    PAPER,
    lag=2,
    passes=1,
    least_degree=32,
    arboricity_factor=4,
    arboricity_power=1,
    log_factor=2,
    log_power=1,
)
STRESS = evolve(
    PRACTICAL,
    speed=1,
    lag=1,
    throttle=0.05,
    executions_factor=16.0,
    least_degree=4,
    arboricity_factor=0,
    log_factor=0,
    ball_budget=None,
)

REDUCTION = Constants("reduction", PAPER, PRACTICAL, STRESS)
