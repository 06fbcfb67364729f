"""The paper's symbols for one run of Theorem 1, worked out from its subject alone."""

from math import ceil, log, log2

from attrs import frozen

from arbormpc_invariants.claims import Subject

PASS_ROUNDS = 6
"""The LOCAL rounds of one pass of the black box. An execution is some passes."""


@frozen
class Parameters:
    """`degrees[l]` is Delta_l, and a phase is at most `length` (K) executions of r rounds."""

    degrees: tuple[float, ...]
    s: int
    r: int
    length: int

    @property
    def phases(self) -> range:
        return range(1, len(self.degrees))

    def d(self, i: int) -> int:
        """The paper's d_i, the balls' radius after a phase's i-th iteration."""
        return self.r * (1 << i)

    def executions(self, i: int) -> int:
        """The executions that a phase has simulated after i iterations."""
        return min(self.length, self.s * self.d(i))

    def rounds(self, i: int) -> int:
        """The LOCAL rounds of those executions."""
        return self.executions(i) * self.r


def parameters(subject: Subject, max_degree: int) -> Parameters:
    given = subject.constants
    bases = {
        "arboricity_power": given["arboricity_factor"] * subject.arboricity,
        "log_power": given["log_factor"] * log(max(2, subject.n)),
    }
    degrees = [float(max_degree)]
    while degrees[-1] >= given["least_degree"] and all(
        degrees[-1] ** (1 / given[power]) >= base for power, base in bases.items()
    ):
        degrees.append(degrees[-1] ** given["degree_exponent"])
    length = ceil(given["executions_factor"] * log2(subject.n + 2))
    s = given["speed"] or ceil(10 / max(subject.delta, 1e-9))
    if not subject.fact("balls"):
        s = length
    return Parameters(tuple(degrees), s, PASS_ROUNDS * given["passes"], length)


def concurrent_phases(subject: Subject) -> int:
    """The most phases that can share the machines, on any graph with this n and m."""
    if not subject.fact("overlapping"):
        return 1
    worst = parameters(subject, max(0, min(subject.n - 1, subject.m)))
    return 1 if worst.executions(1) == worst.length else max(1, len(worst.phases))
