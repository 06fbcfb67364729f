"""What the texts and pages of a run are made from."""

from typing import Any

from attrs import field, frozen

from arbormpc.model import Cost
from arbormpc.preparing.setting import Setting
from arbormpc.trace.steps import S, Trace
from arbormpc_invariants.claims import Check


@frozen(kw_only=True)
class Account:
    """All that is known of a run. One that a failure has stopped has no `cost`, nor what follows.

    `size` counts the rows of its solution. `phases` is None if none were logged.
    """

    setting: Setting = field(eq=False)
    checks: dict[str, Check]
    notices: tuple[str, ...]
    trace: Trace | None = field(default=None, eq=False)
    cost: Cost | None = None
    machines: int = 0
    reached: dict[str, int] = field(factory=dict)
    phases: tuple[Any, ...] | None = None
    size: int = 0
    colors: int = 0

    def steps(self, kind: type[S]) -> list[S]:
        return self.trace.of(kind) if self.trace else []
