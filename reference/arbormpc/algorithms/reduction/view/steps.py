"""The steps of Algorithm 1, one for each live phase. They add what no machine needs to store."""

from collections.abc import Mapping
from typing import Any, ClassVar

from attrs import field, frozen

from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.labels import Balls
from arbormpc.trace.recording import Recording, ViewStep
from arbormpc.trace.steps import Item, Vertex, Vertices
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events import local as words
from arbormpc_invariants.journal import BallColumn, Entry

_SIGNALS = {
    words.HIGH: "high",
    words.CANDIDATE: "leaf",
    words.JOINED: "joined",
    words.ACCEPTED: "accepted",
    words.GONE: "gone",
}


@frozen(kw_only=True)
class PhaseStep(ViewStep):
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

    # These are about all phases, and make no step. A phase's step looks up the first two.
    entries: ClassVar[tuple[str, ...]] = "iteration-started", "update", "iteration-ended"

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        """Concurrent phases report in the order in which they happen to finish."""
        if entry.name == "iteration-ended":
            past.reorder(past.latest["iteration-started"].steps, place_in_iteration)

    @classmethod
    def _add(cls, entry: Entry, past: Recording, working: Vertices, **derived: Any) -> None:
        """Derive what all steps of a phase have. `Simulate` sees G(j - 1), and the others G(j)."""
        started = past.latest["iteration-started"]
        graph = (started if issubclass(cls, Simulate) else past.latest["update"]).entry.graph
        high = past.labels.vertices(v for v, degree in all_rows(graph) if degree > entry.threshold)
        derived |= {"iteration": started.entry.iteration, "began": started.rounds}
        past.add(past.labels.fill(cls, entry, high=high & working, working=working, **derived))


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

    entries = ("simulate",)

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        """A pending state holds the round in which it became so, or else 0."""
        labels, latest = past.labels, _latest(past, entry.phase)
        working = latest.working if latest else labels.read(entry.states, "vertex")
        states = [state for state in all_rows(entry.states) if labels[state[0]] in working]
        waits = words.PENDING, words.NEWLY_PENDING
        since = {labels[v]: value for v, _, role, value in states if role in waits}
        fates = {v: value for v, _, role, value in states if role == words.OUT}
        chosen = [labels[v] for v, fate in fates.items() if fate == words.IN_SET]
        chosen += [(labels[min(pair)], labels[max(pair)]) for pair in fates.items() if pair[1] >= 0]
        (Simulate if latest else Initialize)._add(
            entry,
            past,
            working,
            machines=labels.machines(entry.states),
            pending=frozenset(v for v, time in since.items() if not time),
            lagging=FrozenDict({v: time for v, time in since.items() if time}),
            degrees=FrozenDict({labels[v]: degree for v, degree, _, _ in states}),
            chosen=frozenset(chosen),
            removed=labels.vertices(fates),
        )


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

    entries = "working-set", "phase-ended"

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        """The graph is updated once for all phases. Then each of them goes on, or ends."""
        labels, left = past.labels, past.latest["update"].entry.remaining
        working, stuck = (
            labels.read(entry.columns.get(name, {}), "vertex") for name in ("working", "stuck")
        )
        before, degrees = _latest(past, entry.phase), labels.read(left)
        assert before is not None
        cls._add(
            entry,
            past,
            working,
            machines=labels.machines(left),
            before=before.working,
            dropped=(before.working - working).intersection(degrees),
            stuck=stuck,
            degrees=degrees,
        )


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

    entries = ("expand",)

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        update = _latest(past, entry.phase)
        assert update is not None
        column = BallColumn(entry.radius, entry.centres, entry.places, entry.links, entry.history)
        machines = past.labels.machines(entry.centres) or update.machines
        balls = _WithHistory(column, past.labels)
        cls._add(entry, past, update.working, machines=machines, balls=balls)


def place_in_iteration(step: PhaseStep) -> tuple[int, int]:
    """All phases simulate, then all update, and then all expand."""
    return [isinstance(step, kind) for kind in (Simulate, Update, Expand)].index(True), step.phase


class _WithHistory(Balls):
    def __getitem__(self, vertex: Vertex) -> Ball:
        column, (centre, machine) = self.column, self.centres[vertex]
        tables = column.centres, column.members, column.links, column.annex
        return Ball(
            vertices=self.around(vertex),
            history=tuple(
                Message(self.labels[sender], _SIGNALS.get(word, "lot"), first + 1, last + 1)
                for receiver, sender, first, last, word in sorted(column.annex.get(machine, ()))
                if receiver == centre
            ),
            machine=machine,
            words=sum(len(row) for table in tables for row in table.get(machine, ())),
        )


def _latest(past: Recording, phase: int) -> PhaseStep | None:
    return next((step for step in reversed(past.of(PhaseStep)) if step.phase == phase), None)
