"""Each vertex has a *level*, and with it a *budget* b of neighbours that it may learn of.

A vertex's *name* is level * n + id, so an edge shows the levels of its ends.
"""

from collections.abc import Sequence
from math import ceil, isqrt, log

from attrs import frozen

from arbormpc.model import Row

LEAST_BUDGET = 4
GROWTH = 1.25


@frozen
class Budgets:
    """The budgets of the levels from 0 up are in `by_level`. Higher levels keep the last."""

    vertices: int
    by_level: tuple[int, ...]

    @classmethod
    def of(cls, vertices: int, words_per_vertex: int, local_memory: int) -> "Budgets":
        """Two hops take b^2 words, so b starts at the root of a vertex's share. It ends at S^(1/4).

        That leaves a fan-out of about sqrt(S) for the pieces of a hub to merge lists of b names.
        """
        cap = max(LEAST_BUDGET, isqrt(isqrt(local_memory)))
        by_level = [min(cap, max(LEAST_BUDGET, isqrt(words_per_vertex)))]
        while by_level[-1] < cap:
            by_level.append(min(cap, ceil(by_level[-1] ** GROWTH)))
        return cls(vertices, tuple(by_level))

    def level(self, name: int) -> int:
        return name // self.vertices

    def peers(self, name: int) -> range:
        """List all the names that have the same level as this one."""
        lowest = name - name % self.vertices
        return range(lowest, lowest + self.vertices)

    def promoted(self, name: int) -> int:
        return name + self.vertices

    def budget(self, name: int) -> int:
        return self.by_level[min(self.level(name), len(self.by_level) - 1)]

    def chance_to_lead(self, name: int) -> float:
        """A vertex leads with chance 3 ln(n) / b, but at most 1 / sqrt(b).

        That limit is there because a level up multiplies b^2 by sqrt(b).
        """
        budget = self.budget(name)
        return float(min(budget**-0.5, 3 * log(self.vertices + 2) / budget))


@frozen
class Affordable:
    """This merges lists of names of one level, and keeps the least b + 1."""

    budgets: Budgets

    def __call__(self, lists: Sequence[Row]) -> Row:
        names = sorted(set().union(*lists))
        return tuple(names[: self.budgets.budget(names[0]) + 1])
