"""What an algorithm's own folder says about it, beyond the claims that hold for every algorithm."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

if TYPE_CHECKING:
    import networkx as nx

    from arbormpc_invariants.claims import Invariant, Subject
    from arbormpc_invariants.findings import Checker


def _one_at_a_time(_: Subject) -> int:
    return 1


@frozen(kw_only=True, eq=False)
class Specification:
    """All that sets an algorithm's checks apart from another's. No checker knows its name."""

    checkers: tuple[type[Checker], ...] = ()
    facts: Mapping[str, Any] = field(factory=dict)
    """How this algorithm differs from others that have the same checkers."""
    side_by_side: Callable[[Subject], int] = _one_at_a_time
    """The most programs that can share the machines at one time."""
    closed_forms: tuple[Invariant, ...] = ()
    """The bounds whose premises no run can meet. Runs only report them."""
    examples: Mapping[str, str] = field(factory=dict)
    """For a claim, or else for its group, the arguments of a command in which it has cases."""
    oracle: Callable[[nx.Graph[int]], Any] | None = None
    """The solution that the run must have, where no checker of its steps says so."""
    rounds: float | None = None
    memory: float | None = None
    """The bounds of this run, where no checker works them out."""
    tidy: bool = True
    """Whether waste fails the run, or is only reported."""
