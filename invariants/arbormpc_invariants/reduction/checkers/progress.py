"""Where the degree reduction stands, as the checkers of Theorem 1 work it out for themselves."""

from functools import cached_property

from arbormpc_invariants.distances import working_set
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.events.local import NEWLY_PENDING, OUT, PENDING
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.oracle import Moment, SequentialReduction
from arbormpc_invariants.reduction.parameters import Parameters, parameters


def is_pending(state: Row) -> bool:
    _, _, role, _ = state
    return role in (PENDING, NEWLY_PENDING)


class Progress(Checker):
    """It takes the remaining vertices and the pending states from the run, and derives the rest.

    Until Update, `degree` describes G(j - 1) and `working` its working sets; afterwards G(j).
    """

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.graph: dict[int, list[int]] = {v: list(nbrs) for v, nbrs in findings.graph.adjacency()}
        self.degree = {vertex: len(neighbours) for vertex, neighbours in self.graph.items()}
        self.parameters: Parameters = parameters(self.subject, max(self.degree.values(), default=0))
        starts = self.parameters.degrees[:-1]
        self.hub_phases = sum(degree**2 > self.subject.local_memory for degree in starts)
        """The O(1) phases that start above degree sqrt(S) run alone."""
        self.phases_alone = self.hub_phases if self.subject.fact("overlapping") else len(starts)
        """So many phases run one after another, each with its own count of iterations."""
        self.iteration = 0
        self.working: dict[int, set[int]] = {}
        self.lagging: dict[int, set[int]] = {}
        self.ages: dict[int, int] = {}
        """The phases of this iteration."""

    @cached_property
    def oracle(self) -> SequentialReduction:
        return SequentialReduction(self.findings.graph, self.subject, self.parameters)

    def high(self, phase: int) -> set[int]:
        """The paper's H_l."""
        limit = self.parameters.degrees[phase]
        return {vertex for vertex, degree in self.degree.items() if degree > limit}

    def is_at_its_end(self, phase: int) -> bool:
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
            self._find_working_set(phase, self.high(phase), self.working.get(phase - 1, set()))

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
            self._find_working_set(phase, unfinished, kept)

    def _find_working_set(self, phase: int, unfinished: set[int], lagging: set[int]) -> None:
        remaining, r = self.degree.keys(), self.parameters.r
        self.working[phase] = working_set(self.graph, remaining, unfinished, lagging, r)


class ReductionChecker(Checker):
    """A checker of the degree reduction. `progress` has seen each event before it does."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.progress = findings.checker(Progress)
        self.parameters = self.progress.parameters

    def where(self, step: str, phase: int | None = None) -> dict[str, object]:
        return {"step": step, "iteration": self.progress.iteration, "phase": phase}
