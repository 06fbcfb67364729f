"""What an algorithm is given besides the graph: O(1) public words."""

from typing import Any, Literal, TypeVar, cast

from attrs import asdict, frozen

Problem = Literal["mis", "matching", "coloring"]
PROGRAM = cast("Problem", "program")
"""It stands in place of the problem when a program is run for its rows, which solve none."""
C = TypeVar("C")


@frozen
class Task:
    """The public facts of a run.

    Attributes:
        problem: "mis", "matching" or "coloring".
        vertices: n. The vertices are numbered from 0 to n - 1.
        edges: m.
        arboricity: A bound on the graph's arboricity.
        seed: The first part of every key of random bits. It also carries the chosen coins.
        delta: A machine holds about n^delta words.
    """

    problem: Problem
    vertices: int
    edges: int
    arboricity: int
    seed: int
    delta: float
    records: tuple[Any, ...]
    """One for each group of the algorithm's constants."""

    @property
    def constants(self) -> dict[str, Any]:
        """The algorithm's constants by name, as the profile and `--set` have made them."""
        return {name: value for record in self.records for name, value in asdict(record).items()}

    @property
    def highest_degree(self) -> int:
        """What n and m allow. The true one costs rounds."""
        return max(0, min(self.vertices - 1, self.edges))

    def part(self, kind: type[C]) -> C:
        return next(record for record in self.records if isinstance(record, kind))
