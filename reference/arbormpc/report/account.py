"""The records from which a run's texts and pages are made."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import frozen

from arbormpc.model import Cost
from arbormpc.structure import GraphShape
from arbormpc.trace.view import View
from arbormpc_invariants.claims import Check, Invariant


@frozen(kw_only=True)
class Setup:
    """What is known before the run. `changed` holds those of the `constants` that the user set.

    `own` are the user's own invariants, by name. `coins` has a sentence for each chosen coin.
    """

    problem: str
    algorithm: str
    profile: str
    constants: Mapping[str, object]
    changed: Mapping[str, object]
    seed: int
    coins: Sequence[str] = ()
    delta: float
    local_memory: int
    shape: GraphShape
    arboricity: int
    arboricity_given: bool
    view: View
    own: Mapping[str, Invariant]


@frozen(kw_only=True)
class Result:
    """What a run found. `size` counts its solution's rows. `phases` is None if none were logged."""

    size: int
    colors: int
    cost: Cost
    machines: int
    reached: Mapping[str, int]
    phases: Sequence[Any] | None


@frozen
class Account:
    """All that the texts say of a run. A run that a failure stopped has no `result`."""

    setup: Setup
    checks: Mapping[str, Check]
    notices: Sequence[str]
    result: Result | None
