"""The vocabulary of checking: a claim, the run that it is about, and how its check ended."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal

from attrs import field, frozen

from arbormpc_invariants.specification import Specification

__all__ = ["Check", "Failure", "Invariant"]

Status = Literal["passed", "vacuous", "failed", "skipped"]


@frozen
class Invariant:
    """A claim under a stable name, with its place in the paper.

    An `always` claim can only fail by a bug. A `whp` claim holds with high probability under
    premises on the constants.
    """

    name: str
    claim: str
    source: str
    kind: Literal["always", "whp"] = "always"


@frozen
class Failure:
    """`detail` says what is wrong in the user's own labels; `witness` holds those vertices."""

    invariant: str
    detail: str
    witness: tuple[Hashable, ...] = ()
    step: str | None = None
    iteration: int | None = None
    phase: int | None = None
    machine: int | None = None

    def __str__(self) -> str:
        places = ("step", "iteration", "phase", "machine")
        known = [f"{at} {getattr(self, at)}" for at in places if getattr(self, at) is not None]
        where = f" ({', '.join(known)})" if known else ""
        return f"{self.invariant} failed{where}: {self.detail}"


@frozen
class Check:
    """How a claim fared in one run. It has `passed` only if it had at least one case.

    `reason` says why the check, or a part of it, was skipped. A claim that is a bound also gives
    the `measured` value that came closest to its `bound`.
    """

    status: Status
    cases: int = 0
    reason: str | None = None
    measured: float | None = None
    bound: float | None = None
    failure: Failure | None = None


@frozen
class Subject:
    """The run under check. Vertex `v` is the user's `labels[v]`."""

    problem: str
    algorithm: str
    labels: Sequence[Hashable] = field(repr=False)
    edges: Sequence[tuple[int, int]] = field(repr=False)
    seed: int
    delta: float
    local_memory: int
    arboricity: int
    constants: Mapping[str, Any]
    specification: Specification = field(factory=Specification, repr=False)
    profile: str = ""
    changed: frozenset[str] = frozenset()
    """The constants that the user has set, in place of the profile's."""

    def fact(self, name: str) -> Any:
        """One of the specification's facts, or None."""
        return self.specification.facts.get(name)

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.edges)
