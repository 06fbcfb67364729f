"""Where the degree reduction stands, as the checkers of Theorem 1 work it out for themselves."""

from functools import cached_property
from math import inf
from typing import Any

from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.events.local import NEWLY_PENDING, OUT, PENDING
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.memory_bounds import lag_of
from arbormpc_invariants.reduction.oracle import Moment, SequentialReduction
from arbormpc_invariants.reduction.parameters import Parameters, parameters


def is_pending(state: Row) -> bool:
    _, _, role, _ = state
    return role in (PENDING, NEWLY_PENDING)


class Progress(Checker):
    """Follows G(j) and each phase's working set, for the other checkers to ask.

    It takes the remaining vertices and the pending states from the run, and derives the rest. Until
    Update, `degree` describes G(j - 1) and `working` its working sets; afterwards G(j).

    A working set is the r-hop neighbourhood of the high vertices that have not used up the phase's
    K executions, and the `lagging` vertices, whose simulation a pending message cut short.
    """

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.graph: dict[int, list[int]] = {v: list(nbrs) for v, nbrs in findings.graph.adjacency()}
        self.degree = {vertex: len(neighbours) for vertex, neighbours in self.graph.items()}
        self.parameters: Parameters = parameters(self.subject, max(self.degree.values(), default=0))
        self.lag = lag_of(self.subject.constants, self.parameters.s, self.parameters.r)
        starts = self.parameters.degrees[:-1]
        self.hub_phases = sum(degree**2 > self.subject.local_memory for degree in starts)
        """The O(1) phases that start above degree sqrt(S) run alone."""
        self.phases_alone = self.hub_phases if self.subject.fact("overlapping") else len(starts)
        """So many phases run one after another, each with its own count of iterations."""
        self.iteration = 0
        self.working: dict[int, set[int]] = {}
        self.lagging: dict[int, set[int]] = {}
        self.ages: dict[int, int] = {}
        """The phases of this iteration, each with the number of iterations that it has had."""
        self._balls_failed_at: dict[int, int] = {}

    @cached_property
    def oracle(self) -> SequentialReduction:
        return SequentialReduction(self.findings.graph, self.subject, self.parameters)

    def high(self, phase: int) -> set[int]:
        """The paper's H_l."""
        limit = self.parameters.degrees[phase]
        return {vertex for vertex, degree in self.degree.items() if degree > limit}

    def near(self, vertices: set[int]) -> set[int]:
        """The r-hop neighbourhood of these vertices. That of H_l is the paper's H+."""
        return set(distances(self.graph, vertices, self.degree, self.parameters.r))

    def is_without_balls(self, phase: int) -> bool:
        """Whether the phase has given its balls up in an earlier iteration."""
        return self.ages[phase] > self._balls_failed_at.get(phase, inf)

    def is_at_its_end(self, phase: int) -> bool:
        """Whether the phase has simulated all its K executions."""
        return self.parameters.executions(self.ages[phase]) == self.parameters.length

    def disagreement(self, state: Row, at: Moment) -> str | None:
        """How a state that is not pending differs from the oracle's, if it does."""
        vertex, degree, role, value = state
        found = f"is out with fate {value}" if role == OUT else f"has degree {degree}"
        if self.oracle.is_removed(vertex, at):
            expected = f"is out with fate {self.oracle.fate[vertex]}"
        else:
            expected = f"has degree {self.oracle.degree(vertex, at)}"
        if found == expected:
            return None
        return f"after {at[1]} rounds {{}} {found}, but in the oracle it {expected}"

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self.iteration, self.ages = event.iteration, {}

    @on("simulate")
    def _simulated(self, event: Entry) -> None:
        phase = event.phase
        self.ages[phase] = event.age
        self.lagging[phase] = {state[0] for state in all_rows(event.states) if is_pending(state)}
        if event.age == 1:
            pending = self.working.get(phase - 1, set())
            self.working[phase] = self.near(self.high(phase)) | (pending & self.degree.keys())

    @on("update")
    def _updated(self, event: Entry) -> None:
        for vertex in self.degree.keys() - {vertex for vertex, _ in all_rows(event.remaining)}:
            del self.degree[vertex]
            for neighbour in self.degree.keys() & self.graph[vertex]:
                self.degree[neighbour] -= 1
        for phase in self.ages:
            lagging, unfinished = self.lagging[phase], self.high(phase)
            if self.is_at_its_end(phase):
                unfinished &= lagging
            kept = lagging if self.subject.constants["keep_lagging"] else set()
            self.working[phase] = self.near(unfinished) | (kept & self.degree.keys())

    @on("expand")
    def _expanded(self, event: Entry) -> None:
        if not event.fitted:
            self._balls_failed_at.setdefault(event.phase, event.age)


class ReductionChecker(Checker):
    """A checker of the degree reduction. `progress` has seen each event before it does."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.progress = findings.checker(Progress)
        self.parameters = self.progress.parameters

    def where(self, step: str, phase: int | None = None) -> dict[str, Any]:
        return {"step": step, "iteration": self.progress.iteration, "phase": phase}
