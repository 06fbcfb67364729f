"""The schedule of the Ghaffari-Uitto finisher. It follows from the degree that is left."""

from math import ceil, log2, sqrt

from attrs import frozen

from arbormpc.algorithms.finish.constants import FinishConstants


@frozen
class FinishSchedule:
    """`phases` phases of `length` (R) iterations with `samples` (k) samples shatter the graph.

    An item stalls at a d of 2^`stall`. Each of its counters of sampled neighbours has
    `counter_bits` bits.
    """

    phases: int
    length: int
    samples: int
    stall: int
    counter_bits: int


def finish_schedule(constants: FinishConstants, max_degree: float) -> FinishSchedule:
    log_degree = log2(max_degree + 2)
    length = ceil(constants.phase_factor * sqrt(log_degree))
    samples = ceil(constants.sample_factor * log_degree)
    stall = ceil(constants.stall_factor * length)
    if constants.most_samples is not None:
        samples = max(1, min(samples, constants.most_samples // length))
    phases = ceil(constants.shattering_factor * log_degree / length)
    # A count is compared with 2, or with 2^stall. An edge takes its own sample off the count at its
    # end, so a counter needs a bit to pass that threshold, and another to hold the sum of two.
    threshold_bits = stall if constants.estimate else 1
    return FinishSchedule(phases, length, samples, stall, threshold_bits + 2)


def degree_classes(constants: FinishConstants, degree: float) -> list[tuple[float, float]]:
    """The least and the greatest degree of each class: Delta^(2^-i) and its square for class i.

    The last class takes all that is left.
    """
    classes = []
    while constants.degree_classes and degree >= 4:
        classes.append((sqrt(degree), degree))
        degree = sqrt(degree)
    return [*classes, (0, degree)]
