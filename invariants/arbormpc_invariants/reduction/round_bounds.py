"""Theorem 1's bounds on rounds, as sums of its steps. h is `round_bounds.tree_height`."""

from math import ceil, log2

from attrs import frozen

from arbormpc_invariants.model.round_bounds import local_rounds, primitive_rounds


@frozen
class ReductionBounds:
    """The bounds for phases of `length` executions.

    Only the number of iterations grows with n, as log log n.
    """

    s: int
    r: int
    length: int
    h: int

    @property
    def iteration(self) -> int:
        """The rounds of Simulate from balls, Update and Expand, however many phases are live."""
        h, bounds = self.h, primitive_rounds(self.h)
        simulate = 2 + 2 * self.s * self.r
        update = 1 + h + bounds["aggregate"] + self.r * (1 + h) + 1 + 2 * bounds["deliver"]
        return simulate + update + bounds["deliver"]

    @property
    def initialize(self) -> int:
        """The further rounds of an iteration in which a phase starts."""
        h, bounds, first_radius = self.h, primitive_rounds(self.h), 2 * self.r
        executions = min(self.length, self.s * first_radius)
        running = self.r * (1 + h) + local_rounds(executions * self.r, 6, h)
        doublings = ceil(log2(first_radius))
        return running + bounds["gather"] + (2 + doublings) * bounds["deliver"]

    @property
    def iterations_per_phase(self) -> int:
        """The least i with s d_i >= K."""
        return max(1, ceil(log2(self.length / (self.s * self.r))))

    def unpipelined(self, phases: int) -> int:
        return phases * (self.initialize + self.iterations_per_phase * self.iteration)

    def pipelined(self, phases: int, lag: int) -> int:
        """The rounds of overlapping phases.

        The last starts after (L - 1) t iterations, and the others are over by the time that it is.
        """
        iterations = (phases - 1) * lag + self.iterations_per_phase
        overlapped = phases * self.initialize + iterations * self.iteration
        return min(overlapped, self.unpipelined(phases)) if phases else 0
