"""The checks and the result of a run whose graph and solution stay on the cluster."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from attrs import frozen

from arbormpc.solving.run import Run
from arbormpc.solving.setting import Setting
from arbormpc_invariants.catalogue import checkers_for
from arbormpc_invariants.claims import Failure, Invariant
from arbormpc_invariants.events.model import StageEnded
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.monitor import Monitor

NEEDS_THE_GRAPH = "needs the whole graph in one process"


class ClusterMonitor(Monitor):
    """Runs the checkers that need only sums from the machines, and is told how the solution fared.

    They ask only for the number of edges, which here is the input's `lines`, repeats included.
    """

    def __init__(self, setting: Setting, lines: int) -> None:
        task, level = setting.task, setting.options.check
        edges: Any = range(lines)
        subject = setting.subject(range(task.vertices), edges)
        super().__init__(subject, "none")
        reported, self.findings = self.findings.reported, Findings(subject)
        self.findings.reported = reported
        for kind in checkers_for(subject):
            if level == "all" and not kind.needs_graph:
                self._hear(self.findings.checker(kind).handlers())
            elif level == "none" or not kind.judges_solution:
                for invariant in kind.invariants:
                    reason = NEEDS_THE_GRAPH if level == "all" else f"--check {level}"
                    self.findings.skip(invariant, reason)

    def _hear(self, handlers: Mapping[type | str, Callable[[Any], None]]) -> None:
        for event, handler in handlers.items():
            # That event would bring every store here. Each worker recounts its own instead.
            if event is not StageEnded:
                self.listen(event, handler)

    def enter(self, cases: Mapping[Invariant, int], failures: Iterable[Failure]) -> None:
        for invariant, number in cases.items():
            self.findings.count(invariant, number)
        for failure in failures:
            self.refuse(failure)


@frozen(repr=False)
class PartitionedRun(Run[None]):
    """The solution lies in files, so only its `size` is here."""

    def record(self) -> dict[str, Any]:
        return super().record() | {"solution": None, "solution_size": self.size}

    def __repr__(self) -> str:
        return f"<PartitionedRun: solution of {self.size:,}, {self.cost.rounds:,} rounds>"
