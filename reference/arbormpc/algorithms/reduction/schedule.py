"""The schedule of Theorem 1: which phases there are, when each starts and how far it gets.

It is computed from public numbers alone, so it can be laid out for graphs that cannot be run.
"""

from itertools import count
from math import ceil, log, log2

from attrs import frozen

from arbormpc.algorithms.reduction.black_box import PASS_ROUNDS
from arbormpc.algorithms.reduction.constants import ReductionConstants

_LEAST_DELTA = 1e-9
"""Far below this, s = 10 / delta would overflow. Even here, every phase takes one iteration."""


@frozen
class ReductionSchedule:
    """The paper's Delta_0 to Delta_L are `degrees`, s is `speed`, t is `lag` and r is `reach`.

    `most_executions` is K, the length of a phase. The first `hub_phases` are not pipelined.
    """

    degrees: tuple[float, ...]
    hub_phases: int
    speed: int
    lag: int
    reach: int
    most_executions: int

    @property
    def phases(self) -> range:
        return range(1, len(self.degrees))

    def radius(self, age: int) -> int:
        """d_i, the balls' radius at the end of a phase's i-th iteration."""
        return self.reach << age

    def executions(self, age: int) -> int:
        """s * d_i, the executions that a phase has simulated by then, if it is that long."""
        return min(self.most_executions, self.speed * self.radius(age))

    def rounds(self, age: int) -> int:
        """The LOCAL rounds of those executions."""
        return self.executions(age) * self.reach

    def is_last(self, age: int) -> bool:
        """Whether all K executions have been simulated at this age.

        The phase is then over for all its vertices but the lagging ones.
        """
        return self.executions(age) == self.most_executions

    @property
    def iterations_per_phase(self) -> int:
        return next(filter(self.is_last, count(1)))

    @property
    def most_live(self) -> int:
        """The most phases that go on at one time: the iterations of one, divided by the lag."""
        return -(-self.iterations_per_phase // self.lag)


def make_schedule(
    constants: ReductionConstants,
    vertices: int,
    max_degree: int,
    arboricity: int,
    delta: float,
    local_memory: int,
) -> ReductionSchedule:
    degrees = [float(max_degree)]
    while _worth_a_phase(constants, degrees[-1], vertices, arboricity):
        degrees.append(degrees[-1] ** constants.degree_exponent)
    speed = constants.speed or ceil(10 / max(delta, _LEAST_DELTA))
    reach = PASS_ROUNDS * constants.passes
    return ReductionSchedule(
        degrees=tuple(degrees),
        hub_phases=sum(_has_hubs(degree, local_memory) for degree in degrees[:-1]),
        speed=speed,
        lag=constants.lag or least_lag(speed, reach),
        reach=reach,
        most_executions=ceil(constants.executions_factor * log2(vertices + 2)),
    )


def _has_hubs(degree: float, local_memory: int) -> bool:
    """A phase that starts above degree sqrt(S) runs alone, as in the paper's remark on hubs.

    To grow the balls, a vertex of degree d tells each neighbour of all the others: d^2 records.
    """
    return degree**2 > local_memory


def _worth_a_phase(of: ReductionConstants, degree: float, vertices: int, arboricity: int) -> bool:
    """Whether the black box's premise holds: Delta is at least poly(alpha, log n)."""
    return bool(
        degree >= of.least_degree
        and degree ** (1 / of.arboricity_power) >= of.arboricity_factor * arboricity
        and degree ** (1 / of.log_power) >= of.log_factor * log(max(2, vertices))
    )


def least_lag(speed: int, reach: int) -> int:
    """The least t for which the last inequality in the proof of the bound on |H+| holds:

        d_i ((s - 1) 2^(qt - 1) - (s + 2) r) / 2^q  >=  (s - 1) d_i q + 1   for all q, i >= 1.

    It is hardest for i = 1 and q = 1, and it needs s > 1; with s = 1 no lag is proved, and it is 1.
    """
    radius = 2 * reach

    def holds(lag: int) -> bool:
        exponent = radius * (((speed - 1) << (lag - 1)) - (speed + 2) * reach)
        return exponent >= 2 * ((speed - 1) * radius + 1)

    return 1 if speed == 1 else next(filter(holds, count(1)))
