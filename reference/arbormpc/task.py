"""What an algorithm is given besides the graph's rows: O(1) public words."""

from collections.abc import Callable
from typing import Literal, TypeVar

from attrs import frozen

from arbormpc.model import Cluster, Rounds
from arbormpc.primitives import Table

Problem = Literal["mis", "matching", "coloring"]
C = TypeVar("C")


@frozen
class Task:
    problem: Problem
    vertices: int
    edges: int
    arboricity: int
    seed: int
    delta: float
    profile: tuple[object, ...]
    """A record of constants for each part of the paper."""

    @property
    def highest_degree(self) -> int:
        """What n and m allow. The true one costs rounds."""
        return max(0, min(self.vertices - 1, self.edges))

    def part(self, kind: type[C]) -> C:
        return next(part for part in self.profile if isinstance(part, kind))


@frozen
class Algorithm:
    """`solve` gets the table of `primitives.layout.load_graph`, and uses it up.

    It leaves the solution in a table: rows (vertex,), (vertex, partner) with the smaller first, or
    (vertex, colour). `least_memory` is the least S with which it is sure to work.
    """

    solve: Callable[[Cluster, Table, Task], Rounds[Table]]
    least_memory: Callable[[Task], int]
    forests_only: bool = False
