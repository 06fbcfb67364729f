"""A phase that is under way, and what all phases of one degree reduction share."""

from math import ceil, log2

from attrs import define, field, frozen

from arbormpc.algorithms.reduction.black_box import BlackBox
from arbormpc.algorithms.reduction.constants import ReductionConstants
from arbormpc.algorithms.reduction.schedule import ReductionSchedule
from arbormpc.graph import Balls, Graph, Values, Vertex, drop
from arbormpc.local.deciding import State
from arbormpc.task import Task
from arbormpc_invariants.events.local import NEWLY_PENDING


@define
class PhaseRecord:
    """What the run's record tells of a phase: its balls' largest radius, and if it overlapped.

    The algorithm never reads this.
    """

    radius: int = 0
    overlapped: bool = False


@define
class Phase:
    """Phase l, which lowers the degree from Delta_(l-1) to Delta_l. Its `age` is the paper's i."""

    number: int
    rule: BlackBox
    graph: Graph
    """The phase's first working set, with its edges. Each iteration plays it from the beginning."""
    pending: Values
    """The working set of the phase before. The initial states of these vertices are unknown."""
    working: Values
    """The paper's H+, and the lagging vertices."""
    states: Values
    """The state that each working vertex has reached in this iteration."""
    stuck: Values
    """The vertices that are still high after the phase's last execution."""
    log: Values
    """The messages that each vertex heard in Initialize, until there are balls to keep them."""
    retired: list[Values] = field(factory=list)
    """For each iteration so far, the vertices that left the working set in it."""
    balls: Balls | None = None
    fell_back: bool = False
    """Whether the balls did not fit, so that the phase goes on round by round."""
    age: int = 1
    is_over: bool = False
    record: PhaseRecord = field(factory=PhaseRecord)

    def initial_states(self, among: Values) -> Values:
        """The states in which these vertices begin the phase. Some of them are pending."""
        return self.graph.vertices.map(_initial_state, self.pending, self.rule, among=[among])

    def lagging(self) -> Values:
        """The vertices that were pending in this iteration, or that a pending one stopped."""
        return self.states.where(State.is_pending).ids()

    def withdraw(self, vertices: Values) -> None:
        """Take out vertices that an earlier phase has decided."""
        self.working -= vertices
        self.states -= vertices

    def narrow(self, to: Values) -> None:
        """Keep only these vertices in the working set. The others are retired."""
        self.retired.append(self.working - to)
        self.working &= to

    def end(self) -> None:
        """Give back the phase's memory. The next phase still reads the empty working set."""
        self.working -= self.working
        drop(self.graph, self.states, self.stuck, self.log, self.retired, self.balls)
        self.is_over = True


def _initial_state(vertex: Vertex, pending: object, rule: BlackBox) -> State:
    return State(*vertex, NEWLY_PENDING) if pending else rule.start(vertex)


def is_high(vertex: Vertex | State, rule: BlackBox) -> bool:
    return vertex.degree > rule.high_degree


@frozen
class Reduction:
    """What all phases share. `graph` is the paper's G(j)."""

    graph: Graph
    task: Task
    constants: ReductionConstants
    schedule: ReductionSchedule

    def rule(self, phase: int) -> BlackBox:
        """The black box, with the thresholds of this phase."""
        degree, high_degree = self.schedule.degrees[phase - 1 : phase + 1]
        return BlackBox(
            matching=self.task.problem == "matching",
            seed=self.task.seed,
            phase=phase,
            high_degree=high_degree,
            kept_edges=ceil(high_degree / 2),
            # The lemma's beta is below 2 up to degree 16,384, where it would stall a phase.
            crowd=max(degree ** (1 / 14), 2 * self.task.arboricity + 1),
            throttle=self.constants.throttle,
        )

    @property
    def ball_budget(self) -> int | None:
        """Each phase's share of the words that all balls together may take."""
        factor, task = self.constants.ball_budget, self.task
        if factor is None:
            return None
        words = factor * (task.vertices + task.edges) * log2(task.vertices + 2)
        return int(words / len(self.schedule.phases))
