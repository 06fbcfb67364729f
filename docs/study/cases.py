"""The runs of the study, in the order in which they are measured."""

from collections.abc import Iterator

from attrs import frozen

from arbormpc.algorithms import ALGORITHMS
from arbormpc_invariants.families import find_family

SIZES = (10**3, 10**4, 10**5, 10**6)
PLANNED = ("pipelined", "unpipelined", "luby")
TREES = "preferential-tree"
FAMILIES = (TREES, "forest-union")

DEFAULT_DELTA = 0.5
DELTAS = (0.3, 0.4, DEFAULT_DELTA, 0.7, 0.9)
DELTA_SIZES = (10**4, 10**5)


@frozen
class Case:
    """A `local_memory` of 0 leaves S to delta. The seed is the run's; the graph's is 0."""

    problem: str
    algorithm: str
    family: str
    vertices: int
    delta: float = DEFAULT_DELTA
    profile: str = "practical"
    local_memory: int = 0
    seed: int = 0

    @property
    def is_essential(self) -> bool:
        defaults = {next(iter(names)) for names in ALGORITHMS.values()}
        return self.algorithm in {*defaults, "luby"} and self.delta == DEFAULT_DELTA

    def __str__(self) -> str:
        return (
            f"{self.problem} by {self.algorithm} on {self.family}:{self.vertices}, "
            f"{self.profile}, delta {self.delta}, seed {self.seed}"
        )


def methods(family: str) -> Iterator[tuple[str, str]]:
    """Each problem and algorithm that takes the family's graphs.

    Two are left out: the slow baseline, and `strict-layers`, which on these trees only peels.
    """
    for problem, algorithms in ALGORITHMS.items():
        for name, algorithm in algorithms.items():
            takes = find_family(family).is_forest or not algorithm.forests_only
            if takes and name not in ("round-by-round", "strict-layers"):
                yield problem, name


def all_cases() -> list[Case]:
    """By size. At each, the default algorithms and Luby's come first, and other deltas last."""
    cases = [Case(*method, of, n) for n in SIZES for of in FAMILIES for method in methods(of)]
    cases += [
        Case(*method, TREES, n, delta)
        for n in DELTA_SIZES
        for delta in DELTAS
        if delta != DEFAULT_DELTA
        for method in methods(TREES)
    ]
    return sorted(cases, key=lambda case: (case.vertices, not case.is_essential))
