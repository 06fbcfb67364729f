"""A run ends at its first bug. What follows one says little, and may take for ever."""

from arbormpc_invariants.events.model import StepEnded
from arbormpc_invariants.findings import Checker, on


class Stopped(Exception):
    """The run was ended, since a claim has failed that always holds."""


class Stop(Checker):
    """Ends a run in which a claim that always holds has failed.

    It waits until the machines next take a step, so that all listeners see the one that failed. A
    claim that holds with high probability can fail by bad luck, and then the run goes on.
    """

    needs_graph = False

    @on(StepEnded)
    def after_a_bug(self, event: StepEnded) -> None:
        if self.findings.has_bug:
            raise Stopped(f"the run was stopped in round {event.round}, after a failed check")
