"""The run of a program that solves no problem, and whose result is its rows."""

from collections.abc import Hashable
from typing import Any

from attrs import frozen

from arbormpc.solving.run import Run
from arbormpc_invariants.claims import Failure


@frozen(repr=False, kw_only=True)
class Outcome(Run[dict[Hashable, Any]]):
    """What `run_program` and `play` return. It is a `Run`, so it can be printed and explored.

    Attributes:
        labels: The nodes by the numbers that stand for them in rows.
        cost: The rounds and words, with the layout's.
        waste: The laws for words and memory that the program did not keep. They fail no run.
    """

    waste: tuple[Failure, ...] = ()

    @property
    def states(self) -> dict[Hashable, Any]:
        """The last row of each vertex that has one, by the caller's own node."""
        return self.solution

    def summary(self, verbose: bool = False) -> str:
        return "\n".join([super().summary(verbose), *(f"notice    {n}" for n in self.notices)])

    def __repr__(self) -> str:
        return (
            f"<Outcome of {self.algorithm}: {len(self.rows):,} rows, {self.cost.rounds:,} rounds>"
        )
