"""The steps of Algorithm 1, one record for each live phase."""

from collections.abc import Mapping

from attrs import field, frozen

from arbormpc.trace.steps import Item, Step, Vertex, Vertices

__all__ = ["Ball", "Expand", "Initialize", "Message", "PhaseStep", "Simulate", "Update"]


@frozen(kw_only=True)
class PhaseStep(Step):
    """What `Simulate`, `Update` and `Expand` have in common.

    Attributes:
        iteration: The paper's j. It starts again at 1 with each phase that runs alone.
        phase: The paper's l, from 1.
        age: The paper's i, which is 1 in the iteration that initializes the phase.
        threshold: Delta_l, the degree that the phase is to reach.
        high: H_l, the vertices of the working set whose degree is above the threshold.
        working: The working set. A phase that starts alone starts on all vertices.
        began: The MPC rounds that the run had taken before this iteration.
    """

    iteration: int
    phase: int
    age: int
    threshold: float
    high: Vertices
    working: Vertices
    began: int = field(default=0, eq=False, repr=False)


@frozen(kw_only=True)
class Simulate(PhaseStep):
    """The phase has been played from its start. Nothing has left the graph yet.

    Attributes:
        executions: How many executions of the black box were played.
        pending: The vertices whose initial state is unknown, as they work on the phase before.
        lagging: The others that a pending message cut short, each with that LOCAL round.
        degrees: The degree that each working vertex has reached in the simulation.
        chosen: The vertices that joined the set, or the pairs that were matched.
        removed: The vertices that are decided, chosen or not.
    """

    executions: int
    pending: Vertices
    lagging: Mapping[Vertex, int]
    degrees: Mapping[Vertex, int] = field(repr=False)
    chosen: frozenset[Item]
    removed: Vertices


@frozen(kw_only=True)
class Initialize(Simulate):
    """A phase's first `Simulate`, which is played round by round."""


@frozen(kw_only=True)
class Update(PhaseStep):
    """The decided vertices have left the graph. `working` is empty if the phase has ended.

    Attributes:
        before: The working set before this step.
        dropped: The vertices that have left the working set, but not the graph.
        stuck: The vertices that the phase, if it has ended, recorded as still high.
        degrees: The vertices of G(j), with their degrees.
    """

    before: Vertices
    dropped: Vertices
    stuck: Vertices
    degrees: Mapping[Vertex, int] = field(repr=False)


@frozen
class Message:
    """What a neighbour said in LOCAL round `first`, and again every six rounds up to `last`.

    `said` is "high", "leaf", "joined", "accepted", "gone", or "lot" for a random number.
    """

    sender: Vertex
    said: str
    first: int
    last: int


@frozen(kw_only=True)
class Ball:
    """One vertex's neighbourhood, as its machine stores it.

    Attributes:
        vertices: The working vertices within the radius.
        history: What the centre was told by neighbours that have left the working set.
        machine: The machine that simulates the centre.
        words: The words of all balls on that machine, which share their records.
    """

    vertices: Vertices
    history: tuple[Message, ...]
    machine: int = field(eq=False)
    words: int = field(eq=False)


@frozen(kw_only=True)
class Expand(PhaseStep):
    """The balls have grown.

    Attributes:
        radius: The paper's d_i.
        balls: The ball of each working vertex. It is empty if they did not fit.
    """

    radius: int
    balls: Mapping[Vertex, Ball] = field(repr=False)


def place_in_iteration(step: PhaseStep) -> tuple[int, int]:
    """All phases simulate, then all update, and then all expand."""
    return [isinstance(step, kind) for kind in (Simulate, Update, Expand)].index(True), step.phase
