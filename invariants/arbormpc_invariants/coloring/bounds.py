"""Theorem 2's bounds, with their constants written out."""

from math import ceil, log, log2

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.model.round_bounds import primitive_rounds, tree_height

DIAMETER_FACTOR = 5
"""A path of this times log2 n edges lies within one side with probability n^-5."""
COMPONENTS_FACTOR = 48
ROOTING_FACTOR = 64
MOST_BATCHES = 12
"""The batches of trials after which the deterministic rooting takes over."""
MIDDLE_LOOK_UPS = 24
"""The look-ups, or their worth in rounds, for each unit of log log n between peeling and return."""


def log_n(vertices: int) -> float:
    return log2(vertices + 2)


def papers_iterations(vertices: int) -> int:
    """The paper's N, the iterations of peeling."""
    return ceil(2 * log(log_n(vertices), 1.5))


def peeling_iterations(subject: Subject) -> int:
    given: int | None = subject.constants["peeling_iterations"]
    return papers_iterations(subject.n) if given is None else given


def largest_small(subject: Subject) -> int:
    return min(subject.local_memory // 16, subject.constants["small_component"] or subject.n)


def trials(subject: Subject) -> int:
    """The trials in one batch of the random rooting."""
    factor: float = subject.constants["trials_factor"]
    return ceil(factor * log_n(subject.n) ** 2)


def frontier_budget(subject: Subject, edges: int, left: int) -> int:
    """B, the largest frontier. The edges that are `left` share the memory of all `edges`."""
    words = subject.constants["frontier_factor"] * log_n(subject.n) ** 2 * edges
    return max(2, int(words / max(1, left)))


def log_star(value: float) -> int:
    count = 0
    while value > 1:
        value, count = log2(value), count + 1
    return count


def schedule_steps(colors: int) -> int:
    """The rounds of the schedule.

    It shortens the colours to 6, drops all but 3 of them, and drops 6 of the 9 pairs.
    """
    if colors > 6:
        return 1 + schedule_steps(2 * (colors - 1).bit_length())
    return max(0, colors - 3) + 6


def rooting_words(subject: Subject, size: int) -> int:
    """The words for rooting `size` (eta) vertices: C eta log^2 n, where more trials raise C."""
    name = "trials_factor" if subject.fact("trials") else "frontier_factor"
    factor: float = max(1.0, subject.constants[name])
    return ceil(ROOTING_FACTOR * factor * size * log_n(subject.n) ** 2)


def total_rounds(subject: Subject, machines: int, emptied: bool) -> int:
    """O(log log n) on so many machines, and its square for the deterministic rooting.

    The middle of the algorithm gets no rounds if the peeling has `emptied` the forest.
    """
    height = tree_height(machines, subject.local_memory)
    layout, look_up = primitive_rounds(height)["layout"], primitive_rounds(height)["look-up"]
    iterations = peeling_iterations(subject)
    peeling = iterations * (1 + height) + height + 1
    schedule = log_star(subject.n) + 11
    unpeeling = iterations * (3 + height)
    classes = 4 * (1 + height) if subject.problem == "mis" else 0
    log_log = 1 + log2(log_n(subject.n))
    steps = log_log if subject.fact("trials") else log_log**2
    middle = 0 if emptied else ceil(MIDDLE_LOOK_UPS * steps * look_up)
    return layout + peeling + middle + schedule + unpeeling + classes
