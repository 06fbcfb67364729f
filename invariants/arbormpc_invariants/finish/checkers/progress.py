"""Where the finisher stands, as its oracle has it. The oracle keeps step with the run."""

from collections import Counter
from copy import copy
from typing import Any

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.events import Row, Snapshot, all_rows
from arbormpc_invariants.events.graph import END_BITS
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.finish.bounds import degree_classes, finish_parameters, finisher
from arbormpc_invariants.finish.oracle import Conflicts, GhaffariUitto
from arbormpc_invariants.journal import Entry

SOURCE = "Ghaffari and Uitto, "


def items_in(snapshot: Snapshot) -> set[int]:
    return {abs(row[0]) for row in all_rows(snapshot)}


class FinishChecker(Checker):
    """A checker of the Ghaffari-Uitto finisher. `progress` has seen each event before it does."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.progress = findings.checker(FinishProgress)

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return finisher(subject) == "ghaffari-uitto"

    def fail(self, invariant: Invariant, row: Row, fault: str, **where: Any) -> None:
        named = "{}" if len(row) == 1 else "the edge {}, {}"
        self.findings.fail(invariant, f"{named} {fault}", *row, **self.where() | where)

    def at_most(
        self, invariant: Invariant, measured: int, bound: float, what: str, unmet: str | None = None
    ) -> None:
        self.findings.at_most(invariant, measured, bound, what, unmet, **self.where())

    def where(self, oracle: GhaffariUitto | None = None) -> dict[str, Any]:
        """The class, and the phase that this oracle is in, or else the current one."""
        progress = self.progress
        step = f"finish, class {progress.step + 1}" if len(progress.classes) > 1 else "finish"
        return {"step": step, "phase": (oracle or progress.oracle).phase + 1}


class FinishProgress(Checker):
    """Plays the oracle in step with the run, whose degree class has the index `step`.

    `rest` has the items that were left when that class started, and `chosen` those that had joined.
    The `oracle` has begun the phase that the run will play next. `began` is a copy of it from the
    start of the last phase that was played, and `ended` one from that phase's end.
    """

    oracle: GhaffariUitto
    began: GhaffariUitto
    ended: GhaffariUitto

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.chosen: set[int] = set()
        self.step, self.degree = -1, 0

    @on("switch")
    def _started(self, event: Entry) -> None:
        subject, self.vertices = self.subject, items_in(event.remaining)
        edges = [edge for edge in subject.edges if self.vertices.issuperset(edge)]
        self.degree = max(Counter(end for edge in edges for end in edge).values(), default=0)
        of_edges = subject.problem == "matching"
        items = {u << END_BITS | v for u, v in edges} if of_edges else self.vertices
        self.everything = self.rest = Conflicts(of_edges, items, edges)
        self.classes = degree_classes(self.degree, of_edges, subject.constants)

    @on("classify")
    def _next_class(self, event: Entry) -> None:
        self._leave_class(event)
        self.step = min(self.step + 1, len(self.classes) - 1)
        least, _, degree = self.classes[self.step]
        self.members = {item for item, d in self.rest.degrees().items() if d >= least}
        symbols = finish_parameters(degree, self.subject.constants)
        self.oracle = GhaffariUitto(
            self.rest.among(self.members), self.subject.seed, self.step, symbols
        )
        self.oracle.begin_phase()

    @on("play")
    def _played(self, event: Entry) -> None:
        self.began = copy(self.oracle)
        self.oracle.play_phase()
        self.ended = copy(self.oracle)
        self.oracle.begin_phase()

    @on(RunEnded)
    def _leave_class(self, event: object) -> None:
        if self.step >= 0:
            self.oracle.play_to_the_end()
            self.chosen |= self.oracle.joined
            covered = self.rest.neighbours(self.oracle.joined)
            self.rest = self.rest.among(self.rest.items - self.members - covered)
